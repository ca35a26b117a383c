//! The pictures that guide a person through a calibration.
//!
//! The LEDs fill up as it goes on. At the start, and whenever it is stuck, a line of text scrolls
//! past that says what to do.

use core::array;

use ringside_core::fusion::{Advice, Progress};
use ringside_core::observer::Leds;

/// Five rows of equal length, in which `#` is a lit LED.
type Text = [&'static [u8]; 5];

const TILT_TO_FILL: Text = [
    b"### # #   ###   ###  #    ### # #   #  ",
    b" #  # #    #     #  # #   #   # #   #  ",
    b" #  # #    #     #  # #   ##  # #   #  ",
    b" #  # #    #     #  # #   #   # #   #  ",
    b" #  # ###  #     #   #    #   # ### ###",
];
const TURN_OVER: Text = [
    b"### # # ##  #  #    #  # # ### ## ",
    b" #  # # # # ## #   # # # # #   # #",
    b" #  # # ##  # ##   # # # # ##  ## ",
    b" #  # # # # #  #   # # # # #   # #",
    b" #  ### # # #  #    #   #  ### # #",
];

const WIDTH: usize = 5;
const LEDS: usize = WIDTH * WIDTH;

/// The text comes when no LED has been added for this many rounds, which is 3 s.
const STUCK_ROUNDS: u8 = 15;

pub struct Guide {
    /// How many LEDs the progress fills, in `1..LEDS`.
    filled: u8,
    advice: Advice,
    /// Rounds since an LED was added or the text ended. From `STUCK_ROUNDS` on, each round moves
    /// the text by one column.
    rounds: u8,
}

impl Default for Guide {
    fn default() -> Self {
        Self {
            filled: 1,
            advice: Advice::Tilt,
            rounds: STUCK_ROUNDS,
        }
    }
}

impl Guide {
    pub fn next_round(&mut self) {
        self.rounds += 1;
        let scrolled = usize::from(self.rounds.saturating_sub(STUCK_ROUNDS));
        if scrolled >= self.text()[0].len() + WIDTH {
            self.rounds = 0;
        }
    }

    pub fn picture(&mut self, progress: Progress) -> Leds {
        let filled = 1 + (usize::from(progress.percent) * (LEDS - 1) / 100) as u8;
        if filled != self.filled || progress.advice != self.advice {
            self.rounds = 0;
        }
        self.filled = filled;
        self.advice = progress.advice;

        let Some(scrolled) = self.rounds.checked_sub(STUCK_ROUNDS) else {
            return draw(&|row, column| row * WIDTH + column < usize::from(filled));
        };
        // The text comes in from the right.
        draw(&|row, column| {
            let index = (usize::from(scrolled) + column).checked_sub(WIDTH - 1);
            index.and_then(|index| self.text()[row].get(index)) == Some(&b'#')
        })
    }

    fn text(&self) -> &'static Text {
        match self.advice {
            Advice::TurnOver => &TURN_OVER,
            _ => &TILT_TO_FILL,
        }
    }
}

/// The picture in which `is_lit(row, column)` says which LEDs are on.
fn draw(is_lit: &dyn Fn(usize, usize) -> bool) -> Leds {
    Leds::from_rows(array::from_fn(|row| {
        let mut bits = 0;
        for column in 0..WIDTH {
            if is_lit(row, column) {
                bits |= 0b10000 >> column;
            }
        }
        bits
    }))
}
