//! Recordings of a real accelerometer, with or without a magnetometer. See `docs/engineers/recordings.md`.
//!
//! A [`Reader`] takes files as people really save them, a slice of work at a time. What it cannot
//! tell from the files, it either assumes and says so ([`Assumption`]) or asks for ([`Error`]).
//! Both may point at a [`Setting`], which the user gives through [`Options`].
//!
//! ```
//! use ringside_sim::recording::{File, Options, Reader};
//!
//! let text = "time;ax;ay;az;mx;my;mz\n0,00;0;0;-1;18;0;45\n0,02;0;0;-1;0;-18;45\n";
//! let file = File::new("walk.csv", text.into());
//! let mut reader = Reader::new(vec![file], Options::default());
//! let recording = loop {
//!     match reader.advance(64 * 1024)? {
//!         Some(recording) => break recording,
//!         None => println!("{} %", reader.percent()),
//!     }
//! };
//! assert_eq!(recording.sample(1).heading().unwrap().degrees(), 90.0);
//! assert_eq!(recording.sample(1).at_us(), 20_000);
//! let scenario = recording.scenario();
//! # Ok::<(), ringside_sim::recording::Error>(())
//! ```
//!
//! Reading has four stages, and each uses only those before it:
//!
//! | stage | turns | into |
//! |---|---|---|
//! | `text` | a file's bytes | the text of its table |
//! | `table` | text | rows of cells, each under its header |
//! | `series` | columns | a plan for each sensor: its columns, unit and clock |
//! | `samples` | rows and plans | samples on our axes, paired in time |
//!
//! No table is held in memory. Each file is walked once for `series`, and once more for `samples`.

mod device;
mod error;
mod options;
mod preview;
mod reader;
mod samples;
mod series;
mod table;
mod text;
mod unit;

pub use device::Device;
pub use error::{Assumption, Error, Remedy};
pub use options::{Axes, DecimalMark, Options, Rate, SensorOptions, Setting};
pub use preview::{Plot, Point, Preview, Start};
pub use reader::{File, Reader};
pub use unit::{Quantity, Unit};

use ringside_core::fusion::{self, Angle};
use ringside_core::{Sensor, Source, Vector};
use ringside_scenario::{Action, Input, Scenario, SensorSetup};

use samples::{Partner, Reading};

const SENSORS: [Sensor; 2] = [Sensor::Accel, Sensor::Mag];

/// Time for the last row to play out, and for a batch to be flushed.
const SETTLE_US: u64 = 100_000;

/// Files that have been read.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    /// Each in order of time. `accel` is never empty.
    accel: Vec<Reading>,
    mag: Vec<Reading>,
    /// One for each of `accel`, or none at all if there is no magnetometer.
    partners: Vec<Partner>,
    /// By sensor.
    origins: [Option<Origin>; 2],
    assumptions: Vec<Assumption>,
}

/// Where a sensor was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The file's x, y and z, as [`Reader::columns`] names them.
    pub columns: [String; 3],
    pub unit: Unit,
}

/// One row of the accelerometer, with the field at that time, in our axes and units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    at_us: u64,
    accel: Option<Vector>,
    mag: Option<Vector>,
    /// Whether the two values are close enough in time for the node to fuse them.
    is_close: bool,
}

impl Sample {
    /// The time since the recording's first sample, of either sensor.
    pub const fn at_us(&self) -> u64 {
        self.at_us
    }

    /// In mg or nT. It is `None` if there is no such sensor, or one of its cells is empty.
    pub const fn value(&self, sensor: Sensor) -> Option<Vector> {
        match sensor {
            Sensor::Accel => self.accel,
            Sensor::Mag => self.mag,
        }
    }

    /// The core's heading for this row, if it has both samples and there is one.
    pub fn heading(&self) -> Option<Angle> {
        fusion::heading(self.accel?, self.mag?).filter(|_| self.is_close)
    }

    const fn is_too_far_apart(&self) -> bool {
        self.accel.is_some() && self.mag.is_some() && !self.is_close
    }
}

impl Recording {
    /// One for each row of the accelerometer, and never none.
    pub fn samples(&self) -> impl ExactSizeIterator<Item = Sample> + Clone {
        (0..self.accel.len()).map(|row| self.sample(row))
    }

    /// One of [`Recording::samples`]. It panics if there is no such row.
    pub fn sample(&self, row: usize) -> Sample {
        let partner = self.partners.get(row);
        Sample {
            at_us: self.accel[row].at_us,
            accel: self.accel[row].value(),
            mag: partner.and_then(|partner| self.mag[partner.index as usize].value()),
            is_close: partner.is_some_and(|partner| partner.is_close),
        }
    }

    /// Every sample that one sensor took, with its time in µs.
    pub fn values(&self, sensor: Sensor) -> impl Iterator<Item = (u64, Vector)> {
        let readings = self.readings(sensor).iter();
        readings.filter_map(|reading| Some((reading.at_us, reading.value()?)))
    }

    /// The time of the last row of either sensor.
    pub fn length_us(&self) -> u64 {
        let lasts = SENSORS
            .iter()
            .filter_map(|&sensor| self.readings(sensor).last());
        lasts.map(|reading| reading.at_us).max().unwrap_or(0)
    }

    /// It is `None` for a magnetometer that the recording does not have.
    pub const fn origin(&self, sensor: Sensor) -> Option<&Origin> {
        self.origins[sensor as usize].as_ref()
    }

    /// All that was decided for the user. Show them.
    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// The default node, whose sensors interrupt with these samples at these times, and whose timer
    /// ticks as usual. Set its wiring, or take its `sensors`, `inputs` and `duration_us`.
    pub fn scenario(&self) -> Scenario {
        let duration_us = self.length_us() + SETTLE_US;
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
        let mut inputs = Vec::with_capacity(self.accel.len() + self.mag.len() + 1);
        // The first tick is half a period in, so that the run does not end in the middle of one.
        let ticks = (duration_us / tick_us) as u32;
        inputs.push(fire(tick_us / 2, Source::Timer, None, ticks, tick_us));
        for row in 0..self.accel.len().max(self.mag.len()) {
            for sensor in SENSORS {
                if let Some(reading) = self.readings(sensor).get(row)
                    && let value @ Some(_) = reading.value()
                {
                    inputs.push(fire(reading.at_us, sensor.into(), value, 1, 0));
                }
            }
        }
        let mut scenario = Scenario::default();
        scenario.duration_us = duration_us;
        scenario.sensors = SensorSetup::MANUAL;
        scenario.inputs = inputs;
        scenario
    }

    fn readings(&self, sensor: Sensor) -> &[Reading] {
        match sensor {
            Sensor::Accel => &self.accel,
            Sensor::Mag => &self.mag,
        }
    }
}

const fn noun(sensor: Sensor) -> &'static str {
    match sensor {
        Sensor::Accel => "accelerometer",
        Sensor::Mag => "magnetometer",
    }
}

/// What a sensor is expected to measure. The figures are in mg or nT.
struct Expected {
    name: &'static str,
    size: f64,
    /// What a packet can carry on one axis, which is more than the sensor can sense.
    largest: i64,
    largest_in_words: &'static str,
}

impl Expected {
    /// Anything smaller, apart from zero, looks like a value in a larger unit.
    const fn least_size(&self) -> f64 {
        self.size / 300.0
    }
}

const fn expected(sensor: Sensor) -> Expected {
    match sensor {
        Sensor::Accel => Expected {
            name: "gravity",
            size: 1_000.0,
            largest: 32_767,
            largest_in_words: "32 g",
        },
        Sensor::Mag => Expected {
            name: "the Earth's field",
            size: 45_000.0,
            largest: 8_388_607,
            largest_in_words: "8 mT",
        },
    }
}
