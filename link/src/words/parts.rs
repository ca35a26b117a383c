//! The nouns that sentences about a trace are made of.

use std::fmt::Debug;

use ringside_core::observer::Leds;
use ringside_core::packet::Packet;
use ringside_core::ring::Level;
use ringside_core::{Command, Event, Instant, Reading, Sensor, Source, Vector};

pub(crate) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// For variants whose name is already the right word.
pub(super) fn name(variant: impl Debug) -> String {
    format!("{variant:?}").to_ascii_lowercase()
}

pub(super) fn time(instant: Instant) -> String {
    format!("{} µs", instant.as_micros())
}

pub(super) fn sensor(sensor: Sensor) -> &'static str {
    match sensor {
        Sensor::Accel => "accelerometer",
        Sensor::Mag => "magnetometer",
    }
}

pub(super) fn event(event: Event) -> String {
    let source = match event.source {
        Source::RadioDone => "radio".into(),
        Source::ButtonA => "button A".into(),
        Source::ButtonB => "button B".into(),
        other => other
            .sensor()
            .map_or_else(|| name(other), |which| sensor(which).into()),
    };
    format!("{source} event {} of {}", event.id, time(event.at))
}

pub(super) fn level(level: Level) -> String {
    format!(
        "depth {}, head {}, tail {}, high water {}",
        level.depth, level.head, level.tail, level.high_water
    )
}

pub(super) fn sample(sensor: Sensor, value: Vector) -> String {
    match sensor {
        Sensor::Accel => format!("{value:?} mg"),
        Sensor::Mag => format!("{value:?} nT"),
    }
}

pub(super) fn reading(reading: Reading) -> String {
    format!(
        "the {}'s {} of {}",
        sensor(reading.sensor),
        sample(reading.sensor, reading.value),
        time(reading.at)
    )
}

pub(super) fn packet(packet: Packet) -> String {
    // Whole numbers keep float formatting out of the page's download.
    let heading = match packet.heading().map(|angle| angle.centidegrees()) {
        Some(angle) => format!("heading {}.{:02}°", angle / 100, angle % 100),
        None => "no heading".into(),
    };
    format!(
        "packet {} ({heading}, {:?} mg, {:?} nT)",
        packet.sequence(),
        packet.accel(),
        packet.mag()
    )
}

pub(crate) fn command(command: Command) -> String {
    match command {
        Command::Read(which) => format!("read the {}", sensor(which)),
        Command::Request(which) => format!("ask the {} for a sample", sensor(which)),
        Command::Send(sent) => format!("send {}", packet(sent)),
        other => format!("do {other:?}"),
    }
}

/// The five rows from the front, such as `..#../..#../..#../...../.....`.
pub(super) fn leds(leds: Leds) -> String {
    let row = |row| -> String {
        (0..5)
            .map(|column| if leds.is_lit(row, column) { '#' } else { '.' })
            .collect()
    };
    [0, 1, 2, 3, 4].map(row).join("/")
}
