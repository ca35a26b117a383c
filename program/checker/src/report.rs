//! What a check finds.

use ringside_machine::{Entry, Program, Stop};

use crate::Choice;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub verdict: Verdict,
    /// How many different states were kept. Most states in which only one thing can happen are not.
    pub states: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No schedule within the bounds stops the program, and each comes to rest.
    Holds,
    /// No shorter schedule stops the program. If none stops it, this one goes to the nearest
    /// endless loop and once round it.
    Fails {
        failure: Failure,
        schedule: Vec<Choice>,
    },
    /// The search ended early, having found nothing. This is not a pass.
    Incomplete(Limit),
}

impl Verdict {
    pub const fn name(&self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails { .. } => "fails",
            Self::Incomplete(_) => "incomplete",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Memory,
    Cancelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Stopped(Stop),
    /// This context loops or sleeps for ever, and no interrupt that is still to come can help.
    NeverRests {
        entry: Entry,
        pc: u16,
    },
}

impl Failure {
    pub const fn pc(&self) -> u16 {
        match *self {
            Self::Stopped(Stop { pc, .. }) | Self::NeverRests { pc, .. } => pc,
        }
    }

    /// Without the place.
    pub fn describe(&self, program: &Program) -> String {
        let entry = match self {
            Self::Stopped(stop) => return program.describe_stop(stop),
            Self::NeverRests { entry, .. } => entry,
        };
        match entry {
            Entry::Main => "`main` never comes to rest: it goes round this loop for ever, and \
                            never sleeps or returns"
                .into(),
            Entry::AtRest => "`at_rest` never returns".into(),
            _ => format!(
                "`{}` never returns, so `main` never comes to rest",
                entry.name()
            ),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub states: usize,
    /// From 0 to 1. It is an estimate, since nobody knows how many states there are, but it never falls.
    pub fraction: f32,
}
