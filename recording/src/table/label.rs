//! What a column's name says that it holds.

use ringside_core::Sensor;

use crate::sensor::SENSORS;
use crate::words::words;
use crate::{Quantity, Unit};

/// By sensor.
const SENSOR_WORDS: [&str; 2] = [
    "a acc accl accel acceleration accelerometer",
    "m b mag magn magnet magneto magnetic magnetometer magneticfield magneticforce field compass",
];
const TIME_WORDS: &str =
    "t ts time timestamp elapsed elapsedtime timeelapsed runtime runningtime uptime";

/// A name as its words, in lower case.
#[derive(Debug)]
pub struct Label(Vec<String>);

/// How surely a name means something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It has other words too, as in `Accel X raw`.
    Loose,
    Exact,
}

/// How a name speaks of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeName {
    /// It has other words too. `sensor time` is a clock, and `loop time` is not.
    Vague,
    /// Such as `t`, which beside a surer name is a temperature.
    Short,
    Exact,
}

/// One axis of a sensor, as a name gives it.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub sensor: Sensor,
    /// 0 for x, 1 for y and 2 for z.
    pub index: usize,
    pub fit: Fit,
    unit: Option<Unit>,
}

impl Label {
    pub fn new(name: &str) -> Self {
        Self(words(name))
    }

    /// The words, run together.
    pub fn squashed(&self) -> String {
        self.0.concat()
    }

    /// The sensor's axis that it names, in one of the usual spellings.
    pub fn axis(&self) -> Option<Axis> {
        SENSORS.into_iter().find_map(|sensor| self.axis_of(sensor))
    }

    /// Whether it is `x`, `y` or `z`, perhaps numbered, with no word to say of what.
    pub fn is_plain_axis(&self) -> bool {
        let name = self.squashed();
        axis_index(name.trim_end_matches(|letter: char| letter.is_ascii_digit())).is_some()
    }

    /// Whether it is `x`, `y` or `z`, and at most a unit, as in `X (g)` or `X (rad/s)`.
    pub fn is_axis_and_unit(&self) -> bool {
        let Some((axis, rest)) = self.0.split_first() else {
            return false;
        };
        let rest = rest.concat();
        let is_unit =
            matches!(&*rest, "" | "rads" | "degs" | "dps") || Unit::named(&rest).is_some();
        axis_index(axis).is_some() && is_unit
    }

    /// Whether it names a time.
    pub fn time(&self) -> Option<TimeName> {
        const SHORT_NAMES: [&str; 9] = [
            "t",
            "ts",
            "ms",
            "millis",
            "micros",
            "milliseconds",
            "seconds",
            "zeit",
            "tiempo",
        ];
        let whole = self.squashed();
        // Run together, `th` and `td` are not times in hours and days.
        let has_unit = (self.0.len() > 1 || whole.len() > 5) && self.time_unit().is_some();
        if SHORT_NAMES.contains(&whole.as_str()) {
            Some(TimeName::Short)
        } else if has_unit
            || self.is_makecode_time()
            || TIME_WORDS.split(' ').any(|word| word == whole)
        {
            Some(TimeName::Exact)
        } else {
            let has_time_word = ["time", "elapsed", "stamp", "epoch"]
                .iter()
                .any(|word| whole.contains(word));
            has_time_word.then_some(TimeName::Vague)
        }
    }

    pub fn unit(&self, quantity: Quantity) -> Option<Unit> {
        let last_words = || (1..self.0.len()).find_map(|at| quantity.spelt(&self.0[at..].concat()));
        let of = |sensor| self.axis_of(sensor)?.unit;
        match quantity {
            Quantity::Acceleration => of(Sensor::Accel).or_else(last_words),
            Quantity::Field => of(Sensor::Mag).or_else(last_words),
            Quantity::Time if self.is_makecode_time() => quantity.spelt("s"),
            // A lone `d` or `h` is as likely a letter as a unit, so only a longer first word counts.
            Quantity::Time => (self.time_unit().or_else(last_words))
                .or_else(|| quantity.spelt(&self.squashed()))
                .or_else(|| quantity.spelt(self.0.first().filter(|word| word.len() > 3)?)),
        }
    }

    /// MakeCode's `time (source1)`, which is in seconds.
    fn is_makecode_time(&self) -> bool {
        self.squashed().starts_with("timesource")
    }

    fn time_unit(&self) -> Option<Unit> {
        after_word(&self.squashed(), TIME_WORDS).find_map(|rest| Quantity::Time.spelt(rest))
    }

    /// Tries the whole name, then ever shorter stretches of its words.
    fn axis_of(&self, sensor: Sensor) -> Option<Axis> {
        // A sentence is a title, whatever words it has.
        let count = Some(self.0.len()).filter(|&count| count <= 8)?;
        if !self.0.iter().any(|word| word.contains(['x', 'y', 'z'])) {
            return None;
        }
        let mut stretches = (1..=count).rev().flat_map(|length| self.0.windows(length));
        stretches.find_map(|words| {
            let stretch = words.concat();
            let (index, unit) = sensor_axis(&stretch, sensor)?;
            let is_whole = words.len() == count;
            let fit = if is_whole { Fit::Exact } else { Fit::Loose };
            // Among other words, `by` is English and `x g` could be anything.
            let is_clear = is_whole || stretch.len() > 3 || words.len() == 1 && stretch != "by";
            is_clear.then_some(Axis {
                sensor,
                index,
                fit,
                unit,
            })
        })
    }
}

/// Reads `accelx`, `xaccel`, `accelxmg`, `accelmgx` and `xmg`. Returns the axis and any unit.
fn sensor_axis(text: &str, sensor: Sensor) -> Option<(usize, Option<Unit>)> {
    let words = SENSOR_WORDS[sensor as usize];
    let unit = |text: &str| match text {
        "" => Some(None),
        _ => Quantity::from(sensor).spelt(text).map(Some),
    };
    let axis_and_unit = |axis: &str, rest: &str| axis_index(axis).zip(unit(rest));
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

fn axis_index(text: &str) -> Option<usize> {
    ["x", "y", "z"].iter().position(|&axis| axis == text)
}
