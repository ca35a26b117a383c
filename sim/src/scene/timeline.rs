//! Who was busy when, over the recent past.

use super::recent::Recent;
use crate::Entry;
use crate::lanes::{Lane, LaneChange, Loss, Work};

/// A time for which a lane was busy with one piece of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    pub work: Work,
    pub start_ns: u64,
    /// `None` while it goes on.
    pub end_ns: Option<u64>,
}

/// The last thousand spans, and as many losses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Timeline {
    /// In the order of their ends.
    closed: Recent<Span>,
    open: [Option<Span>; Lane::COUNT],
    losses: Recent<Loss>,
    forgotten_until_ns: u64,
}

impl Timeline {
    pub fn spans(&self) -> impl Iterator<Item = &Span> {
        self.closed.iter().chain(self.open.iter().flatten())
    }

    /// Before this, spans have been forgotten.
    pub const fn reaches_back_to_ns(&self) -> u64 {
        self.forgotten_until_ns
    }

    /// Oldest first.
    pub fn losses(&self) -> impl DoubleEndedIterator<Item = &Loss> {
        self.losses.iter()
    }

    pub(super) fn add_change(&mut self, at_ns: u64, change: LaneChange) {
        match change {
            LaneChange::Began(work) | LaneChange::Resumed(work) => self.open(work, at_ns),
            LaneChange::Ended(lane) | LaneChange::Paused(lane) => self.close(lane, at_ns),
        }
    }

    /// Keeps the loss that the entry reports, if it reports one.
    pub(super) fn add_loss(&mut self, entry: &Entry) {
        if let Some(loss) = Loss::in_entry(entry) {
            self.losses.push(loss);
        }
    }

    pub(super) fn add_gap(&mut self, from_ns: u64, until_ns: u64) {
        self.open(Work::new(Lane::Gap, None), from_ns);
        self.close(Lane::Gap, until_ns);
    }

    const fn open(&mut self, work: Work, start_ns: u64) {
        self.open[work.lane.index()] = Some(Span {
            work,
            start_ns,
            end_ns: None,
        });
    }

    fn close(&mut self, lane: Lane, at_ns: u64) {
        if let Some(mut span) = self.open[lane.index()].take() {
            span.end_ns = Some(at_ns);
            if let Some(forgotten) = self.closed.push(span) {
                self.forgotten_until_ns = forgotten.end_ns.unwrap_or(at_ns);
            }
        }
    }
}
