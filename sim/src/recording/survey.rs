//! The first walk through a file, for what no single row can show: its decimal mark and its units.

use ringside_core::Sensor;

use super::error::list;
use super::layout::Layout;
use super::number::Mark;
use super::plausibility::least_size;
use super::spread::{Spread, median};
use super::table::{Row, Table, Value};
use super::{
    Assumption, DecimalMark, Error, Options, Problem, Quantity, Remedy, SENSORS, Setting, Unit,
    noun,
};
use crate::limits::MAX_RECORDING_ROWS;

/// Time between rows where the file does not say: the node's own 50 Hz.
const USUAL_STEP_US: u64 = 20_000;
const TIME: usize = 2;

/// How to read the file's numbers.
pub(super) struct Conventions {
    pub decimal_mark: DecimalMark,
    /// For columns with no unit of their own: by sensor, then for time.
    units: [Unit; 3],
    /// The usual time between rows.
    pub step_us: u64,
    pub rows: usize,
    pub assumptions: Vec<Assumption>,
}

impl Conventions {
    pub fn unit(&self, value: Value, sensor: Option<Sensor>) -> Unit {
        let assumed = self.units[sensor.map_or(TIME, |sensor| sensor as usize)];
        value.column.unit.unwrap_or(assumed)
    }

    /// In mg, nT or, with no sensor, µs.
    pub fn convert(&self, value: Value, sensor: Option<Sensor>) -> Option<i64> {
        let number = value.number.settled(self.decimal_mark);
        number.in_base_units(self.unit(value, sensor))
    }
}

#[derive(Default)]
pub(super) struct Survey {
    /// The header that names the most of what is needed, and then the widest.
    pub header: Layout,
    rows: usize,
    /// By sensor: whether any header had all three of its axes.
    is_named: [bool; 2],
    has_sample: [bool; 2],
    has_times: bool,
    /// By sensor, leaving out zeros.
    samples: [Spread<[Value; 3]>; 2],
    steps: Spread<[Value; 2]>,
    last_time: Option<Value>,
    /// By decimal mark.
    proven: [bool; 2],
    /// By sensor, then for time.
    marks: [Marks; 3],
}

/// The numbers of one quantity that bear on its decimal mark.
#[derive(Default)]
struct Marks {
    /// By mark: the line and the words for the first number that it leaves unclear.
    unclear: [Option<(usize, String)>; 2],
    /// Whether a number such as `992` suggests that `1,008` is its neighbour.
    has_hundreds: bool,
}

impl Survey {
    pub fn add_header(&mut self, layout: &Layout) {
        let merit = |layout: &Layout| {
            let axes = layout.axes.as_flattened().iter().flatten().count();
            (axes, layout.named_width)
        };
        if merit(layout) > merit(&self.header) || layout.line == self.header.line {
            self.header = layout.clone();
        }
        for sensor in SENSORS {
            self.is_named[sensor as usize] |= layout.sensor(sensor).is_some();
        }
    }

    pub fn add_row(&mut self, row: &Row, table: &Table) -> Result<(), Error> {
        // A file with no header gets its layout from its first row.
        if table.layout.line == row.line {
            self.add_header(&table.layout);
        }
        self.rows += 1;
        if self.rows > MAX_RECORDING_ROWS {
            let cause = format!("the recording is past the limit of {MAX_RECORDING_ROWS} rows");
            let remedy = Remedy::Edit("split the file");
            return Err(Error::new(Problem::Limit, row.line, cause, remedy));
        }
        for (sensor, sample) in row.samples.into_iter().enumerate() {
            let Some(sample) = sample else { continue };
            self.has_sample[sensor] = true;
            for value in sample {
                self.add_marks(sensor, value, table);
            }
            if !sample.iter().all(|value| value.number.is_zero()) {
                self.samples[sensor].add(sample);
            }
        }
        let times = || {
            row.time
                .iter()
                .chain(row.series_times.as_flattened().iter().flatten())
        };
        for &time in times() {
            self.add_marks(TIME, time, table);
        }
        if let Some(&time) = times().next() {
            self.has_times = true;
            match self.last_time.replace(time) {
                Some(last) if last.column == time.column && last.number != time.number => {
                    self.steps.add([last, time]);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn add_marks(&mut self, quantity: usize, value: Value, table: &Table) {
        let marks = &mut self.marks[quantity];
        match value.number.mark {
            Mark::Proves(mark) => self.proven[mark as usize] = true,
            Mark::Unclear(mark) => {
                let first = || (table.records.line, table.quote(value.column));
                marks.unclear[mark as usize].get_or_insert_with(first);
            }
            Mark::Absent if marks.has_hundreds => {}
            Mark::Absent => {
                marks.has_hundreds = (100.0..1e3).contains(&value.number.roughly().abs())
            }
        }
    }

    pub fn conclude(&self, separator: u8, options: &Options) -> Result<Conventions, Error> {
        self.check_columns(options)?;
        let mut conventions = Conventions {
            decimal_mark: options
                .decimal_mark
                .map_or_else(|| self.decimal_mark(separator), Ok)?,
            units: [Quantity::Acceleration, Quantity::Field, Quantity::Time]
                .map(Quantity::any_unit),
            step_us: USUAL_STEP_US,
            rows: self.rows,
            assumptions: Vec::new(),
        };
        if options.decimal_mark.is_none() && conventions.decimal_mark == DecimalMark::Comma {
            let text = "Numbers have decimal commas.".into();
            conventions
                .assumptions
                .push(Assumption::note(text, Some(Setting::DecimalMark)));
        }
        for sensor in SENSORS {
            self.settle_sensor(sensor, options, &mut conventions)?;
        }
        self.settle_time(options, &mut conventions);
        Ok(conventions)
    }

    fn check_columns(&self, options: &Options) -> Result<(), Error> {
        let header = &self.header;
        let line = header.line.max(1);
        let names = || {
            list(
                header.names[..header.named_width]
                    .iter()
                    .map(String::as_str),
            )
        };
        let missing = |what: String, setting| {
            let cause = format!("{what} among {}", names());
            Err(Error::new(
                Problem::MissingColumn,
                line,
                cause,
                Remedy::Choose(setting),
            ))
        };
        let no_data = |cause: String| {
            let remedy = "record x, y and z of both the accelerometer and the magnetometer";
            Err(Error::new(
                Problem::NoData,
                line,
                cause,
                Remedy::Edit(remedy),
            ))
        };
        if header.named_width == 0 {
            let cause = "the file has no table with commas, semicolons or tabs between its cells";
            return Err(Error::new(
                Problem::NotCsv,
                line,
                cause.into(),
                Remedy::Edit("save it as CSV"),
            ));
        }
        if header.named_width < 6 && self.is_named != [true; 2] {
            return no_data(format!(
                "a heading takes six columns of numbers, and the file has only {}",
                names()
            ));
        }
        if let Some(sensor) = SENSORS
            .into_iter()
            .find(|&sensor| !self.is_named[sensor as usize])
        {
            let axis = header.axes[sensor as usize]
                .iter()
                .position(Option::is_none)
                .unwrap_or(0);
            let what = match &options.sensor(sensor).columns {
                Some(chosen) => format!("there is no column `{}`", chosen[axis]),
                None => format!(
                    "no name says that it is the {}'s {}",
                    noun(sensor),
                    ["x", "y", "z"][axis]
                ),
            };
            return missing(what, Setting::Columns(sensor));
        }
        if let Some(chosen) = options
            .time_column
            .as_ref()
            .filter(|_| options.rate_hz.is_none())
            && header.times.is_empty()
            && !self.has_times
        {
            return missing(
                format!("there is no column `{chosen}`"),
                Setting::TimeColumn,
            );
        }
        match SENSORS
            .into_iter()
            .find(|&sensor| !self.has_sample[sensor as usize])
        {
            _ if self.rows == 0 => no_data("there are no rows below the header".into()),
            Some(sensor) => no_data(format!(
                "no row has all three of the {}'s cells",
                noun(sensor)
            )),
            None => Ok(()),
        }
    }

    fn decimal_mark(&self, separator: u8) -> Result<DecimalMark, Error> {
        let first_unclear = |mark: DecimalMark| {
            let firsts = self
                .marks
                .iter()
                .filter_map(|marks| marks.unclear[mark as usize].as_ref());
            firsts.min()
        };
        let (point, comma) = (
            first_unclear(DecimalMark::Point),
            first_unclear(DecimalMark::Comma),
        );
        let may_be_thousands = |marks: &Marks| marks.has_hundreds && marks.unclear != [None, None];
        let looks_decimal = self.proven == [false; 2] && !self.marks.iter().any(may_be_thousands);
        match (self.proven, point, comma) {
            ([false, true], ..) => Ok(DecimalMark::Comma),
            ([true, false], ..) | (_, None, None) => Ok(DecimalMark::Point),
            // A country that writes decimal commas does not put commas between cells.
            ([false, false], _, None) if separator == b',' || looks_decimal => {
                Ok(DecimalMark::Point)
            }
            (_, None, _) if separator != b',' && looks_decimal => Ok(DecimalMark::Comma),
            (_, _, Some((line, quoted))) | (_, Some((line, quoted)), _) => {
                let cause =
                    format!("{quoted} may have a decimal mark, or one that sets off thousands");
                let remedy = Remedy::Choose(Setting::DecimalMark);
                Err(Error::new(Problem::AmbiguousNumber, *line, cause, remedy))
            }
        }
    }

    fn settle_sensor(
        &self,
        sensor: Sensor,
        options: &Options,
        conventions: &mut Conventions,
    ) -> Result<(), Error> {
        let (header, chosen, quantity) =
            (&self.header, options.sensor(sensor), Quantity::from(sensor));
        let columns = header.axes[sensor as usize];
        let (name, decimal_mark) = (noun(sensor), conventions.decimal_mark);
        if chosen.columns.is_none() && !columns.contains(&None) {
            let text = format!(
                "The {name} is in {}.",
                header.list(columns.iter().flatten())
            );
            conventions
                .assumptions
                .push(Assumption::note(text, Some(Setting::Columns(sensor))));
        }
        if chosen.unit.is_some() {
            return Ok(());
        }

        let unclear = |cause| {
            let remedy = Remedy::Choose(Setting::Unit(sensor));
            Error::new(Problem::AmbiguousUnit, header.line, cause, remedy)
        };
        let expected = match sensor {
            Sensor::Accel => "gravity",
            Sensor::Mag => "the Earth's field",
        };
        let samples = &self.samples[sensor as usize].kept;
        let stated = |sample: &[Value; 3]| sample.iter().find_map(|value| value.column.unit);
        let typical_size = |unit: Option<Unit>| {
            let sizes = samples
                .iter()
                .filter(|sample| stated(sample) == unit)
                .map(|sample| {
                    let axes = sample.map(|value| value.number.settled(decimal_mark).roughly());
                    f64::sqrt(axes.iter().map(|axis| axis * axis).sum())
                });
            median(sizes.collect())
        };
        let mut note = |unit: Unit, why: &str| {
            let text = format!("The {name}'s values are in {}, {why}.", unit.symbol());
            conventions
                .assumptions
                .push(Assumption::note(text, Some(Setting::Unit(sensor))));
            conventions.units[sensor as usize] = unit;
        };
        for unit in quantity.units() {
            let Some(size) = typical_size(Some(unit)) else {
                continue;
            };
            // A thousand times too small would round to nothing. Too large is caught cell by cell.
            let (factor, exponent) = unit.scale();
            let base_size = size * factor as f64 * 10_f64.powi(exponent);
            match quantity.unit_for_size(size) {
                Some(likelier) if base_size < least_size(sensor) => {
                    return Err(unclear(format!(
                        "the header gives the {name}'s unit as {}, but the values are the size of {expected} in {}",
                        unit.symbol(),
                        likelier.symbol()
                    )));
                }
                _ => note(unit, "as the header says"),
            }
        }
        if let Some(size) = typical_size(None) {
            let unit = quantity.unit_for_size(size).ok_or_else(|| {
                unclear(format!(
                    "the header gives no unit for the {name}, and the values are not the size of {expected} in any"
                ))
            })?;
            note(
                unit,
                &format!("since that makes them the size of {expected}"),
            );
        }
        Ok(())
    }

    fn settle_time(&self, options: &Options, conventions: &mut Conventions) {
        let mut note = |text, setting| {
            conventions
                .assumptions
                .push(Assumption::note(text, Some(setting)))
        };
        if options.rate_hz.is_some() {
            return;
        }
        if !self.has_times {
            let text = "No column is known to hold times, so the rows are 20 ms apart.".into();
            let has_spare_columns = self.header.named_width > 6;
            return note(
                text,
                if has_spare_columns {
                    Setting::TimeColumn
                } else {
                    Setting::Rate
                },
            );
        }
        if self.header.has_series_times {
            note(
                "Each series has a time column of its own.".into(),
                Setting::TimeColumn,
            );
        } else if options.time_column.is_none() && !self.header.times.is_empty() {
            let which = if self.header.times.len() > 1 {
                "the first that is not empty of "
            } else {
                ""
            };
            note(
                format!(
                    "The time is in {which}{}.",
                    self.header.list(&self.header.times)
                ),
                Setting::TimeColumn,
            );
        }

        let decimal_mark = conventions.decimal_mark;
        let unitless = self
            .steps
            .kept
            .iter()
            .filter(|[time, _]| time.column.unit.is_none());
        let sizes = unitless.map(|step| {
            let [from, to] = step.map(|time| time.number.settled(decimal_mark).roughly());
            to - from
        });
        // A step back is a reset, unless the file has no other kind.
        let forward = median(sizes.clone().filter(|&size| size > 0.0).collect());
        let size = forward.or_else(|| median(sizes.map(f64::abs).collect()));
        if let Some(unit) = size.and_then(|size| Quantity::Time.unit_for_size(size)) {
            let text = format!(
                "Times are in {}, to judge by the step between rows.",
                unit.symbol()
            );
            note(text, Setting::TimeUnit);
            conventions.units[TIME] = unit;
        }
        let steps_us = self.steps.kept.iter().filter_map(|step| {
            let [from, to] = step.map(|time| conventions.convert(time, None));
            Some(to?.checked_sub(from?)? as f64).filter(|&step| step > 0.0)
        });
        conventions.step_us = median(steps_us.collect()).map_or(USUAL_STEP_US, |step| step as u64);
    }
}
