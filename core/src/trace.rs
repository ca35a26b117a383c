//! What happened, as small records that a simulator and a board both emit.
//!
//! The core reports its own decisions to a [`Trace`]. The platform adds what only it can see, such
//! as interrupts and sleep, and stamps each record with the time. [`Frame`] is the versioned form
//! for a wire or a file.
//!
//! # What firmware sends, and when
//!
//! | when | it sends |
//! |---|---|
//! | at boot | [`Record::Started`] as frame 0, then a [`Hello`], then a [`Checkpoint`] |
//! | as they happen | all the records of the node and the ring, in order |
//! | every second | a [`Hello`], then a [`Checkpoint`] if the node has one |
//! | when health changes | a [`Hello`] |
//! | every second, and when it changes | a [`Status`], if the board has one |
//! | every second, and when its state changes | a [`ProgramStatus`], if the board is for a user's program |
//! | after it has dropped frames | a [`Checkpoint`], once there is room, so that replay resumes early |
//!
//! A reader can replay the trace and check every decision if firmware keeps to these rules:
//!
//! - A frame that is dropped still uses up its sequence number. That is how a reader sees the gap.
//! - A frame's time is read as it is numbered, so time never runs backwards. It starts near zero.
//! - A hello or a checkpoint is made and numbered with no post, take or dispatch in between.
//! - One event is handled at a time. No checkpoint, rewiring, start of a calibration or new
//!   offset comes between a [`Record::Began`] and its [`Record::Handled`]. Posts and hellos may.
//! - Every post and take is recorded, in the order in which they happened. [`Ring::post_traced`]
//!   and [`Ring::take_or_sleep_traced`] see to that at any priority.
//!
//! Replay ignores the records that only a platform can see, from [`Record::Raised`] to
//! [`Record::Released`], so firmware may leave those out, unnumbered, to save bandwidth. It also
//! ignores a [`Record::Failed`] outside the handling of an event, which firmware may use for a
//! fault that it found by itself.

mod checkpoint;
mod frame;
mod hello;
mod program;
mod record;
mod status;

pub use checkpoint::Checkpoint;
pub use frame::{Frame, FrameError, Message, VERSION};
pub use hello::{Health, Hello, ResetCause};
pub use program::{ProgramState, ProgramStatus, ProgramStep};
pub use record::{Record, Task};
pub use status::{Calibration, Status};

use crate::Event;
#[cfg(doc)]
use crate::ring::Ring;
use crate::ring::{Change, Traced};

/// Somewhere for records to go. Any closure will do, and `|_| ()` compiles to nothing.
pub trait Trace {
    /// Takes one record. It may be called from an ISR with interrupts masked, so it must be quick.
    fn record(&mut self, record: Record);
}

impl<F: FnMut(Record)> Trace for F {
    fn record(&mut self, record: Record) {
        self(record);
    }
}

/// Lets [`Ring::post_traced`] and [`Ring::take_or_sleep_traced`] write to any [`Trace`].
impl<T: Trace> Traced<T> for Event {
    #[inline(always)]
    fn record(trace: &mut T, change: Change<Self>) {
        match change {
            Change::Posted {
                event,
                outcome,
                level,
            } => trace.record(Record::Posted {
                event,
                outcome,
                level,
            }),
            Change::Taken { event, level } => trace.record(Record::Taken { event, level }),
            Change::Slept => trace.record(Record::Slept),
            _ => {}
        }
    }
}
