//! What the sensors measure.

use serde::{Deserialize, Serialize};

use crate::Instant;

/// A measurement along x (forward), y (right) and z (down).
///
/// Acceleration is specific force in mg, so a level board at rest reads `[0, 0, -1000]`.
/// The magnetic field is in nT.
pub type Vector = [i32; 3];

/// One half of the compass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Sensor {
    /// The accelerometer, which tells which way is down.
    Accel,
    /// The magnetometer, which tells which way the field points.
    Mag,
}

impl Sensor {
    /// The other half.
    pub const fn partner(self) -> Self {
        match self {
            Self::Accel => Self::Mag,
            Self::Mag => Self::Accel,
        }
    }
}

/// One of something for each sensor.
#[derive(Clone, Debug, Default)]
pub(crate) struct BySensor<T> {
    pub(crate) accel: T,
    pub(crate) mag: T,
}

impl<T> BySensor<T> {
    pub(crate) const fn of(&mut self, sensor: Sensor) -> &mut T {
        match sensor {
            Sensor::Accel => &mut self.accel,
            Sensor::Mag => &mut self.mag,
        }
    }
}

impl BySensor<bool> {
    /// Clears the first flag that is set, and returns its sensor. The accelerometer comes first.
    pub(crate) fn take_flagged(&mut self) -> Option<Sensor> {
        [Sensor::Accel, Sensor::Mag]
            .into_iter()
            .find(|&sensor| core::mem::take(self.of(sensor)))
    }
}

/// One sample from one sensor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// Which sensor took it.
    pub sensor: Sensor,
    /// What it measured.
    pub value: Vector,
    /// When it was taken. See [`Sensors::sampled_at`](crate::node::Sensors::sampled_at).
    pub at: Instant,
}

impl Reading {
    /// A sample from `sensor`.
    pub const fn new(sensor: Sensor, value: Vector, at: Instant) -> Self {
        Self { sensor, value, at }
    }
}

/// A sample from each sensor, ready to fuse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// The acceleration, in mg.
    pub accel: Vector,
    /// The field, in nT.
    pub mag: Vector,
    /// How far apart the two were taken. The board may have turned in between.
    /// Past 35 minutes it wraps, as [`Instant::micros_between`] does.
    pub skew_us: u32,
}

impl Pair {
    /// Pairs two readings in either order, unless one sensor took both.
    pub fn of(first: Reading, second: Reading) -> Option<Self> {
        let (accel, mag) = match (first.sensor, second.sensor) {
            (Sensor::Accel, Sensor::Mag) => (first.value, second.value),
            (Sensor::Mag, Sensor::Accel) => (second.value, first.value),
            _ => return None,
        };
        let skew_us = first.at.micros_between(second.at);
        Some(Self {
            accel,
            mag,
            skew_us,
        })
    }
}
