//! Checks that the core, given the board's inputs, decides what the board decided.

mod node;
mod outcome;
mod program;
mod ring;
mod verdict;

pub use verdict::{Difference, Parity, Verdict};

use ringside_core::node::Wiring;
use ringside_core::trace::{Frame, Message, Record};

use crate::Kind;
use node::NodeReplay;
use outcome::{Mismatch, Replayed};
use ring::RingReplay;

/// The first firmware whose core ignores a sample that is dated before the one it has, and does
/// not take a time that is just after its clock for a long-past one.
const FIRST_CORRECTED_FIRMWARE: [u8; 3] = [0, 2, 0];

#[derive(Debug, Default)]
pub(crate) struct Checker {
    node: NodeReplay,
    ring: RingReplay,
    parity: Parity,
    /// Whether no frame has come since the last gap, so that one loss is counted once.
    in_gap: bool,
    /// From the latest hello. Before the first, the firmware is taken to be old.
    firmware: [u8; 3],
    /// From the latest hello or start.
    runs_a_program: bool,
}

impl Checker {
    pub(crate) fn parity(&self) -> &Parity {
        &self.parity
    }

    pub(crate) fn on_gap(&mut self) {
        self.forget_state();
        if !self.in_gap {
            self.parity.gaps += 1;
        }
        self.in_gap = true;
    }

    pub(crate) fn forget_state(&mut self) {
        self.node = NodeReplay::default();
        self.ring = RingReplay::default();
    }

    /// Checks one frame, and returns what there is to report about it.
    pub(crate) fn check(&mut self, frame: &Frame, at_ns: u64) -> Option<Kind> {
        self.in_gap = false;
        let mismatch = self.replay(&frame.message).err()?;
        let difference = Difference {
            at_ns,
            sequence: frame.sequence,
            board: mismatch.board,
            core: mismatch.core,
        };
        if mismatch.follows_times_out_of_order && self.firmware < FIRST_CORRECTED_FIRMWARE {
            self.parity.corrected += 1;
            return Some(Kind::Corrected(difference));
        }
        if self.parity.difference.is_some() {
            return None;
        }
        self.parity.difference = Some(difference.clone());
        Some(Kind::Difference(difference))
    }

    fn set_wiring(&mut self, wiring: Wiring) {
        self.runs_a_program = wiring == Wiring::Program;
        self.parity.has_seen_a_program |= self.runs_a_program;
    }

    fn replay(&mut self, message: &Message) -> Result<(), Mismatch> {
        match message {
            Message::Record(record) => self.replay_record(*record)?,
            Message::Hello(hello) => {
                self.firmware = hello.firmware;
                self.set_wiring(hello.wiring);
                self.ring.on_hello(hello)?;
            }
            Message::Checkpoint(checkpoint) => {
                let replayed = self.node.on_checkpoint(checkpoint)?;
                if replayed == Replayed::Matched {
                    self.parity.checkpoints += 1;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn replay_record(&mut self, record: Record) -> Result<(), Mismatch> {
        let replayed = match record {
            Record::Started {
                wiring,
                capacity,
                overflow,
            } => {
                self.set_wiring(wiring);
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
            Record::Posted { .. } | Record::Taken { .. } => {
                let replayed = self.ring.on_record(record)?;
                self.parity.has_a_match |= self.runs_a_program && replayed == Replayed::Matched;
                replayed
            }
            Record::Fused { packet, .. } if self.runs_a_program => {
                program::check_packet(packet)?;
                self.parity.has_a_match = true;
                Replayed::Matched
            }
            // A program decides the rest itself, and the reader has no copy of it.
            _ if self.runs_a_program => return Ok(()),

            // These are inputs, or mark where a job ends. They are replayed, but not counted.
            Record::Began { .. }
            | Record::Handled { .. }
            | Record::Sampled { .. }
            | Record::Failed { .. }
            | Record::NothingNew { .. }
            | Record::Rewired { .. }
            | Record::Calibrating => return self.node.on_record(record).map(drop),
            // Between events, the firmware gives the node an offset that it found by itself.
            Record::Calibrated { .. } if !self.node.is_handling_an_event() => {
                return self.node.on_record(record).map(drop);
            }

            _ => {
                let replayed = self.node.on_record(record)?;
                self.parity.has_a_match |= replayed == Replayed::Matched;
                replayed
            }
        };
        match replayed {
            Replayed::Matched => self.parity.decisions += 1,
            Replayed::Unchecked => self.parity.unchecked += 1,
        }
        Ok(())
    }
}
