//! The present instant of a run, and where its records go.

use ringside_core::Instant;
use ringside_core::trace::{Record, Trace};
use ringside_scenario::units::NS_PER_US;

use super::line::SensorLine;
use crate::Entry;

/// The time of something that is not going to happen.
pub(super) const NEVER: u64 = u64::MAX;

pub(super) struct Moment<'a> {
    pub ns: u64,
    pub clock_start_us: u32,
    /// The shared line is kept here because it must see every record, to know when it is released.
    pub line: SensorLine,
    pub trace: &'a mut dyn FnMut(Entry),
}

impl Moment<'_> {
    /// What the node's own counter reads.
    pub const fn clock(&self) -> Instant {
        Instant::from_micros(
            self.clock_start_us
                .wrapping_add((self.ns / NS_PER_US) as u32),
        )
    }
}

impl Trace for Moment<'_> {
    fn record(&mut self, record: Record) {
        if self.line.is_shared() {
            self.line.follow(&record);
        }
        (self.trace)(Entry {
            at_ns: self.ns,
            record,
        });
    }
}
