//! A recording that has been read: its samples, and the scenario that plays them.

use ringside_core::fusion::{self, Angle};
use ringside_core::{Sensor, Source, Vector};
use ringside_scenario::{Action, Input, Scenario, SensorSetup};

use crate::sensor::SENSORS;
use crate::{Assumption, Unit};

/// Time for the last row to play out, and for a batch to be flushed.
pub(crate) const SETTLE_US: u64 = 100_000;

/// Files that have been read.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    /// By sensor, each in order of time. The accelerometer's are never empty.
    pub(crate) readings: [Vec<Reading>; 2],
    /// One for each of the accelerometer's readings, or none at all if there is no magnetometer.
    pub(crate) partners: Vec<Partner>,
    /// By sensor.
    pub(crate) origins: [Option<Origin>; 2],
    pub(crate) assumptions: Vec<Assumption>,
}

/// One row of one sensor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    pub at_us: u64,
    pub vector: Vector,
    pub state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Whole,
    /// Its axes have times of their own, which are too far apart for it to give a heading.
    Smeared,
    /// One of its cells is empty.
    Missing,
}

impl Reading {
    pub fn value(&self) -> Option<Vector> {
        (self.state != State::Missing).then_some(self.vector)
    }
}

/// The magnetometer's reading that is nearest to one of the accelerometer's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Partner {
    pub index: u32,
    /// Whether the two are close enough in time to give a heading.
    pub is_close: bool,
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
    /// By sensor.
    values: [Option<Vector>; 2],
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
        self.values[sensor as usize]
    }

    /// The core's heading for this row, if it has both samples and there is one.
    pub fn heading(&self) -> Option<Angle> {
        fusion::heading(self.values[0]?, self.values[1]?).filter(|_| self.is_close)
    }

    pub(crate) const fn is_too_far_apart(&self) -> bool {
        matches!(self.values, [Some(_), Some(_)]) && !self.is_close
    }
}

impl Recording {
    /// One for each row of the accelerometer, and never none.
    pub fn samples(&self) -> impl ExactSizeIterator<Item = Sample> + Clone {
        (0..self.readings(Sensor::Accel).len()).map(|row| self.sample(row))
    }

    /// One of [`Recording::samples`]. It panics if there is no such row.
    pub fn sample(&self, row: usize) -> Sample {
        let [accel, mag] = &self.readings;
        let partner = self.partners.get(row);
        let field = partner.and_then(|partner| mag[partner.index as usize].value());
        Sample {
            at_us: accel[row].at_us,
            values: [accel[row].value(), field],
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
        let lasts = self.readings.iter().filter_map(|own| own.last());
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
        let [accel, mag] = &self.readings;
        let mut inputs = Vec::with_capacity(accel.len() + mag.len() + 1);
        // The first tick is half a period in, so that the run does not end in the middle of one.
        let ticks = (duration_us / tick_us) as u32;
        inputs.push(fire(tick_us / 2, Source::Timer, None, ticks, tick_us));
        for row in 0..accel.len().max(mag.len()) {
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
        &self.readings[sensor as usize]
    }
}
