//! The node's subjects, one for each sensor, and the observers that both wirings share.

use serde::{Deserialize, Serialize};

use super::{Config, Wiring};
use crate::observer::{Alarm, Cursor, Display, Leds, Logger, Observer, Subject};
use crate::trace::{Record, Trace};
use crate::{Reading, Sensor, Source};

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
    /// See [`Compass`](crate::observer::Compass).
    Compass,
}

#[derive(Clone, Debug)]
pub(super) struct Listeners {
    accel: Subject<Listener, 4>,
    mag: Subject<Listener, 4>,
    pub(super) display: Display,
    pub(super) logger: Logger<4>,
    pub(super) alarm: Alarm,
}

impl Listeners {
    pub(super) fn new(config: &Config) -> Self {
        Self {
            accel: subject(config.wiring),
            mag: subject(config.wiring),
            display: Display::new(),
            logger: Logger::new(),
            alarm: Alarm::new(config.alarm_mg),
        }
    }

    pub(super) fn rewire(&mut self, wiring: Wiring) {
        (self.accel, self.mag) = (subject(wiring), subject(wiring));
    }

    /// Tells the next observer and returns its name. The compass belongs to the observer wiring,
    /// so telling it is left to the caller.
    pub(super) fn notify_next(
        &mut self,
        reading: &Reading,
        cursor: &mut Cursor,
        trace: &mut impl Trace,
    ) -> Option<Listener> {
        let subject = match reading.sensor {
            Sensor::Accel => &mut self.accel,
            Sensor::Mag => &mut self.mag,
        };
        let listener = *subject.next(cursor)?;
        trace.record(Record::Notified {
            listener,
            sensor: reading.sensor,
        });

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
        Some(listener)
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

fn subject(wiring: Wiring) -> Subject<Listener, 4> {
    let mut subject = Subject::new();
    for &listener in wiring.listeners() {
        // No wiring has more than the four that fit.
        let _ = subject.attach(listener);
    }
    subject
}
