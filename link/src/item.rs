//! What a link yields.

use std::fmt;

use ringside_core::Instant;
use ringside_core::trace::{Checkpoint, FrameError, Hello, ProgramStatus, Record, Status};

use crate::{Difference, words};

/// One message from the board, or one finding about its trace.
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
    /// What the board shows its user: the state of its calibration, and its LEDs.
    Status(Status),
    /// Whether a user's program runs, and what it has drawn.
    Program(ProgramStatus),
    /// All the items so far are old: they waited in the board's USB interface chip until the port
    /// was opened. The live trace starts here, and what lies between is not counted as a gap.
    OldBytes,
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
    /// The board started again, so nothing is known of its state any more.
    Reset,
    /// Intact frames that this release cannot read, such as those of another version.
    Unreadable(FrameError),
    /// The previous item is the first on which the board and the core differ.
    Difference(Difference),
    /// The previous item is from old firmware, which followed a rule that the core has since
    /// corrected. It does not count as a difference. Replay resumes at the next checkpoint.
    Corrected(Difference),
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Record(record) => f.write_str(&words::record(record)),
            Self::Hello(hello) => f.write_str(&words::hello(hello)),
            Self::Checkpoint(_) => f.write_str(words::SENT_CHECKPOINT),
            Self::Status(status) => f.write_str(&words::status(status)),
            Self::Program(status) => f.write_str(&words::program_state(status.state)),
            Self::OldBytes => f.write_str(
                "the live trace starts here; what came before had waited in the board's USB chip",
            ),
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
            Self::Corrected(difference) => write!(
                f,
                "this old firmware handles a sample that is dated out of order by a rule that \
                 has since been corrected, so replay resumes at the next checkpoint ({difference})"
            ),
        }
    }
}
