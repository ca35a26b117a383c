//! What things are called on the page.

use std::fmt;

use ringside_core::fusion::Angle;
use ringside_core::node::{Listener, Wiring};
use ringside_core::trace::Task;
use ringside_core::{Sensor, Source};
use ringside_scenario::Runtime;
use ringside_sim::Scene;

use super::{sources, wirings};

/// As it reads in a sentence.
pub const fn source(source: Source) -> &'static str {
    sources::of(source).name
}

/// With "the" in front, if it takes that.
pub fn the_source(source: Source) -> String {
    let info = sources::of(source);
    if info.takes_the {
        format!("the {}", info.name)
    } else {
        info.name.into()
    }
}

/// For a label with little room.
pub const fn short_source(source: Source) -> &'static str {
    sources::of(source).short_name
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
    wirings::of(wiring).name.into()
}

pub fn runtime(runtime: Runtime) -> &'static str {
    if runtime == Runtime::Rtos {
        "RTOS"
    } else {
        "Bare metal"
    }
}

pub fn runtime_in_a_sentence(runtime: Runtime) -> &'static str {
    if runtime == Runtime::Rtos {
        "an RTOS"
    } else {
        "a bare main loop"
    }
}

/// What runs when no ISR does.
pub fn task(scene: &Scene) -> &'static str {
    match scene.lanes.task {
        _ if !scene.is_rtos => "main loop",
        Task::Events => "event task",
        Task::Worker => "worker task",
        _ => "idle task",
    }
}

pub fn list(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => format!("{}{}", first.to_ascii_uppercase(), letters.as_str()),
        None => String::new(),
    }
}

/// A whole number with a true minus sign.
pub fn signed(number: i32) -> String {
    number.to_string().replace('-', "−")
}

/// A coordinate. A frame has thousands, and this is several times quicker to write than `{:.2}`.
pub struct Hundredths(pub f64);

impl fmt::Display for Hundredths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}e-2", (self.0 * 100.0).round() as i32)
    }
}

/// In four characters or five.
pub fn short_count(number: u64) -> String {
    match number {
        ..10_000 => number.to_string(),
        10_000..1_000_000 => format!("{}k", number / 1_000),
        _ => format!("{}M", number / 1_000_000),
    }
}

/// With a comma between the thousands.
pub fn count(number: u64) -> String {
    match number {
        ..1_000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1_000), number % 1_000),
    }
}

/// Whole degrees. A heading of 359.6° reads 0°.
pub fn degrees(angle: Angle) -> String {
    format!("{}°", signed(angle.degrees().round() as i32 % 360))
}

/// A time on the run's clock, to the microsecond.
pub fn clock(ns: u64) -> String {
    let micros = ns / 1_000;
    match micros / 1_000_000 {
        ..60 => format!("{}.{:03} ms", micros / 1_000, micros % 1_000),
        seconds => format!(
            "{}:{:02}:{:02}.{:06}",
            seconds / 3_600,
            seconds / 60 % 60,
            seconds % 60,
            micros % 1_000_000
        ),
    }
}

#[cfg(test)]
mod tests {
    use ringside_core::fusion::heading;

    #[test]
    fn a_long_run_is_timed_in_hours_minutes_and_seconds() {
        assert_eq!(
            [59_999_999_000, 15_290_000_021_000].map(super::clock),
            ["59999.999 ms", "4:14:50.000021"]
        );
    }

    #[test]
    fn a_heading_never_reads_360() {
        let nearly_north = heading([0, 0, -1000], [18_000, 100, 45_000]).unwrap();
        assert_eq!(
            (nearly_north.centidegrees(), super::degrees(nearly_north)),
            (35_968, "0°".into())
        );
    }
}
