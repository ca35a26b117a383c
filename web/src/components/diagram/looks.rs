//! What each box of the diagram is called, and a word on what it is doing.

use ringside_core::node::Listener;
use ringside_core::trace::Task;
use ringside_core::wiring::{Module, Power, Reason, Wiring};
use ringside_core::{Sensor, Source};
use ringside_scenario::{Line, Outage, Priorities};
use ringside_sim::Scene;
use ringside_sim::lanes::{Lane, Lanes, Transfer};

use super::layout::Layout;
use crate::playback::{Place, Track};
use crate::state::simulation::Simulation;
use crate::text::{wirings, words};

pub const SENSORS: [Sensor; 2] = [Sensor::Accel, Sensor::Mag];

/// What the diagram shows about a simulated node that is not in its trace.
#[derive(Clone, Copy, Default)]
pub struct NodeSetup<'a> {
    outages: &'a [Outage],
    /// `None` if they are the default ones, which are not shown.
    pub priorities: Option<Priorities>,
    shares_a_line: bool,
}

impl<'a> NodeSetup<'a> {
    pub fn of(simulation: &'a Simulation) -> Self {
        let setup = simulation.setup();
        Self {
            outages: &simulation.controls.outages,
            priorities: Some(setup.priorities).filter(|&own| own != Priorities::default()),
            shares_a_line: setup.sensors.line != Line::Separate,
        }
    }
}

#[derive(Default)]
pub struct Look {
    pub title: String,
    pub note: String,
    /// Whose work it is doing.
    pub busy_with: Option<Source>,
    pub class: &'static str,
}

fn plain(title: &str, note: &str) -> Look {
    Look {
        title: words::capitalised(title),
        note: note.into(),
        ..Look::default()
    }
}

impl Look {
    pub fn of(track: &Track, node: NodeSetup, layout: &Layout, place: Place) -> Self {
        let scene = &track.scene;
        match place {
            // A compact diagram has no room for a name on the hardware, so its ISR has the name.
            Place::Device(_) if layout.is_compact() => plain("", "").class("device"),
            Place::Isr(source) if layout.is_compact() => named_isr(scene, node, source),
            Place::Device(source) => plain(words::short_source(source), "").class("device"),
            Place::Isr(source) => isr(scene, source),
            Place::Module(own) => module(scene, node, layout, own),
            _ => worker(track),
        }
    }

    fn busy(self, busy_with: impl Into<Option<Source>>) -> Self {
        Self {
            busy_with: busy_with.into(),
            ..self
        }
    }

    fn class(self, class: &'static str) -> Self {
        Self { class, ..self }
    }
}

/// The words under a source's hardware, and their class.
pub fn device_note(
    scene: &Scene,
    node: NodeSetup,
    layout: &Layout,
    source: Source,
) -> Option<(String, &'static str)> {
    match (source.sensor(), scene.metrics.outcomes(source).lost) {
        (Some(sensor), _) if node.outages.contains(&Outage::DeadSensor(sensor)) => {
            Some(("dead".into(), "lost"))
        }
        (Some(sensor), _) if scene.modules.postponed(sensor).is_some() => {
            Some(("unread".into(), "note"))
        }
        (Some(_), 0) if node.shares_a_line && layout.is_compact() => {
            Some(("shared".into(), "note"))
        }
        (Some(_), 0) if node.shares_a_line => Some(("shared line".into(), "note")),
        (_, 0) => None,
        (_, lost) => Some((format!("{} lost", words::short_count(lost)), "lost")),
    }
}

fn isr(scene: &Scene, source: Source) -> Look {
    match scene.lanes.work(Lane::Isr(source)) {
        Some(_) if scene.program.stopped_at_line.is_some() => plain("ISR", "stopped").busy(source),
        Some(_) if scene.lanes.running_isr() == Some(source) => {
            plain("ISR", "running").busy(source)
        }
        Some(_) => plain("ISR", "preempted").busy(source).class("preempted"),
        None if scene.lanes.is_pending(source) => plain("ISR", "pending"),
        None if scene.wiring == Wiring::Program => {
            if scene.program.has_handler(source) {
                plain("ISR", "yours")
            } else {
                plain("no ISR", "disabled").class("detached")
            }
        }
        None if scene.wiring.dispatches_in_isr() => plain("ISR", "handles"),
        None => plain("ISR", "posts"),
    }
}

/// An ISR's box that has its source's name. While it is idle, it shows an unusual priority.
fn named_isr(scene: &Scene, node: NodeSetup, source: Source) -> Look {
    let mut look = isr(scene, source);
    look.title = words::short_source(source).into();
    let is_idle = look.busy_with.is_none() && !scene.lanes.is_pending(source);
    if let Some(priorities) = node.priorities
        && is_idle
        && look.class != "detached"
    {
        look.note = format!("priority {}", priorities.get(source));
    }
    look
}

fn worker(track: &Track) -> Look {
    let scene = &track.scene;
    let note = match (scene.modules.work_depth, scene.metrics.work_dropped) {
        (0, 0) => "idle".into(),
        (0, dropped) => format!("{dropped} dropped"),
        (depth, _) => format!("{depth} queued"),
    };
    plain("worker", &note).class(if scene.lanes.task == Task::Worker {
        "hub"
    } else {
        ""
    })
}

fn module(scene: &Scene, node: NodeSetup, layout: &Layout, module: Module) -> Look {
    let handling = scene.lanes.handling.last().map(|event| event.source);
    let postponed = SENSORS
        .into_iter()
        .find_map(|sensor| scene.modules.postponed(sensor));
    let short = |sensor: Sensor| words::short_source(sensor.into());
    match module {
        Module::Sensor(sensor) => plain(short(sensor), wirings::of(scene.wiring).reader)
            .busy(handling.filter(|&source| source == sensor.into()))
            .class("hub"),
        Module::Mediator if postponed == Some(Reason::BackPressure) => {
            plain("event bus", "back-pressure").class("troubled")
        }
        Module::Mediator => {
            // A program's ISR can be handling an event while its `main` is not.
            let Lanes { handling, isrs, .. } = &scene.lanes;
            let in_main = handling.iter().rfind(|event| !isrs.contains(event));
            let handling = in_main.map(|event| event.source);
            let title = wirings::of(scene.wiring).hub.unwrap_or("mediator");
            plain(
                title,
                &handling.map_or("idle".into(), |source| {
                    format!("on {}", words::short_source(source))
                }),
            )
            .busy(handling)
            .class("hub")
        }
        Module::SensorMediator => plain("sensors", "mediator").class("hub"),
        Module::RadioMediator => plain("radio", "mediator").class("hub"),
        Module::Proxy(sensor) => match scene.modules.power(sensor) {
            Power::Absent => plain(short(sensor), "absent").class("troubled"),
            Power::OnDemand => plain(short(sensor), "dozing"),
            _ => plain(short(sensor), "proxy"),
        },
        Module::Policy => plain(
            "policy",
            match postponed {
                Some(Reason::Partner) => "await partner",
                Some(Reason::Window) => "await window",
                Some(_) => "over budget",
                None => "no objection",
            },
        ),
        Module::I2c => match scene.lanes.work(Lane::Bus) {
            Some(work) => {
                let note = if work.transfer == Some(Transfer::Read) {
                    "reading"
                } else {
                    "writing"
                };
                plain("I²C bus", note).busy(work.source)
            }
            None if scene.metrics.bus_conflicts > 0 => plain(
                "I²C bus",
                &format!("conflicts: {}", scene.metrics.bus_conflicts),
            )
            .class("troubled"),
            None if scene.modules.found_nothing_new => plain("I²C bus", "nothing new"),
            None => plain("I²C bus", "free"),
        },
        Module::Listener(listener) => self::listener(scene, layout, listener),
        _ => radio(scene, node.outages.contains(&Outage::BusyRadio)),
    }
}

fn radio(scene: &Scene, is_jammed: bool) -> Look {
    let dropped = scene.metrics.packets_dropped;
    let is_sending = scene.lanes.is_busy(Lane::Radio);
    match scene.packets_waiting() {
        0 if is_jammed => plain("radio", "busy").class("troubled"),
        0 if is_sending => plain("radio", "sending").busy(Source::RadioDone),
        0 if dropped > 0 => {
            plain("radio", &format!("{} dropped", words::short_count(dropped))).class("troubled")
        }
        0 => plain("radio", "free"),
        waiting => plain("radio", &format!("{waiting} waiting"))
            .busy(is_sending.then_some(Source::RadioDone))
            .class(if is_jammed { "troubled" } else { "" }),
    }
}

fn listener(scene: &Scene, layout: &Layout, listener: Listener) -> Look {
    let name = words::listener(listener);
    let holding = || {
        scene.held.map_or("empty".into(), |held| {
            format!("holds {}", words::short_source(held.reading.sensor.into()))
        })
    };
    match layout
        .observers
        .iter()
        .find(|observer| observer.listener == listener)
    {
        None => plain("fusion", &holding()),
        Some(observer) if !observer.attached => plain(name, "detached").class("detached"),
        Some(observer) if observer.failing => plain(name, "failing").class("troubled"),
        _ if listener == Listener::Alarm && scene.alarm => plain(name, "ringing").class("ringing"),
        Some(observer) if observer.pulls => plain(name, "pulls"),
        Some(observer) if observer.slow => plain(name, "slow"),
        _ if listener == Listener::Compass => plain(name, &holding()),
        _ => plain(name, ""),
    }
}
