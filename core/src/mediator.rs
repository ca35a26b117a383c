//! The mediator pattern: modules know only the mediator, and it decides what happens next.
//!
//! ```
//! use ringside_core::mediator::{Config, Mediator};
//! use ringside_core::{Command, Instant, Reading, Sensor};
//!
//! let mut mediator = Mediator::new(Config::default());
//! let (now, trace) = (Instant::from_micros(0), &mut |_record| ());
//!
//! let accel = Reading::new(Sensor::Accel, [0, 0, -1000], now);
//! let mut commands = mediator.on_reading(accel, now, trace);
//! assert_eq!(commands.next(), Some(Command::Request(Sensor::Mag)));
//!
//! let mag = Reading::new(Sensor::Mag, [18_000, 0, 45_000], now);
//! let mut commands = mediator.on_reading(mag, now, trace);
//! assert!(matches!(commands.next(), Some(Command::Send(_))));
//! ```
//!
//! | on | it does |
//! |---|---|
//! | a sensor's event | reads that sensor |
//! | a sample | holds it, in place of an older one, and asks for its partner |
//! | the partner | fuses the two, sends one packet and clears both |
//! | the timer | discards a stale sample, retries a late request and flushes a batch |
//! | radio done | frees the radio and sends what waits |
//!
//! It runs in the main loop only, so it needs no lock, and it is the bus's only user.

use crate::outbox::{self, Outbox};
use crate::packet::Packet;
use crate::trace::{Record, Trace};
use crate::{Command, Commands, Instant, Pair, Reading, Sensor, Source};

/// The mediator's limits. Start from the default and change what you need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// Samples further apart than this are never fused. The default is 100 ms.
    pub skew_limit_us: u32,
    /// A sensor that has not answered in this time is asked again. The default is 25 ms.
    pub request_timeout_us: u32,
    /// Packets wait until there are this many, or for the timer. The default is 1, and more than
    /// [`Config::MAX_BATCH`] counts as that.
    pub batch: usize,
}

impl Config {
    /// How many packets can wait for the radio.
    pub const MAX_BATCH: usize = outbox::CAPACITY;
}

impl Default for Config {
    fn default() -> Self {
        Self {
            skew_limit_us: 100_000,
            request_timeout_us: 25_000,
            batch: 1,
        }
    }
}

/// Pairs accelerometer and magnetometer samples, and sends each pair as one packet.
///
/// Give it a timer event at least every 35 minutes, or an age can wrap and look small.
#[derive(Clone, Debug)]
pub struct Mediator {
    config: Config,
    /// Two samples are fused at once, so at most one is ever left waiting.
    pub(crate) waiting: Option<Waiting>,
    pub(crate) outbox: Outbox,
}

/// A held sample, and when its partner was last asked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waiting {
    pub(crate) held: Reading,
    pub(crate) asked_at: Instant,
}

impl Mediator {
    /// A mediator that holds nothing.
    pub fn new(config: Config) -> Self {
        Self {
            config,
            waiting: None,
            outbox: Outbox::default(),
        }
    }

    /// Decides what to do about an event. Answer a [`Command::Read`] with [`Self::on_reading`].
    pub fn on_event(&mut self, source: Source, now: Instant, trace: &mut impl Trace) -> Commands {
        match source {
            Source::Accel => Commands::one(Some(Command::Read(Sensor::Accel))),
            Source::Mag => Commands::one(Some(Command::Read(Sensor::Mag))),
            Source::Timer => {
                self.discard_if_stale(now, trace);
                self.outbox.flush();
                Commands::two(
                    self.retry_if_late(now, trace),
                    self.outbox.send_next(now, trace),
                )
            }
            Source::RadioDone => {
                self.outbox.free_radio(trace);
                Commands::one(self.outbox.send_next(now, trace))
            }
            Source::ButtonA | Source::ButtonB => Commands::NONE,
        }
    }

    /// Decides what to do with a sample.
    pub fn on_reading(
        &mut self,
        reading: Reading,
        now: Instant,
        trace: &mut impl Trace,
    ) -> Commands {
        // The timer may not have ticked since the held sample went stale.
        self.discard_if_stale(reading.at, trace);

        let Some(waiting) = &mut self.waiting else {
            return Commands::one(Some(self.hold_and_ask(reading, now, trace)));
        };
        if let Some(pair) = Pair::of(waiting.held, reading) {
            self.waiting = None;
            self.outbox.fuse(pair, self.config.batch, trace);
            return Commands::one(self.outbox.send_next(now, trace));
        }
        waiting.held = reading;
        trace.record(Record::Held {
            reading,
            replaced: true,
        });
        Commands::one(self.retry_if_late(now, trace))
    }

    /// Takes back the packet of a [`Command::Send`] that failed. It goes first at the next chance.
    pub fn on_send_failed(&mut self, packet: Packet, trace: &mut impl Trace) {
        self.outbox.put_back(packet, trace);
    }

    fn hold_and_ask(&mut self, reading: Reading, now: Instant, trace: &mut impl Trace) -> Command {
        self.waiting = Some(Waiting {
            held: reading,
            asked_at: now,
        });
        trace.record(Record::Held {
            reading,
            replaced: false,
        });

        let sensor = reading.sensor.partner();
        trace.record(Record::Asked {
            sensor,
            again: false,
        });
        Command::Request(sensor)
    }

    fn retry_if_late(&mut self, now: Instant, trace: &mut impl Trace) -> Option<Command> {
        let waiting = self.waiting.as_mut()?;
        if now.micros_between(waiting.asked_at) < self.config.request_timeout_us {
            return None;
        }
        waiting.asked_at = now;
        let sensor = waiting.held.sensor.partner();
        trace.record(Record::Asked {
            sensor,
            again: true,
        });
        Some(Command::Request(sensor))
    }

    fn discard_if_stale(&mut self, now: Instant, trace: &mut impl Trace) {
        let Some(Waiting { held, .. }) = self.waiting else {
            return;
        };
        let age_us = now.micros_between(held.at);
        if age_us > self.config.skew_limit_us {
            self.waiting = None;
            trace.record(Record::Discarded {
                sensor: held.sensor,
                age_us,
            });
        }
    }
}
