//! What things are called on the page.

use ringside_core::fusion::Angle;
use ringside_core::node::{Listener, Wiring};
use ringside_core::{Sensor, Source};

/// As it reads in a sentence.
pub fn source(source: Source) -> &'static str {
    match source {
        Source::Accel => "accelerometer",
        Source::Mag => "magnetometer",
        Source::Timer => "timer",
        Source::RadioDone => "radio",
        Source::ButtonA => "button A",
        Source::ButtonB => "button B",
        _ => "other",
    }
}

/// As it reads on a label with little room.
pub fn short_source(source: Source) -> &'static str {
    match source {
        Source::Accel => "Accel",
        Source::Mag => "Mag",
        Source::Timer => "Timer",
        Source::RadioDone => "Radio",
        Source::ButtonA => "Button A",
        Source::ButtonB => "Button B",
        _ => "Other",
    }
}

pub fn sensor(sensor: Sensor) -> &'static str {
    source(sensor.into())
}

pub fn listener(listener: Listener) -> &'static str {
    match listener {
        Listener::Display => "display",
        Listener::Logger => "logger",
        Listener::Alarm => "alarm",
        Listener::Compass => "compass",
        _ => "observer",
    }
}

pub fn wiring(wiring: Wiring) -> String {
    capitalised(ringside_sim::Named::name(wiring))
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(letters)
        .collect()
}

/// A whole number with a true minus sign.
pub fn signed(number: i32) -> String {
    number.to_string().replace('-', "−")
}

/// Whole degrees. A heading of 359.6° reads 0°.
pub fn degrees(angle: Angle) -> String {
    format!("{}°", signed(angle.degrees().round() as i32 % 360))
}

/// A time on the run's clock, to the microsecond.
pub fn clock(ns: u64) -> String {
    let micros = ns / 1_000;
    format!("{}.{:03} ms", micros / 1_000, micros % 1_000)
}

#[cfg(test)]
mod tests {
    use ringside_core::fusion::heading;

    #[test]
    fn a_heading_never_reads_360() {
        let nearly_north = heading([0, 0, -1000], [18_000, 100, 45_000]).unwrap();
        assert_eq!(
            (nearly_north.centidegrees(), super::degrees(nearly_north)),
            (35_968, "0°".into())
        );
    }
}
