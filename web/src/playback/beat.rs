//! Which records get a moment of the viewer's time, and which edge of the diagram each one travels.

use ringside_core::node::Listener;
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Sensor, Source};
use ringside_sim::Scene;

/// A spot in the wiring diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Device(Source),
    Isr(Source),
    /// Where events enter the ring, and where a rejected one stops.
    RingGate,
    Slot(u16),
    /// Where dropped events fall.
    Floor,
    Mediator,
    Subject(Sensor),
    Bus,
    Listener(Listener),
    Fusion,
    Radio,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hop {
    pub from: Place,
    pub to: Place,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Beat {
    pub length_ms: f64,
    pub source: Option<Source>,
    pub hop: Option<Hop>,
    /// An event that falls away meanwhile.
    pub fall: Option<Hop>,
    /// Most records take effect as their event arrives. These do as it leaves.
    pub applies_at_start: bool,
}

impl Beat {
    /// The scene is as it stood just before the record.
    pub fn of(record: &Record, scene: &Scene) -> Option<Self> {
        let in_isr = scene.wiring.dispatches_in_isr();
        let handling = scene.handling.last().map(|event| event.source);
        let owner = match handling {
            Some(source) if in_isr => source.sensor().map_or(Place::Isr(source), Place::Subject),
            _ => Place::Mediator,
        };
        let pause = |length_ms, source| Self {
            length_ms,
            source,
            hop: None,
            fall: None,
            applies_at_start: true,
        };
        let travel = |length_ms, source, from, to| Self {
            hop: Some(Hop { from, to, source }),
            applies_at_start: false,
            ..pause(length_ms, Some(source))
        };
        let fall = |event: Event, from| {
            Some(Hop {
                from,
                to: Place::Floor,
                source: event.source,
            })
        };

        Some(match *record {
            Record::Raised {
                event: Event { source, .. },
            } => travel(420.0, source, Place::Device(source), Place::Isr(source)),
            Record::Lost { event } => {
                let source = event.source;
                Self {
                    fall: fall(event, Place::Isr(source)),
                    ..travel(900.0, source, Place::Device(source), Place::Isr(source))
                }
            }
            Record::Entered { event } if !scene.isrs.is_empty() => pause(500.0, Some(event.source)),
            Record::Posted { event, outcome, .. } => {
                let post =
                    |length_ms, to| travel(length_ms, event.source, Place::Isr(event.source), to);
                match outcome {
                    Posted::Stored { slot } => post(800.0, Place::Slot(slot)),
                    Posted::Overwrote { slot, oldest: gone }
                    | Posted::Coalesced {
                        slot,
                        earlier: gone,
                    } => Self {
                        fall: fall(gone, Place::Slot(slot)),
                        ..post(1_100.0, Place::Slot(slot))
                    },
                    _ => Self {
                        fall: fall(event, Place::RingGate),
                        ..post(1_100.0, Place::RingGate)
                    },
                }
            }
            Record::Taken { event, .. } => Self {
                applies_at_start: true,
                ..travel(
                    700.0,
                    event.source,
                    Place::Slot(scene.level.tail),
                    Place::Mediator,
                )
            },
            Record::Began {
                event: Event { source, .. },
                ..
            } if in_isr => match (source, source.sensor()) {
                (_, Some(sensor)) => {
                    travel(650.0, source, Place::Isr(source), Place::Subject(sensor))
                }
                (Source::RadioDone, _) => travel(650.0, source, Place::Isr(source), Place::Radio),
                _ => pause(400.0, Some(source)),
            },
            Record::Drew { .. } if handling?.sensor().is_none() => {
                travel(500.0, handling?, owner, Place::Listener(Listener::Display))
            }
            Record::Occupied {
                command: Command::Read(sensor),
            } => travel(260.0, sensor.into(), owner, Place::Bus),
            Record::Sampled { sensor, .. } => travel(380.0, sensor.into(), Place::Bus, owner),
            Record::Notified { listener, sensor } => travel(
                if in_isr { 300.0 } else { 240.0 },
                sensor.into(),
                owner,
                Place::Listener(listener),
            ),
            Record::Held { .. } | Record::Fused { .. } if in_isr => pause(400.0, handling),
            Record::Held { .. } | Record::Fused { .. } => {
                travel(380.0, handling?, owner, Place::Fusion)
            }
            Record::Asked { sensor, .. } => travel(380.0, sensor.into(), owner, Place::Bus),
            Record::Sent { .. } => {
                let from = if matches!(owner, Place::Subject(_)) {
                    Place::Listener(Listener::Compass)
                } else {
                    owner
                };
                travel(480.0, Source::RadioDone, from, Place::Radio)
            }
            Record::Failed { .. } | Record::Discarded { .. } | Record::PacketDropped { .. } => {
                pause(900.0, handling)
            }
            Record::Alarmed { ringing: true } | Record::RadioTimedOut => pause(900.0, handling),
            Record::Rewired { .. } | Record::Calibrating | Record::Calibrated { .. } => {
                pause(900.0, None)
            }
            Record::RadioFreed => pause(100.0, handling),
            Record::Slept => pause(60.0, None),
            _ => return None,
        })
    }

    /// Routine that the node does by itself, which should not talk over what the user did.
    pub fn is_chore(&self, record: &Record) -> bool {
        let routine = matches!(self.source, None | Some(Source::Timer | Source::RadioDone));
        routine
            && !matches!(
                record,
                Record::Sent { .. } | Record::Discarded { .. } | Record::Rewired { .. }
            )
    }
}
