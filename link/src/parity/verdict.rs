//! What the comparison has found.

use std::fmt;

use crate::words::count;

/// How the board's decisions compare with the core's. Its `Display` is one sentence for a person.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parity {
    /// Decisions that the core made just as the board did.
    pub decisions: u64,
    /// Decisions that could not be replayed, because the state before them was unknown.
    pub unchecked: u64,
    /// Checkpoints that matched the replayed state.
    pub checkpoints: u64,
    /// Places where frames are missing or unreadable.
    pub gaps: u64,
    /// Places where old firmware followed a rule that the core has since corrected.
    pub corrected: u64,
    /// The first difference.
    pub difference: Option<Difference>,
    /// Whether the board has run a user's program. Only its ring and its headings are checked.
    pub has_seen_a_program: bool,
    /// Whether enough has matched to call it agreement. For a node, posts and takes alone do not.
    pub(super) has_a_match: bool,
}

/// The [`Parity`] in a word. As frames come, it can only move down this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// None of the node's decisions has been checked yet.
    Unchecked,
    /// No frame is missing from the live trace, and every decision that was replayed is the same.
    Agree,
    /// No difference was found, but frames are missing, and one could have been among them.
    Gaps,
    /// The board and the core differ.
    Differ,
}

/// A moment at which the board did one thing and the core another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// When, on the time line of [`Item::at_ns`](crate::Item::at_ns).
    pub at_ns: u64,
    /// The sequence number of the frame.
    pub sequence: u16,
    /// What the board did, in words that follow "the board".
    pub board: String,
    /// What the core did with the same inputs, in words that follow "the core".
    pub core: String,
}

impl Parity {
    /// The verdict so far.
    pub fn verdict(&self) -> Verdict {
        if self.difference.is_some() {
            Verdict::Differ
        } else if self.gaps > 0 {
            Verdict::Gaps
        } else if self.has_a_match {
            Verdict::Agree
        } else {
            Verdict::Unchecked
        }
    }
}

impl fmt::Display for Parity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(difference) = &self.difference {
            return write!(f, "board and core differ {difference}");
        }
        let decisions = count(self.decisions, "decision");
        match self.verdict() {
            Verdict::Agree => write!(f, "board and core agree on {decisions}")?,
            Verdict::Gaps => {
                let gaps = count(self.gaps, "gap");
                write!(f, "the trace has {gaps}; elsewhere {decisions} matched")?;
            }
            _ if self.has_seen_a_program => {
                return f.write_str(
                    "nothing checked yet: the program has not used its ring or sent a packet",
                );
            }
            _ => {
                return f
                    .write_str("nothing checked yet: replay needs a checkpoint, then an event");
            }
        }
        if self.unchecked > 0 {
            write!(f, " ({} more could not be checked)", self.unchecked)?;
        }
        if self.has_seen_a_program {
            f.write_str("; that covers a program's ring and headings, and not its own code")?;
        }
        if self.corrected > 0 {
            let places = count(self.corrected, "place");
            write!(
                f,
                "; in {places}, this old firmware followed a rule that has since been corrected"
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let micros = self.at_ns / 1_000;
        write!(
            f,
            "at {}.{:06} s, in frame {}: the board {}, but the core {}",
            micros / 1_000_000,
            micros % 1_000_000,
            self.sequence,
            self.board,
            self.core
        )
    }
}
