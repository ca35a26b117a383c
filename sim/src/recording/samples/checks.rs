//! Signs that a recording was read with the wrong columns, unit or axes, which no single cell shows.

use ringside_core::{Sensor, Vector};
use ringside_scenario::Named;

use crate::recording::error::Notes;
use crate::recording::series::Behaviour;
use crate::recording::{
    Axes, Device, Options, Recording, SENSORS, Sample, Setting, expected, noun,
};

/// This many samples, evenly spaced, stand for the whole recording.
const SAMPLES_CHECKED: usize = 500;

pub fn is_tiny(sensor: Sensor, value: Vector) -> bool {
    value != [0; 3] && length(value) < expected(sensor).least_size()
}

pub fn add_notes(
    recording: &Recording,
    is_from_microbit: bool,
    options: &Options,
    notes: &mut Notes,
) {
    let stride = recording.samples().len() / SAMPLES_CHECKED + 1;
    let samples: Vec<Sample> = recording.samples().step_by(stride).collect();
    let values = |sensor| -> Vec<Vector> {
        samples
            .iter()
            .filter_map(|sample| sample.value(sensor))
            .collect()
    };
    check_sizes(Sensor::Accel, &values(Sensor::Accel), notes);
    check_sizes(Sensor::Mag, &values(Sensor::Mag), notes);

    let has_field = recording.origin(Sensor::Mag).is_some();
    let is_from_microbit = is_from_microbit || has_microbit_steps(&values(Sensor::Accel));
    note_axes(has_field, is_from_microbit, options, notes);
    let is_upside_down = |value: Vector| f64::from(value[2]) > length(value) / 2.0;
    if is_mostly(&values(Sensor::Accel), is_upside_down) {
        let cause = match options.axes(Sensor::Accel) {
            None => "the file's z points up, as on an Android phone",
            Some(_) => "the axes are wrong",
        };
        let effect = if has_field {
            ", and the headings are mirrored"
        } else {
            ""
        };
        let text = format!("The board is mostly upside down. If it was not, {cause}{effect}.");
        let setting = match options.accel.axes {
            Some(_) => Setting::Axes(Sensor::Accel),
            None => Setting::Device,
        };
        notes.warn(text, Some(setting));
    }
    check_dip(&samples, options, notes);
}

fn check_sizes(sensor: Sensor, values: &[Vector], notes: &mut Notes) {
    let is_far_off = |value| !(0.33..3.0).contains(&(length(value) / expected(sensor).size));
    if is_mostly(values, is_far_off) {
        let text = match sensor {
            Sensor::Accel => {
                "The acceleration is mostly far from 1 g: its unit may be wrong, or gravity left out."
            }
            Sensor::Mag => {
                "The magnetometer's field is mostly far from the Earth's: its unit may be wrong, or a magnet near."
            }
        };
        notes.warn(text, Some(Setting::Unit(sensor)));
    }
    let not_zero = values.iter().filter(|&&value| value != [0; 3]);
    let vectors: Vec<[f64; 3]> = not_zero.map(|value| value.map(f64::from)).collect();
    if sensor == Sensor::Mag && vectors.len() >= 3 && !Behaviour::of(&vectors).has_steady_size() {
        let text = "The magnetometer's values do not behave like the Earth's field, which is as strong in every pose. \
                    They may be another sensor's, or the magnetometer may need calibrating. Do not trust the headings.";
        notes.warn(text, Some(Setting::Columns(sensor)));
    }
}

/// A micro:bit gives acceleration in steps of 4 mg, or of a multiple of that.
fn has_microbit_steps(accels: &[Vector]) -> bool {
    let changes = accels.windows(2).filter(|pair| pair[0] != pair[1]).count();
    changes >= 10 && accels.as_flattened().iter().all(|axis| axis % 4 == 0)
}

/// Says which axes were assumed, where the user gave none.
fn note_axes(has_field: bool, is_from_microbit: bool, options: &Options, notes: &mut Notes) {
    let sensors = if has_field {
        &SENSORS[..]
    } else {
        &SENSORS[..1]
    };
    if sensors.iter().any(|&sensor| options.axes(sensor).is_some()) {
        for &sensor in sensors
            .iter()
            .filter(|&&sensor| options.axes(sensor).is_none())
        {
            let text = format!(
                "The {}'s x was taken as forward, y as right and z as down.",
                noun(sensor)
            );
            notes.note(text, Some(Setting::Axes(sensor)));
        }
        return;
    }
    let text = "With no device named, x was taken as forward, y as right and z as down.";
    if has_field && is_from_microbit {
        let risk = "The headings may be wrong until you name the device, as this looks like a micro:bit's file.";
        notes.warn(format!("{risk} {text}"), Some(Setting::Device));
    } else {
        notes.note(text, Some(Setting::Device));
    }
}

/// The Earth's field dips at a fixed angle to gravity. With the wrong axes, that angle seems to vary.
fn check_dip(samples: &[Sample], options: &Options, notes: &mut Notes) {
    let present = SENSORS.map(|sensor| options.axes(sensor).unwrap_or(Axes::SAME));
    let spread_with = |axes: [Axes; 2]| {
        let turn = |sensor: Sensor, value| {
            axes[sensor as usize].apply(present[sensor as usize].undo(value))
        };
        let pairs = samples.iter().filter(|sample| sample.heading().is_some());
        let dips = pairs.filter_map(|sample| {
            let [accel, mag] =
                SENSORS.map(|sensor| sample.value(sensor).map(|value| turn(sensor, value)));
            dip_deg(accel?, mag?)
        });
        standard_deviation(&dips.collect::<Vec<_>>())
    };
    let spread = spread_with(present);
    let fits_better = |device: &Device| {
        spread > 3.0 && spread_with(SENSORS.map(|sensor| device.axes(sensor))) < 0.6 * spread
    };
    let changes = "The angle between gravity and the field changes as the board turns";
    if let Some(device) = Device::all().find(fits_better) {
        let text = format!(
            "{changes}, so the headings are probably wrong. With the axes of a {} it is steadier.",
            device.title()
        );
        let has_own_axes = SENSORS
            .iter()
            .any(|&sensor| options.sensor(sensor).axes.is_some());
        let setting = if has_own_axes {
            Setting::Axes(Sensor::Mag)
        } else {
            Setting::Device
        };
        notes.warn(text, Some(setting));
    } else if spread > 12.0 {
        let text = format!(
            "{changes}: the two sensors' axes may differ, or the magnetometer needs calibrating."
        );
        notes.warn(text, Some(Setting::Axes(Sensor::Mag)));
    }
}

/// The angle between the two vectors. It is `None` while the board is being shaken.
fn dip_deg(accel: Vector, mag: Vector) -> Option<f64> {
    let cosine = (dot(accel, mag) / length(accel) / length(mag)).clamp(-1.0, 1.0);
    let angle = libm::atan2f(f64::sqrt(1.0 - cosine * cosine) as f32, cosine as f32);
    (850.0..1_150.0)
        .contains(&length(accel))
        .then(|| angle.to_degrees().into())
}

fn standard_deviation(values: &[f64]) -> f64 {
    let count = values.len().max(1) as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares = values.iter().map(|value| (value - mean) * (value - mean));
    f64::sqrt(squares.sum::<f64>() / count)
}

fn is_mostly(values: &[Vector], test: impl Fn(Vector) -> bool) -> bool {
    2 * values.iter().filter(|&&value| test(value)).count() > values.len()
}

fn dot(a: Vector, b: Vector) -> f64 {
    (0..3)
        .map(|axis| f64::from(a[axis]) * f64::from(b[axis]))
        .sum()
}

fn length(vector: Vector) -> f64 {
    f64::sqrt(dot(vector, vector))
}
