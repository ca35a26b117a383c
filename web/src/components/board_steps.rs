//! The three steps from a downloaded HEX to a running board, and what will be different there.

use ringside_core::{Sensor, Source};
use ringside_machine::image::Settings;
use ringside_machine::{Code, Entry, Service};
use yew::prelude::*;

use super::prose::with_code;
use crate::browser::download::file_name;
use crate::state::board_download::Firmware;
use crate::text::words;

/// At a higher rate than these, the serial link cannot carry the whole trace of a starter.
const TRACED_SENSOR_HZ: u16 = 10;
const TRACED_TIMER_HZ: u16 = 50;

const GAPS: &str = "At these rates the USB link cannot carry the whole trace, so the page will \
    show gaps. Every `log` value still arrives.";
const UNCALIBRATED: &str = "Without a calibration, the magnetometer reads zero. If the LEDs say \
    TILT TO FILL, tilt the board every way until they are full.";
const STOPPING: &str = "If the program stops, the LEDs show a sad face and then its line. The \
    reset button starts it again.";
const COPYING_ERASES: &str = "Copying a file to the drive erases the compass's calibration.";
const HOLDS_SOURCE: &str =
    "The file holds your source too: drop it on this page to open the program again. ";
pub const COMPASS_BUTTONS: &str =
    "Button A switches the wiring, B fires a burst, and both together calibrate again.";
pub const EMULATED: &str =
    "The firmware has been tested in an emulator, and not yet on a physical board.";

pub fn content(firmware: &Firmware, on_connect: Callback<MouseEvent>) -> Html {
    let name = file_name(firmware.name(), ".hex");
    let source = matches!(firmware, Firmware::Program(_)).then_some(HOLDS_SOURCE);
    html! {
        <>
            <ol class="board-steps">
                <li>
                    <b>{ "Plug the board in" }</b>
                    <span>{ "Use a USB cable that carries data. A drive called MICROBIT appears." }</span>
                </li>
                <li>
                    <b>{ "Copy the file to that drive" }</b>
                    <span>
                        { "Your browser has saved " }<code>{ name }</code>
                        { ". The yellow light blinks while it is copied, and then the program starts." }
                    </span>
                </li>
                <li>
                    <b>{ "Watch it run" }</b>
                    <span>{ "See the board's ring, packets and log here, live." }</span>
                    <button class="primary" onclick={on_connect}>{ "Connect a board" }</button>
                </li>
            </ol>
            <section>
                <h3>{ "On the board" }</h3>
                { notes(firmware, COPYING_ERASES) }
            </section>
            <p class="caption">{ source }{ EMULATED }</p>
        </>
    }
}

/// What to expect on the board. `last` is a note about how the firmware gets there.
pub fn notes(firmware: &Firmware, last: &str) -> Html {
    let mut notes = match firmware {
        Firmware::Compass => vec![COMPASS_BUTTONS.into(), UNCALIBRATED.into()],
        Firmware::Program(own) => program_notes(own.program.code(), &own.settings),
    };
    notes.push(last.into());
    html! {
        <ul class="board-notes">
            for note in notes { <li>{ with_code(&note) }</li> }
        </ul>
    }
}

fn program_notes(code: Code, settings: &Settings) -> Vec<String> {
    let handles = |source| code.has(Entry::Handler(source));
    let mut notes = Vec::new();
    let mut has_gaps = false;
    if handles(Source::Timer) {
        has_gaps |= settings.timer_hz > TRACED_TIMER_HZ;
        notes.push(match settings.timer_hz {
            0 => "The timer never ticks, because its rate is off.".into(),
            hz => format!("The timer ticks {}.", times_a_second(hz)),
        });
    }
    let mut unasked = Vec::new();
    for (sensor, hz) in [Sensor::Accel, Sensor::Mag]
        .into_iter()
        .zip(settings.sensor_hz)
    {
        has_gaps |= hz > TRACED_SENSOR_HZ;
        let name = words::sensor(sensor);
        match hz {
            _ if !handles(sensor.into()) => {}
            0 => unasked.push(name),
            hz => notes.push(format!("The {name} takes a sample {}.", times_a_second(hz))),
        }
    }
    if let Some(name) = unasked.first() {
        let who = if unasked.len() == 1 {
            format!("The {name}")
        } else {
            "Each sensor".into()
        };
        let rate = times_a_second(Settings::UNASKED_SENSOR_HZ);
        let until = if code.calls(&[Service::Request]) {
            ", until your program first requests one from it"
        } else {
            ""
        };
        notes.push(format!("{who} takes a sample {rate}{until}."));
    }
    if has_gaps {
        notes.push(GAPS.into());
    }
    if handles(Source::Mag) || code.calls(&[Service::Read]) {
        notes.push(UNCALIBRATED.into());
    }
    notes.push(STOPPING.into());
    notes
}

fn times_a_second(hz: u16) -> String {
    match hz {
        1 => "once a second".into(),
        _ => format!("{} times a second", words::count(hz.into())),
    }
}
