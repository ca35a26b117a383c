//! The diagram's boxes, each with a word on what it is doing.

use ringside_core::node::Listener;
use ringside_core::{Command, Sensor, Source};
use ringside_sim::scene::Delivery;
use ringside_sim::{Named, Scene};
use yew::prelude::*;

use super::layout::Layout;
use crate::playback::{Place, Player};
use crate::view::glyph;
use crate::words;

#[derive(Default)]
struct Face {
    title: String,
    note: String,
    /// Whose work it is doing.
    busy_with: Option<Source>,
    class: &'static str,
}

pub fn all(player: &Player, layout: &Layout) -> Html {
    let sources = Source::all().flat_map(|source| [Place::Device(source), Place::Isr(source)]);
    let listeners = [
        Listener::Display,
        Listener::Logger,
        Listener::Alarm,
        Listener::Compass,
    ]
    .map(Place::Listener);
    let others = [
        Place::Subject(Sensor::Accel),
        Place::Subject(Sensor::Mag),
        Place::Mediator,
        Place::Bus,
        Place::Fusion,
        Place::Radio,
    ];
    sources
        .chain(listeners)
        .chain(others)
        .map(|place| one(player, layout, place))
        .collect()
}

fn one(player: &Player, layout: &Layout, place: Place) -> Html {
    let (scene, area) = (&player.scene, layout.area(place));
    let Face {
        title,
        note,
        busy_with,
        class,
    } = face(scene, place);
    let visited = player
        .focus
        .filter(|hop| hop.to == place && matches!(place, Place::Listener(_) | Place::Fusion));
    let busy_with = busy_with.or(visited
        .filter(|_| !scene.handling.is_empty())
        .map(|hop| hop.source));
    let absent = match place {
        Place::Subject(_) | Place::Listener(Listener::Compass) => !layout.in_isr,
        Place::Mediator | Place::Fusion => layout.in_isr,
        _ => false,
    };
    let (left, top) = (-area.width / 2.0, -area.height / 2.0);
    html! {
        <g
            class={classes!("box", class, busy_with.map(|_| "busy"), glyph::tint(busy_with), absent.then_some("absent"))}
            style={area.centre.translate()}
            aria-hidden={absent.to_string()}
        >
            <rect x={left.to_string()} y={top.to_string()} width={area.width.to_string()} height={area.height.to_string()} rx="8" />
            <text class="title" y={if note.is_empty() { "4.5" } else { "-2" }}>{ title }</text>
            <text class="note" y="12">{ note }</text>
            if let Place::Device(source) = place {
                { glyph::mark(source, left + 15.0, 0.0, 14.0) }
                if scene.pending.iter().any(|event| event.source == source) {
                    <g class="pending"><title>{ "Pending" }</title>{ glyph::mark(source, 10.0 - left, 0.0, 14.0) }</g>
                }
                if let lost @ 1.. = scene.metrics.fates(source).lost {
                    <text class="lost" y={(13.0 - top).to_string()}>{ format!("{lost} lost") }</text>
                }
            }
        </g>
    }
}

fn face(scene: &Scene, place: Place) -> Face {
    let plain = |title: &str, note: &str| Face {
        title: words::capitalised(title),
        note: note.into(),
        ..Face::default()
    };
    let handling = scene.handling.last().map(|event| event.source);
    let in_isr = scene.wiring.dispatches_in_isr();
    match place {
        Place::Device(source) => Face {
            class: "device",
            ..plain(words::short_source(source), "")
        },
        Place::Isr(source) => match scene.isrs.iter().position(|event| event.source == source) {
            Some(depth) if depth + 1 == scene.isrs.len() => Face {
                busy_with: Some(source),
                ..plain("ISR", "running")
            },
            Some(_) => Face {
                busy_with: Some(source),
                class: "preempted",
                ..plain("ISR", "preempted")
            },
            None if scene.pending.iter().any(|event| event.source == source) => {
                plain("ISR", "pending")
            }
            None => plain("ISR", if in_isr { "handles" } else { "posts" }),
        },
        Place::Subject(sensor) => Face {
            busy_with: handling.filter(|&source| source == sensor.into()),
            class: "hub",
            ..plain(words::short_source(sensor.into()), "subject")
        },
        Place::Mediator => Face {
            busy_with: handling,
            class: "hub",
            ..plain(
                "mediator",
                &handling.map_or("idle".into(), |source| {
                    format!("on {}", words::short_source(source))
                }),
            )
        },
        Place::Bus => match scene.bus {
            Some(Command::Read(sensor)) => Face {
                busy_with: Some(sensor.into()),
                ..plain("I²C bus", "reading")
            },
            Some(Command::Request(sensor)) => Face {
                busy_with: Some(sensor.into()),
                ..plain("I²C bus", "asking")
            },
            _ => plain("I²C bus", "free"),
        },
        Place::Listener(Listener::Alarm) if scene.alarm => Face {
            class: "ringing",
            ..plain("alarm", "ringing")
        },
        Place::Listener(Listener::Compass) | Place::Fusion => {
            let note = scene.held.map_or("empty".into(), |held| {
                format!("holds {}", words::short_source(held.reading.sensor.into()))
            });
            plain(
                if place == Place::Fusion {
                    "fusion"
                } else {
                    "compass"
                },
                &note,
            )
        }
        Place::Listener(listener) => plain(words::listener(listener), ""),
        _ => match scene
            .packets
            .iter()
            .filter(|fused| fused.delivery == Delivery::Waiting)
            .count()
        {
            _ if scene.radio_busy => Face {
                busy_with: Some(Source::RadioDone),
                ..plain("radio", "sending")
            },
            0 => plain("radio", "free"),
            waiting => plain("radio", &format!("{waiting} waiting")),
        },
    }
}
