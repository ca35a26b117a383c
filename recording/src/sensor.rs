//! The two sensors: their names, and what each is expected to measure.

use ringside_core::Sensor;

pub const SENSORS: [Sensor; 2] = [Sensor::Accel, Sensor::Mag];

pub const fn noun(sensor: Sensor) -> &'static str {
    match sensor {
        Sensor::Accel => "accelerometer",
        Sensor::Mag => "magnetometer",
    }
}

/// What a sensor is expected to measure. The figures are in mg or nT.
pub struct Expected {
    pub name: &'static str,
    pub size: f64,
    /// What a packet can carry on one axis, which is more than the sensor can sense.
    pub largest: i64,
    pub largest_in_words: &'static str,
}

impl Expected {
    /// Anything smaller, apart from zero, looks like a value in a larger unit.
    pub const fn least_size(&self) -> f64 {
        self.size / 300.0
    }
}

pub const fn expected(sensor: Sensor) -> Expected {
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
