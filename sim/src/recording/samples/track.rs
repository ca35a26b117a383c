//! One sensor's readings, as they are read row by row.

use ringside_core::Vector;
use ringside_scenario::limits::MAX_DURATION_US;

use super::clock::Clock;
use super::pairing::skew_limit_us;
use super::{Reading, State, checks};
use crate::recording::error::{Notes, Tally};
use crate::recording::series::{Axis, Clocks, Plan};
use crate::recording::table::{Table, US_PER_DAY};
use crate::recording::{Axes, Error, Options, Remedy, SETTLE_US, Setting, expected, noun};

const LAST_US: u64 = MAX_DURATION_US - SETTLE_US;

pub struct Track {
    pub plan: Plan,
    pub readings: Vec<Reading>,
    clock: Clock,
    /// How long the file's clock takes to come round, if it is a time of day.
    period_us: Option<i64>,
    tiny_samples: Tally,
}

/// When a row's axes were sampled, as the file has it.
#[derive(Default)]
struct Span {
    first_us: Option<i64>,
    /// A sample is there once its last axis is, so this is its time.
    last_us: Option<i64>,
}

impl Track {
    pub fn new(plan: Plan) -> Self {
        Self {
            clock: Clock::new(plan.step_us),
            readings: Vec::with_capacity(plan.rows),
            plan,
            period_us: None,
            tiny_samples: Tally::default(),
        }
    }

    /// Reads the table's present row, unless the rows under its header are not samples.
    pub fn add_row(
        &mut self,
        table: &Table,
        header: usize,
        options: &Options,
    ) -> Result<Option<Reading>, Error> {
        let Some(columns) = &self.plan.sections[header] else {
            return Ok(None);
        };
        let line = table.line();
        table.check_row_width()?;
        let mut value = None;
        if let Some(axes) = columns.axes {
            let turn = options.axes(self.plan.sensor).unwrap_or(Axes::SAME);
            value = self
                .read_vector(table, axes)?
                .map(|vector| turn.apply(vector));
        }

        let row = self.readings.len();
        let mut span = Span::default();
        match (&columns.clocks, options.rate_hz) {
            (_, Some(rate)) => span.add(rate.time_us(row)),
            (Clocks::None, _) => span.add((row as i64).saturating_mul(self.plan.step_us as i64)),
            (Clocks::Shared(times) | Clocks::Own(times), _) => {
                for column in times {
                    let Some(time) = column.read(table)? else {
                        continue;
                    };
                    span.add(time.us);
                    self.period_us = time.period_us;
                    if matches!(columns.clocks, Clocks::Shared(_)) {
                        break;
                    }
                }
            }
        }
        if value.is_some() && span.last_us.is_none() {
            self.clock.add_timeless_row(line);
        }
        if value.is_some_and(|value| checks::is_tiny(self.plan.sensor, value)) {
            self.tiny_samples.add(line);
        }

        let reading = Reading {
            at_us: self
                .clock
                .place(span.last_us, self.period_us, line, &mut self.readings),
            vector: value.unwrap_or_default(),
            state: match value {
                None => State::Missing,
                Some(_) if span.length_us() > skew_limit_us() => State::Smeared,
                Some(_) => State::Whole,
            },
        };
        if reading.at_us > LAST_US {
            return Err(too_long(line, "by this row's time, the recording is"));
        }
        self.readings.push(reading);
        Ok(Some(reading))
    }

    pub fn finish(&mut self, notes: &mut Notes) -> Result<(), Error> {
        // The survey may have seen its samples only among stray numbers, which are passed over.
        if self
            .readings
            .iter()
            .all(|reading| reading.value().is_none())
        {
            let cause = format!(
                "no row of the table has all three of the {}'s cells",
                noun(self.plan.sensor)
            );
            let remedy = Remedy::Edit("delete the lines that are not part of the recording");
            return Err(Error::new(1, cause, remedy));
        }
        self.clock.finish(&mut self.readings, notes);
        let text = "A sample is hundreds of times too small, as if its unit had changed";
        notes.warn_lines(self.tiny_samples, text);
        self.check_length("the recording is")
    }

    pub const fn has_restarts(&self) -> bool {
        self.clock.has_restarts()
    }

    /// Spreading out the last rows, or moving to the other sensor's clock, can pass the limit too.
    fn check_length(&self, subject: &str) -> Result<(), Error> {
        match self.readings.last() {
            Some(last) if last.at_us > LAST_US => Err(too_long(1, subject).in_file(self.plan.file)),
            _ => Ok(()),
        }
    }

    /// The sample in mg or nT, on the file's axes.
    fn read_vector(&self, table: &Table, axes: [Axis; 3]) -> Result<Option<Vector>, Error> {
        let Some(numbers) = table.vector(axes.map(|axis| axis.column))? else {
            return Ok(None);
        };
        let largest = expected(self.plan.sensor).largest;
        let mut vector = [0; 3];
        for ((value, number), axis) in vector.iter_mut().zip(numbers).zip(axes) {
            let converted = number
                .settled(self.plan.decimal_mark)
                .in_base_units(axis.unit);
            let in_range = converted.filter(|own| (-largest..=largest).contains(own));
            *value = in_range.ok_or_else(|| self.out_of_range(table, axis))? as i32;
        }
        Ok(Some(vector))
    }

    fn out_of_range(&self, table: &Table, axis: Axis) -> Error {
        let sensor = self.plan.sensor;
        let cause = format!(
            "{}, read in {}, is past the {} that a packet can carry",
            table.quote(axis.column),
            axis.unit.symbol(),
            expected(sensor).largest_in_words
        );
        // After good rows, it is the cell that is wrong and not the unit.
        let has_good_rows = self
            .readings
            .iter()
            .any(|own| own.value().is_some_and(|value| value != [0; 3]));
        let remedy = match self.plan.some_unit_fits && !has_good_rows {
            true => Remedy::Choose(Setting::Unit(sensor)),
            false => Remedy::Edit("correct the cell, or empty it"),
        };
        Error::new(table.line(), cause, remedy)
    }
}

impl Span {
    fn add(&mut self, time_us: i64) {
        self.first_us = Some(time_us.min(self.first_us.unwrap_or(time_us)));
        self.last_us = self.last_us.max(Some(time_us));
    }

    fn length_us(&self) -> u64 {
        let ends = self.first_us.zip(self.last_us);
        ends.map_or(0, |(first, last)| last.abs_diff(first))
    }
}

/// Each track counts from its own first reading. This makes both count from the earlier of the two.
pub fn share_a_clock(accel: &mut Track, mag: &mut Track) -> Result<(), Error> {
    let origins = accel.clock.origin_us.zip(mag.clock.origin_us);
    let mut lag_us = origins.map_or(0, |(accel, mag)| mag.saturating_sub(accel));
    // Of two times of day, one can be just before midnight and the other just after it.
    if let Some(period) = accel.period_us.or(mag.period_us) {
        lag_us = lag_us.rem_euclid(period);
        if lag_us > period / 2 {
            lag_us -= period;
        }
    }
    let later = if lag_us > 0 { mag } else { accel };
    for reading in &mut later.readings {
        reading.at_us = reading.at_us.saturating_add(lag_us.unsigned_abs());
    }
    later.check_length("the two sensors' clocks are so far apart that the recording is")
}

fn too_long(line: usize, subject: &str) -> Error {
    let days = MAX_DURATION_US / US_PER_DAY as u64;
    let cause = format!("{subject} past the limit of {days} days");
    Error::new(line, cause, Remedy::Choose(Setting::Rate))
}
