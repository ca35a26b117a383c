//! One plain sentence on what a record means.
//!
//! A sentence about trouble stays up for seconds while the run goes on. So it is in the past tense,
//! which keeps it true.

mod coordination;
mod ending;
mod interrupts;
mod program;
mod sensors;

pub use ending::{at_rest, ending};

use ringside_core::node::{Listener, Wiring};
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::wiring::Power;
use ringside_core::{Command, Fault, Sensor, Source};
use ringside_scenario::units::{NS_PER_US, duration};
use ringside_sim::Scene;

use super::sentence::{Importance, Sentence};
use super::wirings;
use super::words::{self, sensor, source};

pub fn importance(record: &Record, scene: &Scene) -> Importance {
    if scene.wiring == Wiring::Program
        && let Some(importance) = program::importance(record)
    {
        return importance;
    }
    match *record {
        Record::Posted {
            outcome: Posted::Stored { .. },
            ..
        }
        | Record::Raised { .. } => Importance::Normal,
        Record::Taken { .. } | Record::Held { .. } | Record::Asked { .. } => Importance::Normal,
        Record::Began { .. } if scene.wiring.dispatches_in_isr() => Importance::Normal,
        Record::Entered { .. } if !scene.lanes.isrs.is_empty() => Importance::Normal,
        Record::Fused { .. }
        | Record::Rewired { .. }
        | Record::Calibrating
        | Record::Calibrated { .. } => Importance::Outcome,
        Record::Posted { .. }
        | Record::Lost { .. }
        | Record::MissedEdge { .. }
        | Record::Failed { .. }
        | Record::Discarded { .. } => Importance::Trouble,
        Record::Alarmed { ringing: true }
        | Record::PacketDropped { .. }
        | Record::RadioTimedOut => Importance::Trouble,
        Record::Deferred { .. } | Record::WorkTaken { .. } | Record::Published { .. } => {
            Importance::Normal
        }
        Record::Postponed { .. } | Record::WindowOpened { .. } | Record::Powered { .. } => {
            Importance::Outcome
        }
        Record::ListenerFailed { .. } | Record::WorkDropped { .. } => Importance::Trouble,
        Record::NothingNew { .. } | Record::Drew { .. } | Record::RadioFreed => Importance::Normal,
        Record::OutOfOrder { .. } | Record::WorkCancelled { .. } => Importance::Outcome,
        _ => Importance::Detail,
    }
}

/// The scene is as it stood just before the record.
pub fn narrate(record: &Record, scene: &Scene, about: Option<Source>) -> Option<Sentence> {
    let text = if scene.wiring == Wiring::Program {
        program::sentence(record, scene)?
    } else {
        interrupts::sentence(record, scene)
            .or_else(|| handling(record, scene))
            .or_else(|| sensors::sentence(record))
            .or_else(|| pairing(record, scene))
            .or_else(|| coordination::sentence(record, scene))?
    };
    Some(Sentence {
        text,
        source: about,
        importance: importance(record, scene),
    })
}

fn handling(record: &Record, scene: &Scene) -> Option<String> {
    let in_isr = scene.wiring.dispatches_in_isr();
    let place = if in_isr {
        "still inside the ISR".into()
    } else {
        format!("in the {}", words::task(scene))
    };
    let actor = wirings::of(scene.wiring).reader;
    let direct = scene.wiring == Wiring::Direct;
    Some(match *record {
        Record::Began { event, .. } if in_isr => match event.source {
            Source::Accel | Source::Mag if direct => format!(
                "The {} ISR reads its sensor, and calls each module by name.",
                source(event.source)
            ),
            Source::Timer if direct => {
                "The timer ISR checks on the compass, the sensors and the radio itself.".into()
            }
            Source::Accel | Source::Mag => {
                format!(
                    "With no queue, the {} ISR itself reads the sensor and notifies every observer.",
                    source(event.source)
                )
            }
            Source::Timer
                if scene
                    .modules
                    .observers
                    .iter()
                    .any(|observer| observer.pulls) =>
            {
                "At the tick, the observers that pull fetch the latest sample.".into()
            }
            Source::Timer => "Nobody observes the timer, so its ISR has nothing to do.".into(),
            Source::RadioDone if !scene.awaits_radio => {
                "The radio ISR finds that no packet was being sent, so it has nothing to do.".into()
            }
            Source::RadioDone => {
                "The radio ISR frees the radio, and sends any packet that waits.".into()
            }
            Source::ButtonA | Source::ButtonB => format!(
                "The {} ISR draws on the display itself.",
                source(event.source)
            ),
            other => format!("The {} ISR handles its event itself.", source(other)),
        },
        Record::Occupied {
            command: Command::Read(read),
        } => {
            format!(
                "The {actor} starts to read the {} over the I²C bus, {place}.",
                sensor(read)
            )
        }
        Record::Occupied {
            command: Command::Request(asked),
        } => format!(
            "The request goes to the {} over the I²C bus, {place}.",
            sensor(asked)
        ),
        Record::Notified { listener, .. } => {
            let deed = match listener {
                Listener::Display => "redraws the LEDs",
                Listener::Logger => "stores it",
                Listener::Alarm => "checks for a knock",
                _ => "looks for its partner",
            };
            format!(
                "The {} hears of the sample and {deed}, {place}.",
                words::listener(listener)
            )
        }
        Record::NothingNew { sensor: read } => format!(
            "The {} has no new sample, because an earlier event has read it already.",
            sensor(read)
        ),
        Record::OutOfOrder { sensor: read } => format!(
            "One {} sample was ignored, because a newer one had arrived before it.",
            sensor(read)
        ),
        Record::Drew { .. } => format!(
            "The display shows the letter of {}.",
            source(
                scene
                    .lanes
                    .handling
                    .last()
                    .filter(|event| event.source.sensor().is_none())?
                    .source
            )
        ),
        Record::Alarmed { ringing: true } => {
            format!("The acceleration was over the threshold, so the alarm rang, {place}.")
        }
        Record::Failed {
            command: Command::Send(_),
            fault,
        } => format!("The packet could not be sent ({fault}), and had to wait."),
        Record::Failed {
            command: Command::Read(read),
            fault: Fault::Busy,
        } => {
            format!(
                "The {} could not be read, because the ISR that was preempted was still using the bus.",
                sensor(read)
            )
        }
        Record::Rewired { wiring } => format!(
            "The board has switched to the {} wiring.",
            words::wiring(wiring)
        ),
        Record::Calibrating => {
            "The compass is calibrating, so turn and tilt the board every way.".into()
        }
        Record::Calibrated { .. } => {
            "The compass is calibrated: it now ignores the board's own field.".into()
        }
        _ => return None,
    })
}

fn pairing(record: &Record, scene: &Scene) -> Option<String> {
    let holder = wirings::of(scene.wiring).pairer;
    let span = |micros: u32| duration(u64::from(micros) * NS_PER_US);
    Some(match *record {
        Record::Held {
            reading,
            replaced: true,
        } => {
            format!(
                "The {holder} swaps its {} sample for this newer one, and still needs a partner.",
                sensor(reading.sensor)
            )
        }
        Record::Held { reading, .. } => {
            format!(
                "The {holder} holds the {} sample, since a heading needs both sensors.",
                sensor(reading.sensor)
            )
        }
        Record::Asked { sensor: asked, .. }
            if scene.wiring == Wiring::Policy && scene.held.is_none() =>
        {
            format!(
                "A sample once grew too old while it waited for the {}, so this time the mediator asks for one.",
                sensor(asked)
            )
        }
        Record::Asked {
            sensor: asked,
            again: false,
        } => {
            format!(
                "The {holder} holds the {} sample, and asks the {} for a sample to pair it with.",
                sensor(asked.partner()),
                sensor(asked)
            )
        }
        Record::Asked { sensor: asked, .. } => format!(
            "The {} has not answered in time, so it is asked again.",
            sensor(asked)
        ),
        Record::Discarded {
            sensor: stale,
            age_us,
        } => {
            format!(
                "The {} sample was {} old, which is too old to pair, so the {holder} discarded it.",
                sensor(stale),
                span(age_us)
            )
        }
        Record::Fused { .. }
            if [Sensor::Accel, Sensor::Mag]
                .iter()
                .any(|&half| scene.modules.power(half) == Power::Absent) =>
        {
            "With one sensor absent, the mediator sends the other's sample alone, with no heading."
                .into()
        }
        Record::Fused { packet, skew_us } => {
            let heading = packet.heading().map_or("with no heading".into(), |angle| {
                format!("heading {}", words::degrees(angle))
            });
            format!(
                "The {holder} fuses two samples, taken {} apart, into one packet, {heading}.",
                span(skew_us)
            )
        }
        Record::Sent { packet } => format!(
            "The radio starts to send packet {}, and will interrupt when it is done.",
            packet.sequence()
        ),
        Record::PacketDropped { packet } => format!(
            "Packet {} was dropped, because too many were waiting for the radio.",
            packet.sequence()
        ),
        Record::RadioFreed => "The node learns that the radio is free for the next packet.".into(),
        Record::RadioTimedOut => {
            "The radio's “done” event never came, so the node stopped waiting for it.".into()
        }
        _ => return None,
    })
}
