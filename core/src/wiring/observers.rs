//! The observer wirings: each sensor notifies whoever has attached, and nobody coordinates.
//!
//! This one file is both `observer` and `observer-deferred`. They differ only in who calls it: the
//! ISR itself, or the main loop after it has taken the event from the ring.

use super::wired::Wired;
use crate::config::{mediator, observer};
use crate::names::Listener;
use crate::observer::Compass;
use crate::outbox::Outbox;
use crate::pairing::is_older;
use crate::trace::{Record, Trace};
use crate::{Command, Commands, Instant, Pair, Reading, Sensor, Source};

#[derive(Clone, Debug)]
pub(crate) struct Observers {
    pub(crate) compass: Compass,
    pub(crate) outbox: Outbox,
    skew_limit_us: Option<u32>,
}

impl Observers {
    pub(crate) const fn new(config: observer::Config, limits: mediator::Config) -> Self {
        Self {
            compass: Compass::new(),
            outbox: Outbox::new(limits),
            skew_limit_us: config.skew_limit_us,
        }
    }

    /// The older of the held sample and its partner `reading`, if they are too far apart to pair.
    fn too_old(&self, reading: Reading, now: Instant) -> Option<Reading> {
        let held = self.compass.held()?;
        if Pair::of(held, reading)?.skew_us <= self.skew_limit_us? {
            return None;
        }
        Some(if is_older(reading, held, now) {
            reading
        } else {
            held
        })
    }
}

impl Wired for Observers {
    fn on_event(&mut self, source: Source, now: Instant, trace: &mut impl Trace) -> Commands {
        Commands::one(match source {
            Source::Accel => Some(Command::Read(Sensor::Accel)),
            Source::Mag => Some(Command::Read(Sensor::Mag)),
            Source::RadioDone => self.outbox.on_radio_done(now, trace),
            // Nobody observes the timer, so nothing is retried or discarded.
            Source::Timer | Source::ButtonA | Source::ButtonB => None,
        })
    }

    /// A subject tells everybody, and knows nothing about them.
    fn next_listener(
        &self,
        _: Sensor,
        _: Option<Listener>,
        mut attached: impl Iterator<Item = Listener>,
    ) -> Option<Listener> {
        attached.next()
    }

    /// The compass is one observer among the others.
    fn on_reading(&mut self, reading: Reading, now: Instant, trace: &mut impl Trace) -> Commands {
        if let Some(old) = self.too_old(reading, now) {
            trace.record(Record::Discarded {
                sensor: old.sensor,
                age_us: now.micros_since(old.at),
            });
            if old == reading {
                return Commands::NONE;
            }
            self.compass.held = None;
        }
        let replaced = self.compass.held().is_some();
        // The node has already dropped any sample that came out of order.
        self.compass.pair_or_hold(reading);

        let Some(pair) = self.compass.take_pair() else {
            trace.record(Record::Held { reading, replaced });
            return Commands::NONE;
        };
        Commands::one(self.outbox.send_pair(pair, 1, now, trace))
    }

    fn outbox(&mut self) -> &mut Outbox {
        &mut self.outbox
    }
}
