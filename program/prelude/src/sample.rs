//! What a program gets from a sensor.

use ringside_core::{Reading, Vector};

/// One measurement: in mg from the accelerometer, and in nT from the magnetometer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    /// Forward.
    pub x: i32,
    /// To the right.
    pub y: i32,
    /// Down.
    pub z: i32,
    /// What [`now_us`](crate::now_us) was when the sensor took it.
    pub at_us: u32,
}

impl Sample {
    /// The three axes, as `ringside-core` takes them.
    pub const fn vector(self) -> Vector {
        [self.x, self.y, self.z]
    }
}

impl From<Reading> for Sample {
    fn from(reading: Reading) -> Self {
        let [x, y, z] = reading.value;
        let at_us = reading.at.as_micros();
        Self { x, y, z, at_us }
    }
}
