//! Signs that a recording was read in the wrong unit or on the wrong axes, which no cell shows.

use ringside_core::{Sensor, Vector};

use super::{Assumption, Options, SENSORS, Sample, Setting, noun};

/// In mg or nT.
const fn usual_size(sensor: Sensor) -> f64 {
    match sensor {
        Sensor::Accel => 1_000.0,
        Sensor::Mag => 45_000.0,
    }
}

/// Anything smaller, but for zero, looks like a value in a larger unit.
pub(super) const fn least_size(sensor: Sensor) -> f64 {
    usual_size(sensor) / 300.0
}

pub(super) fn is_tiny(sensor: Sensor, value: Vector) -> bool {
    value != [0; 3] && length(value) < least_size(sensor)
}

pub(super) fn assumptions(samples: &[Sample], options: &Options) -> Vec<Assumption> {
    let some = || samples.iter().step_by(samples.len() / 2_000 + 1);
    let mostly = |sensor, test: &dyn Fn(Vector) -> bool| {
        let values = some().filter_map(|sample| sample.value(sensor));
        2 * values.clone().filter(|&value| test(value)).count() > values.count()
    };
    let mut found = Vec::new();
    for sensor in SENSORS {
        let name = noun(sensor);
        if options.sensor(sensor).axes.is_none() {
            let text = format!("The {name}'s x was taken as forward, y as right and z as down.");
            found.push(Assumption::note(text, Some(Setting::Axes(sensor))));
        }
        if mostly(sensor, &|value| {
            !(0.33..3.0).contains(&(length(value) / usual_size(sensor)))
        }) {
            let text = match sensor {
                Sensor::Accel => {
                    "The acceleration is mostly far from 1 g: its unit may be wrong, or gravity left out."
                }
                Sensor::Mag => {
                    "The field is mostly far from the Earth's: its unit may be wrong, or a magnet near."
                }
            };
            found.push(Assumption::warning(
                text.into(),
                Some(Setting::Unit(sensor)),
            ));
        }
    }
    if mostly(Sensor::Accel, &|value| {
        f64::from(value[2]) > length(value) / 2.0
    }) {
        let text = "The board is mostly upside down. If it was not, the file's z is up, and the headings are mirrored.";
        found.push(Assumption::warning(
            text.into(),
            Some(Setting::Axes(Sensor::Accel)),
        ));
    }
    if dip_spread_deg(some()) > 12.0 {
        let text = "The angle between gravity and the field changes as the board turns: \
                    the two sensors' axes may differ, or the magnetometer needs calibrating.";
        found.push(Assumption::warning(
            text.into(),
            Some(Setting::Axes(Sensor::Mag)),
        ));
    }
    found
}

/// The standard deviation of the angle between the two vectors, while the board is not being shaken.
fn dip_spread_deg<'a>(samples: impl Iterator<Item = &'a Sample>) -> f64 {
    let (mut count, mut sum, mut squares) = (0.0, 0.0, 0.0);
    for sample in samples.filter(|sample| sample.heading().is_some()) {
        if let [Some(accel), Some(mag)] = sample.values
            && (850.0..1_150.0).contains(&length(accel))
        {
            let cosine = (dot(accel, mag) / length(accel) / length(mag)).clamp(-1.0, 1.0);
            let angle = libm::atan2f(f64::sqrt(1.0 - cosine * cosine) as f32, cosine as f32);
            let degrees = f64::from(angle.to_degrees());
            (count, sum, squares) = (count + 1.0, sum + degrees, squares + degrees * degrees);
        }
    }
    f64::sqrt((squares / count - (sum / count) * (sum / count)).max(0.0))
}

fn dot(a: Vector, b: Vector) -> f64 {
    (0..3)
        .map(|axis| f64::from(a[axis]) * f64::from(b[axis]))
        .sum()
}

fn length(vector: Vector) -> f64 {
    f64::sqrt(dot(vector, vector))
}
