//! The node's subjects, one for each sensor, and the observers that every wiring shares.

use serde::{Deserialize, Serialize};

use super::worker::WorkQueue;
use crate::observer::{Alarm, Cursor, Display, Handle, Leds, Logger, Observer, Subject};
use crate::reading::BySensor;
use crate::trace::{Record, Trace};
use crate::{Fault, Reading, Sensor, Source};

/// One of the node's observers.
///
/// The subjects hold these names instead of references. That lets two subjects share an observer
/// with no `RefCell`, and keeps the node `Clone`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Listener {
    /// See [`Display`].
    Display,
    /// See [`Logger`].
    Logger,
    /// See [`Alarm`].
    Alarm,
    /// See [`Compass`](crate::observer::Compass). A mediator does its job instead.
    Compass,
}

impl Listener {
    /// The observers of a new node, in the order in which they attached.
    pub const INITIAL: &[Self] = &[Self::Display, Self::Logger, Self::Alarm, Self::Compass];
}

/// A change to one observer. See [`Node::adjust`](super::Node::adjust).
// A variant's position is its tag in a stored trace: add at the end, and never change one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Adjustment {
    /// Attach it after all the others. One that is attached already moves there.
    Attach,
    /// Stop notifying it.
    Detach,
    /// Say whether it is slow. Under a mediator, a slow observer is left to the worker.
    Slow(bool),
    /// Say that its hardware has failed, or with `None` that it works again.
    Failing(Option<Fault>),
    /// Say whether it pulls the latest samples at each tick of the timer, instead of being pushed
    /// every one. The compass cannot.
    Pull(bool),
}

#[derive(Clone, Copy, Debug, Default)]
struct Standing {
    /// Both subjects see the same attaches and detaches, so they give out the same handles.
    handle: Option<Handle>,
    slow: bool,
    pulls: bool,
    fault: Option<Fault>,
}

#[derive(Clone, Debug)]
pub(super) struct Listeners {
    subjects: BySensor<Subject<Listener, 4>>,
    /// In the order of [`Listener`]'s variants.
    standings: [Standing; 4],
    /// What those who pull have not had yet.
    pub(super) latest: BySensor<Option<Reading>>,
    pub(super) display: Display,
    pub(super) logger: Logger<4>,
    pub(super) alarm: Alarm,
}

impl Listeners {
    pub(super) fn new(alarm_mg: u32) -> Self {
        let mut listeners = Self {
            subjects: BySensor::default(),
            standings: Default::default(),
            latest: BySensor::default(),
            display: Display::new(),
            logger: Logger::new(),
            alarm: Alarm::new(alarm_mg),
        };
        Listener::INITIAL
            .iter()
            .for_each(|&listener| listeners.attach(listener));
        listeners
    }

    pub(super) fn adjust(&mut self, listener: Listener, adjustment: Adjustment) {
        match adjustment {
            Adjustment::Attach => {
                self.detach(listener);
                self.attach(listener);
            }
            Adjustment::Detach => self.detach(listener),
            Adjustment::Pull(pulls) => {
                self.standing(listener).pulls = pulls && listener != Listener::Compass
            }
            Adjustment::Slow(slow) => self.standing(listener).slow = slow,
            Adjustment::Failing(fault) => self.standing(listener).fault = fault,
        }
    }

    fn attach(&mut self, listener: Listener) {
        let handles = [Sensor::Accel, Sensor::Mag]
            .map(|sensor| self.subjects.of(sensor).attach(listener).ok());
        [self.standing(listener).handle, _] = handles;
    }

    fn detach(&mut self, listener: Listener) {
        if let Some(handle) = self.standing(listener).handle.take() {
            self.subjects.accel.detach(handle);
            self.subjects.mag.detach(handle);
        }
    }

    const fn standing(&mut self, listener: Listener) -> &mut Standing {
        let [display, logger, alarm, compass] = &mut self.standings;
        match listener {
            Listener::Display => display,
            Listener::Logger => logger,
            Listener::Alarm => alarm,
            Listener::Compass => compass,
        }
    }

    pub(super) const fn is_slow(&mut self, listener: Listener) -> bool {
        self.standing(listener).slow
    }

    /// The observers of one sensor that the cursor has not passed yet.
    pub(super) fn attached(
        &mut self,
        sensor: Sensor,
        cursor: &mut Cursor,
    ) -> impl Iterator<Item = Listener> {
        let (subject, standings) = (self.subjects.of(sensor), &self.standings);
        let is_pushed = |&listener: &Listener| {
            standings
                .get(listener as usize)
                .is_some_and(|standing| !standing.pulls)
        };
        core::iter::from_fn(move || subject.next(cursor).copied()).filter(is_pushed)
    }

    /// Gives each observer that pulls the latest sample of each sensor, if that is new.
    /// A slow one is left to the worker, if there is a worker.
    pub(super) fn pull(&mut self, mut worker: Option<&mut WorkQueue>, trace: &mut impl Trace) {
        for reading in [self.latest.accel.take(), self.latest.mag.take()]
            .iter()
            .flatten()
        {
            for &listener in Listener::INITIAL {
                let standing = *self.standing(listener);
                match &mut worker {
                    _ if !standing.pulls || standing.handle.is_none() => {}
                    Some(worker) if standing.slow => worker.defer(listener, *reading, trace),
                    // A failure is in the trace, and there is nobody else to tell.
                    _ => _ = self.notify(listener, reading, trace),
                }
            }
        }
    }

    /// Tells one observer. The compass belongs to the wiring, so telling it is left to the caller.
    pub(super) fn notify(
        &mut self,
        listener: Listener,
        reading: &Reading,
        trace: &mut impl Trace,
    ) -> Result<(), Fault> {
        trace.record(Record::Notified {
            listener,
            sensor: reading.sensor,
        });
        if let Some(fault) = self.standing(listener).fault {
            trace.record(Record::ListenerFailed { listener, fault });
            return Err(fault);
        }
        let (leds, ringing) = (self.display.leds(), self.alarm.is_ringing());
        match listener {
            Listener::Display => self.display.notify(reading),
            Listener::Logger => self.logger.notify(reading),
            Listener::Alarm => self.alarm.notify(reading),
            Listener::Compass => {}
        }
        if self.display.leds() != leds {
            trace.record(Record::Drew {
                leds: self.display.leds(),
            });
        }
        if self.alarm.is_ringing() != ringing {
            trace.record(Record::Alarmed { ringing: !ringing });
        }
        Ok(())
    }

    pub(super) fn show_button(&mut self, source: Source, trace: &mut impl Trace) {
        let leds = match source {
            Source::ButtonA => Leds::LETTER_A,
            Source::ButtonB => Leds::LETTER_B,
            _ => return,
        };
        self.display.show(leds);
        trace.record(Record::Drew { leds });
    }
}
