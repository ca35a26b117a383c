//! Which records are shown as a step, for how long, and along which edge of the diagram.

use ringside_core::node::Listener;
use ringside_core::ring::Posted;
use ringside_core::trace::{ProgramStep, Record, Task};
use ringside_core::wiring::{Module, Wiring};
use ringside_core::{Command, Event, Sensor, Source};
use ringside_sim::Scene;

use crate::text::sources;
use crate::text::wirings::{self, ReadsThrough};

/// A spot in the wiring diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Device(Source),
    Isr(Source),
    /// Where events enter the ring, and where a rejected one stops.
    RingGate,
    Slot(u16),
    RingExit,
    /// Where dropped events fall.
    Tray,
    Module(Module),
    Worker,
}

impl Place {
    pub const MEDIATOR: Self = Self::Module(Module::Mediator);
    pub const I2C: Self = Self::Module(Module::I2c);
    pub const RADIO: Self = Self::Module(Module::Radio);
    pub const COMPASS: Self = Self::listener(Listener::Compass);
    pub const DISPLAY: Self = Self::listener(Listener::Display);

    pub const fn listener(listener: Listener) -> Self {
        Self::Module(Module::Listener(listener))
    }

    pub const fn of(module: Module) -> Self {
        match module {
            Module::Timer => Self::Isr(Source::Timer),
            other => Self::Module(other),
        }
    }

    /// Who an event is handed to, if anybody wants it.
    pub fn handler(wiring: Wiring, source: Source) -> Option<Self> {
        if wiring.is_mediated() {
            Some(Self::MEDIATOR)
        } else {
            sources::of(source).handler.map(Self::Module)
        }
    }

    /// Who talks to a sensor over the bus.
    fn driver(wiring: Wiring, sensor: Sensor) -> Self {
        Self::Module(match wirings::of(wiring).reads_through {
            ReadsThrough::Sensor => Module::Sensor(sensor),
            ReadsThrough::Hub => Module::Mediator,
            ReadsThrough::SensorMediator => Module::SensorMediator,
            ReadsThrough::Proxy => Module::Proxy(sensor),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hop {
    pub from: Place,
    pub to: Place,
    pub source: Source,
}

impl Hop {
    pub(super) fn without_slots(self) -> Self {
        let [from, to] = [self.from, self.to].map(|place| {
            if let Place::Slot(_) = place {
                Place::Slot(0)
            } else {
                place
            }
        });
        Self { from, to, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Step {
    pub length_ms: f64,
    pub source: Option<Source>,
    pub hop: Option<Hop>,
    /// An event that is dropped during this step.
    pub fall: Option<Hop>,
    /// Whether the scene changes as the shape sets off. Usually it changes as the shape arrives.
    pub applies_at_start: bool,
}

const fn pause(length_ms: f64, source: Option<Source>) -> Step {
    Step {
        length_ms,
        source,
        hop: None,
        fall: None,
        applies_at_start: true,
    }
}

fn travel(length_ms: f64, source: impl Into<Source>, from: Place, to: Place) -> Step {
    let source = source.into();
    Step {
        hop: Some(Hop { from, to, source }),
        applies_at_start: false,
        ..pause(length_ms, Some(source))
    }
}

impl Step {
    /// The scene is as it stood just before the record.
    pub fn of(record: &Record, scene: &Scene) -> Option<Self> {
        if scene.wiring == Wiring::Program {
            return in_program(*record, scene);
        }
        arrival(*record, scene).or_else(|| handling(*record, scene))
    }

    fn dropping(self, source: impl Into<Source>, from: Place) -> Self {
        Self {
            fall: Some(Hop {
                from,
                to: Place::Tray,
                source: source.into(),
            }),
            ..self
        }
    }
}

/// A program's own steps. The others are as for a mediator, but start in an ISR if that is running.
fn in_program(record: Record, scene: &Scene) -> Option<Step> {
    const LINE_MS: f64 = 340.0;
    /// After this many steps in a row, each takes half as long. So a long loop is soon over.
    const HALF_AFTER: f64 = 30.0;
    if scene.program.stopped_at_line.is_some() {
        return None;
    }
    let isr = scene.lanes.running_isr();
    let source = isr.or(scene.lanes.handling.last().map(|event| event.source));
    let hurry = 1.0 + (f64::from(scene.program.steps_in_a_row) / HALF_AFTER).powi(2);
    let mut step = match record {
        Record::Ran {
            step: ProgramStep::Call | ProgramStep::Holds { .. },
            ..
        } => return None,
        Record::Ran {
            step: ProgramStep::Busy { .. },
            ..
        } => pause(0.01, source),
        Record::Ran { .. } | Record::Logged { .. } => pause(LINE_MS / hurry, source),
        Record::Stopped { .. } => pause(LINE_MS, source),
        Record::Ignored { source } => pause(1.0, Some(source)),
        Record::Drew { .. } => travel(
            LINE_MS / hurry,
            source.unwrap_or(Source::Timer),
            Place::MEDIATOR,
            Place::DISPLAY,
        ),
        Record::Fused { .. } | Record::Sent { .. } if scene.lanes.handling.is_empty() => {
            pause(480.0, source)
        }
        _ => arrival(record, scene).or_else(|| handling(record, scene))?,
    };
    if let Some(hop) = &mut step.hop {
        let caller = isr.map_or(Place::MEDIATOR, Place::Isr);
        let is_post = matches!(record, Record::Posted { .. });
        if hop.from == Place::MEDIATOR || is_post {
            hop.from = caller;
        } else if hop.to == Place::MEDIATOR {
            hop.to = caller;
        }
    }
    Some(step)
}

/// From the interrupt to whoever handles it.
fn arrival(record: Record, scene: &Scene) -> Option<Step> {
    let handler = |event: Event| Place::handler(scene.wiring, event.source);
    let request =
        |length_ms, source| travel(length_ms, source, Place::Device(source), Place::Isr(source));
    Some(match record {
        Record::Raised { event } => request(420.0, event.source),
        Record::Lost { event } | Record::MissedEdge { event } => {
            request(900.0, event.source).dropping(event.source, Place::Isr(event.source))
        }
        Record::Entered { event } if !scene.lanes.isrs.is_empty() => {
            pause(500.0, Some(event.source))
        }
        Record::Posted { event, outcome, .. } => {
            let post =
                |length_ms, to| travel(length_ms, event.source, Place::Isr(event.source), to);
            match outcome {
                Posted::Stored { slot } => post(800.0, Place::Slot(slot)),
                Posted::Overwrote { slot, oldest: gone }
                | Posted::Coalesced {
                    slot,
                    earlier: gone,
                } => post(1_100.0, Place::Slot(slot)).dropping(gone.source, Place::Slot(slot)),
                _ => post(1_100.0, Place::RingGate).dropping(event.source, Place::RingGate),
            }
        }
        Record::Taken { event, .. } => Step {
            applies_at_start: true,
            ..travel(
                700.0,
                event.source,
                Place::Slot(scene.level.tail),
                handler(event).unwrap_or(Place::RingExit),
            )
        },
        Record::Began { event, .. } if scene.wiring.dispatches_in_isr() => match handler(event) {
            Some(handler) => travel(650.0, event.source, Place::Isr(event.source), handler),
            None => pause(400.0, Some(event.source)),
        },
        Record::Switched {
            task: Task::Worker | Task::Events,
        } if scene.is_rtos => pause(150.0, None),
        Record::Slept => pause(60.0, None),
        _ => return None,
    })
}

/// From module to module.
fn handling(record: Record, scene: &Scene) -> Option<Step> {
    let wiring = scene.wiring;
    let mediated = scene.wiring.is_mediated();
    let event = scene.lanes.handling.last().map(|event| event.source);
    let driver = |sensor| Place::driver(wiring, sensor);
    // An ISR can preempt the worker, and its calls are then not the worker's.
    let in_worker = scene.lanes.task == Task::Worker && scene.lanes.isrs.is_empty();
    let queuer = |sensor: Sensor| Place::handler(wiring, sensor.into());
    Some(match record {
        Record::Relayed { from, to } => travel(260.0, event?, Place::of(from), Place::of(to)),
        Record::Drew { .. } if mediated && !in_worker && event?.sensor().is_none() => {
            travel(500.0, event?, Place::MEDIATOR, Place::DISPLAY)
        }
        Record::Occupied {
            command: Command::Read(sensor),
        } => travel(260.0, sensor, driver(sensor), Place::I2C),
        Record::Occupied { command } => travel(
            380.0,
            command.sensor()?,
            driver(command.sensor()?),
            Place::I2C,
        ),
        Record::Sampled { sensor, .. } => travel(380.0, sensor, Place::I2C, driver(sensor)),
        Record::Notified { listener, sensor } if in_worker => {
            travel(600.0, sensor, Place::Worker, Place::listener(listener))
        }
        Record::Notified { listener, sensor } => travel(
            if mediated { 240.0 } else { 300.0 },
            sensor,
            Place::handler(wiring, sensor.into())?,
            Place::listener(listener),
        ),
        Record::Deferred { sensor, .. } => travel(500.0, sensor, queuer(sensor)?, Place::Worker),
        Record::WorkDropped { sensor, .. } => {
            travel(900.0, sensor, queuer(sensor)?, Place::Worker).dropping(sensor, Place::Worker)
        }
        Record::WorkTaken { sensor, .. } | Record::Asked { sensor, .. } => {
            pause(120.0, Some(sensor.into()))
        }
        Record::Held { reading, .. } if wiring == Wiring::Hierarchy => travel(
            380.0,
            reading.sensor,
            driver(reading.sensor),
            Place::COMPASS,
        ),
        Record::Held { .. } | Record::Fused { .. } if !mediated || wiring == Wiring::Hierarchy => {
            pause(400.0, event)
        }
        Record::Held { .. } | Record::Fused { .. } => {
            travel(380.0, event?, Place::MEDIATOR, Place::COMPASS)
        }
        Record::Postponed { sensor, .. } if wiring == Wiring::Policy => travel(
            800.0,
            sensor,
            Place::Module(Module::Policy),
            Place::MEDIATOR,
        ),
        Record::Postponed { sensor, .. } | Record::Powered { sensor, .. } => {
            pause(800.0, Some(sensor.into()))
        }
        Record::Sent { .. } => {
            let sender = match (wiring, event?) {
                (Wiring::Hierarchy, _) => Place::Module(Module::RadioMediator),
                _ if mediated => Place::MEDIATOR,
                (_, Source::Timer | Source::RadioDone) => return Some(pause(480.0, event)),
                _ => Place::COMPASS,
            };
            travel(480.0, Source::RadioDone, sender, Place::RADIO)
        }
        Record::PacketDropped { .. } => {
            pause(900.0, event).dropping(Source::RadioDone, Place::RADIO)
        }
        Record::Failed { .. } | Record::ListenerFailed { .. } | Record::Discarded { .. } => {
            pause(900.0, event)
        }
        Record::Alarmed { ringing: true } | Record::RadioTimedOut | Record::WindowOpened { .. } => {
            pause(900.0, event)
        }
        Record::Rewired { .. } | Record::Calibrating | Record::Calibrated { .. } => {
            pause(900.0, None)
        }
        Record::Published { .. } => pause(300.0, event),
        Record::NothingNew { sensor } => pause(500.0, Some(sensor.into())),
        Record::OutOfOrder { sensor } => {
            pause(900.0, Some(sensor.into())).dropping(sensor, driver(sensor))
        }
        Record::WorkCancelled { sensor, .. } => {
            pause(700.0, Some(sensor.into())).dropping(sensor, Place::Worker)
        }
        Record::RadioFreed => pause(100.0, event),
        _ => return None,
    })
}
