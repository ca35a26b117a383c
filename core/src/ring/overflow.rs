//! What a full ring does, and how it tells the poster.

use serde::{Deserialize, Serialize};

/// An event that knows where it came from, so that drops are counted, and events coalesced, by source.
pub trait Sourced {
    /// A small number that names the source. By default all events share source 0.
    ///
    /// A source at or past the ring's `SOURCES` is queued like any other, but is never coalesced,
    /// and its drops are counted with the last source's.
    fn source_index(&self) -> usize {
        0
    }
}

/// What a full ring does with one more event.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Overflow {
    /// Drop the new event.
    #[default]
    Reject,
    /// Drop the oldest event to make room.
    Overwrite,
    /// Replace the newest queued event from the same source. If there is none, reject.
    Coalesce,
}

/// What became of a posted event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Posted<T> {
    /// There was room.
    Stored {
        /// Where it is.
        slot: u16,
    },
    /// The ring was full, and the event was dropped.
    Rejected,
    /// The ring was full, and the oldest event was dropped.
    Overwrote {
        /// Where the new event is.
        slot: u16,
        /// The event that was dropped.
        oldest: T,
    },
    /// The ring was full, and the event took the place of one from the same source.
    Coalesced {
        /// Where the new event is.
        slot: u16,
        /// The event that it now stands for.
        earlier: T,
    },
}
