//! What the user can say about a file, where the file does not.

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use ringside_core::{Sensor, Vector};

use super::{Unit, noun};
use crate::Named;

/// Whatever is `None` is worked out from the file.
///
/// A column is given by its name in [`Reader::columns`](super::Reader::columns), in any letter
/// case, or by its number from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    pub accel: SensorOptions,
    pub mag: SensorOptions,
    pub time_column: Option<String>,
    pub time_unit: Option<Unit>,
    /// Rows a second. With this, the file's own times are ignored.
    pub rate_hz: Option<NonZeroU32>,
    /// What a mark with exactly three digits after it is, as in `1,234`.
    pub decimal_mark: Option<DecimalMark>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SensorOptions {
    /// The file's own x, y and z.
    pub columns: Option<[String; 3]>,
    /// It outranks the header's.
    pub unit: Option<Unit>,
    pub axes: Option<Axes>,
}

impl Options {
    pub const fn sensor(&self, sensor: Sensor) -> &SensorOptions {
        match sensor {
            Sensor::Accel => &self.accel,
            Sensor::Mag => &self.mag,
        }
    }

    pub const fn sensor_mut(&mut self, sensor: Sensor) -> &mut SensorOptions {
        match sensor {
            Sensor::Accel => &mut self.accel,
            Sensor::Mag => &mut self.mag,
        }
    }
}

/// One field of [`Options`]. It displays as a noun phrase: "the accelerometer's unit".
// Exhaustive on purpose: a front end that lacks a new one should not build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Columns(Sensor),
    Unit(Sensor),
    Axes(Sensor),
    TimeColumn,
    TimeUnit,
    Rate,
    DecimalMark,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (owner, what) = match *self {
            Self::Columns(sensor) => (noun(sensor), "'s columns"),
            Self::Unit(sensor) => (noun(sensor), "'s unit"),
            Self::Axes(sensor) => (noun(sensor), "'s axes"),
            Self::TimeColumn => ("time", " column"),
            Self::TimeUnit => ("time", "'s unit"),
            Self::Rate => ("sample", " rate"),
            Self::DecimalMark => ("decimal", " mark"),
        };
        write!(f, "the {owner}{what}")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl Named for DecimalMark {
    const NAMES: &'static [(Self, &'static str)] =
        &[(Self::Point, "point"), (Self::Comma, "comma")];
}

/// Which of the file's axes are our x, y and z. It parses from, and displays as, `y,-x,z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axes([(usize, i32); 3]);

const LETTERS: [&str; 3] = ["x", "y", "z"];

impl Axes {
    /// The file's axes are ours.
    pub const SAME: Self = Self([(0, 1), (1, 1), (2, 1)]);

    pub(super) fn apply(self, vector: Vector) -> Vector {
        self.0.map(|(axis, sign)| vector[axis] * sign)
    }
}

impl FromStr for Axes {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const USAGE: &str = "give x, y and z once each, with any minus signs, as in y,-x,z";
        let mut parts = text.split(',').map(str::trim);
        let (mut axes, mut unused) = (Self::SAME, LETTERS.map(Some));
        for own in &mut axes.0 {
            let part = parts.next().ok_or(USAGE)?;
            let (letter, sign) = match part.strip_prefix(['-', '−']) {
                Some(letter) => (letter, -1),
                None => (part.strip_prefix('+').unwrap_or(part), 1),
            };
            let is_it =
                |own: &Option<&str>| own.is_some_and(|own| own.eq_ignore_ascii_case(letter));
            let axis = unused.iter().position(is_it).ok_or(USAGE)?;
            (*own, unused[axis]) = ((axis, sign), None);
        }
        parts.next().map_or(Ok(axes), |_| Err(USAGE))
    }
}

impl fmt::Display for Axes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (comma, (axis, sign)) in ["", ",", ","].into_iter().zip(self.0) {
            let minus = if sign < 0 { "-" } else { "" };
            write!(f, "{comma}{minus}{}", LETTERS[axis])?;
        }
        Ok(())
    }
}
