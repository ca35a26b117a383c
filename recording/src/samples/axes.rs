//! No file says which way its axes point. This says what was assumed, and what speaks against it.

use ringside_core::{Sensor, Vector, fusion};

use crate::error::Notes;
use crate::sensor::{SENSORS, noun};
use crate::{Axes, Device, Options, Recording, Sample, Setting};
use ringside_scenario::Named;

/// This many samples, evenly spaced, stand for the whole recording.
const SAMPLES_CHECKED: usize = 500;

/// Both sensors' values, on the file's own axes, in some of the rows that have a heading.
struct Rows {
    pairs: Vec<[Vector; 2]>,
    /// By sensor: the axes that they were read with.
    present: [Axes; 2],
}

pub fn add_notes(recording: &Recording, options: &Options, notes: &mut Notes) {
    let stride = recording.samples().len() / SAMPLES_CHECKED + 1;
    let present = SENSORS.map(|sensor| options.axes(sensor).unwrap_or(Axes::SAME));
    let as_in_file = |sample: Sample| {
        sample.heading()?;
        let [accel, mag] = SENSORS.map(|sensor| sample.value(sensor));
        Some([present[0].undo(accel?), present[1].undo(mag?)])
    };
    let first = recording.samples().find_map(as_in_file);
    let some = recording.samples().step_by(stride).filter_map(as_in_file);
    let pairs = first.into_iter().chain(some.skip(1)).collect();
    let rows = Rows { pairs, present };
    rows.note_unnamed(options, notes);
    if rows.check_dip(options, notes) {
        return;
    }

    let accels = recording.values(Sensor::Accel).step_by(stride);
    let votes = accels.map(|(_, value)| {
        if f64::from(value[2]) > length(value) / 2.0 {
            1
        } else {
            -1
        }
    });
    if votes.sum::<i32>() > 0 {
        rows.warn_upside_down(options, notes);
    }
}

impl Rows {
    /// Headings always depend on the axes, so they draw a warning unless the user gave the axes.
    fn note_unnamed(&self, options: &Options, notes: &mut Notes) {
        const TAKEN: &str = "x was taken as forward, y as right and z as down";
        let unnamed = SENSORS.map(|sensor| options.axes(sensor).is_none());
        if self.pairs.is_empty() {
            if unnamed[0] {
                notes.note(
                    format!("With no device named, {TAKEN}."),
                    Some(Setting::Device),
                );
            }
        } else if unnamed == [true; 2] {
            let others = Device::all()
                .map(|own| format!("{} ({})", self.first_heading(axes_of(own)), own.title()));
            let text = format!(
                "The headings may be wrong until you name the device. \
                 The file's {TAKEN}, so the first heading is {}. It could also be {}.",
                self.first_heading(self.present),
                Vec::from_iter(others).join(", ")
            );
            notes.warn(text, Some(Setting::Device));
        } else if let Some(sensor) = SENSORS.into_iter().find(|&own| unnamed[own as usize]) {
            let name = noun(sensor);
            let text = format!(
                "The headings may be wrong until you give the {name}'s axes too. Its {TAKEN}."
            );
            notes.warn(text, Some(Setting::Axes(sensor)));
        }
    }

    /// The Earth's field dips at a fixed angle to gravity. The wrong axes make that angle vary, or
    /// turn the field upward. Returns whether it warned.
    fn check_dip(&self, options: &Options, notes: &mut Notes) -> bool {
        const CHANGES: &str = "The angle between gravity and the field changes as the board turns";
        let (mean, spread) = self.angle_from_up(self.present);
        let fits_better =
            |&device: &Device| spread > 3.0 && self.angle_from_up(axes_of(device)).1 < 0.6 * spread;
        if let Some(device) = Device::all().find(fits_better) {
            let title = device.title();
            let text = format!(
                "{CHANGES}, so the headings are probably wrong. With the {title}'s axes it is steadier."
            );
            match options.accel.axes.or(options.mag.axes) {
                Some(_) => notes.warn(text, Some(Setting::Axes(Sensor::Mag))),
                None => notes.doubt(text, Setting::Device, device.name()),
            }
        } else if spread > 12.0 {
            let text = format!(
                "{CHANGES}: the two sensors' axes may differ, or the magnetometer needs calibrating."
            );
            notes.warn(text, Some(Setting::Axes(Sensor::Mag)));
        } else if (1.0..80.0).contains(&mean) && options.axes(Sensor::Accel).is_none() {
            let reversed = [Axes::REVERSED, self.present[1]];
            let text = format!(
                "The field points upward, as it does only south of the magnetic equator. \
                 Anywhere else, the two sensors' axes differ, as an iPhone's do. \
                 If only the accelerometer's signs are reversed, the first heading is {}.",
                self.first_heading(reversed)
            );
            notes.doubt(
                text,
                Setting::Axes(Sensor::Accel),
                &Axes::REVERSED.to_string(),
            );
        } else {
            return false;
        }
        true
    }

    fn warn_upside_down(&self, options: &Options, notes: &mut Notes) {
        let is_unnamed = SENSORS.iter().all(|&own| options.axes(own).is_none());
        let cause = if !is_unnamed {
            "the axes are wrong".into()
        } else if self.pairs.is_empty() {
            "the file's z points up, as on an Android phone".into()
        } else {
            format!(
                "the file's z points up. Which way was forward? If x, the headings stay as they are. \
                 If y, as on an Android phone, the first is {}",
                self.first_heading(axes_of(Device::Android))
            )
        };
        let text = format!("The board is mostly upside down. If it was not, {cause}.");
        match options.accel.axes {
            Some(_) => notes.warn(text, Some(Setting::Axes(Sensor::Accel))),
            None => notes.warn(text, Some(Setting::Device)),
        }
    }

    fn with_axes(&self, axes: [Axes; 2]) -> impl Iterator<Item = (Vector, Vector)> {
        let pairs = self.pairs.iter();
        pairs.map(move |&[accel, mag]| (axes[0].apply(accel), axes[1].apply(mag)))
    }

    fn first_heading(&self, axes: [Axes; 2]) -> String {
        let first = self.with_axes(axes).next();
        match first.and_then(|(accel, mag)| fusion::heading(accel, mag)) {
            Some(heading) => format!("{}°", (heading.centidegrees() + 50) / 100 % 360),
            None => "undefined".into(),
        }
    }

    /// The field's angle from straight up, in degrees: its mean and its standard deviation. Rows in
    /// which the board is being shaken are left out, and with no rows both are zero.
    fn angle_from_up(&self, axes: [Axes; 2]) -> (f64, f64) {
        let is_still = |&(accel, _): &(Vector, Vector)| (850.0..1_150.0).contains(&length(accel));
        let angles = Vec::from_iter(self.with_axes(axes).filter(is_still).map(angle_deg));
        let count = angles.len().max(1) as f64;
        let mean = angles.iter().sum::<f64>() / count;
        let squares = angles.iter().map(|angle| (angle - mean) * (angle - mean));
        (mean, f64::sqrt(squares.sum::<f64>() / count))
    }
}

fn axes_of(device: Device) -> [Axes; 2] {
    SENSORS.map(|sensor| device.axes(sensor))
}

fn angle_deg((a, b): (Vector, Vector)) -> f64 {
    let cosine = (dot(a, b) / length(a) / length(b)).clamp(-1.0, 1.0);
    let angle = libm::atan2f(f64::sqrt(1.0 - cosine * cosine) as f32, cosine as f32);
    angle.to_degrees().into()
}

fn dot(a: Vector, b: Vector) -> f64 {
    let products = (0..3).map(|axis| f64::from(a[axis]) * f64::from(b[axis]));
    products.sum()
}

pub fn length(vector: Vector) -> f64 {
    f64::sqrt(dot(vector, vector))
}
