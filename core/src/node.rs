//! The whole sensor node, in any [`Wiring`].
//!
//! A board calls [`Node::dispatch`], which handles one event to the end through the [`Sensors`] and
//! [`Radio`] traits; the [crate's front page](crate) has an example. A simulator calls
//! [`Node::step`] and [`Node::reply`], which `dispatch` is made of, and can run another [`Job`]
//! between any two steps, as a higher-priority interrupt would.

mod checkpoint;
mod hardware;
mod job;
mod listeners;
mod parts;
mod stepping;
mod worker;

pub use hardware::{Radio, Sensors};
pub use job::{Job, Reply, Step};

pub use crate::config::Config;
pub use crate::names::{Adjustment, Listener, Wiring};

use crate::fusion::{Calibrator, HardIron};
use crate::leds::Leds;
use crate::reading::BySensor;
use crate::trace::{Record, Trace};
use crate::wiring::{Any, Basic, Custom, Wired, WiringSet};
use crate::{Command, Event, Instant, Reading};
use listeners::Listeners;
use worker::WorkQueue;

/// A compass with a display, a logger, an alarm and a radio.
#[derive(Clone, Debug)]
pub struct Node<W = Any> {
    config: Config,
    wired: W,
    listeners: Listeners,
    /// Whether an observer has been adjusted, which a checkpoint cannot express.
    adjusted: bool,
    work: WorkQueue,
    /// When the sample in each sensor was taken, as far as the node knows.
    sampled_at: BySensor<Instant>,
    /// The date of the newest sample that each sensor has delivered.
    newest_at: BySensor<Option<Instant>>,
    calibrator: Option<Calibrator>,
}

impl Node {
    /// A node that has seen no event, and can take any wiring of [`Wiring::ALL`].
    ///
    /// Asked for any other, it uses the mediator. For one of your own, see [`Node::with_wiring`].
    pub fn new(mut config: Config) -> Self {
        let wired = Any::new(&mut config);
        Self::with(config, wired)
    }
}

impl Node<Basic> {
    /// A node that links only the [`Basic`] wirings' code.
    pub fn basic(mut config: Config) -> Self {
        let wired = Basic::new(&mut config);
        Self::with(config, wired)
    }
}

impl<W: Wired + Clone> Node<Custom<W>> {
    /// A node with a wiring of your own, which [`Wired`] shows how to write. It links none of this
    /// crate's wirings, so it ignores `config.wiring`, and [`Self::rewire`] leaves it as it is.
    pub fn with_wiring(mut config: Config, wiring: W) -> Self {
        config.wiring = Wiring::Custom;
        Self::with(config, Custom(wiring))
    }

    /// Your wiring.
    pub const fn custom_wiring(&self) -> &W {
        &self.wired.0
    }

    /// Your wiring, to change it between two events.
    pub const fn custom_wiring_mut(&mut self) -> &mut W {
        &mut self.wired.0
    }
}

impl<W: WiringSet> Node<W> {
    fn with(config: Config, wired: W) -> Self {
        Self {
            wired,
            config,
            listeners: Listeners::new(config.alarm_mg),
            adjusted: false,
            work: WorkQueue::default(),
            sampled_at: BySensor::default(),
            newest_at: BySensor::default(),
            calibrator: None,
        }
    }

    /// The wiring in use.
    pub const fn wiring(&self) -> Wiring {
        self.config.wiring
    }

    /// Changes the wiring. A held sample is forgotten; packets that wait for the radio are kept.
    pub fn rewire(&mut self, wiring: Wiring, trace: &mut impl Trace) {
        // The outbox moves across, because the radio may be in the middle of a frame.
        let mut outbox = self.wired.outbox().clone();
        outbox.flush();
        self.config.wiring = wiring;
        self.wired.switch(&mut self.config);
        *self.wired.outbox() = outbox;
        trace.record(Record::Rewired {
            wiring: self.config.wiring,
        });
    }

    /// Changes one observer. It is safe in the middle of a notification: see
    /// [`Subject::next`](crate::observer::Subject::next). [`Wiring::Direct`] has no subjects, so
    /// attaching, detaching and pulling make no difference to it.
    pub fn adjust(&mut self, listener: Listener, adjustment: Adjustment, trace: &mut impl Trace) {
        self.adjusted = true;
        self.listeners.adjust(listener, adjustment);
        trace.record(Record::Adjusted {
            listener,
            adjustment,
        });
        if adjustment == Adjustment::Detach {
            self.work.cancel(listener, trace);
        }
    }

    /// Whether a [slow](Adjustment::Slow) observer waits to be notified.
    pub fn has_work(&self) -> bool {
        !self.work.is_empty()
    }

    /// Notifies the slow observer that has waited longest, if any waits. Call it when the ring is
    /// empty, or from a task of low priority.
    pub fn work(&mut self, trace: &mut impl Trace) {
        if let Some(call) = self.work.take(trace) {
            // A failure is in the trace, and there is nobody else to tell.
            let _ = self.listeners.notify(call.listener, &call.reading, trace);
        }
    }

    /// Starts a hard-iron calibration. It ends by itself when the board has been turned and tilted
    /// enough, and the old offset applies until then.
    pub fn calibrate(&mut self, trace: &mut impl Trace) {
        self.calibrator = Some(Calibrator::new());
        trace.record(Record::Calibrating);
    }

    /// Uses this offset from the next sample on, and ends a calibration that is under way.
    ///
    /// It is for firmware that runs a [`Calibrator`] itself. Its node can then go on making
    /// [checkpoints](Self::checkpoint), which it cannot during [`Self::calibrate`].
    pub fn set_hard_iron(&mut self, hard_iron: HardIron, trace: &mut impl Trace) {
        self.config.hard_iron = hard_iron;
        self.calibrator = None;
        trace.record(Record::Calibrated { hard_iron });
    }

    /// Whether a calibration is under way.
    pub const fn is_calibrating(&self) -> bool {
        self.calibrator.is_some()
    }

    /// What the display shows.
    pub const fn leds(&self) -> Leds {
        self.listeners.display.leds()
    }

    /// Whether the alarm is ringing.
    pub const fn is_alarmed(&self) -> bool {
        self.listeners.alarm.is_ringing()
    }

    /// The last few readings, oldest first.
    pub fn log(&self) -> impl Iterator<Item = &Reading> {
        self.listeners.logger.recent()
    }

    /// Handles one event to the end.
    pub fn dispatch(
        &mut self,
        event: Event,
        now: Instant,
        sensors: &mut impl Sensors,
        radio: &mut impl Radio,
        trace: &mut impl Trace,
    ) {
        let mut job = Job::new(event, now);
        loop {
            match self.step(&mut job, trace) {
                Step::Worked => {}
                Step::Run(command) => {
                    let reply = hardware::carry_out(command, sensors, radio);
                    if let Command::Read(sensor) = command
                        && let Some(at) = sensors.sampled_at(sensor)
                    {
                        self.date_sample(sensor, at);
                    }
                    self.reply(&mut job, reply, trace);
                }
                Step::Done => return,
            }
        }
    }
}
