//! What a link yields.

use std::fmt;

use ringside_core::Instant;
use ringside_core::trace::{Checkpoint, FrameError, Hello, Record};

use crate::{Difference, words};

/// One thing that the board said, or that became of its trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// When it happened. It starts at the board's own time and never runs backwards, even when the
    /// board's clock wraps or the board resets.
    pub at_ns: u64,
    /// What the board's clock read at that time.
    pub clock: Instant,
    /// The frame's sequence number, if the item is a frame.
    pub sequence: Option<u16>,
    /// What it is. Its `Display` says so in words.
    pub kind: Kind,
}

/// The kinds of [`Item`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Something happened on the board.
    Record(Record),
    /// The board's identity and health.
    Hello(Hello),
    /// The node's state.
    Checkpoint(Checkpoint),
    /// Frames are missing before the next item: the board dropped them, or the line did.
    Gap {
        /// How many, if the sequence numbers can tell.
        missing: Option<u16>,
    },
    /// These bytes were not a frame. If a frame was lost in them, a gap follows.
    Damaged {
        /// How many.
        bytes: usize,
    },
    /// The board started again, so all that was known of its state is void.
    Reset,
    /// Intact frames that this release cannot read, such as those of another version.
    Unreadable(FrameError),
    /// The previous item is the first on which the board and the core differ.
    Difference(Difference),
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Record(record) => f.write_str(&words::record(record)),
            Self::Hello(hello) => f.write_str(&words::hello(hello)),
            Self::Checkpoint(_) => f.write_str(words::SENT_CHECKPOINT),
            Self::Gap {
                missing: Some(missing),
            } => write!(f, "{} missing", words::count((*missing).into(), "frame")),
            Self::Gap { missing: None } => f.write_str("an unknown number of frames missing"),
            Self::Damaged { bytes } => {
                let bytes = words::count(*bytes as u64, "byte");
                write!(f, "skipped {bytes} of noise or of a broken frame")
            }
            Self::Reset => f.write_str("the board started again"),
            Self::Unreadable(error) => {
                write!(f, "{error}: flash the firmware that came with this release")
            }
            Self::Difference(difference) => difference.fmt(f),
        }
    }
}
