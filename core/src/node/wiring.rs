//! The choice between the wirings, and the switch that routes work to the chosen one.

use core::mem;

use serde::{Deserialize, Serialize};

use super::uncoordinated::Uncoordinated;
use super::{Config, Listener};
use crate::mediator::Mediator;
use crate::outbox::Outbox;
use crate::trace::Trace;
use crate::{Commands, Instant, Reading, Source};

/// How the node's modules are connected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Wiring {
    /// Each sensor is a subject, and its ISR reads it and notifies the observers.
    Observer,
    /// ISRs post to a ring. In the main loop, a [`Mediator`] coordinates.
    #[default]
    Mediator,
}

impl Wiring {
    /// Whether an ISR should dispatch its event itself, instead of posting it for the main loop.
    pub const fn dispatches_in_isr(self) -> bool {
        matches!(self, Self::Observer)
    }

    /// Who hears of each sample, in order.
    pub const fn listeners(self) -> &'static [Listener] {
        use Listener::{Alarm, Compass, Display, Logger};
        match self {
            Self::Observer => &[Display, Logger, Alarm, Compass],
            Self::Mediator => &[Display, Logger, Alarm],
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Wired {
    Observer(Uncoordinated),
    Mediator(Mediator),
}

impl Wired {
    pub(super) fn new(config: &Config) -> Self {
        match config.wiring {
            Wiring::Observer => Self::Observer(Uncoordinated::default()),
            Wiring::Mediator => Self::Mediator(Mediator::new(config.mediator)),
        }
    }

    /// The outbox moves across, because the radio may be in the middle of a frame.
    pub(super) fn rewire(&mut self, config: &Config) {
        let mut outbox = mem::take(self.outbox());
        outbox.flush();
        *self = Self::new(config);
        *self.outbox() = outbox;
    }

    pub(super) const fn outbox(&mut self) -> &mut Outbox {
        match self {
            Self::Observer(observers) => &mut observers.outbox,
            Self::Mediator(mediator) => &mut mediator.outbox,
        }
    }

    pub(super) fn on_event(
        &mut self,
        source: Source,
        now: Instant,
        trace: &mut impl Trace,
    ) -> Commands {
        match self {
            Self::Observer(observers) => observers.on_event(source, now, trace),
            Self::Mediator(mediator) => mediator.on_event(source, now, trace),
        }
    }

    pub(super) fn notify_compass(
        &mut self,
        reading: &Reading,
        now: Instant,
        trace: &mut impl Trace,
    ) -> Commands {
        match self {
            Self::Observer(observers) => observers.notify_compass(reading, now, trace),
            Self::Mediator(_) => Commands::NONE,
        }
    }

    pub(super) fn after_fan_out(
        &mut self,
        reading: Reading,
        now: Instant,
        trace: &mut impl Trace,
    ) -> Commands {
        match self {
            Self::Observer(_) => Commands::NONE,
            Self::Mediator(mediator) => mediator.on_reading(reading, now, trace),
        }
    }
}
