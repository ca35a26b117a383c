//! What the node asks of a wiring.

use crate::names::Listener;
use crate::names::Module;
use crate::outbox::Outbox;
use crate::trace::{Record, Trace};
use crate::{Command, Commands, Fault, Instant, Reading, Sensor, Source};

/// A wiring: the rules that turn the node's events and samples into commands.
///
/// Implement it, and give the value to [`Node::with_wiring`](crate::node::Node::with_wiring). The
/// node still runs the drivers, the calibration, the display, the logger and the alarm. It calls
/// these methods in the order in which they are declared, and only three are required.
///
/// This wiring saves power by reading the sensors only when the timer ticks:
///
/// ```
/// use ringside_core::node::{Config, Node};
/// use ringside_core::trace::Trace;
/// use ringside_core::wiring::{Next, Outbox, Pairing, Wired, Wiring};
/// use ringside_core::{Command, Commands, Instant, Reading, Sensor, Source};
///
/// #[derive(Clone)]
/// struct OnTick {
///     pairing: Pairing,
///     outbox: Outbox,
/// }
///
/// impl Wired for OnTick {
///     fn on_event(&mut self, source: Source, now: Instant, trace: &mut impl Trace) -> Commands {
///         match source {
///             Source::Timer => Commands::two(
///                 Some(Command::Read(Sensor::Accel)),
///                 Some(Command::Read(Sensor::Mag)),
///             ),
///             Source::RadioDone => Commands::one(self.outbox.on_radio_done(now, trace)),
///             _ => Commands::NONE,
///         }
///     }
///
///     fn on_reading(&mut self, reading: Reading, now: Instant, trace: &mut impl Trace) -> Commands {
///         match self.pairing.add(reading, now, trace) {
///             Next::Fuse(pair) => Commands::one(self.outbox.send_pair(pair, 1, now, trace)),
///             _ => Commands::NONE,
///         }
///     }
///
///     fn outbox(&mut self) -> &mut Outbox {
///         &mut self.outbox
///     }
/// }
///
/// let config = Config::default();
/// let wiring = OnTick {
///     pairing: Pairing::new(config.mediator),
///     outbox: Outbox::new(config.mediator),
/// };
/// let node = Node::with_wiring(config, wiring);
/// assert_eq!(node.wiring(), Wiring::Custom);
/// ```
///
/// A sample is dated by its sensor's last event, or by
/// [`Sensors::sampled_at`](crate::node::Sensors::sampled_at). If your sensors raise no events,
/// implement that method.
pub trait Wired {
    /// Decides what an event leads to.
    fn on_event(&mut self, source: Source, now: Instant, trace: &mut impl Trace) -> Commands;

    /// Hears whether a command worked.
    fn on_reply(&mut self, _command: Command, _result: Result<(), Fault>, _trace: &mut impl Trace) {
    }

    /// Chooses the observer that hears of a sample next, or `None` when all have heard.
    ///
    /// `_previous` is the one that heard last. `attached` gives the attached observers that have
    /// not had their turn. By default they all hear, in the order in which they attached.
    fn next_listener(
        &self,
        _sensor: Sensor,
        _previous: Option<Listener>,
        attached: impl Iterator<Item = Listener>,
    ) -> Option<Listener> {
        next_except_compass(attached)
    }

    /// Decides what a sample leads to.
    ///
    /// In a [mediated](crate::wiring::Wiring::is_mediated) wiring, and in your own, this is called
    /// once the observers have heard. In the others, it is called in the compass observer's turn.
    fn on_reading(&mut self, reading: Reading, now: Instant, trace: &mut impl Trace) -> Commands;

    /// Gives one more command for this event. It is called until it returns `None`, which it must
    /// do in the end, even if every command fails.
    fn poll(&mut self, _now: Instant, _trace: &mut impl Trace) -> Option<Command> {
        None
    }

    /// The packets that wait for the radio. The node puts a packet back here if the radio refuses it.
    fn outbox(&mut self) -> &mut Outbox;
}

/// The next observer to hear, when a mediator or a program pairs the samples in the compass's place.
pub(crate) fn next_except_compass(
    mut attached: impl Iterator<Item = Listener>,
) -> Option<Listener> {
    attached.find(|&listener| listener != Listener::Compass)
}

/// Notes a call from one module to another.
pub(super) fn relay(from: Module, to: Module, trace: &mut impl Trace) {
    trace.record(Record::Relayed { from, to });
}
