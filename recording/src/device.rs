//! Which way a file's axes point, and the devices whose axes and units are known.

use std::fmt;
use std::str::FromStr;

use ringside_core::{Sensor, Vector};
use ringside_scenario::Named;

use crate::{Quantity, Unit};

/// What made a recording. Its forward is a micro:bit's USB edge, or the top of a phone's screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    MicrobitV1,
    MicrobitV2,
    /// A phone that reads +1 g on z when it lies face up. Android does, and so does phyphox on any phone.
    Android,
    /// A phone that reads −1 g on z when it lies face up, as Apple's Core Motion does.
    Iphone,
}

impl Named for Device {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::MicrobitV1, "microbit-v1"),
        (Self::MicrobitV2, "microbit-v2"),
        (Self::Android, "android"),
        (Self::Iphone, "iphone"),
    ];
}

impl Device {
    /// Its name in a sentence or a list.
    pub const fn title(self) -> &'static str {
        match self {
            Self::MicrobitV1 => "micro:bit v1",
            Self::MicrobitV2 => "micro:bit v2",
            Self::Android => "Android phone",
            Self::Iphone => "iPhone",
        }
    }

    pub fn axes(self, sensor: Sensor) -> Axes {
        let axes = match (self, sensor) {
            (Self::MicrobitV1, Sensor::Mag) => "y,x,z",
            (Self::MicrobitV1 | Self::MicrobitV2, _) => "y,-x,z",
            (Self::Iphone, Sensor::Accel) => "-y,-x,z",
            (Self::Android | Self::Iphone, _) => "y,x,-z",
        };
        axes.parse().expect("each names x, y and z once")
    }

    /// The units that its programs write, with the commonest first.
    pub(crate) fn units(self, sensor: Sensor) -> impl Iterator<Item = Unit> {
        let symbols: &[&str] = match (self, sensor) {
            (Self::MicrobitV1 | Self::MicrobitV2, Sensor::Accel) => &["mg"],
            (Self::MicrobitV1, Sensor::Mag) => &["nT", "µT"],
            (Self::MicrobitV2, Sensor::Mag) => &["µT", "nT"],
            (Self::Android, Sensor::Accel) => &["m/s²", "g"],
            (Self::Iphone, Sensor::Accel) => &["g", "m/s²"],
            (Self::Android | Self::Iphone, Sensor::Mag) => &["µT"],
        };
        let quantity = Quantity::from(sensor);
        symbols
            .iter()
            .filter_map(move |symbol| quantity.unit(symbol))
    }
}

/// Which of the file's axes are our x, y and z. It parses from, and displays as, `y,-x,z`.
///
/// For each of ours it holds the index of the file's axis, and a sign of 1 or -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axes([(usize, i32); 3]);

const LETTERS: [&str; 3] = ["x", "y", "z"];

impl Axes {
    /// The file's axes are ours.
    pub const SAME: Self = Self([(0, 1), (1, 1), (2, 1)]);
    /// Those of an accelerometer that gives the pull of gravity, and not the push that resists it.
    pub(crate) const REVERSED: Self = Self([(0, -1), (1, -1), (2, -1)]);

    pub(crate) fn apply(self, vector: Vector) -> Vector {
        self.0.map(|(index, sign)| vector[index] * sign)
    }

    /// Turns a vector on our axes back into the file's.
    pub(crate) fn undo(self, vector: Vector) -> Vector {
        let mut original = [0; 3];
        for ((index, sign), value) in self.0.into_iter().zip(vector) {
            original[index] = value * sign;
        }
        original
    }
}

impl FromStr for Axes {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const USAGE: &str = "give x, y and z once each, with any minus signs, as in y,-x,z";
        let mut axes: Vec<(usize, i32)> = Vec::new();
        for part in text.split(',').map(str::trim) {
            let (letter, sign) = match part.strip_prefix(['-', '−']) {
                Some(letter) => (letter, -1),
                None => (part.strip_prefix('+').unwrap_or(part), 1),
            };
            let index = (0..3).find(|&own| LETTERS[own].eq_ignore_ascii_case(letter));
            let is_new = |&index: &usize| axes.iter().all(|&(taken, _)| taken != index);
            axes.push((index.filter(is_new).ok_or(USAGE)?, sign));
        }
        axes.try_into().map(Self).map_err(|_| USAGE)
    }
}

impl fmt::Display for Axes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (comma, (index, sign)) in ["", ",", ","].into_iter().zip(self.0) {
            let minus = if sign < 0 { "-" } else { "" };
            write!(f, "{comma}{minus}{}", LETTERS[index])?;
        }
        Ok(())
    }
}
