//! Recordings of a real accelerometer and magnetometer, as CSV. See `docs/recordings.md`.
//!
//! A [`Reader`] takes a file as people really save it, a slice of work at a time. What it cannot
//! tell from the file, it either assumes and says so ([`Assumption`]) or asks for ([`Error`]).
//! Both may point at a [`Setting`], which each front end offers in its own way, as [`Options`].
//!
//! ```
//! use ringside_sim::recording::{Options, Reader};
//!
//! let file = "time;ax;ay;az;mx;my;mz\n0,00;0;0;-1;18;0;45\n0,02;0;0;-1;0;-18;45\n";
//! let mut reader = Reader::new(file.into(), Options::default());
//! let recording = loop {
//!     match reader.advance(64 * 1024)? {
//!         Some(recording) => break recording,
//!         None => println!("{} %", reader.percent()),
//!     }
//! };
//! assert_eq!(recording.samples()[1].heading().unwrap().degrees(), 90.0);
//! assert_eq!(recording.samples()[1].at_us(), 20_000);
//! let scenario = recording.scenario();
//! # Ok::<(), ringside_sim::recording::Error>(())
//! ```
//!
//! The file is walked twice. `survey` learns what only the whole file shows: the decimal mark, and
//! units from magnitudes. `convert` then makes the samples. Both get their rows from `table`, which
//! tells headers and titles from data.

mod clock;
mod convert;
mod error;
mod label;
mod layout;
mod number;
mod options;
mod plausibility;
mod reader;
mod records;
mod spread;
mod survey;
mod table;
mod unit;

pub use error::{Assumption, Error, Problem, Remedy};
pub use options::{Axes, DecimalMark, Options, SensorOptions, Setting};
pub use reader::Reader;
pub use unit::{Quantity, Unit};

use ringside_core::fusion::{self, Angle};
use ringside_core::{Sensor, Source, Vector};

use crate::Scenario;
use crate::scenario::{Action, Input, SensorSetup};

const SENSORS: [Sensor; 2] = [Sensor::Accel, Sensor::Mag];

/// Time for the last row to play out, and for a batch to be flushed.
const SETTLE_US: u64 = 100_000;

/// A file that has been read.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    samples: Vec<Sample>,
    assumptions: Vec<Assumption>,
    end_us: u64,
}

/// One data row, in our axes and units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    at_us: u64,
    /// By sensor.
    values: [Option<Vector>; 2],
    /// How much later the magnetometer's sample is, where each series has times of its own.
    mag_lag_us: i64,
    /// Whether the row's values are close enough in time for the node to fuse them.
    is_simultaneous: bool,
}

impl Sample {
    /// The time since the first row.
    pub const fn at_us(&self) -> u64 {
        self.at_us
    }

    /// In mg or nT, or `None` if one of the sensor's cells is empty.
    pub const fn value(&self, sensor: Sensor) -> Option<Vector> {
        self.values[sensor as usize]
    }

    /// The core's heading for this row, if it has both samples and there is one.
    pub fn heading(&self) -> Option<Angle> {
        let [accel, mag] = self.values;
        fusion::heading(accel?, mag?).filter(|_| self.is_simultaneous)
    }

    const fn taken_at_us(&self, sensor: Sensor) -> u64 {
        let is_later = matches!(sensor, Sensor::Mag) == (self.mag_lag_us > 0);
        self.at_us + self.mag_lag_us.unsigned_abs() * is_later as u64
    }
}

impl Recording {
    /// One for each data row, and never none.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// All that was decided for the user. Show them.
    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// The default node, whose sensors interrupt with these samples at these times, and whose timer
    /// ticks as usual. Set its wiring, or take its `sensors`, `inputs` and `duration_us`.
    pub fn scenario(&self) -> Scenario {
        let duration_us = self.end_us + SETTLE_US;
        let tick_us = 1_000_000 / u64::from(SensorSetup::AUTO.timer_hz);
        let fire = |at_us, source, value, count, every_us| Input {
            at_us,
            action: Action::Fire {
                source,
                value,
                count,
                every_us,
            },
        };
        let mut inputs = Vec::with_capacity(2 * self.samples.len() + 1);
        // Halfway through its period, so that the run does not end in the middle of a tick.
        let ticks = (duration_us / tick_us) as u32;
        inputs.push(fire(tick_us / 2, Source::Timer, None, ticks, tick_us));
        for sample in &self.samples {
            for sensor in SENSORS {
                if let value @ Some(_) = sample.value(sensor) {
                    inputs.push(fire(sample.taken_at_us(sensor), sensor.into(), value, 1, 0));
                }
            }
        }
        Scenario {
            duration_us,
            sensors: SensorSetup::MANUAL,
            inputs,
            ..Scenario::default()
        }
    }
}

const fn noun(sensor: Sensor) -> &'static str {
    match sensor {
        Sensor::Accel => "accelerometer",
        Sensor::Mag => "magnetometer",
    }
}
