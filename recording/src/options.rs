//! What the user can say about a file, where the file does not.

use std::fmt;
use std::str::FromStr;

use ringside_core::Sensor;
use ringside_scenario::Named;

use crate::sensor::noun;
use crate::{Axes, Device, Quantity, Unit};

/// Whatever is `None` is worked out from the file.
///
/// A column is given by its name in [`Reader::columns`](crate::Reader::columns), in any letter
/// case, or by its number from 1. Among several files, `FILE:COLUMN` says which file's is meant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What made the recording. A sensor's own `axes` and `unit` outrank it.
    pub device: Option<Device>,
    pub accel: SensorOptions,
    pub mag: SensorOptions,
    /// Whether to take no columns as a magnetometer, whatever the file holds.
    pub ignores_mag: bool,
    pub time_column: Option<String>,
    pub time_unit: Option<Unit>,
    /// Rows a second. With this, the file's own times are ignored.
    pub rate_hz: Option<Rate>,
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
    /// The value of the magnetometer's columns that sets `ignores_mag`.
    pub const NO_COLUMNS: &str = "none";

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

    /// The axes that the user chose for a sensor, directly or through the device.
    pub fn axes(&self, sensor: Sensor) -> Option<Axes> {
        let of_device = self.device.map(|device| device.axes(sensor));
        self.sensor(sensor).axes.or(of_device)
    }

    /// One setting as text, which [`Options::set`] takes back. Columns have tabs between them.
    pub fn get(&self, setting: Setting) -> Option<String> {
        Some(match setting {
            Setting::Device => self.device?.name().into(),
            Setting::Columns(Sensor::Mag) if self.ignores_mag => Self::NO_COLUMNS.into(),
            Setting::Columns(sensor) => self.sensor(sensor).columns.as_ref()?.join("\t"),
            Setting::Unit(sensor) => self.sensor(sensor).unit?.symbol().into(),
            Setting::Axes(sensor) => self.sensor(sensor).axes?.to_string(),
            Setting::TimeColumn => self.time_column.clone()?,
            Setting::TimeUnit => self.time_unit?.symbol().into(),
            Setting::Rate => self.rate_hz?.to_string(),
            Setting::DecimalMark => self.decimal_mark?.name().into(),
        })
    }

    /// Sets one setting from text. Text that is not a value of it, such as `""`, clears it.
    pub fn set(&mut self, setting: Setting, text: &str) {
        match setting {
            Setting::Device => self.device = Device::from_name(text),
            Setting::Columns(sensor) => {
                let names: Vec<String> = text.split('\t').map(String::from).collect();
                self.sensor_mut(sensor).columns = names.try_into().ok();
                if sensor == Sensor::Mag {
                    self.ignores_mag = text == Self::NO_COLUMNS;
                }
            }
            Setting::Unit(sensor) => {
                self.sensor_mut(sensor).unit = Quantity::from(sensor).unit(text)
            }
            Setting::Axes(sensor) => self.sensor_mut(sensor).axes = text.parse().ok(),
            Setting::TimeColumn => self.time_column = (!text.is_empty()).then(|| text.into()),
            Setting::TimeUnit => self.time_unit = Quantity::Time.unit(text),
            Setting::Rate => self.rate_hz = text.parse().ok(),
            Setting::DecimalMark => self.decimal_mark = DecimalMark::from_name(text),
        }
    }
}

/// One field of [`Options`]. It displays as a noun phrase: "the accelerometer's unit".
// Exhaustive on purpose: a front end that lacks a new one should not build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Device,
    Columns(Sensor),
    Unit(Sensor),
    Axes(Sensor),
    TimeColumn,
    TimeUnit,
    Rate,
    DecimalMark,
}

/// Each name is also the command line's flag for it.
impl Named for Setting {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Device, "device"),
        (Self::Columns(Sensor::Accel), "accel-columns"),
        (Self::Columns(Sensor::Mag), "mag-columns"),
        (Self::Unit(Sensor::Accel), "accel-unit"),
        (Self::Unit(Sensor::Mag), "mag-unit"),
        (Self::Axes(Sensor::Accel), "accel-axes"),
        (Self::Axes(Sensor::Mag), "mag-axes"),
        (Self::TimeColumn, "time-column"),
        (Self::TimeUnit, "time-unit"),
        (Self::Rate, "rate-hz"),
        (Self::DecimalMark, "decimal-mark"),
    ];
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Device => f.write_str("the device"),
            Self::Columns(sensor) => write!(f, "the {}'s columns", noun(sensor)),
            Self::Unit(sensor) => write!(f, "the {}'s unit", noun(sensor)),
            Self::Axes(sensor) => write!(f, "the {}'s axes", noun(sensor)),
            Self::TimeColumn => f.write_str("the time column"),
            Self::TimeUnit => f.write_str("the time's unit"),
            Self::Rate => f.write_str("the sample rate"),
            Self::DecimalMark => f.write_str("the decimal mark"),
        }
    }
}

/// How many rows there are in a second. It parses from `50`, `12.5` or `1/60`, and is kept exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rate {
    rows: u64,
    seconds: u64,
}

impl Rate {
    /// The time of the row with this index.
    pub(crate) fn time_us(self, row: usize) -> i64 {
        let time_us = row as u128 * 1_000_000 * u128::from(self.seconds) / u128::from(self.rows);
        time_us.try_into().unwrap_or(i64::MAX)
    }

    /// The number before the first `Hz` in a line of text.
    pub(crate) fn mentioned_in(line: &str) -> Option<Self> {
        let before = line[..line.to_ascii_lowercase().find("hz")?].trim_end_matches([' ', ',']);
        let mut words = before.rsplit(|letter| !matches!(letter, '0'..='9' | '.' | ','));
        words.next()?.trim_start_matches(',').parse().ok()
    }

    fn parse(text: &str) -> Option<Self> {
        if let Some((rows, seconds)) = text.split_once('/') {
            return Some(Self {
                rows: rows.trim().parse().ok()?,
                seconds: seconds.trim().parse().ok()?,
            });
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        Some(Self {
            rows: format!("{whole}{fraction}").parse().ok()?,
            seconds: 10_u64.checked_pow(fraction.len() as u32)?,
        })
    }
}

impl FromStr for Rate {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let rate = Self::parse(text.trim()).filter(|rate| rate.rows > 0 && rate.seconds > 0);
        rate.ok_or("give a number above zero, such as 50, 12.5 or 1/60")
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rows, seconds } = *self;
        let places = seconds.ilog10() as usize;
        if seconds == 1 {
            write!(f, "{rows}")
        } else if seconds == 10_u64.pow(places as u32) {
            write!(f, "{}.{:0places$}", rows / seconds, rows % seconds)
        } else {
            write!(f, "{rows}/{seconds}")
        }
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
