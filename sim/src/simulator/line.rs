//! The sensors' shared interrupt line. A sensor holds it low from its sample until that is read.
//!
//! A level-triggered line interrupts again and again while it is low. So its driver masks it until
//! the line's event has been handled, and then checks whether the line is still low.

use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Sensor};
use ringside_scenario::Line;

use super::nvic::Nvic;

#[derive(Clone, Copy, Debug)]
pub(super) struct SensorLine {
    kind: Line,
    holds: [Hold; 2],
}

/// Whether one sensor holds the line low, and what has been done about that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Hold {
    Free,
    /// It will interrupt when the line is unmasked.
    Waiting(Event),
    /// It has interrupted, and the line is masked until this event is handled or dropped.
    Announced(Event),
    /// The ring dropped its event. It waits for the main loop to handle another event, since
    /// interrupting again at once would leave the main loop no time to run.
    Dropped,
    /// Its event is gone, and it was not read.
    Unserved,
}

/// An interrupt for a new sample, or a repeat for a sample that is still not read.
pub(super) enum Request {
    First(Event),
    Again(Sensor),
}

impl SensorLine {
    pub const fn new(kind: Line) -> Self {
        Self {
            kind,
            holds: [Hold::Free; 2],
        }
    }

    pub const fn is_shared(&self) -> bool {
        !matches!(self.kind, Line::Separate)
    }

    /// Returns the record of what the line does with a new event, or `None` if the event goes
    /// straight to the interrupt controller.
    pub fn intercept(&mut self, event: Event) -> Option<Record> {
        let was_low = !matches!(self.holds, [Hold::Free, Hold::Free]);
        let hold = &mut self.holds[event.source.sensor()? as usize];
        match (self.kind, *hold) {
            (Line::Separate, _) => None,
            (Line::SharedEdge, _) => {
                *hold = Hold::Unserved;
                was_low.then_some(Record::MissedEdge { event })
            }
            (Line::SharedLevel, Hold::Waiting(_) | Hold::Announced(_)) => {
                Some(Record::Lost { event })
            }
            (Line::SharedLevel, _) => {
                *hold = Hold::Waiting(event);
                Some(Record::Raised { event })
            }
        }
    }

    pub fn follow(&mut self, record: &Record) {
        for (sensor, hold) in [Sensor::Accel, Sensor::Mag]
            .into_iter()
            .zip(&mut self.holds)
        {
            let is_own = |event| *hold == Hold::Announced(event);
            *hold = match *record {
                _ if matches!(hold, Hold::Waiting(_)) => continue,
                // A failed read frees the line too, since a dead sensor cannot hold it low.
                Record::Released { command } if command == Command::Read(sensor) => Hold::Free,
                // The node knows of the sample, and needs no reminding.
                Record::Postponed {
                    sensor: put_off, ..
                } if put_off == sensor && self.kind == Line::SharedLevel => Hold::Free,
                Record::Posted {
                    event,
                    outcome: Posted::Rejected,
                    ..
                }
                | Record::Posted {
                    outcome: Posted::Overwrote { oldest: event, .. },
                    ..
                } if is_own(event) => Hold::Dropped,
                Record::Handled { event } if is_own(event) || *hold == Hold::Dropped => {
                    Hold::Unserved
                }
                _ => continue,
            };
        }
    }

    /// The interrupt that a level-triggered line makes now, if it is low and unmasked.
    pub fn request(&self, nvic: &Nvic) -> Option<Request> {
        if self.kind != Line::SharedLevel {
            return None;
        }
        let (request, source) = match self.holds {
            [Hold::Announced(_), _] | [_, Hold::Announced(_)] => return None,
            [Hold::Waiting(event), _] | [_, Hold::Waiting(event)] => {
                (Request::First(event), event.source)
            }
            [Hold::Unserved, _] => (Request::Again(Sensor::Accel), Sensor::Accel.into()),
            [_, Hold::Unserved] => (Request::Again(Sensor::Mag), Sensor::Mag.into()),
            _ => return None,
        };
        (!nvic.is_pending(source)).then_some(request)
    }

    /// Masks the line until something becomes of this event.
    pub const fn announce(&mut self, event: Event) {
        if let Some(sensor) = event.source.sensor() {
            self.holds[sensor as usize] = Hold::Announced(event);
        }
    }

    pub fn waiting_count(&self) -> usize {
        let waits = |hold: &&Hold| matches!(hold, Hold::Waiting(_));
        self.holds.iter().filter(waits).count()
    }
}
