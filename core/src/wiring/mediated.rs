//! The base [`Mediator`] as a wiring.

use super::wired::Wired;
use crate::mediator::Mediator;
use crate::outbox::Outbox;
use crate::trace::Trace;
use crate::{Commands, Instant, Reading, Source};

impl Wired for Mediator {
    fn on_event(&mut self, source: Source, now: Instant, trace: &mut impl Trace) -> Commands {
        Self::on_event(self, source, now, trace)
    }

    fn on_reading(&mut self, reading: Reading, now: Instant, trace: &mut impl Trace) -> Commands {
        Self::on_reading(self, reading, now, trace)
    }

    fn outbox(&mut self) -> &mut Outbox {
        &mut self.outbox
    }
}
