//! What happened, as small records that a simulator and a board both emit.
//!
//! The core reports its own decisions to a [`Trace`]. The platform adds what only it can see, such
//! as interrupts and sleep, and stamps each record with the time. [`Frame`] is the versioned form
//! for a wire or a file.

mod frame;
mod record;

pub use frame::{Frame, FrameError, Message, VERSION};
pub use record::Record;

use crate::Event;
use crate::ring::Ring;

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

/// Each of these records inside the operation's critical section, so that the trace has posts and
/// takes in the order in which they happened.
impl<const N: usize, const SOURCES: usize> Ring<Event, N, SOURCES> {
    /// [`Ring::post`], with a [`Record::Posted`].
    pub fn post_traced(&self, event: Event, trace: &mut impl Trace) {
        critical_section::with(|_| {
            let outcome = self.post(event);
            trace.record(Record::Posted {
                event,
                outcome,
                level: self.level(),
            });
        });
    }

    /// [`Ring::take_or_sleep`], with a [`Record::Taken`] or a [`Record::Slept`].
    pub fn take_or_sleep_traced(
        &self,
        sleep: impl FnOnce(),
        trace: &mut impl Trace,
    ) -> Option<Event> {
        critical_section::with(|_| {
            let event = self.take_or_sleep(|| {
                trace.record(Record::Slept);
                sleep();
            })?;
            trace.record(Record::Taken {
                event,
                level: self.level(),
            });
            Some(event)
        })
    }
}
