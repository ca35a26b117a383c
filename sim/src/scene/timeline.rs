//! Who was busy when, over the recent past.

use ringside_core::ring::Posted;
use ringside_core::trace::{Record, Task};
use ringside_core::{Command, Event, Source};
use ringside_scenario::Named;

use super::recent::Recent;
use crate::Entry;

const LANES: usize = 6 + Source::NAMES.len();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lane {
    Isr(Source),
    Main,
    Worker,
    Bus,
    Radio,
    Sleep,
    /// A stretch that the trace says nothing about.
    Gap,
}

impl Lane {
    const fn index(self) -> usize {
        match self {
            Self::Main => 0,
            Self::Worker => 1,
            Self::Bus => 2,
            Self::Radio => 3,
            Self::Sleep => 4,
            Self::Gap => 5,
            Self::Isr(source) => 6 + source as usize,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    pub lane: Lane,
    /// Whose work it was.
    pub source: Option<Source>,
    /// The event that it was for.
    pub event: Option<Event>,
    /// What the bus was doing, in that lane.
    pub transfer: Option<Transfer>,
    pub start_ns: u64,
    /// `None` while it goes on.
    pub end_ns: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    Read,
    /// Asking a sensor to take a sample.
    Request,
    Write,
}

/// An event that will never be handled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    pub at_ns: u64,
    pub event: Event,
    /// How it left the ring, or `None` if it was lost at the interrupt controller.
    pub by: Option<Posted<Event>>,
}

/// The last thousand spans, and as many losses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Timeline {
    /// In the order of their ends.
    closed: Recent<Span>,
    open: [Option<Span>; LANES],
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

    /// `handling` is the events being handled, innermost last.
    pub(super) fn add(&mut self, entry: &Entry, handling: &[Event], in_isr: bool) {
        let at_ns = entry.at_ns;
        let lane_of = |command| {
            if matches!(command, Command::Send(_)) {
                Lane::Radio
            } else {
                Lane::Bus
            }
        };
        match entry.record {
            Record::Entered { event } => {
                self.open(Lane::Isr(event.source), None, Some(event), at_ns)
            }
            Record::Left { event } => self.close(Lane::Isr(event.source), at_ns),
            Record::Began { event, .. } if !in_isr => {
                self.open(Lane::Main, None, Some(event), at_ns)
            }
            Record::Handled { .. } if !in_isr => self.close(Lane::Main, at_ns),
            Record::Occupied {
                command: Command::Send(_),
            } => self.open(Lane::Radio, Some(Source::RadioDone), None, at_ns),
            Record::Occupied { command } => {
                self.open(
                    Lane::Bus,
                    command.sensor().map(Source::from),
                    handling.last().copied(),
                    at_ns,
                );
                if let Some(span) = &mut self.open[Lane::Bus.index()] {
                    span.transfer = Some(match command {
                        Command::Read(_) => Transfer::Read,
                        Command::Request(_) => Transfer::Request,
                        _ => Transfer::Write,
                    });
                }
            }
            Record::Released { command } => self.close(lane_of(command), at_ns),
            Record::Switched { task: Task::Worker } => {
                self.close(Lane::Main, at_ns);
                self.open(Lane::Worker, None, None, at_ns);
            }
            Record::Switched { .. } => {
                self.close(Lane::Worker, at_ns);
                if let Some(&event) = handling.last() {
                    self.open(Lane::Main, None, Some(event), at_ns);
                }
            }
            // A program's `main` can be busy without an event.
            Record::Ran { .. } if !in_isr && self.open[Lane::Main.index()].is_none() => {
                self.open(Lane::Main, None, None, at_ns)
            }
            Record::Slept => {
                if !in_isr {
                    self.close(Lane::Main, at_ns);
                }
                self.open(Lane::Sleep, None, None, at_ns);
            }
            Record::Woke => self.close(Lane::Sleep, at_ns),
            Record::Lost { event } | Record::MissedEdge { event } => {
                self.losses.push(Loss {
                    at_ns,
                    event,
                    by: None,
                });
            }
            Record::Posted { event, outcome, .. } => {
                let event = match outcome {
                    Posted::Rejected => event,
                    Posted::Overwrote { oldest, .. } => oldest,
                    Posted::Coalesced { earlier, .. } => earlier,
                    _ => return,
                };
                self.losses.push(Loss {
                    at_ns,
                    event,
                    by: Some(outcome),
                });
            }
            _ => {}
        }
    }

    pub(super) fn skip_gap(&mut self, from_ns: u64, until_ns: u64) {
        self.open(Lane::Gap, None, None, from_ns);
        self.close(Lane::Gap, until_ns);
        for span in self.open.into_iter().flatten() {
            self.close(span.lane, from_ns);
        }
    }

    fn open(&mut self, lane: Lane, source: Option<Source>, event: Option<Event>, start_ns: u64) {
        let source = source.or(event.map(|event| event.source));
        self.close(lane, start_ns);
        self.open[lane.index()] = Some(Span {
            lane,
            source,
            event,
            transfer: None,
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
