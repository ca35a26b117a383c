//! What the names of a series, and the name of its file, say that it is.

use ringside_core::Sensor;

use crate::table::{Fit, Header, Label};
use crate::words::squash;

const ACCEL_WORDS: &[&str] = &["acc", "gforce", "grav", "beschleunig", "aceler"];
const MAG_WORDS: &[&str] = &["mag", "compass"];
/// Android names a sensor after its chip.
const MAG_CHIPS: &[&str] = &["akm", "mmc", "yas", "hmc", "qmc", "bmm", "mdl"];
/// Other things that come as x, y and z, even beside a sensor's name, as in `geomagnetic rotation`.
const OTHER_WORDS: &[&str] = &[
    "gyr", "giro", "rotat", "angul", "angle", "orient", "quat", "euler", "veloc", "posit", "bias",
    "offset",
];
/// The same, but short enough to turn up inside a sensor's name by chance.
const SHORT_OTHER_WORDS: &[&str] = &["rot", "ang", "vel", "pos", "rads", "deg", "dps"];
const PLAIN_WORDS: &[&str] = &["", "data", "value", "val", "axis", "raw"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Claim {
    Sensor(Sensor, Fit),
    /// Only `x`, `y` and `z`.
    Plain,
    /// It has x, y and z in its names, beside a word that means nothing here.
    #[default]
    Unknown,
    /// Three columns side by side, with no x, y and z in their names.
    Position,
    /// It is something else, such as a gyroscope.
    Other,
}

/// Words that make a series a worse choice than its neighbour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Qualifiers {
    /// Phones call acceleration "linear" when gravity is removed. ROS calls it so with gravity left in.
    pub is_linear: bool,
    /// Gravity, with the shakes filtered out.
    pub is_gravity: bool,
    pub is_uncalibrated: bool,
}

impl Claim {
    pub fn of_columns(labels: [&Label; 3]) -> Self {
        if let [Some(x), Some(y), Some(z)] = labels.map(Label::axis)
            && x.sensor == y.sensor
            && y.sensor == z.sensor
        {
            return Self::Sensor(x.sensor, x.fit.min(y.fit).min(z.fit));
        }
        let Some(stem) = stem(labels) else {
            return Self::Position;
        };
        match stem.as_str() {
            // Physics Toolbox's g-force.
            "gf" => Self::Sensor(Sensor::Accel, Fit::Loose),
            "g" | "w" | "q" | "v" => Self::Other,
            stem if PLAIN_WORDS.contains(&stem) => Self::Plain,
            stem if has_any(stem, OTHER_WORDS) => Self::Other,
            stem if has_any(stem, SHORT_OTHER_WORDS) && !has_any(stem, &["accel", "magnet"]) => {
                Self::Other
            }
            stem if has_any(stem, ACCEL_WORDS) => Self::Sensor(Sensor::Accel, Fit::Loose),
            stem if has_any(stem, MAG_WORDS) && !has_any(stem, &["image", "magnitude"]) => {
                Self::Sensor(Sensor::Mag, Fit::Loose)
            }
            stem if has_any(stem, MAG_CHIPS) => Self::Sensor(Sensor::Mag, Fit::Loose),
            _ => Self::Unknown,
        }
    }

    /// Apps that write a file for each sensor name it `Magnetometer.csv`, `Gyroscope.csv` and so on.
    pub fn of_file(name: &str) -> Self {
        let name = squash(name);
        let others = ["gyro", "orientation", "rotation", "location"];
        match [ACCEL_WORDS, MAG_WORDS, &others].map(|words| has_any(&name, words)) {
            [true, false, false] => Self::Sensor(Sensor::Accel, Fit::Loose),
            [false, true, false] => Self::Sensor(Sensor::Mag, Fit::Loose),
            [false, false, true] => Self::Other,
            _ => Self::Unknown,
        }
    }

    pub fn is(self, sensor: Sensor) -> bool {
        matches!(self, Self::Sensor(own, _) if own == sensor)
    }
}

impl Qualifiers {
    /// The file's name counts where the column's name is no more than an axis and a unit.
    pub fn new(label: &Label, header: &Header, file_name: &str) -> Self {
        let name = if label.is_axis_and_unit() {
            squash(file_name)
        } else {
            label.squashed()
        };
        let is_linear = has_any(
            &name,
            &[
                "linear", "linacc", "useracc", "freeacc", "without", "nograv",
            ],
        );
        // Sensor Logger removes gravity from its `Accelerometer.csv`, and says so nowhere in the file.
        let is_sensor_logger = header.names.iter().any(|name| name == "seconds_elapsed");
        Self {
            is_linear: is_linear || is_sensor_logger && name == "accelerometercsv",
            is_gravity: name.contains("grav") && !has_any(&name, &["accel", "total"]),
            is_uncalibrated: name.contains("uncal"),
        }
    }
}

/// The letters that the three names share, if they differ only in x, y and z.
fn stem(labels: [&Label; 3]) -> Option<String> {
    let [x, y, _] = labels.map(Label::squashed);
    let at = x.bytes().zip(y.bytes()).position(|(x, y)| x != y)?;
    let mut stem = x;
    if stem.remove(at) != 'x' {
        return None;
    }
    stem.retain(|letter| !letter.is_ascii_digit());
    Some(stem)
}

fn has_any(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| name.contains(word))
}
