//! What a trace can say about a user's program.

use serde::{Deserialize, Serialize};

use crate::leds::Leds;

/// How a program on a board stands. A reader that joins late has no other way to know.
// The fields' order is their order in a stored trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProgramStatus {
    /// Whether it runs.
    pub state: ProgramState,
    /// Whether it has a handler for each source, in the order of [`Source::ALL`](crate::Source::ALL).
    pub handles: [bool; 6],
    /// What it has drawn. A [`Status`](super::Status) says if the board shows something else.
    pub leds: Leds,
}

impl ProgramStatus {
    /// A status.
    pub const fn new(state: ProgramState, handles: [bool; 6], leds: Leds) -> Self {
        Self {
            state,
            handles,
            leds,
        }
    }
}

/// Whether a board runs its program, and if not, why not.
// A variant's position is its tag in a stored trace: add at the end, and never change one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ProgramState {
    /// It runs.
    Running,
    /// It has stopped.
    Stopped {
        /// Its line in the source, or 0 if that is not known.
        line: u16,
        /// Its column in that line.
        column: u16,
    },
    /// The board restarted after a crash or a hang, and has not run the program again.
    NotRestarted,
    /// The flash holds no program.
    Missing,
    /// Its bytes are damaged, or are not valid.
    Damaged,
    /// It is in a version of its format that this firmware cannot run.
    OtherVersion,
    /// It needs more memory than the board has.
    TooLarge,
}

/// One small thing that a program did. An `address` counts 32-bit words of its statics.
// A variant's position is its tag in a stored trace: add at the end, and never change one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's line describes its fields")]
pub enum ProgramStep {
    /// It started a line of its source.
    Line,
    /// It called a function of the prelude.
    Call,
    /// It loaded a word.
    Load { address: u16, value: u32 },
    /// It stored a word.
    Store { address: u16, old: u32, new: u32 },
    /// It changed a word in one atomic step.
    Update { address: u16, old: u32, new: u32 },
    /// It entered a critical section.
    Mask,
    /// It left a critical section, which may have been inside another.
    Unmask { still_masked: bool },
    /// It has run for so long that the trace leaves its lines and accesses out.
    Busy { masked: bool },
    /// A word has this value, from the start or from a store that was left out.
    Holds { address: u16, value: u32 },
    /// It is in a loop that changes nothing, which only an interrupt can end.
    Spinning,
    /// Its `main` returned. The handlers still run.
    Ended,
}
