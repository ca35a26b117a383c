//! Chooses what the LEDs show: the node's compass, or news from the board.

use ringside_core::Fault;
use ringside_core::node::{Node, Wiring};
use ringside_core::observer::Leds;
use ringside_core::trace::{Health, ResetCause};
use ringside_core::wiring::Basic;

use crate::sensors::Condition;

const LETTER_M: Leds = Leds::from_rows([0b10001, 0b11011, 0b10101, 0b10001, 0b10001]);
const LETTER_O: Leds = Leds::from_rows([0b01110, 0b10001, 0b10001, 0b10001, 0b01110]);
const LETTER_C: Leds = Leds::from_rows([0b01111, 0b10000, 0b10000, 0b10000, 0b01111]);
const LETTER_H: Leds = Leds::from_rows([0b10001, 0b10001, 0b11111, 0b10001, 0b10001]);
const LETTER_L: Leds = Leds::from_rows([0b10000, 0b10000, 0b10000, 0b10000, 0b11111]);
const CROSS: Leds = Leds::from_rows([0b10001, 0b01010, 0b00100, 0b01010, 0b10001]);
const QUESTION: Leds = Leds::from_rows([0b01110, 0b10001, 0b00110, 0b00000, 0b00100]);
const EXCLAMATION: Leds = Leds::from_rows([0b00100, 0b00100, 0b00100, 0b00000, 0b00100]);

/// How many rounds a piece of news stays up.
const NEWS_ROUNDS: u8 = 3;
/// News that stays true comes back this often, and the compass shows in between.
const REPEAT_ROUNDS: u8 = 5;

pub struct Screen {
    /// The picture of something that happened once, and the rounds that it has left.
    notice: (Leds, u8),
    /// The picture of something that lasts.
    status: Option<Leds>,
    /// Rounds since the status last came up, in `0..REPEAT_ROUNDS`.
    phase: u8,
}

impl Screen {
    pub fn new(wiring: Wiring, reset: ResetCause) -> Self {
        let picture = match reset {
            ResetCause::Watchdog | ResetCause::Crash => EXCLAMATION,
            _ => letter(wiring),
        };
        Self {
            notice: (picture, NEWS_ROUNDS),
            status: None,
            phase: 0,
        }
    }

    pub fn announce(&mut self, wiring: Wiring) {
        self.notice = (letter(wiring), NEWS_ROUNDS);
    }

    pub fn next_round(&mut self) {
        match &mut self.notice {
            (_, 0) => self.phase = (self.phase + 1) % REPEAT_ROUNDS,
            (_, rounds_left) => *rounds_left -= 1,
        }
    }

    pub fn picture(&mut self, node: &Node<Basic>, condition: Condition) -> Leds {
        let status = fault(condition).or(node.is_calibrating().then_some(LETTER_C));
        if status != self.status {
            (self.status, self.phase) = (status, 0);
        }
        match (self.notice, status) {
            ((notice, 1..), _) => notice,
            (_, Some(status)) if self.phase < NEWS_ROUNDS => status,
            _ => node.leds(),
        }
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
