//! The second walk through a file, which turns each row into a [`Sample`].

use ringside_core::{Sensor, Vector, mediator};

use super::clock::Clock;
use super::error::Tally;
use super::survey::Conventions;
use super::table::{Row, Table, Value};
use super::{
    Assumption, Axes, Error, Options, Problem, Recording, Remedy, SENSORS, SETTLE_US, Sample,
    Setting, plausibility,
};
use crate::limits::MAX_DURATION_US;

pub(super) struct Converter {
    conventions: Conventions,
    clock: Clock,
    samples: Vec<Sample>,
    incomplete: Tally,
    skewed: Tally,
    tiny: Tally,
    last_line: usize,
}

impl Converter {
    pub fn new(conventions: Conventions) -> Self {
        Self {
            clock: Clock::new(conventions.step_us),
            samples: Vec::with_capacity(conventions.rows),
            conventions,
            incomplete: Tally::default(),
            skewed: Tally::default(),
            tiny: Tally::default(),
            last_line: 0,
        }
    }

    pub fn add_row(&mut self, row: &Row, table: &Table, options: &Options) -> Result<(), Error> {
        let mut values = [None; 2];
        // A sample is there once its last axis is.
        let (mut earliest_us, mut taken_us) = (None, [None; 2]);
        for sensor in SENSORS {
            let own = sensor as usize;
            if let Some(sample) = row.samples[own] {
                let axes = options.sensor(sensor).axes.unwrap_or(Axes::SAME);
                values[own] = Some(axes.apply(self.vector(sample, sensor, table)?));
            }
            for &time in row.series_times[own].iter().flatten() {
                let time_us = self.time_us(time, table)?;
                earliest_us = Some(time_us.min(earliest_us.unwrap_or(time_us)));
                taken_us[own] = taken_us[own].max(Some(time_us));
            }
        }
        let file_us = match (options.rate_hz, row.time) {
            (Some(hz), _) => Some(self.samples.len() as i64 * 1_000_000 / i64::from(hz.get())),
            (None, Some(time)) => Some(self.time_us(time, table)?),
            (None, None) if table.layout.times.is_empty() => {
                Some((self.samples.len() as u64).saturating_mul(self.conventions.step_us) as i64)
            }
            (None, None) => taken_us.into_iter().flatten().min(),
        };
        let span_us = earliest_us.zip(taken_us[0].max(taken_us[1]));
        let skew_limit_us = mediator::Config::default().skew_limit_us.into();
        let sample = Sample {
            at_us: self.clock.place(file_us, row.line, &mut self.samples),
            values,
            mag_lag_us: (taken_us[0].zip(taken_us[1]))
                .map_or(0, |(accel, mag)| mag.saturating_sub(accel)),
            is_simultaneous: span_us.is_none_or(|(from, to)| to.abs_diff(from) <= skew_limit_us),
        };
        if values.contains(&None) {
            self.incomplete.add(row.line);
        } else if !sample.is_simultaneous {
            self.skewed.add(row.line);
        }
        let is_tiny = |sensor| {
            sample
                .value(sensor)
                .is_some_and(|value| plausibility::is_tiny(sensor, value))
        };
        if SENSORS.into_iter().any(is_tiny) {
            self.tiny.add(row.line);
        }
        self.samples.push(sample);
        self.last_line = row.line;
        check_duration(&sample, row.line).map(drop)
    }

    pub fn finish(&mut self, table: &Table, options: &Options) -> Result<Recording, Error> {
        let mut samples = std::mem::take(&mut self.samples);
        let mut assumptions = std::mem::take(&mut self.conventions.assumptions);
        assumptions.extend(self.clock.finish(&mut samples));
        assumptions.extend(table.assumptions());
        assumptions.extend(plausibility::assumptions(&samples, options));
        let warnings = [
            (self.tiny)
                .sentence("A sample is hundreds of times too small, as if its unit had changed"),
            (self.incomplete).sentence("A row with an empty sensor cell has no heading"),
            (self.skewed).sentence(
                "A row whose series are too far apart in time to be fused has no heading",
            ),
        ];
        assumptions.extend(
            warnings
                .into_iter()
                .flatten()
                .map(|text| Assumption::warning(text, None)),
        );
        let mut end_us = 0;
        for sample in &samples {
            end_us = end_us.max(check_duration(sample, self.last_line)?);
        }
        Ok(Recording {
            samples,
            assumptions,
            end_us,
        })
    }

    fn vector(&self, sample: [Value; 3], sensor: Sensor, table: &Table) -> Result<Vector, Error> {
        // What a packet can carry, which is more than the sensors can sense.
        let (most, in_words) = match sensor {
            Sensor::Accel => (32_767, "32 g"),
            Sensor::Mag => (8_388_607, "8 mT"),
        };
        let mut vector = [0; 3];
        for (axis, value) in vector.iter_mut().zip(sample) {
            let converted = self.conventions.convert(value, Some(sensor));
            *axis = converted
                .filter(|own| (-most..=most).contains(own))
                .ok_or_else(|| {
                    let unit = self.conventions.unit(value, Some(sensor)).symbol();
                    let cause = format!(
                        "{}, read in {unit}, is past the {in_words} that a packet can carry",
                        table.quote(value.column)
                    );
                    // After good rows, it is the cell that is wrong.
                    let remedy = match self
                        .samples
                        .iter()
                        .any(|sample| sample.value(sensor).is_some())
                    {
                        true => Remedy::Edit("correct the cell, or empty it"),
                        false => Remedy::Choose(Setting::Unit(sensor)),
                    };
                    Error::new(Problem::OutOfRange, table.records.line, cause, remedy)
                })? as i32;
        }
        Ok(vector)
    }

    fn time_us(&self, time: Value, table: &Table) -> Result<i64, Error> {
        self.conventions.convert(time, None).ok_or_else(|| {
            let cause = format!("{} is too large for a time", table.quote(time.column));
            let remedy = Remedy::Choose(Setting::TimeUnit);
            Error::new(Problem::OutOfRange, table.records.line, cause, remedy)
        })
    }
}

/// Returns the time of the row's later sample.
fn check_duration(sample: &Sample, line: usize) -> Result<u64, Error> {
    let end_us = sample
        .at_us
        .saturating_add(sample.mag_lag_us.unsigned_abs());
    if end_us <= MAX_DURATION_US - SETTLE_US {
        return Ok(end_us);
    }
    let days = MAX_DURATION_US / (24 * 3_600 * 1_000_000);
    let cause = format!("by this row's time, the recording is past the limit of {days} days");
    Err(Error::new(
        Problem::Limit,
        line,
        cause,
        Remedy::Choose(Setting::Rate),
    ))
}
