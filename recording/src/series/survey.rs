//! The first walk through a file, which learns what no single row can show.

use std::rc::Rc;

use ringside_core::Sensor;
use ringside_scenario::limits::MAX_RECORDING_ROWS;

use super::claim::{Claim, Qualifiers};
use super::decimal::{self, Marks};
use super::spread::Spread;
use super::times::{Role, TimeCell, TimeSeries};
use crate::error::{excerpt, list};
use crate::sensor::SENSORS;
use crate::table::{Cell, Dialect, Header, Label, Number, STAMP, Table};
use crate::{DecimalMark, Error, Options, Rate, Remedy, Setting, Unit};

/// The most series, and the most time columns, that are followed in one file.
const MAX_SERIES: usize = 256;
/// A wider table with no names has too many ways to be read for a guess to be worth making.
const MAX_WIDTH_TO_GUESS: usize = 13;
/// What a packet can carry of acceleration, in mg.
const LARGEST_SAMPLE: f64 = 32_767.0;

#[derive(Default)]
pub struct Survey {
    pub name: String,
    /// The file's name, if the recording has other files too.
    pub name_among_several: Option<String>,
    pub file_claim: Claim,
    pub dialect: Dialect,
    /// One for each header that has rows.
    pub sections: Vec<Section>,
    pub series: Vec<Series>,
    pub times: Vec<TimeSeries>,
    pub rows: usize,
    /// The line of a header that names axes but has no rows below it.
    pub empty_header_line: Option<usize>,
    /// See [`Table::stated_rate`].
    pub stated_rate: Option<(Rate, usize)>,
}

/// The rows under one header.
pub struct Section {
    pub header: Rc<Header>,
    rows: usize,
    /// The index and the columns of each of [`Survey::series`] that is under this header.
    series: Vec<(usize, [usize; 3])>,
    pub times: Vec<TimeCell>,
    /// For each column, whether it has been seen to hold a number that could be a sample.
    pub has_numbers: Vec<bool>,
}

/// Three columns that go together, under every header that has them.
#[derive(Default)]
pub struct Series {
    pub names: [String; 3],
    /// The line of its first header.
    pub line: usize,
    pub claim: Claim,
    pub qualifiers: Qualifiers,
    /// By sensor and axis: the unit that the header gives, if the series is that sensor.
    pub stated_units: [[Option<Unit>; 3]; 2],
    /// By sensor: whether the user chose these columns for it.
    pub is_chosen: [bool; 2],
    /// Whether any row has all three numbers.
    pub has_sample: bool,
    /// Some of the rows, leaving out those that are all zero.
    pub vectors: Spread<[Number; 3]>,
    pub largest: f64,
    /// The first cell that is neither a number nor empty.
    pub first_bad_cell: Option<Error>,
    marks: Marks,
}

impl Survey {
    pub fn new(name: &str, is_among_several: bool, dialect: Dialect) -> Self {
        Self {
            name: name.into(),
            name_among_several: is_among_several.then(|| name.into()),
            file_claim: Claim::of_file(name),
            dialect,
            ..Self::default()
        }
    }

    /// Takes the table's present row, which is under the header with this index.
    pub fn add_row(
        &mut self,
        table: &Table,
        header: usize,
        options: &Options,
    ) -> Result<(), Error> {
        if header == self.sections.len() {
            self.add_section(table, options);
        }
        self.rows += 1;
        if self.rows > MAX_RECORDING_ROWS {
            let cause = format!("the recording is past the limit of {MAX_RECORDING_ROWS} rows");
            return Err(Error::new(
                table.line(),
                cause,
                Remedy::Edit("split the file"),
            ));
        }
        let section = &mut self.sections[header];
        if section.header.names_axes {
            table.check_row_width()?;
        }
        // Most columns are never used, so they are looked at only now and then.
        if section.rows < 32 || section.rows.is_multiple_of(64) {
            for (column, has_numbers) in section.has_numbers.iter_mut().enumerate() {
                if let Cell::Number(number) = table.cell(column) {
                    *has_numbers |= number.roughly().abs() <= LARGEST_SAMPLE;
                }
            }
        }
        section.rows += 1;
        for &(index, columns) in &section.series {
            self.series[index].add_row(table, columns);
        }
        for &cell in &section.times {
            self.times[cell.series].add_row(table, cell);
        }
        Ok(())
    }

    pub fn finish(&mut self, table: &Table) {
        let last_header = table.header().filter(|header| header.names_axes);
        let is_empty = !self.has_named_axes();
        self.empty_header_line = last_header.filter(|_| is_empty).map(|header| header.line);
        self.stated_rate = table.stated_rate;
    }

    /// Whether there are rows under a header that names axes.
    pub fn has_named_axes(&self) -> bool {
        self.sections
            .iter()
            .any(|section| section.header.names_axes)
    }

    /// The section that best stands for the file: the widest that names axes, or else the longest.
    pub fn main_section(&self) -> Option<&Section> {
        self.sections
            .iter()
            .rev()
            .max_by_key(|section| match section.header.names_axes {
                true => (true, section.header.named_width),
                false => (false, section.rows),
            })
    }

    /// Numbers with no header are samples only if they are the bulk of the file.
    pub fn may_hold_samples(&self, section: &Section) -> bool {
        !section.header.is_nameless()
            || self
                .main_section()
                .is_some_and(|main| std::ptr::eq(main, section))
    }

    /// The names that a user can choose from, as [`Options`] takes them.
    pub fn column_names(&self) -> Vec<String> {
        let Some(Section { header, .. }) = self.main_section() else {
            return Vec::new();
        };
        let names = header.names[..header.named_width].iter();
        names.map(|name| self.qualified(name)).collect()
    }

    /// A column's name, after its file's name if there are several files.
    pub fn qualified(&self, column: &str) -> String {
        match &self.name_among_several {
            Some(file) => format!("{file}:{column}"),
            None => column.into(),
        }
    }

    /// The column that the user means, under this header.
    pub fn find(&self, header: &Header, chosen: &str) -> Option<usize> {
        let in_this_file = || chosen.strip_prefix(&self.name)?.strip_prefix(':');
        header.find(chosen).or_else(|| header.find(in_this_file()?))
    }

    /// The error for a column that the user named with `setting`.
    pub fn no_such_column(&self, chosen: &str, setting: Setting) -> Error {
        let names = list(&self.column_names());
        let cause = format!("there is no column `{}` among {names}", excerpt(chosen));
        let line = self.main_section().map_or(1, |main| main.header.line);
        Error::new(line, cause, Remedy::Choose(setting))
    }

    pub fn decimal_mark(&self, options: &Options) -> Result<DecimalMark, Error> {
        if let Some(mark) = options.decimal_mark {
            return Ok(mark);
        }
        let is_likely = |series: &&Series| {
            matches!(series.claim, Claim::Sensor(..) | Claim::Plain)
                || series.is_chosen.contains(&true)
        };
        let any_is_likely = self.series.iter().any(|series| is_likely(&series));
        let series = self
            .series
            .iter()
            .filter(|series| is_likely(series) || !any_is_likely);
        let times = self.times.iter().filter(|time| time.role != Role::Spare);
        let marks: Vec<&Marks> = series
            .map(|series| &series.marks)
            .chain(times.map(|time| &time.marks))
            .collect();
        decimal::decide(&marks, self.dialect)
    }

    /// The table is at the first row under a new header.
    fn add_section(&mut self, table: &Table, options: &Options) {
        let header = table.headers[self.sections.len()].clone();
        let mut section = Section {
            has_numbers: vec![false; header.named_width],
            header: header.clone(),
            rows: 0,
            series: Vec::new(),
            times: Vec::new(),
        };
        for sensor in SENSORS {
            let chosen = options.sensor(sensor).columns.as_ref();
            let found = chosen.map(|names| names.each_ref().map(|name| self.find(&header, name)));
            if let Some([Some(x), Some(y), Some(z)]) = found {
                self.place_series(&mut section, [x, y, z], Some(sensor));
            }
        }
        for &columns in &header.triples {
            self.place_series(&mut section, columns, None);
        }
        let width = header.named_width;
        if !header.names_axes && width <= MAX_WIDTH_TO_GUESS {
            // Threes, either from the first column or after a column of times.
            let starts = (0..width.saturating_sub(2))
                .filter(|x| x % 3 == 0 || x % 3 == 1 && !width.is_multiple_of(3));
            for x in starts {
                self.place_series(&mut section, [x, x + 1, x + 2], None);
            }
        }
        if options.rate_hz.is_none() {
            self.place_times(&mut section, table, options);
        }
        self.sections.push(section);
    }

    fn place_series(
        &mut self,
        section: &mut Section,
        columns: [usize; 3],
        chosen_for: Option<Sensor>,
    ) {
        let new = Series::new(&section.header, columns, &self.name);
        if new.claim == Claim::Other && chosen_for.is_none() {
            return;
        }
        let Some(index) = find_or_add(&mut self.series, new, Series::is_same_as) else {
            return;
        };
        if let Some(sensor) = chosen_for {
            self.series[index].is_chosen[sensor as usize] = true;
        }
        if section.columns_of(index).is_none() {
            section.series.push((index, columns));
        }
    }

    fn place_times(&mut self, section: &mut Section, table: &Table, options: &Options) {
        let header = &*section.header;
        let moment = |column: usize| match table.cell(column) {
            Cell::Moment(moment) => Some(moment),
            _ => None,
        };
        let is_date_alone =
            |&column: &usize| moment(column).is_some_and(|own| own.time_us.is_none());
        let date_column = (0..header.width()).find(is_date_alone);
        let chosen = options
            .time_column
            .as_ref()
            .and_then(|name| self.find(header, name));
        let looks_like_time = |column: usize| {
            header.labels.get(column).and_then(Label::time).is_some()
                || moment(column).is_some()
                || column == 0 && !header.names_axes
        };
        // With no name to go by, any column that is not an axis may turn out to be a clock.
        let has_named_time = header.labels.iter().any(|label| label.time().is_some());
        let axes = header.triples.as_flattened();
        for column in (0..header.width()).chain([STAMP]) {
            let role = match column {
                _ if chosen == Some(column) => Role::Chosen,
                _ if is_date_alone(&column) => continue,
                _ if looks_like_time(column) => Role::Likely,
                ..MAX_WIDTH_TO_GUESS if !has_named_time && !axes.contains(&column) => Role::Spare,
                _ => continue,
            };
            let new = TimeSeries::new(header, column, role);
            if let Some(series) = find_or_add(&mut self.times, new, TimeSeries::is_same_as) {
                section.times.push(TimeCell {
                    series,
                    column,
                    date_column,
                });
            }
        }
    }
}

/// The index of `new` among those that are followed. It is `None` if there is no room for it.
fn find_or_add<T>(all: &mut Vec<T>, new: T, is_same: fn(&T, &T) -> bool) -> Option<usize> {
    let known = all.iter().position(|known| is_same(known, &new));
    if known.is_some() || all.len() == MAX_SERIES {
        return known;
    }
    all.push(new);
    Some(all.len() - 1)
}

impl Section {
    /// Where the series with this index is, if it is under this header.
    pub fn columns_of(&self, series: usize) -> Option<[usize; 3]> {
        let placed = self.series.iter().find(|&&(index, _)| index == series);
        placed.map(|&(_, columns)| columns)
    }

    /// Whether its header has every name that `earlier` has.
    pub fn extends(&self, earlier: &Self) -> bool {
        let mut names = earlier.header.names[..earlier.header.named_width].iter();
        !earlier.header.is_nameless() && names.all(|name| self.header.names.contains(name))
    }
}

impl Series {
    fn new(header: &Header, columns: [usize; 3], file_name: &str) -> Self {
        let labels = columns.map(|column| &header.labels[column]);
        Self {
            names: columns.map(|column| header.names[column].clone()),
            line: header.line,
            claim: Claim::of_columns(labels),
            qualifiers: Qualifiers::new(labels[0], header, file_name),
            stated_units: SENSORS
                .map(|sensor| columns.map(|column| header.unit(column, sensor.into()))),
            ..Self::default()
        }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        let mut names = self.names.iter().zip(&other.names);
        names.all(|(own, other)| own.eq_ignore_ascii_case(other))
            && self.stated_units == other.stated_units
    }

    fn add_row(&mut self, table: &Table, columns: [usize; 3]) {
        let numbers = match table.vector(columns) {
            Ok(Some(numbers)) => numbers,
            Ok(None) => return,
            Err(error) => {
                self.first_bad_cell.get_or_insert(error);
                return;
            }
        };
        self.has_sample = true;
        for (number, column) in numbers.into_iter().zip(columns) {
            self.marks.add(number, table, column);
            self.largest = self.largest.max(number.roughly().abs());
        }
        if numbers.iter().any(|number| number.roughly() != 0.0) {
            self.vectors.add(numbers);
        }
    }
}
