//! What a column's name says that it holds.

use ringside_core::Sensor;

use super::{Quantity, SENSORS, Unit};

/// By sensor.
const SENSOR_WORDS: [&str; 2] = [
    "a acc accl accel acceleration accelerometer",
    "m b mag magn magnet magneto magnetic magnetometer magneticfield magneticforce field compass",
];
const TIME_WORDS: &str =
    "t ts time timestamp elapsed elapsedtime timeelapsed runtime runningtime uptime";

/// A name as its words, in lower case.
pub(super) struct Label(Vec<String>);

/// How surely a name means something. The better one wins a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// It has other words too, as in `Accel X raw`, or too few, as in `t`.
    Loose,
    Exact,
}

/// Only the letters and digits, in lower case, with `u` for micro.
pub(super) fn squash(name: &str) -> String {
    Label::new(name).0.concat()
}

impl Label {
    pub fn new(name: &str) -> Self {
        let plain = |c: char| match c {
            'µ' | 'μ' | 'Μ' => 'u',
            '²' => '2',
            // Full-width forms, from an East Asian keyboard.
            '！'..='～' => char::from((c as u32 - 0xFEE0) as u8).to_ascii_lowercase(),
            _ => c.to_ascii_lowercase(),
        };
        let plain: String = name.chars().map(plain).collect();
        let words = plain.split(|c: char| !c.is_ascii_alphanumeric());
        Self(
            words
                .filter(|word| !word.is_empty())
                .map(Into::into)
                .collect(),
        )
    }

    /// The sensor and the axis, from 0.
    pub fn axis(&self) -> Option<(Sensor, usize, Fit)> {
        SENSORS.into_iter().find_map(|sensor| {
            let (axis, _, fit) = self.find(|text| sensor_axis(text, sensor))?;
            Some((sensor, axis, fit))
        })
    }

    /// `x`, `y` or `z`, with no word or unit to say of what.
    pub fn bare_axis(&self) -> Option<usize> {
        axis_of(&self.0.concat())
    }

    /// Whether it names a time.
    pub fn time(&self) -> Option<Fit> {
        let whole = self.0.concat();
        // Run together, `th` and `td` are not times in hours and days.
        let has_unit = (self.0.len() > 1 || whole.len() > 5) && self.time_unit().is_some();
        match whole.as_str() {
            "t" | "ts" | "ms" | "millis" | "milliseconds" | "seconds" => Some(Fit::Loose),
            _ if has_unit || self.is_series_time() => Some(Fit::Exact),
            _ => after_word(&whole, TIME_WORDS)
                .find(|rest| rest.is_empty())
                .map(|_| Fit::Exact),
        }
    }

    /// MakeCode's `time (source1)`.
    pub fn is_series_time(&self) -> bool {
        self.0.concat().starts_with("timesource")
    }

    pub fn unit(&self, quantity: Quantity) -> Option<Unit> {
        let last_words = || (1..self.0.len()).find_map(|at| quantity.spelt(&self.0[at..].concat()));
        let of = |sensor| self.find(|text| sensor_axis(text, sensor))?.1;
        match quantity {
            Quantity::Acceleration => of(Sensor::Accel).or_else(last_words),
            Quantity::Field => of(Sensor::Mag).or_else(last_words),
            Quantity::Time if self.is_series_time() => quantity.spelt("s"),
            Quantity::Time => {
                (self.time_unit().or_else(last_words)).or_else(|| quantity.spelt(&self.0.concat()))
            }
        }
    }

    fn time_unit(&self) -> Option<Unit> {
        after_word(&self.0.concat(), TIME_WORDS).find_map(|rest| Quantity::Time.spelt(rest))
    }

    /// Tries the whole name, then ever shorter stretches of its words.
    fn find(
        &self,
        read: impl Fn(&str) -> Option<(usize, Option<Unit>)>,
    ) -> Option<(usize, Option<Unit>, Fit)> {
        // A sentence is a title, whatever words it has.
        let count = Some(self.0.len()).filter(|&count| count <= 8)?;
        let mut stretches = (1..=count).rev().flat_map(|length| self.0.windows(length));
        stretches.find_map(|words| {
            let (axis, unit) = read(&words.concat())?;
            let is_whole = words.len() == count;
            let fit = if is_whole { Fit::Exact } else { Fit::Loose };
            // Out of context, `by` is a word and `x g` could be anything.
            (is_whole || words.concat().len() > 3 || words.len() == 1 && words[0] != "by")
                .then_some((axis, unit, fit))
        })
    }
}

/// Reads `accelx`, `xaccel`, `accelxmg`, `accelmgx` and `xmg`.
fn sensor_axis(text: &str, sensor: Sensor) -> Option<(usize, Option<Unit>)> {
    let words = SENSOR_WORDS[sensor as usize];
    let unit = |text: &str| match text {
        "" => Some(None),
        _ => Quantity::from(sensor).spelt(text).map(Some),
    };
    let axis_and_unit = |axis: &str, rest: &str| axis_of(axis).zip(unit(rest));
    let word_first = after_word(text, words).find_map(|rest| {
        let (first, after_first) = rest.split_at_checked(1)?;
        let (before_last, last) = rest.split_at(rest.len() - 1);
        axis_and_unit(first, after_first).or_else(|| axis_and_unit(last, before_last))
    });
    word_first.or_else(|| {
        let (axis, rest) = text.split_at_checked(1)?;
        let units = after_word(rest, words).chain(Some(rest).filter(|rest| !rest.is_empty()));
        units.into_iter().find_map(|rest| axis_and_unit(axis, rest))
    })
}

/// What is left of the text after each of the words that it starts with.
fn after_word<'a>(text: &'a str, words: &'static str) -> impl Iterator<Item = &'a str> {
    words.split(' ').filter_map(|word| text.strip_prefix(word))
}

fn axis_of(text: &str) -> Option<usize> {
    ["x", "y", "z"].iter().position(|&axis| axis == text)
}
