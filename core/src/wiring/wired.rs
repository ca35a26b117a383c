//! What the node asks of a wiring.

use super::Module;
use crate::node::Listener;
use crate::outbox::Outbox;
use crate::trace::{Record, Trace};
use crate::{Command, Commands, Fault, Instant, Reading, Sensor, Source};

/// The node calls these in the order in which they are declared. Most wirings need only a few.
pub trait Wired {
    /// Decides what an event leads to.
    fn on_event(&mut self, source: Source, now: Instant, trace: &mut impl Trace) -> Commands;

    /// Hears how a command went.
    fn on_reply(&mut self, _: Command, _: Result<(), Fault>, _: &mut impl Trace) {}

    /// Who hears of a sample after `_previous`. `attached` gives the subject's next observer.
    fn next_listener(
        &self,
        _: Sensor,
        _previous: Option<Listener>,
        mut attached: impl Iterator<Item = Listener>,
    ) -> Option<Listener> {
        // A mediator pairs the samples itself.
        attached.find(|&listener| listener != Listener::Compass)
    }

    /// Decides what a sample leads to, in the compass's turn or, under a mediator, after the observers.
    fn on_reading(&mut self, reading: Reading, now: Instant, trace: &mut impl Trace) -> Commands;

    /// Any more work before the event is done. It must come to `None` even if every command fails.
    fn poll(&mut self, _now: Instant, _: &mut impl Trace) -> Option<Command> {
        None
    }

    /// The packets that wait for the radio, which outlive a change of wiring.
    fn outbox(&mut self) -> &mut Outbox;
}

/// Notes a call from one module to another.
pub(super) fn relay(from: Module, to: Module, trace: &mut impl Trace) {
    trace.record(Record::Relayed { from, to });
}
