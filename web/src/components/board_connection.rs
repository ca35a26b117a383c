//! The connection to a board, whether the page agrees with it, and its health.

use ringside_core::fusion::Advice;
use ringside_core::trace::{Calibration, Health, Hello, ResetCause};
use ringside_link::{Parity, Verdict};
use web_sys::File;
use yew::prelude::*;

use super::form::{file_picker, on};
use super::{board_flash, board_picture, board_program, board_steps, menu};
use crate::browser::route::Route;
use crate::state::board::{Board, Status};
use crate::state::simulation::reported_pose;

#[derive(Clone, Debug)]
pub enum Action {
    Connect,
    FlashCompass,
    OpenCapture(File),
}

pub fn panel(board: &Board, on_action: &Callback<Action>) -> Html {
    let can_connect = !matches!(board.status, Status::Unsupported | Status::Connected);
    let bad = matches!(board.status, Status::Failed { .. } | Status::Unplugged);
    let status_class = classes!("connection-status", bad.then_some("bad"));
    html! {
        <section class="panel connection" aria-labelledby="link-title">
            <div class="panel-head"><h2 id="link-title">{ "Your micro:bit v2" }</h2></div>
            { board.flashed.as_ref().map(board_flash::card) }
            <p class={status_class} role="status" aria-label="Connection">{ status(board) }</p>
            if let Some(why) = board.unreadable() {
                <p class="connection-status bad">{ format!("Some frames were skipped: {why}.") }</p>
            }
            if can_connect {
                <button class="primary" onclick={on(on_action, Action::Connect)}>{ "Connect a board" }</button>
            }
            if board.has_frames() {
                { live_state(board) }
            } else if board.flashed.is_none() {
                { first_steps(board, on_action) }
            }
        </section>
    }
}

fn live_state(board: &Board) -> Html {
    let scene = board.player.scene();
    let is_uncalibrated = matches!(board.calibration(), Some(Calibration::First(_)));
    html! {
        <>
            { board.program_state().map(|state| board_program::card(state, scene)) }
            { verdict(board.parity()) }
            { board.calibration().and_then(calibration_guide) }
            <div class={classes!("board-view", is_uncalibrated.then_some("no-north"))}>
                { board_picture::picture(scene, board.leds(), reported_pose(scene), None) }
            </div>
            { board.hello().map(|hello| health(hello, board.calibration(), board.damaged())) }
        </>
    }
}

fn first_steps(board: &Board, on_action: &Callback<Action>) -> Html {
    if board.opened_from != Route::Play {
        return html! {
            <ol class="steps">
                <li>{ "Plug the board in, and copy your program's HEX to its MICROBIT drive." }</li>
                <li>{ "Connect, and choose the micro:bit in the browser's list." }</li>
            </ol>
        };
    }
    html! {
        <>
            <ol class="steps">
                <li>{ "Plug the board in." }</li>
                <li>
                    { "Flash the compass. Or download the firmware, below, " }
                    { "copy it to the MICROBIT drive, and connect." }
                </li>
                <li>{ "Tilt the board every way until its LEDs are full. That calibrates the compass." }</li>
            </ol>
            { board_flash::compass_button(on(on_action, Action::FlashCompass)) }
            <p class="caption">{ board_steps::COMPASS_BUTTONS }</p>
            <p class="caption">{ board_steps::EMULATED }</p>
        </>
    }
}

/// The firmware download and the capture picker. Both work without Web Serial.
pub fn files(on_action: &Callback<Action>) -> Html {
    let title = "A board's serial bytes, saved by ringside monitor --record";
    html! {
        <p class="files">
            { menu::firmware() }
            { file_picker("Open a capture", title, &on_action.reform(Action::OpenCapture)) }
        </p>
    }
}

fn status(board: &Board) -> String {
    match &board.status {
        Status::Unsupported => {
            "This browser has no Web Serial, so it cannot talk to a board. Use Chrome or Edge on a \
            computer, or record with “ringside monitor --record FILE” and open the capture below."
                .into()
        }
        Status::Choosing => "Choose the micro:bit in the browser's list.".into(),
        Status::NoPortChosen if board.flashed.is_some() => {
            "The console is not connected. Connect, and then press the board's reset button to see \
            its trace from the start."
                .into()
        }
        Status::NoPortChosen => "No board was chosen.".into(),
        Status::Connected if board.has_frames() => "Connected.".into(),
        Status::Connected if board.flashed.is_some() => {
            "Connected, and waiting for the first frame. If none comes, press the board's reset button."
                .into()
        }
        Status::Connected => {
            "Connected, but no Ringside frame has come. Is the firmware on the board?".into()
        }
        Status::Unplugged => "The board was unplugged. Plug it back in to carry on.".into(),
        Status::Capture { name } => {
            format!("Showing the capture {name}.")
        }
        Status::Failed { cause } => cause.clone(),
    }
}

fn verdict(parity: &Parity) -> Html {
    let (class, headline) = match parity.verdict() {
        Verdict::Agree => ("good", "Board and browser agree"),
        Verdict::Gaps => ("gap", "The trace has a gap"),
        Verdict::Differ => ("bad", "Board and browser differ"),
        Verdict::Unchecked => ("", "Not compared yet"),
    };
    html! {
        <div class={classes!("verdict", class)} role="group" aria-label="Parity">
            <b role="status">{ headline }</b>
            <p>{ format!("Replayed here through the same core: {parity}.") }</p>
        </div>
    }
}

/// The progress and the advice that the board's LEDs give, while it calibrates.
fn calibration_guide(calibration: Calibration) -> Option<Html> {
    let progress = calibration.progress()?;
    let advice = match progress.advice {
        Advice::TurnOver => "Now turn the board upside down, and back.",
        _ => "Tilt the board in every direction.",
    };
    let meanwhile = match calibration {
        Calibration::First(_) => "Until it is calibrated, it reports no field and no heading.",
        _ => "The old calibration applies until this one ends.",
    };
    let percent = progress.percent.min(100);
    Some(html! {
        <div class="verdict calibration" role="group" aria-label="Calibration">
            <b>{ "Calibrating the compass" }</b>
            <span aria-hidden="true">{ format!("{percent}%") }</span>
            <progress max="100" value={percent.to_string()} aria-label="Calibration progress" />
            <p role="status">{ format!("{advice} {meanwhile}") }</p>
        </div>
    })
}

fn health(hello: &Hello, calibration: Option<Calibration>, damaged: u64) -> Html {
    let calibration = match calibration {
        Some(Calibration::Saved) => Some(("saved", false)),
        Some(Calibration::NotSaved) => Some(("could not be saved", true)),
        _ => None,
    };
    let sensor = |health| match health {
        Health::Working => ("working", false),
        Health::Missing => ("missing", true),
        Health::Silent => ("silent", true),
        _ => ("failing", true),
    };
    let reset = match hello.reset {
        ResetCause::PowerOn => ("power-on", false),
        ResetCause::Pin => ("button or flashing", false),
        ResetCause::Software => ("software", false),
        ResetCause::Watchdog => ("watchdog", true),
        ResetCause::Crash => ("crash", true),
        _ => ("other", false),
    };
    let line = if hello.line_stuck {
        "stuck low"
    } else {
        "working"
    };
    let [major, minor, patch] = hello.firmware;
    let row = |name: &'static str, (value, bad): (&str, bool)| {
        html! { <><dt>{ name }</dt><dd class={classes!(bad.then_some("bad"))}>{ value }</dd></> }
    };
    html! {
        <dl class="health">
            { row("Firmware", (&format!("{major}.{minor}.{patch}"), false)) }
            { row("Accelerometer", sensor(hello.accel)) }
            { row("Magnetometer", sensor(hello.mag)) }
            { calibration.map(|state| row("Calibration", state)) }
            { row("Interrupt line", (line, hello.line_stuck)) }
            { row("Last reset", reset) }
            { row("Frames not sent", (&hello.frames_dropped.to_string(), hello.frames_dropped > 0)) }
            { row("Frames damaged", (&damaged.to_string(), damaged > 0)) }
        </dl>
    }
}
