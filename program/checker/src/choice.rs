//! What can happen next.

use ringside_core::Source;

use crate::bounds::SOURCES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// The CPU goes on: one shared access or call of the prelude, and the private work after it.
    Step,
    /// An interrupt comes. Its handler starts at once if it may, and otherwise it is pending.
    Raise(Source),
    /// The radio becomes free, where no `radio_done` is left to say so.
    FinishSending,
}

/// A set of choices, with one bit for each: a step, the six sources, and the radio.
#[derive(Clone, Copy, Default)]
pub struct Choices(u8);

impl Choices {
    const STEP: u8 = 1;
    const FINISH_SENDING: u8 = 1 << 7;

    #[inline]
    pub fn add(&mut self, choice: Choice) {
        self.0 |= match choice {
            Choice::Step => Self::STEP,
            Choice::Raise(source) => 2 << source as u8,
            Choice::FinishSending => Self::FINISH_SENDING,
        };
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn is_only_step(self) -> bool {
        self.0 == Self::STEP
    }

    /// The choice that must be made sooner or later, if there is one. While an interrupt can still
    /// come there is none, so a loop that waits for that interrupt does not count as endless.
    pub fn inevitable(self) -> Option<Choice> {
        match self.0 {
            Self::STEP => Some(Choice::Step),
            both if both == Self::STEP | Self::FINISH_SENDING => Some(Choice::FinishSending),
            _ => None,
        }
    }
}

impl Iterator for Choices {
    type Item = Choice;

    #[inline]
    fn next(&mut self) -> Option<Choice> {
        let bit = self.0.trailing_zeros() as usize;
        self.0 &= self.0.wrapping_sub(1);
        match bit {
            0 => Some(Choice::Step),
            1..=SOURCES => Some(Choice::Raise(Source::ALL[bit - 1])),
            7 => Some(Choice::FinishSending),
            _ => None,
        }
    }
}
