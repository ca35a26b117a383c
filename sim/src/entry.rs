//! What a trace is made of.

use ringside_core::trace::Record;

/// One line of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Nanoseconds since the run began. Unlike the node's own clock, this never wraps.
    pub at_ns: u64,
    pub record: Record,
}
