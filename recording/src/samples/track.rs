//! One sensor's readings, as they are read row by row.

use ringside_core::Vector;
use ringside_scenario::limits::MAX_DURATION_US;

use super::axes::length;
use super::clock::Clock;
use super::pairing::skew_limit_us;
use crate::error::{Notes, Tally};
use crate::recording::{Reading, SETTLE_US, State};
use crate::sensor::{expected, noun};
use crate::series::{Axis, Plan};
use crate::table::{Table, US_PER_DAY};
use crate::{Error, Options, Remedy, Setting};

pub const LAST_US: u64 = MAX_DURATION_US - SETTLE_US;

pub struct Track {
    pub plan: Plan,
    pub readings: Vec<Reading>,
    clock: Clock,
    /// How long the file's clock takes to come round, if it is a time of day.
    period_us: Option<i64>,
    tiny_samples: Tally,
}

impl Track {
    pub fn new(plan: Plan) -> Self {
        Self {
            clock: Clock::default(),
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
        let (line, step_us) = (table.line(), self.plan.step_us);
        table.check_row_width()?;
        let value = match columns.axes {
            Some(axes) => self.read_vector(table, axes)?,
            None => None,
        };

        // A sample is there once its last axis is, so that is its time.
        let mut first_us = i64::MAX;
        let mut last_us = None;
        for column in &columns.clocks.columns {
            if (columns.clocks.are_own || last_us.is_none())
                && let Some(time_us) = column.read(table)?
            {
                first_us = first_us.min(time_us);
                last_us = last_us.max(Some(time_us));
                self.period_us = column.period_us;
            }
        }
        let is_smeared = last_us.is_some_and(|last| last.abs_diff(first_us) > skew_limit_us());
        if columns.clocks.columns.is_empty() {
            let row = self.readings.len();
            let at_usual_rate = (row as i64).saturating_mul(step_us as i64);
            last_us = Some(
                options
                    .rate_hz
                    .map_or(at_usual_rate, |rate| rate.time_us(row)),
            );
        }
        if value.is_some() && last_us.is_none() {
            self.clock.ties.add(line);
        }
        let least_size = expected(self.plan.sensor).least_size();
        if value.is_some_and(|value| value != [0; 3] && length(value) < least_size) {
            self.tiny_samples.add(line);
        }

        let reading = Reading {
            at_us: self
                .clock
                .place(last_us, self.period_us, step_us, line, &mut self.readings),
            vector: value.unwrap_or_default(),
            state: match value {
                None => State::Missing,
                Some(_) if is_smeared => State::Smeared,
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
        self.clock
            .finish(self.plan.step_us, &mut self.readings, notes);
        let text = "A sample is hundreds of times too small, as if its unit had changed";
        notes.warn_lines(self.tiny_samples, text);
        Ok(())
    }

    /// The sample in mg or nT, on our axes.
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
        Ok(Some(self.plan.axes.apply(vector)))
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

/// Each track counts from its own first reading. This makes both count from the earlier of the two.
pub fn share_a_clock(accel: &mut Track, mag: &mut Track) {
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
}

pub fn too_long(line: usize, subject: &str) -> Error {
    let days = MAX_DURATION_US / US_PER_DAY as u64;
    let cause = format!("{subject} past the limit of {days} days");
    Error::new(line, cause, Remedy::Choose(Setting::Rate))
}
