//! Stage 2: from text to rows of cells, each under its header.
//!
//! Real files have titles, comments, start-up messages and repeated headers around their data.
//! A [`Table`] passes over those, and stops at each data row.

mod cell;
mod dialect;
mod header;
mod label;
mod moment;
mod number;
mod pairs;
mod records;

pub(crate) use cell::Cell;
pub(crate) use header::Header;
pub(crate) use label::{Fit, Label, TimeName};
pub(crate) use moment::{DateOrder, Moment, US_PER_DAY};
pub(crate) use number::{Mark, Number};
pub(crate) use records::{Dialect, STAMP};

use std::borrow::Cow;
use std::rc::Rc;

use crate::error::{Notes, Tally, excerpt};
use crate::{Error, Options, Rate, Remedy};
use header::Written;
use records::Records;

/// A line with this many values is a data row, whatever else it holds.
const AXES: usize = 3;
/// No title is longer. Trying every line of a large text as a header would take minutes.
const MAX_TITLE_LINES: usize = 1_000;
/// The most headers that differ from one another.
const MAX_HEADERS: usize = 1_000;

/// What [`Table::advance`] came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Found {
    /// A data row. It is under the header with this index in [`Table::headers`].
    Row(usize),
    Other,
    End,
}

#[derive(Default)]
pub(crate) struct Table {
    records: Records,
    /// Each header that has had a row under it, once.
    pub headers: Vec<Rc<Header>>,
    /// The last header that was read.
    header: Option<Rc<Header>>,
    /// Its index in `headers`, once it has had a row.
    header_index: Option<usize>,
    rows_under_header: usize,
    /// The cells of the line before, if they were all words.
    line_above: Vec<String>,
    /// The lines since the last row that might have been headers.
    title_lines: usize,
    skipped_text: Tally,
    skipped_values: Tally,
    /// The first rate, such as `100 Hz`, in the lines above the rows, and its line.
    pub stated_rate: Option<(Rate, usize)>,
}

impl Table {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            records: Records::new(dialect),
            ..Self::default()
        }
    }

    /// Reads one record.
    pub fn advance(&mut self, text: &[u8], options: &Options) -> Result<Found, Error> {
        let start = self.offset();
        if !self.records.advance(text)? {
            return Ok(Found::End);
        }
        if self.headers.is_empty() && self.stated_rate.is_none() {
            let line = String::from_utf8_lossy(&text[start..self.offset()]);
            self.stated_rate = Rate::mentioned_in(&line).zip(Some(self.line()));
        }
        if self.records.used_width() == 0 || self.records.is_separator_line() {
            return Ok(Found::Other);
        }
        let values = self.records.count_values(AXES);
        let is_row = if self.records.dialect == Dialect::Pairs {
            self.read_pair_names(options)
        } else if values == 0 && self.read_header(options)? {
            return Ok(Found::Other);
        } else {
            self.is_row(values)
        };
        if is_row {
            return self.start_row(options).map(Found::Row);
        }
        if values > 0 && !self.headers.is_empty() && !self.records.is_comment() {
            self.skipped_values.add(self.line());
        } else {
            self.skipped_text.add(self.line());
        }
        Ok(Found::Other)
    }

    /// Where the present record starts, from 1.
    pub const fn line(&self) -> usize {
        self.records.line
    }

    /// How many bytes of the text have been read.
    pub const fn offset(&self) -> usize {
        self.records.offset
    }

    /// The last header, whether or not it has had a row.
    pub fn header(&self) -> Option<&Header> {
        self.header.as_deref()
    }

    /// A cell of the present row. Past the end of the row, it is empty.
    pub fn text(&self, column: usize) -> Cow<'_, str> {
        self.records.cell(column)
    }

    pub fn cell(&self, column: usize) -> Cell {
        Cell::parse(&self.text(column))
    }

    /// The numbers in three columns of the present row. It is `None` if any of the cells is empty.
    pub fn vector(&self, columns: [usize; 3]) -> Result<Option<[Number; 3]>, Error> {
        let [x, y, z] = columns.map(|column| match self.cell(column) {
            Cell::Number(number) => Ok(Some(number)),
            Cell::Empty => Ok(None),
            Cell::Moment(_) | Cell::Text => Err(column),
        });
        match (x, y, z) {
            (Ok(Some(x)), Ok(Some(y)), Ok(Some(z))) => Ok(Some([x, y, z])),
            (Err(column), ..) | (_, Err(column), _) | (.., Err(column)) => {
                let cause = format!("{} is not a number", self.quote(column));
                let remedy = Remedy::Edit("correct the cell, or empty it");
                Err(Error::new(self.line(), cause, remedy))
            }
            _ => Ok(None),
        }
    }

    /// A cell of the present row and its column's name, for a message.
    pub fn quote(&self, column: usize) -> String {
        let name = self.header().map_or("", |header| header.name(column));
        format!("`{}` in column `{name}`", excerpt(&self.text(column)))
    }

    pub fn is_row_short(&self) -> bool {
        (self.header()).is_some_and(|header| self.records.width() < header.named_width)
    }

    /// In a row with more cells than its header, no cell can be trusted to be in its column.
    pub fn check_row_width(&self) -> Result<(), Error> {
        let cells = self.records.used_width();
        let Some(header) = self.header().filter(|header| cells > header.width()) else {
            return Ok(());
        };
        let cause = format!(
            "this row has {cells} cells, and line {} has only {}",
            header.line,
            header.width()
        );
        let remedy = Remedy::Edit(
            "correct the row or, if its numbers have decimal commas, save the file with semicolons",
        );
        Err(Error::new(self.line(), cause, remedy))
    }

    pub fn add_notes(&self, notes: &mut Notes) {
        let text = "Text that is neither a header nor data was passed over";
        notes.note_lines(self.skipped_text, text);
        let text = "A line that has numbers, but is not a whole row, was passed over";
        notes.warn_lines(self.skipped_values, text);
        let text =
            "Lines that look like rows are inside quotation marks, so they were read as one cell";
        notes.warn_lines(self.records.quoted_rows, text);
    }

    /// Takes a line with no values as a header or as a row of units, if it is one.
    fn read_header(&mut self, options: &Options) -> Result<bool, Error> {
        let cells: Vec<String> = self.records.cells().map(Cow::into_owned).collect();
        let above = std::mem::replace(&mut self.line_above, cells.clone());
        if cells.len() < 2 {
            return Ok(false);
        }
        self.count_title_line()?;
        let new = self.build_header(Written::new(cells, &above), options);

        let waiting = self.header.clone().filter(|_| self.header_index.is_none());
        if !new.names_axes
            && let Some(header) = &waiting
            && let Some(written) = header.with_units_from(&new)
        {
            self.header = Some(Rc::new(Header::new(written, header.line, options)));
            return Ok(true);
        }

        let is_better = match self.header() {
            _ if new.names_axes => true,
            _ if new.count_names() < 2 => false,
            None => true,
            Some(old) if old.names_axes => false,
            // A message in the middle of the data is seldom as wide as the rows.
            Some(old) => waiting.is_some() || new.width() >= old.named_width,
        };
        if !is_better {
            return Ok(false);
        }
        if let Some(title) = waiting.filter(|_| !new.has_two_rows()) {
            self.skipped_text.add(title.line);
        }
        self.set_header(new);
        Ok(true)
    }

    /// A record of `name = value` pairs is its own header. Returns whether it is a data row.
    fn read_pair_names(&mut self, options: &Options) -> bool {
        let written = Written::new(self.records.pair_names.clone(), &[]);
        if self.header().is_some_and(|old| old.written == written) {
            return true;
        }
        let header = self.build_header(written, options);
        // Other pairs are settings or messages, such as `Baud: 115200`.
        let is_row = header.names_axes;
        if is_row {
            self.set_header(header);
        }
        is_row
    }

    /// Whether the present line is data. `values` is how many values it has, up to [`AXES`].
    fn is_row(&self, values: usize) -> bool {
        let is_comment = self.records.is_comment();
        if values >= AXES && !is_comment {
            return true;
        }
        let Some(header) = self.header() else {
            return false;
        };
        if self.records.width() == 1 {
            // Digits with no letter are a row that has lost its separators, and not a remark.
            let text = self.text(0);
            return text.contains(|letter: char| letter.is_ascii_digit())
                && !text.contains(char::is_alphabetic)
                && !is_comment
                && Moment::parse(&text).is_none();
        }
        if header.number_columns.is_empty() {
            return values > 0 && !is_comment;
        }
        let mut number_columns = header.number_columns.iter();
        if !number_columns.any(|&column| self.cell(column) == Cell::Text) {
            return true;
        }
        // Words where numbers belong: a damaged row if it is as wide as a row, or else a message.
        let is_from_serial_monitor = !self.text(STAMP).is_empty();
        self.records.used_width() >= header.named_width
            && !is_comment
            && !(is_from_serial_monitor && values == 0)
    }

    /// Returns the index of the row's header.
    fn start_row(&mut self, options: &Options) -> Result<usize, Error> {
        let width = self.records.used_width();
        let header = match &self.header {
            // A capture can start in the middle of a line, so one row does not settle the width.
            Some(header) if header.is_nameless() && self.rows_under_header > 1 => header.clone(),
            Some(header) if header.names_axes || width <= header.width() => header.clone(),
            _ => {
                let header = self.build_header(Written::nameless(width), options);
                self.set_header(header.clone());
                header
            }
        };
        self.line_above.clear();
        self.title_lines = 0;
        self.rows_under_header += 1;
        if let Some(index) = self.header_index {
            return Ok(index);
        }

        let known = self.index_of(&header.written);
        let index = known.unwrap_or(self.headers.len());
        if index == MAX_HEADERS {
            let cause = format!("the file is past the limit of {MAX_HEADERS} different headers");
            let remedy = Remedy::Edit("split the file");
            return Err(Error::new(self.line(), cause, remedy));
        }
        if known.is_none() {
            self.headers.push(header);
        }
        self.header_index = Some(index);
        Ok(index)
    }

    fn index_of(&self, written: &Written) -> Option<usize> {
        (self.headers.iter()).position(|header| header.written == *written)
    }

    /// A logger can repeat its header on every other line, so a known one is not built again.
    fn build_header(&self, written: Written, options: &Options) -> Rc<Header> {
        match self.index_of(&written) {
            Some(index) => self.headers[index].clone(),
            None => Rc::new(Header::new(written, self.line(), options)),
        }
    }

    fn set_header(&mut self, header: Rc<Header>) {
        self.header = Some(header);
        self.header_index = None;
        self.rows_under_header = 0;
    }

    fn count_title_line(&mut self) -> Result<(), Error> {
        self.title_lines += 1;
        if self.title_lines <= MAX_TITLE_LINES {
            return Ok(());
        }
        let cause = format!("the {MAX_TITLE_LINES} lines before this one are words, with no data");
        let remedy = Remedy::Edit("delete the lines that are not part of the recording");
        Err(Error::new(self.line(), cause, remedy))
    }
}
