//! The whole sensor node, wired with observers or with a mediator.
//!
//! A board calls [`Node::dispatch`], which handles one event to the end through the [`Sensors`] and
//! [`Radio`] traits; the [crate's front page](crate) has an example. A simulator calls
//! [`Node::step`] and [`Node::reply`], which `dispatch` is made of, and can run another [`Job`]
//! between any two steps, as a higher-priority interrupt would.

mod checkpoint;
mod hardware;
mod job;
mod listeners;
mod uncoordinated;
mod wiring;

pub use hardware::{Radio, Sensors};
pub use job::{Job, Reply, Step};
pub use listeners::Listener;
pub use wiring::Wiring;

use crate::fusion::{Calibrator, HardIron};
use crate::observer::{Cursor, Leds};
use crate::trace::{Record, Trace};
use crate::{Command, Commands, Event, Instant, Reading, Sensor, Vector, mediator};
use job::Stage;
use listeners::Listeners;
use wiring::Wired;

/// How a node starts. Start from the default and change what you need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The default is [`Wiring::Mediator`].
    pub wiring: Wiring,
    /// The mediator's limits.
    pub mediator: mediator::Config,
    /// The alarm rings above this acceleration. The default is 1800 mg.
    pub alarm_mg: u32,
    /// The result of an earlier calibration. The default is no offset.
    pub hard_iron: HardIron,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            wiring: Wiring::default(),
            mediator: mediator::Config::default(),
            alarm_mg: 1_800,
            hard_iron: HardIron::default(),
        }
    }
}

/// A compass with a display, a logger, an alarm and a radio.
#[derive(Clone, Debug)]
pub struct Node {
    config: Config,
    wired: Wired,
    listeners: Listeners,
    calibrator: Option<Calibrator>,
}

impl Node {
    /// A node that has seen no event.
    pub fn new(config: Config) -> Self {
        Self {
            config,
            wired: Wired::new(&config),
            listeners: Listeners::new(&config),
            calibrator: None,
        }
    }

    /// The wiring in use.
    pub const fn wiring(&self) -> Wiring {
        self.config.wiring
    }

    /// Changes the wiring. A held sample is forgotten; packets that wait for the radio are kept.
    pub fn rewire(&mut self, wiring: Wiring, trace: &mut impl Trace) {
        self.config.wiring = wiring;
        self.wired.rewire(&self.config);
        self.listeners.rewire(wiring);
        trace.record(Record::Rewired { wiring });
    }

    /// Starts a hard-iron calibration. It ends by itself when the board has been turned and tilted
    /// enough, and the old offset applies until then.
    pub fn calibrate(&mut self, trace: &mut impl Trace) {
        self.calibrator = Some(Calibrator::new());
        trace.record(Record::Calibrating);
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
                    self.reply(&mut job, reply, trace);
                }
                Step::Done => return,
            }
        }
    }

    /// Does the next small piece of a job: one decision, one observer or one command.
    pub fn step(&mut self, job: &mut Job, trace: &mut impl Trace) -> Step {
        job.running = job.commands.next();
        if let Some(command) = job.running {
            return Step::Run(command);
        }
        let (event, now) = (job.event, job.now);
        job.commands = match &mut job.stage {
            Stage::Start => {
                trace.record(Record::Began { event, now });
                job.stage = Stage::Finish;
                self.listeners.show_button(event.source, trace);
                self.wired.on_event(event.source, now, trace)
            }
            Stage::FanOut(reading, cursor) => {
                match self.listeners.notify_next(reading, cursor, trace) {
                    Some(Listener::Compass) => self.wired.notify_compass(reading, now, trace),
                    Some(_) => Commands::NONE,
                    None => {
                        let reading = *reading;
                        job.stage = Stage::Finish;
                        self.wired.after_fan_out(reading, now, trace)
                    }
                }
            }
            Stage::Finish => {
                trace.record(Record::Handled { event });
                job.stage = Stage::Done;
                return Step::Done;
            }
            Stage::Done => return Step::Done,
        };
        Step::Worked
    }

    /// Gives a job the result of its last [`Step::Run`]. A reply that nothing waits for is ignored.
    pub fn reply(&mut self, job: &mut Job, reply: Reply, trace: &mut impl Trace) {
        let Some(command) = job.running.take() else {
            return;
        };
        match (command, reply) {
            (Command::Read(sensor), Reply::Sample(raw)) => {
                trace.record(Record::Sampled { sensor, raw });
                let reading = Reading::new(sensor, self.correct(sensor, raw, trace), job.event.at);
                job.stage = Stage::FanOut(reading, Cursor::default());
            }
            (_, Reply::Failed(fault)) => {
                trace.record(Record::Failed { command, fault });
                if let Command::Send(packet) = command {
                    self.wired.outbox().put_back(packet, trace);
                }
            }
            (Command::Send(packet), _) => trace.record(Record::Sent { packet }),
            _ => {}
        }
    }

    fn correct(&mut self, sensor: Sensor, raw: Vector, trace: &mut impl Trace) -> Vector {
        if sensor != Sensor::Mag {
            return raw;
        }
        if let Some(calibrator) = &mut self.calibrator {
            calibrator.add(raw);
            if let Some(hard_iron) = calibrator.hard_iron() {
                (self.config.hard_iron, self.calibrator) = (hard_iron, None);
                trace.record(Record::Calibrated { hard_iron });
            }
        }
        self.config.hard_iron.correct(raw)
    }
}
