//! The event bus: modules publish typed messages, and a [`Bus`] routes each by its topic.
//!
//! The radio takes messages more slowly than the sensors can make them, and its inbox is bounded.
//! When that is full the bus pushes back: a sensor is not read until there is room. The base
//! mediator would read it, fuse it, and then have to drop the packet.

use super::wired::Wired;
use crate::bus::Bus;
use crate::config::mediator::Config;
use crate::names::{Listener, Reason, Topic};
use crate::outbox::Outbox;
use crate::pairing::{Next, Pairing};
use crate::reading::BySensor;
use crate::topic::Filter;
use crate::trace::{Record, Trace};
use crate::{Command, Commands, Fault, Instant, Pair, Reading, Sensor, Source};

/// How many packets may wait for the radio before the sensors are held back.
const RADIO_INBOX: usize = 2;

/// Each observer, with the topics that it wants. Fusion hears every sample last, in `on_reading`.
const SUBSCRIPTIONS: [(Listener, &str); 3] = [
    (Listener::Display, "sensor/+"),
    (Listener::Logger, "sensor/#"),
    (Listener::Alarm, "sensor/accel"),
];

/// The observers whose filters match one topic.
type Recipients = heapless::Vec<Listener, { SUBSCRIPTIONS.len() }>;

#[derive(Clone, Debug)]
pub(super) struct BusWiring {
    /// The subscriptions never change, so the filters are matched once, and not for each sample.
    recipients: BySensor<Recipients>,
    fusion: Pairing,
    radio: Outbox,
    /// Publishers that have a sample, and were told to wait.
    stalled: BySensor<bool>,
}

impl BusWiring {
    pub(super) fn new(config: Config) -> Self {
        let mut bus: Bus<Topic, Listener, { SUBSCRIPTIONS.len() }> = Bus::new();
        for (listener, topics) in SUBSCRIPTIONS {
            if let Ok(filter) = Filter::new(topics) {
                // The bus has a place for each of them.
                let _ = bus.subscribe(filter, listener);
            }
        }
        let recipients_of = |sensor| {
            let mut recipients = Recipients::new();
            for &listener in bus.recipients(&Topic::Sample(sensor)) {
                // The list is as long as the bus's.
                let _ = recipients.push(listener);
            }
            recipients
        };
        Self {
            recipients: BySensor {
                accel: recipients_of(Sensor::Accel),
                mag: recipients_of(Sensor::Mag),
            },
            fusion: Pairing::new(config),
            radio: Outbox::new(config),
            stalled: BySensor::default(),
        }
    }

    fn has_room(&self) -> bool {
        self.radio.len() < RADIO_INBOX
    }

    fn offer(&mut self, sensor: Sensor, now: Instant, trace: &mut impl Trace) -> Option<Command> {
        *self.stalled.of(sensor) = !self.has_room();
        if self.has_room() {
            return Some(Command::Read(sensor));
        }
        trace.record(Record::Postponed {
            sensor,
            reason: Reason::BackPressure,
        });
        self.radio.send_next(now, trace)
    }

    fn publish_pair(
        &mut self,
        pair: Pair,
        now: Instant,
        trace: &mut impl Trace,
    ) -> Option<Command> {
        trace.record(Record::Published { topic: Topic::Pair });
        self.radio.send_pair(pair, 1, now, trace)
    }
}

impl Wired for BusWiring {
    fn on_event(&mut self, source: Source, now: Instant, trace: &mut impl Trace) -> Commands {
        Commands::one(match source {
            Source::Accel => self.offer(Sensor::Accel, now, trace),
            Source::Mag => self.offer(Sensor::Mag, now, trace),
            Source::Timer => {
                let retry = self.fusion.housekeep(now, trace).map(Command::Request);
                return Commands::two(retry, self.radio.send_next(now, trace));
            }
            Source::RadioDone => self.radio.on_radio_done(now, trace),
            Source::ButtonA | Source::ButtonB => None,
        })
    }

    fn on_reply(&mut self, command: Command, result: Result<(), Fault>, trace: &mut impl Trace) {
        if let (Command::Read(sensor), Ok(())) = (command, result) {
            trace.record(Record::Published {
                topic: Topic::Sample(sensor),
            });
        }
    }

    fn next_listener(
        &self,
        sensor: Sensor,
        _: Option<Listener>,
        mut attached: impl Iterator<Item = Listener>,
    ) -> Option<Listener> {
        let recipients = match sensor {
            Sensor::Accel => &self.recipients.accel,
            Sensor::Mag => &self.recipients.mag,
        };
        attached.find(|listener| recipients.contains(listener))
    }

    fn on_reading(&mut self, reading: Reading, now: Instant, trace: &mut impl Trace) -> Commands {
        Commands::one(match self.fusion.add(reading, now, trace) {
            Next::Wait => None,
            Next::Ask(sensor) => Some(Command::Request(sensor)),
            Next::Fuse(pair) => self.publish_pair(pair, now, trace),
        })
    }

    /// Once there is room, those who waited may publish.
    fn poll(&mut self, _: Instant, _: &mut impl Trace) -> Option<Command> {
        if !self.has_room() {
            return None;
        }
        self.stalled.take_flagged().map(Command::Read)
    }

    fn outbox(&mut self) -> &mut Outbox {
        &mut self.radio
    }
}
