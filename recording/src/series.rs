//! Stage 3: from a table's columns to the series of each sensor.
//!
//! A series is three columns that go together as x, y and z. One walk through each file, the
//! [`Survey`], keeps a few hundred rows of every series that might be a sensor. [`plan`] then
//! chooses among them by their names and by what their values do, and settles units and clocks.

mod behaviour;
mod candidate;
mod claim;
mod decimal;
mod missing;
mod spread;
mod survey;
mod times;

pub(crate) use survey::Survey;

use ringside_core::Sensor;

use crate::error::Notes;
use crate::{Axes, DecimalMark, Error, Options, Origin, Setting, Unit};
use candidate::Candidate;
use times::Clocks;

/// How to read one sensor's samples from its file.
pub(crate) struct Plan {
    pub sensor: Sensor,
    pub file: usize,
    pub decimal_mark: DecimalMark,
    pub rows: usize,
    /// The usual time between rows.
    pub step_us: u64,
    /// One for each of the file's headers. It is `None` where the rows below are not samples.
    pub sections: Vec<Option<Columns>>,
    pub origin: Origin,
    pub axes: Axes,
    /// Whether all the values fit in a packet in some unit.
    pub some_unit_fits: bool,
}

/// Where a sensor is, under one header.
pub(crate) struct Columns {
    /// `None` if these rows have no cells for this sensor.
    pub axes: Option<[Axis; 3]>,
    pub clocks: Clocks,
}

#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub column: usize,
    pub unit: Unit,
}

/// The accelerometer's plan, and then the magnetometer's if there is one.
pub(crate) fn plan(
    surveys: &[Survey],
    options: &Options,
    notes: &mut Notes,
) -> Result<(Plan, Option<Plan>), Error> {
    let mut accels = candidate::all(Sensor::Accel, surveys, options);
    let mut mags = candidate::all(Sensor::Mag, surveys, options);
    // No column serves twice. Columns that the user gave to the magnetometer are the magnetometer's.
    if options.mag.columns.is_some()
        && options.accel.columns.is_none()
        && let [mag] = &mags[..]
        && accels.len() > 1
    {
        accels.retain(|accel| accel.shared_column(mag).is_none());
    }
    let Some(accel) = candidate::best(&accels, None) else {
        return Err(missing::error(Sensor::Accel, surveys, options));
    };
    let reused = mags.iter().find_map(|mag| mag.shared_column(accel));
    mags.retain(|mag| mag.shared_column(accel).is_none() && !options.ignores_mag);
    let mag = candidate::best(&mags, Some(accel.file));
    if mag.is_none() && options.mag.columns.is_some() {
        return Err(match reused {
            Some(name) => accel.used_twice(name, Setting::Columns(Sensor::Mag)),
            None => missing::error(Sensor::Mag, surveys, options),
        });
    }

    let mut choices = vec![Choice::new(accel, &accels, surveys)];
    choices.extend(mag.map(|mag| Choice::new(mag, &mags, surveys)));
    let mut plan_for = |choice: &Choice| {
        let file = choice.best.file;
        notes.file = surveys[file].name_among_several.clone();
        let plan = choice.plan(&choices, surveys, options, notes);
        plan.map_err(|error| error.in_file(file))
    };
    let accel_plan = plan_for(&choices[0])?;
    let mag_plan = choices.get(1).map(plan_for).transpose()?;
    notes.file = None;
    if mag.is_none() && !options.ignores_mag {
        missing::note_no_magnetometer(accel, surveys, notes);
    }
    Ok((accel_plan, mag_plan))
}

/// The series that were chosen for one sensor.
struct Choice<'a> {
    best: &'a Candidate<'a>,
    all: &'a [Candidate<'a>],
    /// One for each of the file's headers. A later header can give the sensor other names.
    by_section: Vec<Option<&'a Candidate<'a>>>,
}

impl<'a> Choice<'a> {
    fn new(best: &'a Candidate<'a>, all: &'a [Candidate<'a>], surveys: &[Survey]) -> Self {
        let survey = &surveys[best.file];
        let by_section = survey.sections.iter().map(|section| {
            let is_here =
                |own: &&Candidate| own.file == best.file && section.columns_of(own.index).is_some();
            let stand_in = || {
                all.iter()
                    .filter(is_here)
                    .find(|own| own.is_usable() && !own.is_guess())
            };
            let found = Some(best).filter(is_here).or_else(stand_in);
            found.filter(|_| survey.may_hold_samples(section))
        });
        Self {
            best,
            all,
            by_section: by_section.collect(),
        }
    }

    fn plan(
        &self,
        choices: &[Choice],
        surveys: &[Survey],
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Plan, Error> {
        let best = self.best;
        let survey = &surveys[best.file];
        let decimal_mark = survey.decimal_mark(options)?;
        if options.decimal_mark.is_none() && decimal_mark == DecimalMark::Comma {
            notes.note("Numbers have decimal commas.", Some(Setting::DecimalMark));
        }
        let [x, y, z] = &best.series.names;
        if x == y || x == z || y == z {
            let name = if y == z { y } else { x };
            return Err(best.used_twice(name, Setting::Columns(best.sensor)));
        }
        let [unit, ..] = best.units.clone()?;
        best.add_notes(self.all, notes);

        // The columns of both sensors, under each header.
        let in_this_file = choices
            .iter()
            .filter(|choice| choice.best.file == best.file);
        let sensor_columns: Vec<Vec<usize>> = (survey.sections.iter().enumerate())
            .map(|(index, section)| {
                let chosen = in_this_file
                    .clone()
                    .filter_map(|choice| choice.by_section[index]);
                chosen
                    .filter_map(|own| section.columns_of(own.index))
                    .flatten()
                    .collect()
            })
            .collect();
        let times = times::Planner::new(survey, decimal_mark, options)?;
        let mut sections = Vec::new();
        for (index, section) in survey.sections.iter().enumerate() {
            let taken = &sensor_columns[index];
            // A data logger writes its header again whenever the program logs a new column.
            let mut later = survey.sections.iter().zip(&sensor_columns).skip(index + 1);
            let has_samples = !taken.is_empty()
                || later.any(|(later, taken)| !taken.is_empty() && later.extends(section));
            if !has_samples {
                sections.push(None);
                continue;
            }
            let mut axes = None;
            let columns = self.by_section[index].and_then(|own| section.columns_of(own.index));
            if let (Some(columns), Some(own)) = (columns, self.by_section[index]) {
                let units = own.units.clone()?;
                axes = Some([0, 1, 2].map(|axis| Axis {
                    column: columns[axis],
                    unit: units[axis],
                }));
                if !std::ptr::eq(own, best) {
                    own.add_notes(&[], notes);
                }
            }
            let clocks = times.clocks(section, columns, taken)?;
            sections.push(Some(Columns { axes, clocks }));
        }
        let clocks = Vec::from_iter(sections.iter().flatten().map(|own| &own.clocks));
        Ok(Plan {
            sensor: best.sensor,
            file: best.file,
            decimal_mark,
            rows: survey.rows,
            step_us: times.finish(&clocks, &sensor_columns, notes),
            sections,
            origin: Origin {
                columns: [x, y, z].map(|name| survey.qualified(name)),
                unit,
            },
            axes: options.axes(best.sensor).unwrap_or(Axes::SAME),
            some_unit_fits: best.some_unit_fits(),
        })
    }
}
