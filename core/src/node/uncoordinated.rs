//! The observer wiring: each interrupt does its own work, at once, and nobody coordinates.

use crate::observer::{Compass, Observer};
use crate::outbox::Outbox;
use crate::trace::{Record, Trace};
use crate::{Command, Commands, Instant, Reading, Sensor, Source};

#[derive(Clone, Debug, Default)]
pub(super) struct Uncoordinated {
    pub(super) compass: Compass,
    pub(super) outbox: Outbox,
}

impl Uncoordinated {
    /// This runs inside the ISR, and so does everything that it leads to.
    pub(super) fn on_event(
        &mut self,
        source: Source,
        now: Instant,
        trace: &mut impl Trace,
    ) -> Commands {
        Commands::one(match source {
            Source::Accel => Some(Command::Read(Sensor::Accel)),
            Source::Mag => Some(Command::Read(Sensor::Mag)),
            Source::RadioDone => {
                self.outbox.free_radio(trace);
                self.outbox.send_next(now, trace)
            }
            // Nobody observes the timer, so nothing is retried or discarded.
            Source::Timer | Source::ButtonA | Source::ButtonB => None,
        })
    }

    pub(super) fn notify_compass(
        &mut self,
        reading: &Reading,
        now: Instant,
        trace: &mut impl Trace,
    ) -> Commands {
        let replaced = self.compass.held().is_some();
        self.compass.notify(reading);

        let Some(pair) = self.compass.take_pair() else {
            trace.record(Record::Held {
                reading: *reading,
                replaced,
            });
            return Commands::NONE;
        };
        self.outbox.fuse(pair, 1, trace);
        Commands::one(self.outbox.send_next(now, trace))
    }
}
