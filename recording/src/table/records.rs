//! Splitting text into records of cells.

use std::borrow::Cow;

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::{Cell, Moment, pairs};
use crate::error::Tally;
use crate::text::utf8_or_windows_1252;
use crate::{Error, Remedy};

pub const MAX_ROW_BYTES: usize = 64 * 1024;
pub const MAX_CELLS: usize = 1_024;
/// A row of pairs ends at this many, if no name has come round again.
const MAX_PAIRS: usize = 64;

/// The column of the time that a serial monitor puts before each line. It is apart from the cells,
/// so that their numbers are the same with and without it.
pub const STAMP: usize = usize::MAX;

/// How a file sets its cells apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// CSV, with this separator.
    Separator(u8),
    /// `(12, -20, -1008)` or `[12, -20, -1008]`.
    Tuples,
    /// `x = 12  y = -20  z = -1008`, on one line or on several.
    Pairs,
    /// `12 -20 -1008`.
    #[default]
    Spaces,
}

/// A cursor in a file's text, and the record that it has just passed.
#[derive(Default)]
pub(super) struct Records {
    pub dialect: Dialect,
    pub offset: usize,
    /// Where the record starts, from 1.
    pub line: usize,
    /// In [`Dialect::Pairs`], the name of each cell.
    pub pair_names: Vec<String>,
    /// The records in which a quoted cell runs over lines that look like rows.
    pub quoted_rows: Tally,
    /// Whether the record has a quoted cell, and is valid CSV.
    pub is_quoted: bool,
    pair_group: String,
    next_line: usize,
    splitter: Box<csv_core::Reader>,
    stamp: String,
    /// The text of all the cells, one after another. `ends` says where each ends.
    cells: Vec<u8>,
    ends: Vec<usize>,
    width: usize,
}

impl Records {
    pub fn new(dialect: Dialect) -> Self {
        let separator = match dialect {
            Dialect::Separator(separator) => separator,
            _ => b',',
        };
        Self {
            dialect,
            next_line: 1,
            splitter: Box::new(ReaderBuilder::new().delimiter(separator).build()),
            cells: vec![0; MAX_ROW_BYTES],
            ends: vec![0; MAX_CELLS],
            ..Self::default()
        }
    }

    /// Moves to the next record. Returns whether there was one.
    pub fn advance(&mut self, text: &[u8]) -> Result<bool, Error> {
        self.pass_line_ends(text);
        self.line = self.next_line;
        self.width = 0;
        self.pair_names.clear();
        if self.offset == text.len() {
            return Ok(false);
        }
        let (stamp, prefix_length) = split_stamp(&text[self.offset..]);
        stamp.clone_into(&mut self.stamp);
        self.offset += prefix_length;
        if text.get(self.offset).is_none_or(|&byte| is_line_end(byte)) {
            return Ok(true);
        }
        match self.dialect {
            Dialect::Separator(separator) => self.read_csv(text, separator)?,
            Dialect::Tuples => self.read_tuple(text)?,
            Dialect::Pairs => self.read_pairs(text)?,
            Dialect::Spaces => {
                for word in self.take_line(text)?.split_whitespace() {
                    self.push_cell(word)?;
                }
            }
        }
        Ok(true)
    }

    pub const fn width(&self) -> usize {
        self.width
    }

    /// The width without the empty cells at the end.
    pub fn used_width(&self) -> usize {
        let last = (0..self.width).rfind(|&index| !self.cell(index).is_empty());
        last.map_or(0, |index| index + 1)
    }

    /// A cell, without the space around it. Past the end of the record, it is empty.
    pub fn cell(&self, index: usize) -> Cow<'_, str> {
        if index == STAMP {
            return Cow::Borrowed(&self.stamp);
        }
        let Some(&end) = self.ends[..self.width].get(index) else {
            return Cow::Borrowed("");
        };
        // A quote is left over where a space came before it, and a mark where files were joined.
        let padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\0' | '\u{feff}');
        match utf8_or_windows_1252(&self.cells[self.start_of(index)..end]) {
            Cow::Borrowed(text) => Cow::Borrowed(text.trim_matches(padding)),
            Cow::Owned(text) => Cow::Owned(text.trim_matches(padding).into()),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.width).map(|index| self.cell(index))
    }

    /// How many cells hold a number or a time. It stops counting at `enough`.
    pub fn count_values(&self, enough: usize) -> usize {
        let values = self.cells().filter(|cell| Cell::parse(cell).is_value());
        values.take(enough).count()
    }

    /// A row can start with a spreadsheet's `#REF!`, so a comment needs a space or no other cell.
    pub fn is_comment(&self) -> bool {
        let first = self.cell(0);
        first.starts_with("# ") || first.starts_with('#') && self.width == 1
    }

    pub fn is_separator_line(&self) -> bool {
        let first = self.cell(0);
        (first.get(..4)).is_some_and(|start| start.eq_ignore_ascii_case("sep="))
    }

    fn read_csv(&mut self, text: &[u8], separator: u8) -> Result<(), Error> {
        let start = self.offset;
        let mut written = 0;
        let result = loop {
            let (result, read, more_written, more_ends) = self.splitter.read_record(
                &text[self.offset..],
                &mut self.cells[written..],
                &mut self.ends[self.width..],
            );
            self.pass(text, read);
            written += more_written;
            self.width += more_ends;
            if result != ReadRecordResult::InputEmpty {
                break result;
            }
        };
        let record = &text[start..self.offset];
        let has_quote = record.contains(&b'"');
        self.is_quoted = has_quote && is_well_quoted(record, separator);
        if has_quote && has_row(&self.cells[..written], separator) {
            if !self.is_quoted {
                let cause = "a quotation mark opens a cell that runs over the rows below";
                let remedy = Remedy::Edit("remove the mark, or close it");
                return Err(Error::new(self.line, cause, remedy));
            }
            self.quoted_rows.add(self.line);
        }
        match result {
            ReadRecordResult::OutputFull | ReadRecordResult::OutputEndsFull => Err(self.too_long()),
            _ => Ok(()),
        }
    }

    fn read_tuple(&mut self, text: &[u8]) -> Result<(), Error> {
        const OPENING: [char; 2] = ['(', '['];
        const CLOSING: [char; 2] = [')', ']'];
        let line = self.take_line(text)?;
        let is_torn = line.matches(OPENING).count() != line.matches(CLOSING).count();
        // In an account book, `(12)` is minus twelve.
        let mut groups = line.split(OPENING).skip(1);
        let has_lone_number = groups.any(|group| {
            let inside = group.split_once(CLOSING).map(|(inside, _)| inside);
            inside.is_some_and(|inside| !inside.contains(',') && Cell::parse(inside).is_value())
        });
        if is_torn || has_lone_number {
            return self.push_cell(&format!("not a tuple: {line}"));
        }
        for part in line.split(OPENING).flat_map(|part| part.split(CLOSING)) {
            for cell in part.split(',').filter(|cell| !cell.trim().is_empty()) {
                self.push_cell(cell)?;
            }
        }
        Ok(())
    }

    /// A row of pairs goes on from line to line, until a name comes round again.
    fn read_pairs(&mut self, text: &[u8]) -> Result<(), Error> {
        while self.offset < text.len() && self.width < MAX_PAIRS {
            let (stamp, prefix_length) = split_stamp(&text[self.offset..]);
            let line = self.line_at(text, self.offset + prefix_length)?;
            let words = utf8_or_windows_1252(line);
            let mut group = self.pair_group.clone();
            let pairs = pairs::split(&words, &mut group);
            let is_text = pairs.is_empty() && !words.trim_end().ends_with(':');
            let repeats = pairs
                .iter()
                .any(|pair| self.pair_names.contains(&pair.name));
            if self.width > 0 && (repeats || is_text && !words.trim().is_empty()) {
                break;
            }
            self.pair_group = group;
            self.offset += prefix_length + line.len();
            if self.width == 0 && pairs.is_empty() {
                return if is_text {
                    self.push_cell(&words)
                } else {
                    Ok(())
                };
            }
            if !stamp.is_empty() && !pairs.is_empty() {
                stamp.clone_into(&mut self.stamp);
            }
            for pair in pairs {
                self.push_cell(&pair.value)?;
                self.pair_names.push(pair.name);
            }
            self.pass_line_ends(text);
        }
        Ok(())
    }

    fn line_at<'a>(&self, text: &'a [u8], start: usize) -> Result<&'a [u8], Error> {
        let rest = &text[start..];
        let length = rest.iter().position(|&byte| is_line_end(byte));
        let line = &rest[..length.unwrap_or(rest.len())];
        if line.len() > MAX_ROW_BYTES {
            return Err(self.too_long());
        }
        Ok(line)
    }

    fn take_line<'a>(&mut self, text: &'a [u8]) -> Result<Cow<'a, str>, Error> {
        let line = self.line_at(text, self.offset)?;
        self.offset += line.len();
        Ok(utf8_or_windows_1252(line))
    }

    fn push_cell(&mut self, text: &str) -> Result<(), Error> {
        let start = self.start_of(self.width);
        let end = start + text.len();
        if self.width == MAX_CELLS || end > MAX_ROW_BYTES {
            return Err(self.too_long());
        }
        self.cells[start..end].copy_from_slice(text.as_bytes());
        self.ends[self.width] = end;
        self.width += 1;
        Ok(())
    }

    fn start_of(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    fn too_long(&self) -> Error {
        let kilobytes = MAX_ROW_BYTES / 1024;
        let cause = format!("this row is past the limit of {kilobytes} KB or {MAX_CELLS} cells");
        let remedy = Remedy::Edit("save the file as CSV, with one sample on each line");
        Error::new(self.line, cause, remedy)
    }

    fn pass_line_ends(&mut self, text: &[u8]) {
        let rest = text[self.offset..].iter();
        self.pass(text, rest.take_while(|&&byte| is_line_end(byte)).count());
    }

    /// Moves on by `length` bytes, counting the lines.
    fn pass(&mut self, text: &[u8], length: usize) {
        for at in self.offset..self.offset + length {
            let is_second_half = || at > 0 && text[at - 1..=at] == *b"\r\n";
            if is_line_end(text[at]) && !is_second_half() {
                self.next_line += 1;
            }
        }
        self.offset += length;
    }
}

/// Finds the time that a serial monitor puts before a line: `09:00:00.200 -> `, `09:00:00.200 > `
/// or `[09:00:00.200] `. Returns that time and the length of the whole prefix.
fn split_stamp(text: &[u8]) -> (&str, usize) {
    const LONGEST: usize = 36;
    let start = usize::from(text.starts_with(b"["));
    let is_in_time = |byte: &&u8| byte.is_ascii_digit() || b":.-/ T".contains(byte);
    let length = text[start..].iter().take(LONGEST).take_while(is_in_time);
    let end = start + length.count();
    let closing = if start == 1 { b']' } else { b'>' };
    if text.get(end) != Some(&closing) {
        return ("", 0);
    }
    let stamp = str::from_utf8(&text[start..end]).unwrap_or_default();
    let stamp = stamp.trim_end_matches([' ', '-']);
    if Moment::parse(stamp).is_none() {
        return ("", 0);
    }
    let space = usize::from(text.get(end + 1) == Some(&b' '));
    (stamp, end + 1 + space)
}

/// Whether the quotation marks pair up, and each pair is around a whole cell.
fn is_well_quoted(record: &[u8], separator: u8) -> bool {
    let is_edge = |byte: Option<&u8>| byte.is_none_or(|&own| own == separator || is_line_end(own));
    let parts = Vec::from_iter(record.split(|&byte| byte == b'"'));
    let last = parts.len() - 1;
    let mut outside = parts.iter().enumerate().step_by(2);
    last % 2 == 0
        && outside.all(|(index, part)| {
            (index == 0 || is_edge(part.first())) && (index == last || is_edge(part.last()))
        })
}

/// A cell may hold a line break. One that is followed by a row of numbers may be a mistake.
fn has_row(cells: &[u8], separator: u8) -> bool {
    let mut later_lines = cells.split(|&byte| is_line_end(byte)).skip(1);
    later_lines.any(|line| {
        let is_value = |cell: &&[u8]| Cell::parse(utf8_or_windows_1252(cell).trim()).is_value();
        let cells = line.split(|&byte| byte == separator);
        cells.clone().count() > 5 || cells.filter(is_value).count() >= 3
    })
}

const fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}
