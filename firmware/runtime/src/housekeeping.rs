//! What the board does by itself while a program runs. It all happens in the alarm's interrupt.
//!
//! Code that needs it to happen at once calls [`clock::run_alarm_handler`].

use ringside_board::app::ROUND_US;
use ringside_board::calibration::CompassCalibration;
use ringside_board::clock::{self, Deadline, Periodic};
use ringside_board::flash::Flash;
use ringside_board::report::Reporter;
use ringside_board::screen::Screen;
use ringside_board::sensors::{Condition, MotionSensors, UserEvent};
use ringside_board::shared::Shared;
use ringside_board::watchdog::Watchdog;
use ringside_board::{buttons, power};
use ringside_core::Sensor;
use ringside_core::node::Wiring;
use ringside_core::observer::Leds;
use ringside_core::trace::{Calibration, Health, ProgramState, ResetCause, Status};

use crate::{events, sampling, state, stop_sign, timer};

/// Holding both buttons for this many rounds, which is 2 s, starts a new calibration.
const ROUNDS_TO_CALIBRATE: u32 = 10;

/// [`run`] takes it out of here, so that interrupts stay on meanwhile.
static HOUSEKEEPING: Shared<Option<&'static mut Housekeeping>> = Shared::new();

struct Housekeeping {
    calibration: CompassCalibration,
    screen: Screen,
    reporter: Reporter,
    watchdog: Watchdog,
    rounds: Periodic,
    /// As it was when the bus was last free.
    condition: Condition,
    is_interface_chip_due: bool,
    rounds_with_both_buttons: u32,
    rounds_since_stop: u32,
}

pub fn init(flash: Flash, watchdog: Watchdog, reset_cause: ResetCause) {
    let condition = sampling::with_driver(|sensors| sensors.condition());
    HOUSEKEEPING.init(cortex_m::singleton!(: Housekeeping = Housekeeping {
        calibration: CompassCalibration::new(flash),
        screen: Screen::default(),
        reporter: Reporter::new(reset_cause),
        watchdog,
        rounds: Periodic::every(ROUND_US),
        condition: condition.expect("nothing else runs yet"),
        is_interface_chip_due: true,
        rounds_with_both_buttons: 0,
        rounds_since_stop: 0,
    }));
}

/// For the alarm's interrupt. It does whatever is due, and sets the alarm again.
pub fn run() {
    clock::take_alarm();
    let housekeeping = HOUSEKEEPING.with(Option::take);
    let housekeeping = housekeeping.expect("an interrupt does not preempt itself");
    let next_tick = timer::tick_if_due();
    let next = housekeeping.do_what_is_due();
    clock::set_alarm(next_tick.map_or(next, |tick| tick.earlier(next)));
    HOUSEKEEPING.init(Some(housekeeping));
}

impl Housekeeping {
    /// Returns when more will be due.
    fn do_what_is_due(&mut self) -> Deadline {
        if self.rounds.take_due() {
            self.start_round();
        }
        // If the program is using the bus, it makes this run again when it has finished.
        let next = sampling::with_driver(|sensors| self.use_bus(sensors));
        self.show_and_report();
        next.unwrap_or(self.rounds.next)
    }

    fn start_round(&mut self) {
        self.watchdog.feed();
        // A program may send nothing for longer than the counter takes to wrap.
        clock::millis();
        self.screen.next_round();
        self.is_interface_chip_due = true;
        if state::status().state != ProgramState::Running {
            self.rounds_since_stop += 1;
        }

        if buttons::are_down() == [true, true] && sampling::is_used(Sensor::Mag) {
            self.rounds_with_both_buttons += 1;
        } else {
            self.rounds_with_both_buttons = 0;
        }
        if self.rounds_with_both_buttons == ROUNDS_TO_CALIBRATE {
            self.calibration.start_or_cancel();
            self.screen.restart_guide();
        }
    }

    fn use_bus(&mut self, sensors: &mut MotionSensors) -> Deadline {
        if self.is_interface_chip_due {
            self.is_interface_chip_due = false;
            // A sensor that has just pulled the line must not be taken for a stuck line.
            sensors.poll();
            if sensors.read_interface_chip() == Some(UserEvent::ResetHeld) {
                power::switch_off(sensors, &mut self.watchdog);
            }
        }
        if let Some(field) = sensors.take_latest_field()
            && let Some(hard_iron) = self.calibration.add(field)
        {
            sampling::set_hard_iron(hard_iron);
            self.screen
                .announce_end_of_calibration(self.calibration.state());
        }
        let next = sampling::take_due_samples(sensors, self.rounds.next);
        self.condition = sensors.condition();
        next
    }

    fn show_and_report(&mut self) {
        let status = state::status();
        let calibration = if sampling::is_used(Sensor::Mag) && status.state == ProgramState::Running
        {
            self.calibration.state()
        } else {
            Calibration::NotNeeded
        };
        let picture = stop_sign::picture(status.state, self.rounds_since_stop)
            .or_else(|| self.picture_while_running(calibration));
        state::cover(picture);
        self.reporter
            .send_hello(Wiring::Program, events::ring(), self.condition);
        self.reporter.send_program_status(status);
        self.reporter.send_status(Status::new(calibration, picture));
    }

    /// The LEDs are the program's, so a fault takes them only if it is in a sensor that it uses.
    fn picture_while_running(&mut self, calibration: Calibration) -> Option<Leds> {
        let [uses_accel, uses_mag] = [Sensor::Accel, Sensor::Mag].map(sampling::is_used);
        let health = |is_used, health| if is_used { health } else { Health::Working };
        let condition = Condition {
            accel: health(uses_accel, self.condition.accel),
            mag: health(uses_mag, self.condition.mag),
            line_stuck: self.condition.line_stuck && (uses_accel || uses_mag),
        };
        self.screen.picture(condition, calibration)
    }
}
