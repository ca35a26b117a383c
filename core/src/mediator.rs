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
//! It runs in the main loop only, so it needs no lock, and it is the I²C bus's only user.
//!
//! This is the compass's mediator. It implements the general trait of
//! [`ringside_events::mediator`], which is the place to start for a product of your own.

use ringside_events::mediator as general;

pub use crate::config::mediator::Config;

use crate::outbox::Outbox;
use crate::packet::Packet;
use crate::pairing::{Next, Pairing};
use crate::ring::Sourced;
use crate::trace::Trace;
use crate::{Command, Commands, Instant, Reading, Sensor, Source};

/// Pairs accelerometer and magnetometer samples, and sends each pair as one packet.
///
/// It takes each sample's age from [`Reading::at`], which wraps. Keep its time limits under 35
/// minutes, and give it a timer event at least every 35 minutes, or an age can wrap and look small.
#[derive(Clone, Debug)]
pub struct Mediator {
    pub(crate) pairing: Pairing,
    pub(crate) outbox: Outbox,
    batch: usize,
}

/// Everything that the mediator can be told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// Something interrupted.
    Interrupt(Source),
    /// The answer to a [`Command::Read`].
    Sample(Reading),
    /// The radio refused the packet of a [`Command::Send`].
    SendFailed(Packet),
}

/// All inputs share one source, so do not put them in a ring that coalesces.
impl Sourced for Input {}

/// A mediator that reports each decision to a trace.
struct Reporting<'a, T> {
    mediator: &'a mut Mediator,
    trace: &'a mut T,
}

impl<T: Trace> general::Mediator for Reporting<'_, T> {
    type Event = Input;
    type Command = Command;

    fn decide(&mut self, input: Input, now: Instant, send: &mut impl FnMut(Command)) {
        let Mediator {
            pairing,
            outbox,
            batch,
        } = self.mediator;
        let trace = &mut *self.trace;
        let command = match input {
            Input::Interrupt(Source::Accel) => Some(Command::Read(Sensor::Accel)),
            Input::Interrupt(Source::Mag) => Some(Command::Read(Sensor::Mag)),
            Input::Sample(reading) => match pairing.add(reading, now, trace) {
                Next::Wait => None,
                Next::Ask(sensor) => Some(Command::Request(sensor)),
                Next::Fuse(pair) => outbox.send_pair(pair, *batch, now, trace),
            },
            Input::Interrupt(Source::Timer) => {
                if let Some(late) = pairing.housekeep(now, trace) {
                    send(Command::Request(late));
                }
                outbox.flush();
                outbox.send_next(now, trace)
            }
            Input::Interrupt(Source::RadioDone) => outbox.on_radio_done(now, trace),
            Input::Interrupt(Source::ButtonA | Source::ButtonB) => None,
            Input::SendFailed(packet) => {
                outbox.put_back(packet, trace);
                None
            }
        };
        if let Some(command) = command {
            send(command);
        }
    }
}

/// With this, [`run`](general::run) can drive the mediator from a ring of [`Input`]s.
impl general::Mediator for Mediator {
    type Event = Input;
    type Command = Command;

    fn decide(&mut self, input: Input, now: Instant, send: &mut impl FnMut(Command)) {
        let trace = &mut |_record| ();
        Reporting {
            mediator: self,
            trace,
        }
        .decide(input, now, send);
    }
}

impl Mediator {
    /// A mediator that holds nothing.
    pub fn new(config: Config) -> Self {
        Self {
            pairing: Pairing::new(config),
            outbox: Outbox::new(config),
            batch: config.batch,
        }
    }

    /// Decides what to do about an event. Answer a [`Command::Read`] with [`Self::on_reading`].
    pub fn on_event(&mut self, source: Source, now: Instant, trace: &mut impl Trace) -> Commands {
        self.commands_for(Input::Interrupt(source), now, trace)
    }

    /// Decides what to do with a sample.
    pub fn on_reading(
        &mut self,
        reading: Reading,
        now: Instant,
        trace: &mut impl Trace,
    ) -> Commands {
        self.commands_for(Input::Sample(reading), now, trace)
    }

    /// Takes back the packet of a [`Command::Send`] that failed. It goes first at the next chance.
    pub fn on_send_failed(&mut self, packet: Packet, trace: &mut impl Trace) {
        self.outbox.put_back(packet, trace);
    }

    fn commands_for(&mut self, input: Input, now: Instant, trace: &mut impl Trace) -> Commands {
        use general::Mediator as _;

        let mut commands = Commands::NONE;
        Reporting {
            mediator: self,
            trace,
        }
        .decide(input, now, &mut |command| commands.push(command));
        commands
    }
}
