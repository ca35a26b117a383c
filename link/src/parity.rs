//! Does the core, given the board's inputs, decide what the board decided?

mod node;
mod ring;
mod verdict;

pub use verdict::{Difference, Parity, Verdict};

use ringside_core::trace::{Frame, Message, Record};

use node::NodeReplay;
use ring::RingReplay;

/// Two accounts of the same moment, each in words that follow "the board" or "the core".
struct Mismatch {
    board: String,
    core: String,
}

/// `Ok(false)` is a frame that could not be checked, because the state before it is unknown.
type Checked = Result<bool, Mismatch>;

#[derive(Debug, Default)]
pub(crate) struct Checker {
    node: NodeReplay,
    ring: RingReplay,
    parity: Parity,
    /// Whether no frame has come since the last gap, so that one loss is counted once.
    in_gap: bool,
}

impl Checker {
    pub(crate) fn parity(&self) -> &Parity {
        &self.parity
    }

    pub(crate) fn on_gap(&mut self) {
        self.on_reset();
        self.parity.gaps += u64::from(!self.in_gap);
        self.in_gap = true;
    }

    pub(crate) fn on_reset(&mut self) {
        (self.node, self.ring) = Default::default();
    }

    /// Checks one frame, and returns the difference if it is the first.
    pub(crate) fn check(&mut self, frame: &Frame, at_ns: u64) -> Option<&Difference> {
        self.in_gap = false;
        let Mismatch { board, core } = self.replay(&frame.message).err()?;
        if self.parity.difference.is_some() {
            return None;
        }
        Some(self.parity.difference.insert(Difference {
            at_ns,
            sequence: frame.sequence,
            board,
            core,
        }))
    }

    fn replay(&mut self, message: &Message) -> Result<(), Mismatch> {
        match message {
            Message::Record(record) => self.replay_record(*record)?,
            Message::Hello(hello) => self.ring.on_hello(hello)?,
            Message::Checkpoint(checkpoint) => {
                self.parity.checkpoints += u64::from(self.node.on_checkpoint(checkpoint)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn replay_record(&mut self, record: Record) -> Result<(), Mismatch> {
        let checked = match record {
            Record::Started {
                capacity, overflow, ..
            } => {
                self.node = NodeReplay::default();
                self.ring = RingReplay::started(capacity, overflow);
                return Ok(());
            }
            // Only the platform sees these, and no decision depends on them.
            Record::Raised { .. }
            | Record::Lost { .. }
            | Record::MissedEdge { .. }
            | Record::Switched { .. }
            | Record::Entered { .. }
            | Record::Left { .. }
            | Record::Slept
            | Record::Woke
            | Record::Occupied { .. }
            | Record::Released { .. } => return Ok(()),
            // These are inputs, or mark where a job ends. They are replayed, but not counted.
            Record::Began { .. }
            | Record::Handled { .. }
            | Record::Sampled { .. }
            | Record::Failed { .. }
            | Record::Rewired { .. }
            | Record::Calibrating => return self.node.on_record(record).map(drop),

            Record::Posted { .. } | Record::Taken { .. } => self.ring.on_record(record)?,
            _ => {
                let checked = self.node.on_record(record)?;
                self.parity.node_checked |= checked;
                checked
            }
        };
        if checked {
            self.parity.decisions += 1;
        } else {
            self.parity.unchecked += 1;
        }
        Ok(())
    }
}
