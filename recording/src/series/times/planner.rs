//! Choosing among a file's time columns, and settling how each is read.

use super::rivals::{self, USUAL_STEP_US};
use super::timing::Timing;
use super::{Role, TimeCell, TimeColumn, TimeSeries};
use crate::error::{Notes, list};
use crate::series::survey::{Section, Survey};
use crate::table::TimeName;
use crate::{DecimalMark, Error, Options, Remedy, Setting};

/// Where a series' times are, under one header.
pub struct Clocks {
    /// With none, the rows are evenly spaced.
    pub columns: Vec<TimeColumn>,
    /// Whether the series has a time column to itself, or one for each axis. If not, the row's
    /// time is in the first of the columns that is not empty.
    pub are_own: bool,
}

/// Chooses the clocks of one file.
pub struct Planner<'a> {
    survey: &'a Survey,
    mark: DecimalMark,
    options: &'a Options,
}

impl<'a> Planner<'a> {
    pub fn new(survey: &'a Survey, mark: DecimalMark, options: &'a Options) -> Result<Self, Error> {
        let is_found = survey.times.iter().any(|time| time.role == Role::Chosen);
        // Among several files, the column that the user named need not be in each.
        if let Some(chosen) = &options.time_column
            && !is_found
            && options.rate_hz.is_none()
            && survey.name_among_several.is_none()
        {
            return Err(survey.no_such_column(chosen, Setting::TimeColumn));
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
        let series = |cell: &TimeCell| &self.survey.times[cell.series];
        let is_taken = |cell: &&TimeCell| taken.contains(&cell.column);
        let mut reused = section.times.iter().filter(is_taken).map(series);
        if let Some(time) = reused.find(|time| time.role == Role::Chosen) {
            let cause = format!("column `{}` would be used twice", time.name);
            return Err(Error::new(
                time.line,
                cause,
                Remedy::Choose(Setting::TimeColumn),
            ));
        }
        let free = section.times.iter().filter(|cell| !is_taken(cell));
        let best = free.clone().filter_map(|own| series(own).merit()).max();
        // A column that should hold the time, but has only words, must not pass in silence.
        let is_due = |time: &&TimeSeries| {
            let is_surely_a_time = best.is_none() || time.stated_unit.is_some();
            time.role == Role::Chosen || time.fit == Some(TimeName::Exact) && is_surely_a_time
        };
        let mut due = free.clone().map(series).filter(is_due);
        if let Some(error) =
            due.find_map(|time| time.first_text.clone().filter(|_| time.merit().is_none()))
        {
            return Err(error);
        }
        let columns: Vec<TimeColumn> = free
            .filter(|cell| best.is_some() && series(cell).merit() == best)
            .map(|&cell| TimeColumn {
                cell,
                format: self.timing(cell.series).format,
                period_us: self.timing(cell.series).period_us(),
            })
            .collect();

        let all_axes = [section.header.triples.as_flattened(), taken].concat();
        let own = axes.and_then(|axes| own_clocks(&columns, axes, &all_axes));
        // A column that gives its unit is surer than one that does not.
        let (with_unit, without): (Vec<TimeColumn>, Vec<TimeColumn>) = (columns.into_iter())
            .partition(|column| self.survey.times[column.cell.series].stated_unit.is_some());
        Ok(Clocks {
            are_own: own.is_some(),
            columns: own.unwrap_or([with_unit, without].concat()),
        })
    }

    /// Notes how the times are read. Returns the usual time between rows.
    ///
    /// `taken` has the columns of both sensors, under each header.
    pub fn finish(&self, clocks: &[&Clocks], taken: &[Vec<usize>], notes: &mut Notes) -> u64 {
        let mut used: Vec<usize> = Vec::new();
        for column in clocks.iter().flat_map(|clocks| &clocks.columns) {
            if !used.contains(&column.cell.series) {
                used.push(column.cell.series);
            }
        }
        let sections = self.survey.sections.iter().zip(taken);
        let mut others = Vec::new();
        for (section, taken) in sections.filter(|(_, taken)| !taken.is_empty()) {
            let free = (section.times.iter()).filter(|own| !taken.contains(&own.column));
            others.extend(free.map(|cell| self.timing(cell.series)));
        }

        let stated_rate = self.survey.stated_rate;
        // The first is the one that is read, wherever it has a time.
        let Some(first) = used.first().map(|&index| self.timing(index)) else {
            if self.options.rate_hz.is_none() && self.survey.rows > 1 {
                rivals::note_no_clock(&others, stated_rate, notes);
            }
            return USUAL_STEP_US;
        };
        let names = Vec::from_iter(used.iter().map(|&own| &self.survey.times[own].name));
        let setting = Some(Setting::TimeColumn);
        if clocks.iter().any(|clocks| clocks.are_own) {
            notes.note("Each series has a time column of its own.", setting);
            // Those may well disagree.
            others.clear();
        } else if first.time.role != Role::Chosen {
            notes.note(format!("The time is in {}.", list(&names)), setting);
        }
        rivals::note_clock(first, &others, stated_rate, notes);
        let mut steps_us = used.iter().filter_map(|&own| self.timing(own).step_us());
        steps_us.next().map_or(USUAL_STEP_US, |step| step as u64)
    }

    fn timing(&self, index: usize) -> Timing<'a> {
        Timing::likeliest(&self.survey.times[index], self.mark, self.options)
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
