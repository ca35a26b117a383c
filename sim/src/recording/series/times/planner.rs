//! Choosing among a file's time columns, and settling how each is read.

use super::{Format, TimeColumn, TimeSeries};
use crate::recording::error::{Notes, excerpt, list};
use crate::recording::series::Columns;
use crate::recording::series::spread::median;
use crate::recording::series::survey::{PlacedTime, Section, Survey};
use crate::recording::table::{Cell, DateOrder, TimeName};
use crate::recording::{DecimalMark, Error, Options, Quantity, Remedy, Setting, Unit};

/// The time between rows where the file does not say: the node's own 50 Hz.
const USUAL_STEP_US: u64 = 20_000;

/// Where a series' times are, under one header.
pub enum Clocks {
    /// The rows are evenly spaced.
    None,
    /// The row's time is in the first of these that is not empty.
    Shared(Vec<TimeColumn>),
    /// The series has a time column to itself, or one for each axis.
    Own(Vec<TimeColumn>),
}

/// Chooses the clocks of one file.
pub struct Planner<'a> {
    survey: &'a Survey,
    mark: DecimalMark,
    options: &'a Options,
}

impl<'a> Planner<'a> {
    pub fn new(survey: &'a Survey, mark: DecimalMark, options: &'a Options) -> Result<Self, Error> {
        let is_found = survey.times.iter().any(|time| time.is_chosen);
        // Among several files, the column that the user named need not be in each.
        if let Some(chosen) = &options.time_column
            && !is_found
            && options.rate_hz.is_none()
            && survey.name_among_several.is_none()
        {
            let names = survey.column_names();
            let cause = format!(
                "there is no column `{}` among {}",
                excerpt(chosen),
                list(names.iter().map(String::as_str))
            );
            let line = survey
                .main_section()
                .map_or(1, |section| section.header.line);
            let remedy = match survey
                .times
                .iter()
                .any(|time| time.merit().is_some() && !time.is_stamp)
            {
                true => Remedy::Choose(Setting::TimeColumn),
                false => Remedy::Edit("leave out the time column, or name one of these"),
            };
            return Err(Error::new(line, cause, remedy));
        }
        Ok(Self {
            survey,
            mark,
            options,
        })
    }

    /// `axes` are the columns of the series, and `taken` are those of both sensors.
    pub fn clocks(
        &self,
        section: &Section,
        axes: Option<[usize; 3]>,
        taken: &[usize],
    ) -> Result<Clocks, Error> {
        let series = |placed: &PlacedTime| &self.survey.times[placed.index];
        let (reused, free): (Vec<&PlacedTime>, Vec<&PlacedTime>) = section
            .times
            .iter()
            .partition(|placed| taken.contains(&placed.cell.column));
        if let Some(time) = reused.into_iter().map(series).find(|time| time.is_chosen) {
            let cause = format!("column `{}` would be used twice", time.name);
            let remedy = Remedy::Edit("leave out the time column, or name another");
            return Err(Error::new(time.line, cause, remedy));
        }
        let best = free
            .iter()
            .filter_map(|placed| series(placed).merit())
            .max();
        // A column that should hold the time, but has only words, must not pass in silence.
        let is_due = |time: &&TimeSeries| {
            let is_surely_a_time = best.is_none() || time.stated_unit.is_some();
            time.is_chosen || time.fit == Some(TimeName::Exact) && is_surely_a_time
        };
        let mut due = free.iter().map(|placed| series(placed)).filter(is_due);
        if let Some(error) =
            due.find_map(|time| time.first_text.clone().filter(|_| time.merit().is_none()))
        {
            return Err(error);
        }
        if best.is_none() {
            return Ok(Clocks::None);
        }
        let columns: Vec<TimeColumn> =
            (free.iter().filter(|placed| series(placed).merit() == best))
                .map(|placed| TimeColumn {
                    cell: placed.cell,
                    format: self.format(series(placed)),
                    series: placed.index,
                })
                .collect();

        let all_axes = [section.header.triples.as_flattened(), taken].concat();
        if let Some(own) = axes.and_then(|axes| own_clocks(&columns, axes, &all_axes)) {
            return Ok(Clocks::Own(own));
        }
        // A column that gives its unit is surer than one that does not.
        let (with_unit, without): (Vec<TimeColumn>, Vec<TimeColumn>) = (columns.into_iter())
            .partition(|column| self.survey.times[column.series].stated_unit.is_some());
        Ok(Clocks::Shared([with_unit, without].concat()))
    }

    /// Notes how the times are read. Returns the usual time between rows.
    pub fn finish(&self, sections: &[Option<Columns>], notes: &mut Notes) -> u64 {
        let mut used: Vec<TimeColumn> = Vec::new();
        let mut has_own_clocks = false;
        for section in sections.iter().flatten() {
            let (Clocks::Shared(columns) | Clocks::Own(columns)) = &section.clocks else {
                continue;
            };
            has_own_clocks |= matches!(section.clocks, Clocks::Own(_));
            for column in columns {
                if used.iter().all(|known| known.series != column.series) {
                    used.push(*column);
                }
            }
        }
        let series = |column: &TimeColumn| &self.survey.times[column.series];
        let names = list(used.iter().map(|column| series(column).name.as_str()));
        let setting = Some(Setting::TimeColumn);
        match &used[..] {
            _ if self.options.rate_hz.is_some() => {}
            [] => notes.note(
                "No column is known to hold times, so the rows are 20 ms apart.",
                Some(Setting::Rate),
            ),
            [only] if series(only).is_chosen => {}
            [only] if series(only).is_stamp => {
                notes.note(
                    "The times are those that the serial monitor put before each line.",
                    Some(Setting::Rate),
                );
            }
            _ if has_own_clocks => notes.note("Each series has a time column of its own.", setting),
            [_] => notes.note(format!("The time is in {names}."), setting),
            _ => notes.note(
                format!("The time is in the first that is not empty of {names}."),
                setting,
            ),
        }
        // The first is the one that is read, wherever it has a time.
        if let Some(first) = used.first() {
            self.note_format(series(first), first.format, notes);
        }

        let steps_us = used.iter().map(|column| {
            let steps = series(column).steps.kept.iter().filter_map(|step| {
                let [from, to] = step.map(|cell| column.format.time(cell));
                Some(to?.us.checked_sub(from?.us)? as f64).filter(|&step| step > 0.0)
            });
            median(steps.collect())
        });
        steps_us
            .flatten()
            .next()
            .map_or(USUAL_STEP_US, |step| step as u64)
    }

    fn note_format(&self, time: &TimeSeries, format: Format, notes: &mut Notes) {
        match format {
            Format::Number(unit, _)
                if self.options.time_unit.or(time.stated_unit).is_none()
                    && !time.steps.kept.is_empty() =>
            {
                let text = format!(
                    "Times are in {}, to judge by their size and their step.",
                    unit.symbol()
                );
                notes.note(text, Some(Setting::TimeUnit));
            }
            Format::Number(..) => {}
            Format::Moment(order) => {
                let (Some(date), [Some(day_first), Some(month_first)]) =
                    (&time.first_unclear_date, time.days_moved)
                else {
                    return;
                };
                let unclear =
                    format!("It is ambiguous whether the day or the month comes first in `{date}`");
                if day_first == month_first {
                    return notes.note(
                        format!("{unclear}. The rows are as far apart either way."),
                        None,
                    );
                }
                let first = if order == DateOrder::DayFirst {
                    "day"
                } else {
                    "month"
                };
                let text = format!(
                    "{unclear}. The {first} was taken first, since that makes the recording shorter."
                );
                notes.warn(text, None);
            }
        }
    }

    fn format(&self, time: &TimeSeries) -> Format {
        if time.holds_moments() {
            let [day_first, month_first] = time.days_moved.map(|moved| moved.unwrap_or(i64::MAX));
            return Format::Moment(match day_first <= month_first {
                true => DateOrder::DayFirst,
                false => DateOrder::MonthFirst,
            });
        }
        let unit = (self.options.time_unit.or(time.stated_unit)).or_else(|| self.guess_unit(time));
        Format::Number(unit.unwrap_or(Quantity::Time.default_unit()), self.mark)
    }

    fn guess_unit(&self, time: &TimeSeries) -> Option<Unit> {
        let steps = time.number_steps(self.mark);
        // A step back is a reset, unless the file has no other kind.
        let forward = median(steps.iter().copied().filter(|&step| step > 0.0).collect());
        let step = forward.or_else(|| median(steps.iter().map(|step| step.abs()).collect()))?;
        let Cell::Number(last) = time.last else {
            return None;
        };
        let last = last.settled(self.mark).roughly();
        // A spreadsheet keeps a date as a count of days since 1900. These are 2008 to 2039.
        if (39_448.0..51_136.0).contains(&last) && step < 0.0009 {
            return Quantity::Time.unit("d");
        }
        // Many phones and computers count from 1970, and then the count's own size gives its unit.
        let since_1970 = Quantity::Time.units().find(|unit| {
            let in_seconds = |value: f64| value * unit.size() / 1e6;
            let is_from_2008_to_2039 = (1.2e9..2.2e9).contains(&in_seconds(last));
            is_from_2008_to_2039 && in_seconds(1.0) <= 1.0 && in_seconds(step) <= 120.0
        });
        since_1970.or_else(|| Quantity::Time.unit_for_size(step))
    }
}

/// Where time columns stand between the series, each axis has the nearest one for its own.
fn own_clocks(
    times: &[TimeColumn],
    axes: [usize; 3],
    all_axes: &[usize],
) -> Option<Vec<TimeColumn>> {
    let first_axis = *all_axes.iter().min()?;
    let last_axis = *all_axes.iter().max()?;
    let is_between = |time: &TimeColumn| (first_axis..last_axis).contains(&time.cell.column);
    if times.len() < 2 || !times.iter().any(is_between) {
        return None;
    }
    // A time is on the left of its series, unless the columns were reversed.
    let is_on_the_left = times[0].cell.column < first_axis;
    let mut own = Vec::new();
    for axis in axes {
        let nearest = match is_on_the_left {
            true => times.iter().rfind(|time| time.cell.column < axis),
            false => times.iter().find(|time| time.cell.column > axis),
        };
        own.push(*nearest?);
    }
    own.dedup();
    Some(own)
}
