//! Weighing a series as one of the sensors: its name, its unit, and what its values do.

mod gravity;
mod notes;
mod units;

use ringside_core::Sensor;

use super::behaviour::{Behaviour, Floats};
use super::claim::Claim;
use super::survey::{Series, Survey};
use crate::error::list;
use crate::sensor::expected;
use crate::table::Fit;
use crate::{DecimalMark, Error, Options, Quantity, Remedy, Setting, Unit};

/// Why a series is thought to be a sensor, from the weakest reason to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    /// Only its values say so.
    Values,
    /// Plain `x`, `y` and `z` are usually the accelerometer's.
    Custom,
    Name(Fit),
    User,
}

/// Where a unit came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum UnitSource {
    User,
    Header,
    Size,
    Device,
    /// The values are all zero, which is the same in any unit.
    Nothing,
}

pub struct Candidate<'a> {
    pub sensor: Sensor,
    pub file: usize,
    /// Its index in its file's [`Survey::series`].
    pub index: usize,
    pub series: &'a Series,
    /// The unit of each axis, or why the series cannot be used.
    pub units: Result<[Unit; 3], Error>,
    survey: &'a Survey,
    reason: Reason,
    unit_source: UnitSource,
    /// Of its values, as multiples of gravity or of the Earth's usual field.
    behaviour: Behaviour,
    lacks_gravity: bool,
}

/// Every series that could be this sensor.
pub fn all<'a>(sensor: Sensor, surveys: &'a [Survey], options: &Options) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    for (file, survey) in surveys.iter().enumerate() {
        // An unclear mark is reported later, if this file is used.
        let mark = survey.decimal_mark(options).unwrap_or(DecimalMark::Point);
        for index in 0..survey.series.len() {
            candidates.extend(Candidate::new(sensor, survey, file, index, mark, options));
        }
    }
    // Acceleration with gravity in it agrees with gravity alone, on average.
    let is_gravity = |own: &&Candidate| own.series.qualifiers.is_gravity && own.is_usable();
    if let Some(gravity) = candidates.iter().find(is_gravity).map(|own| own.behaviour) {
        for own in &mut candidates {
            if sensor == Sensor::Accel
                && own.is_usable()
                && own.behaviour.distance_from(&gravity) > 0.7
            {
                own.set_lacks_gravity();
            }
        }
    }
    candidates
}

/// The likeliest one. If none is usable, it is the one whose fault is most worth reporting.
pub fn best<'a, 'b>(
    candidates: &'a [Candidate<'b>],
    preferred_file: Option<usize>,
) -> Option<&'a Candidate<'b>> {
    // Of equals, the first wins.
    (candidates.iter().rev())
        .max_by_key(|own| (own.rank(candidates), Some(own.file) == preferred_file))
}

/// How good a choice a candidate is. Each field counts for more than all those after it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_usable: bool,
    is_not_named_as_another: bool,
    has_shakes: bool,
    behaves_best: bool,
    reason: Reason,
    is_not_linear: bool,
    is_calibrated: bool,
    is_in_the_sensors_file: bool,
}

impl<'a> Candidate<'a> {
    fn new(
        sensor: Sensor,
        survey: &'a Survey,
        file: usize,
        index: usize,
        mark: DecimalMark,
        options: &Options,
    ) -> Option<Self> {
        let series = &survey.series[index];
        let reason = reason(sensor, series, survey, options)?;
        let vectors: Vec<Floats> = (series.vectors.kept.iter())
            .map(|numbers| numbers.map(|number| number.settled(mark).roughly()))
            .collect();
        let mut own = Self {
            sensor,
            file,
            index,
            series,
            units: Ok([Quantity::from(sensor).default_unit(); 3]),
            survey,
            reason,
            unit_source: UnitSource::Nothing,
            behaviour: Behaviour::of(&vectors),
            lacks_gravity: false,
        };
        let size_in_file = own.behaviour.size;
        own.units = own.find_units(size_in_file, options);
        if let Ok(units) = own.units {
            let scales = units.map(|unit| unit.size() / expected(sensor).size);
            let scale = |vector: &Floats| [0, 1, 2].map(|axis| vector[axis] * scales[axis]);
            own.behaviour = Behaviour::of(&vectors.iter().map(scale).collect::<Vec<_>>());
        }
        if sensor == Sensor::Accel && !vectors.is_empty() && own.shows_no_gravity() {
            own.set_lacks_gravity();
        }
        if !series.has_sample {
            own.units = Err(series.first_bad_cell.clone()?);
        }
        (reason != Reason::Values || own.is_unmistakable()).then_some(own)
    }

    pub const fn is_usable(&self) -> bool {
        self.units.is_ok()
    }

    pub fn is_guess(&self) -> bool {
        self.reason == Reason::Values
    }

    /// The name of a column that both would use.
    pub fn shared_column(&self, other: &Candidate) -> Option<&'a str> {
        let shared = self
            .series
            .names
            .iter()
            .find(|name| other.series.names.contains(name));
        shared
            .filter(|_| self.file == other.file)
            .map(String::as_str)
    }

    /// The error for one of its columns, which the user has given another use with `setting`.
    pub fn used_twice(&self, column: &str, setting: Setting) -> Error {
        let cause = format!("column `{column}` would be used twice");
        Error::new(self.series.line, cause, Remedy::Choose(setting)).in_file(self.file)
    }

    /// Whether every value fits in a packet, if it is read in the smallest unit.
    pub fn some_unit_fits(&self) -> bool {
        self.series.largest <= expected(self.sensor).largest as f64
    }

    fn rank(&self, all: &[Candidate]) -> Rank {
        let qualifiers = self.series.qualifiers;
        let is_sound = |own: &Candidate| own.is_usable() && !own.is_named_as_another();
        // Gravity alone always looks the most like gravity, so it sets no standard.
        let mut rivals = all.iter().filter(|rival| {
            is_sound(rival) && !rival.series.qualifiers.is_gravity && !rival.is_guess()
        });
        // A guess must not hide the fault of a series that has the sensor's name.
        let only_guesses_work = all.iter().all(|own| !own.is_usable() || own.is_guess());
        Rank {
            is_usable: !self.lacks_gravity && (self.is_usable() || only_guesses_work),
            is_not_named_as_another: !self.is_named_as_another(),
            has_shakes: !qualifiers.is_gravity,
            behaves_best: !rivals.any(|rival| self.behaves_worse_than(rival)),
            reason: self.reason,
            is_not_linear: !qualifiers.is_linear,
            is_calibrated: !qualifiers.is_uncalibrated,
            is_in_the_sensors_file: self.survey.file_claim.is(self.sensor),
        }
    }

    fn behaves_worse_than(&self, other: &Candidate) -> bool {
        self.sensor == Sensor::Accel && self.behaviour.is_less_like_gravity_than(&other.behaviour)
    }

    fn is_named_as_another(&self) -> bool {
        let claim = match self.series.claim {
            Claim::Plain if self.survey.name_among_several.is_some() => self.survey.file_claim,
            claim => claim,
        };
        matches!(claim, Claim::Sensor(..) | Claim::Other) && !claim.is(self.sensor)
    }

    /// Whether the values alone leave little doubt that this is the sensor.
    fn is_unmistakable(&self) -> bool {
        let Ok([unit, ..]) = self.units else {
            return false;
        };
        let size = self.behaviour.size;
        let fits = match self.sensor {
            Sensor::Accel => (0.8..1.25).contains(&size),
            // In larger units a field's numbers are those of a gyroscope, or of angles in degrees.
            Sensor::Mag => {
                let is_plain = self.series.claim == Claim::Plain;
                let is_told = self.unit_source == UnitSource::User;
                (0.3..3.0).contains(&size)
                    && !self.behaviour.keeps_to_one_axis()
                    && (unit.symbol() == "nT" || is_told || unit.symbol() == "µT" && is_plain)
            }
        };
        fits && self.behaviour.has_steady_size()
    }

    fn column_list(&self) -> String {
        list(&self.series.names)
    }
}

/// Why a series might be this sensor. It is `None` if it cannot be.
fn reason(sensor: Sensor, series: &Series, survey: &Survey, options: &Options) -> Option<Reason> {
    if options.sensor(sensor).columns.is_some() {
        return series.is_chosen[sensor as usize].then_some(Reason::User);
    }
    let has_named_magnetometer = || survey.series.iter().any(|own| own.claim.is(Sensor::Mag));
    match series.claim {
        Claim::Sensor(own, fit) => (own == sensor).then_some(Reason::Name(fit)),
        Claim::Other => None,
        Claim::Position => is_in_a_likely_place(series, survey).then_some(Reason::Values),
        _ if survey.file_claim.is(sensor) && survey.series.len() == 1 => {
            Some(Reason::Name(Fit::Loose))
        }
        Claim::Plain
            if sensor == Sensor::Accel
                && (!matches!(
                    survey.file_claim,
                    Claim::Sensor(Sensor::Mag, _) | Claim::Other
                ) || has_named_magnetometer()) =>
        {
            Some(Reason::Custom)
        }
        _ if survey.name_among_several.is_some() && survey.file_claim == Claim::Other => None,
        Claim::Plain | Claim::Unknown => Some(Reason::Values),
    }
}

/// With no names, the threes start at the first column, or after it if it holds the time.
fn is_in_a_likely_place(series: &Series, survey: &Survey) -> bool {
    let Some(section) = survey.main_section() else {
        return false;
    };
    let header = &section.header;
    let first_column = section.times.iter().find(|cell| cell.column == 0);
    let starts_with_time = header.named_width % 3 != 0
        && first_column.is_some_and(|cell| survey.times[cell.series].counts_up());
    let x = header
        .names
        .iter()
        .position(|name| *name == series.names[0]);
    !header.names_axes && x.is_some_and(|x| x % 3 == usize::from(starts_with_time))
}
