//! The proxy wiring: the mediator says what it wants, and each sensor's proxy knows how.
//!
//! Proxies report what they can do, and the mediator adapts. Without one sensor it sends the
//! other's samples alone, with zeros for the missing half, and looks for it again at each tick.

mod sensor;

use super::wired::Wired;
use crate::config::mediator::Config;
use crate::outbox::Outbox;
use crate::pairing::{Next, Pairing};
use crate::reading::BySensor;
use crate::trace::{Record, Trace};
use crate::{Command, Commands, Fault, Instant, Pair, Reading, Sensor, Source};
use sensor::SensorProxy;

/// A sensor that samples on demand waits for its partner. After this much silence it runs freely.
const SILENCE_US: u32 = 250_000;

#[derive(Clone, Debug)]
pub(super) struct ProxyMediator {
    proxies: BySensor<SensorProxy>,
    pairing: Pairing,
    outbox: Outbox,
    batch: usize,
    last_sample_at: Instant,
    /// Sensors to wake, or to look for, before this event is done.
    to_wake: BySensor<bool>,
}

impl ProxyMediator {
    pub(super) fn new(config: Config) -> Self {
        Self {
            proxies: BySensor {
                accel: SensorProxy::new(Sensor::Accel),
                mag: SensorProxy::new(Sensor::Mag),
            },
            pairing: Pairing::new(config),
            outbox: Outbox::new(config),
            batch: config.batch,
            last_sample_at: Instant::default(),
            to_wake: BySensor::default(),
        }
    }

    fn housekeep(&mut self, now: Instant, trace: &mut impl Trace) -> Commands {
        let silent = now.micros_since(self.last_sample_at) > SILENCE_US;
        for sensor in [Sensor::Accel, Sensor::Mag] {
            let can = self.proxies.of(sensor).capabilities();
            *self.to_wake.of(sensor) = !can.present || (silent && !can.free_running);
        }
        let late = self.pairing.housekeep(now, trace);
        self.outbox.flush();
        Commands::two(
            late.map(|late| self.proxies.of(late).request(trace)),
            self.outbox.send_next(now, trace),
        )
    }

    fn is_present(&mut self, sensor: Sensor) -> bool {
        self.proxies.of(sensor).capabilities().present
    }

    fn send_alone(
        &mut self,
        reading: Reading,
        now: Instant,
        trace: &mut impl Trace,
    ) -> Option<Command> {
        let missing = Reading::new(reading.sensor.partner(), [0; 3], reading.at);
        self.pairing.waiting = None;
        trace.record(Record::Unpaired {
            sensor: reading.sensor,
        });
        self.outbox
            .send_pair(Pair::of(reading, missing)?, self.batch, now, trace)
    }
}

impl Wired for ProxyMediator {
    fn on_event(&mut self, source: Source, now: Instant, trace: &mut impl Trace) -> Commands {
        Commands::one(match source {
            Source::Accel => Some(self.proxies.accel.read(trace)),
            Source::Mag => Some(self.proxies.mag.read(trace)),
            Source::Timer => return self.housekeep(now, trace),
            Source::RadioDone => self.outbox.on_radio_done(now, trace),
            Source::ButtonA | Source::ButtonB => None,
        })
    }

    fn on_reply(&mut self, command: Command, result: Result<(), Fault>, trace: &mut impl Trace) {
        if let Some(sensor) = command.sensor() {
            self.proxies.of(sensor).on_reply(command, result, trace);
        }
    }

    fn on_reading(&mut self, reading: Reading, now: Instant, trace: &mut impl Trace) -> Commands {
        self.last_sample_at = now;
        if !self.is_present(reading.sensor.partner()) {
            return Commands::one(self.send_alone(reading, now, trace));
        }
        // A magnetometer that outruns the accelerometer is wasting its samples.
        let wasteful = reading.sensor == Sensor::Mag
            && self.pairing.held() == Some(Sensor::Mag)
            && self.proxies.mag.capabilities().free_running;
        Commands::one(match self.pairing.add(reading, now, trace) {
            Next::Wait if wasteful => Some(self.proxies.mag.request(trace)),
            Next::Wait => None,
            Next::Ask(sensor) => Some(self.proxies.of(sensor).request(trace)),
            Next::Fuse(pair) => self.outbox.send_pair(pair, self.batch, now, trace),
        })
    }

    fn poll(&mut self, now: Instant, trace: &mut impl Trace) -> Option<Command> {
        if let Some(sensor) = self.to_wake.take_flagged() {
            return Some(self.proxies.of(sensor).run_freely(trace));
        }
        // The request for a held sample's partner may just have shown that there is none.
        let held = self.pairing.waiting?.held;
        if self.is_present(held.sensor.partner()) {
            None
        } else {
            self.send_alone(held, now, trace)
        }
    }

    fn outbox(&mut self) -> &mut Outbox {
        &mut self.outbox
    }
}
