//! Chooses when the LEDs show a picture of the board's own, in place of the node's compass.
//!
//! The first of these that applies is shown: a notice of something that has just happened, a fault,
//! and the guide to a calibration.

mod guide;

use ringside_core::Fault;
use ringside_core::node::Wiring;
use ringside_core::observer::Leds;
use ringside_core::trace::{Calibration, Health, ResetCause};

use crate::sensors::Condition;
use guide::Guide;

const LETTER_M: Leds = Leds::from_rows([0b10001, 0b11011, 0b10101, 0b10001, 0b10001]);
const LETTER_O: Leds = Leds::from_rows([0b01110, 0b10001, 0b10001, 0b10001, 0b01110]);
const LETTER_F: Leds = Leds::from_rows([0b11111, 0b10000, 0b11110, 0b10000, 0b10000]);
const LETTER_H: Leds = Leds::from_rows([0b10001, 0b10001, 0b11111, 0b10001, 0b10001]);
const LETTER_L: Leds = Leds::from_rows([0b10000, 0b10000, 0b10000, 0b10000, 0b11111]);
const CROSS: Leds = Leds::from_rows([0b10001, 0b01010, 0b00100, 0b01010, 0b10001]);
const TICK: Leds = Leds::from_rows([0b00000, 0b00001, 0b00010, 0b10100, 0b01000]);
const QUESTION: Leds = Leds::from_rows([0b01110, 0b10001, 0b00110, 0b00000, 0b00100]);
pub const EXCLAMATION: Leds = Leds::from_rows([0b00100, 0b00100, 0b00100, 0b00000, 0b00100]);

/// How many rounds a notice or a fault stays up.
const SHOWN_ROUNDS: u8 = 3;
/// A fault that lasts comes back this often, and the compass shows in between.
const REPEAT_ROUNDS: u8 = 5;

#[derive(Default)]
pub struct Screen {
    notice: Leds,
    /// In `0..=SHOWN_ROUNDS`. At 0 the notice has gone.
    notice_rounds_left: u8,
    fault: Option<Leds>,
    /// Rounds since the fault last came up, in `0..REPEAT_ROUNDS`.
    fault_rounds: u8,
    guide: Guide,
}

impl Screen {
    /// It starts with a notice of the wiring, or of a restart that should not have happened.
    pub fn starting(wiring: Wiring, reset: ResetCause) -> Self {
        let mut screen = Self::default();
        screen.show_notice(match reset {
            ResetCause::Watchdog | ResetCause::Crash => EXCLAMATION,
            _ => letter(wiring),
        });
        screen
    }

    pub fn announce_wiring(&mut self, wiring: Wiring) {
        self.show_notice(letter(wiring));
    }

    pub fn announce_end_of_calibration(&mut self, calibration: Calibration) {
        self.show_notice(match calibration {
            Calibration::Saved => TICK,
            _ => LETTER_F,
        });
    }

    pub fn restart_guide(&mut self) {
        self.guide = Guide::default();
    }

    pub fn next_round(&mut self) {
        if self.notice_rounds_left > 0 {
            self.notice_rounds_left -= 1;
            return;
        }
        self.fault_rounds = (self.fault_rounds + 1) % REPEAT_ROUNDS;
        self.guide.next_round();
    }

    /// `None` when the LEDs should show the node's picture.
    pub fn picture(&mut self, condition: Condition, calibration: Calibration) -> Option<Leds> {
        let fault = fault(condition);
        if fault != self.fault {
            self.fault = fault;
            self.fault_rounds = 0;
        }
        if self.notice_rounds_left > 0 {
            Some(self.notice)
        } else if fault.is_some() && self.fault_rounds < SHOWN_ROUNDS {
            fault
        } else {
            Some(self.guide.picture(calibration.progress()?))
        }
    }

    fn show_notice(&mut self, picture: Leds) {
        self.notice = picture;
        self.notice_rounds_left = SHOWN_ROUNDS;
    }
}

fn letter(wiring: Wiring) -> Leds {
    match wiring {
        Wiring::Mediator => LETTER_M,
        _ => LETTER_O,
    }
}

/// A failed sensor comes first, because it can be the reason that the line is stuck.
fn fault(condition: Condition) -> Option<Leds> {
    let of_sensor = |health| match health {
        Health::Working => None,
        Health::Failing(Fault::TimedOut) => Some(LETTER_H),
        Health::Failing(_) => Some(CROSS),
        _ => Some(QUESTION),
    };
    of_sensor(condition.accel)
        .or(of_sensor(condition.mag))
        .or(condition.line_stuck.then_some(LETTER_L))
}
