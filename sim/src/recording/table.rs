//! Telling the data rows from the headers, titles and comments around them.

use std::borrow::Cow;

use ringside_core::Sensor;

use super::error::{Tally, excerpt};
use super::layout::{Column, Layout, numbered};
use super::number::{Cell, Number};
use super::records::Records;
use super::{Assumption, Error, Options, Problem, Remedy, SENSORS, Setting};

/// Three axes of two sensors.
const FEWEST_COLUMNS: usize = 6;
/// No title is longer. Trying every line of a large text as a header would take minutes.
const MOST_TITLE_LINES: usize = 1_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    pub number: Number,
    pub column: Column,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Row {
    pub line: usize,
    /// By sensor. One empty cell leaves the whole sample out.
    pub samples: [Option<[Value; 3]>; 2],
    pub time: Option<Value>,
    /// By sensor and axis, where each series has times of its own.
    pub series_times: [[Option<Value>; 3]; 2],
}

#[expect(clippy::large_enum_variant, reason = "nearly every one is a row")]
pub(super) enum Found {
    Row(Row),
    /// [`Table::layout`] has changed.
    Header,
    Nothing,
    End,
}

pub(super) struct Table {
    pub records: Records,
    pub layout: Layout,
    /// The header as it was written, to know it again cheaply.
    header: Vec<String>,
    is_just_below_header: bool,
    /// Words among the data. They are an error, unless a header follows to show that they were a title.
    stray_text: Option<Error>,
    /// The lines with no number since the last one that had one.
    wordy_lines: usize,
    skipped: Tally,
    later_headers: Tally,
    short_rows: Tally,
    has_windows_1252: bool,
}

impl Table {
    pub fn new(separator: u8) -> Self {
        Self {
            records: Records::new(separator),
            layout: Layout::default(),
            header: Vec::new(),
            is_just_below_header: false,
            stray_text: None,
            wordy_lines: 0,
            skipped: Tally::default(),
            later_headers: Tally::default(),
            short_rows: Tally::default(),
            has_windows_1252: false,
        }
    }

    /// Reads one record.
    pub fn advance(&mut self, text: &[u8], options: &Options) -> Result<Found, Error> {
        let is_lost = self.stray_text.is_some() || !self.layout.has_sensors();
        if is_lost && self.wordy_lines > MOST_TITLE_LINES || !self.records.advance(text)? {
            return self.stray_text.take().map_or(Ok(Found::End), Err);
        }
        if self.records.cells().all(|cell| cell.is_empty()) {
            return Ok(Found::Nothing);
        }
        let line = self.records.line;

        let row = self.read_row();
        let has_values = matches!(&row, Ok(row) if row.time.is_some() || row.samples.iter().any(Option::is_some));
        let is_wordy = !has_values && self.records.count_numbers() == 0;
        self.wordy_lines = if is_wordy { self.wordy_lines + 1 } else { 0 };
        if is_wordy && self.read_header(options) {
            return Ok(Found::Header);
        }
        if !self.layout.has_sensors() {
            return self.read_before_sensors(row, options);
        }
        match row {
            Ok(row) if has_values || !self.is_remark() => {
                self.check_header()?;
                if self.records.width() < self.layout.named_width {
                    self.short_rows.add(line);
                }
                return Ok(Found::Row(row));
            }
            // Whatever a comment holds, it is no row.
            _ if self.is_remark() => {}
            Err(error) if self.records.count_numbers() >= FEWEST_COLUMNS / 2 => {
                self.check_header()?;
                return Err(error);
            }
            _ => self.stray_text = self.stray_text.take().or(row.err()),
        }
        self.skipped.add(line);
        Ok(Found::Nothing)
    }

    /// A cell of the present row, for a message.
    pub fn quote(&self, column: Column) -> String {
        let text = excerpt(&self.records.cell(column.index));
        format!("`{text}` in column `{}`", self.layout.names[column.index])
    }

    pub fn assumptions(&self) -> impl Iterator<Item = Assumption> {
        let legacy = "The header is not UTF-8, so it was read as Windows-1252.";
        let notes = [
            self.has_windows_1252.then(|| legacy.into()),
            (self.skipped).sentence("Text that is neither a header nor data was passed over"),
            (self.later_headers).sentence("A new header names the columns of the rows below it"),
        ];
        let short = "A row with fewer cells than its header was taken to lack its last ones";
        let notes = notes
            .into_iter()
            .flatten()
            .map(|text| Assumption::note(text, None));
        notes.chain((self.short_rows.sentence(short)).map(|text| Assumption::warning(text, None)))
    }

    /// Now that there is data under the header, what was held against it counts.
    fn check_header(&mut self) -> Result<(), Error> {
        self.is_just_below_header = false;
        let error = self.layout.objection.take().or(self.stray_text.take());
        error.map_or(Ok(()), Err)
    }

    /// Takes a record with no numbers as a header or a row of units, if it is one.
    fn read_header(&mut self, options: &Options) -> bool {
        let line = self.records.line;
        let cells: Vec<String> = self.records.cells().map(Cow::into_owned).collect();
        if cells != self.header {
            // In a row of units, a dash stands for none.
            let is_dashes = || cells.iter().all(|cell| matches!(cell.as_str(), "" | "-"));
            if self.is_just_below_header && (self.layout.read_units(&cells, options) || is_dashes())
            {
                self.is_just_below_header = false;
                return true;
            }
            let names = cells
                .iter()
                .filter(|cell| Cell::parse(cell) == Cell::Text)
                .count();
            if names < 2 {
                return false;
            }
            let layout = Layout::new(&cells, line, options);
            let is_whole = |sensor| layout.sensor(sensor).is_some();
            // Once the sensors are known, only a row that names one can be a header.
            if self.layout.has_sensors()
                && !self.is_just_below_header
                && !SENSORS.into_iter().any(is_whole)
                || self.layout.has_sensors() && !layout.has_sensors()
            {
                return false;
            }
            let old = std::mem::replace(&mut self.layout, layout);
            if self.is_just_below_header {
                self.skipped.add(old.line);
            }
            self.has_windows_1252 |= self
                .records
                .cells()
                .any(|cell| matches!(cell, Cow::Owned(_)));
        }
        if !self.is_just_below_header && !self.header.is_empty() {
            self.later_headers.add(line);
        }
        (self.header, self.is_just_below_header, self.stray_text) = (cells, true, None);
        true
    }

    /// Before any sensor is named, a record is a title, the start of a file that has no header, or
    /// a row that the logger wrote before the program first logged a sensor.
    fn read_before_sensors(
        &mut self,
        row: Result<Row, Error>,
        options: &Options,
    ) -> Result<Found, Error> {
        let width = self.records.width();
        if self.layout.names.len() < FEWEST_COLUMNS
            && self.records.count_numbers() >= FEWEST_COLUMNS
        {
            let names: Vec<String> = (1..=width).map(numbered).collect();
            self.layout = Layout::new(&names, self.records.line, options);
            if !self.layout.has_sensors() {
                self.skipped.add(self.records.line);
                return Ok(Found::Header);
            }
            self.check_header()?;
            return self.read_row().map(Found::Row);
        }
        match row {
            Ok(row) if row.time.is_some() => {
                self.is_just_below_header = false;
                Ok(Found::Row(row))
            }
            _ => {
                if !self.is_separator_line() {
                    self.skipped.add(self.records.line);
                }
                Ok(Found::Nothing)
            }
        }
    }

    fn is_separator_line(&self) -> bool {
        let first = self.records.cell(0);
        first
            .get(..4)
            .is_some_and(|start| start.eq_ignore_ascii_case("sep="))
    }

    /// A comment or a line of words, as against a row that starts with a spreadsheet's `#REF!`.
    fn is_remark(&self) -> bool {
        let first = self.records.cell(0);
        let is_words =
            || !first.contains(|c: char| c.is_ascii_digit()) && Cell::parse(&first) == Cell::Text;
        let stands_alone = self.records.width() == 1 && (first.starts_with('#') || is_words());
        stands_alone || first.starts_with("# ") || self.is_separator_line()
    }

    fn read_row(&self) -> Result<Row, Error> {
        let (layout, line) = (&self.layout, self.records.line);
        let mut row = Row {
            line,
            ..Row::default()
        };
        let is_used = |index: &usize| !self.records.cell(*index).is_empty();
        if let Some(last) = (layout.names.len()..self.records.width()).rfind(is_used) {
            let (cells, names) = (last + 1, layout.names.len());
            let cause = format!(
                "this row has {cells} cells, and its header on line {} has {names}",
                layout.line
            );
            let remedy = "correct the row or, if its numbers have decimal commas, save the file with semicolons";
            return Err(Error::new(
                Problem::BrokenRow,
                line,
                cause,
                Remedy::Edit(remedy),
            ));
        }
        for sensor in SENSORS {
            self.read_sensor(sensor, &mut row)?;
        }
        if row.series_times.as_flattened().iter().all(Option::is_none) {
            for &column in &layout.times {
                row.time = self.read_time(column)?;
                if row.time.is_some() {
                    break;
                }
            }
        }
        Ok(row)
    }

    fn read_sensor(&self, sensor: Sensor, row: &mut Row) -> Result<(), Error> {
        let mut values = [None; 3];
        for (value, column) in values.iter_mut().zip(self.layout.axes[sensor as usize]) {
            if let Some(column) = column {
                *value = self.read_value(column, Remedy::Edit("correct the cell, or empty it"))?;
            }
        }
        let [Some(x), Some(y), Some(z)] = values else {
            return Ok(());
        };
        row.samples[sensor as usize] = Some([x, y, z]);
        if self.layout.has_series_times {
            for (time, value) in row.series_times[sensor as usize].iter_mut().zip([x, y, z]) {
                if let Some(column) = self.layout.series_time(value.column) {
                    *time = self.read_time(column)?;
                }
            }
        }
        Ok(())
    }

    fn read_time(&self, column: Column) -> Result<Option<Value>, Error> {
        // A date or a time of day fills its whole column, so no edit to one cell would help.
        let is_clock = self.is_just_below_header && self.records.cell(column.index).contains(':');
        let remedy = match is_clock {
            true => Remedy::Choose(Setting::Rate),
            false => Remedy::Edit("correct the cell, or delete the row"),
        };
        self.read_value(column, remedy)
    }

    fn read_value(&self, column: Column, remedy: Remedy) -> Result<Option<Value>, Error> {
        match Cell::parse(&self.records.cell(column.index)) {
            Cell::Empty => Ok(None),
            Cell::Number(number) => Ok(Some(Value { number, column })),
            Cell::Text => {
                let cause = format!("{} is not a number", self.quote(column));
                Err(Error::new(
                    Problem::NotANumber,
                    self.records.line,
                    cause,
                    remedy,
                ))
            }
        }
    }
}
