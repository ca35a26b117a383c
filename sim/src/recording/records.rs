//! From text to records of cells.

use std::borrow::Cow;

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::number::Cell;
use super::{Error, Problem, Remedy};
use crate::file::utf8_or_windows_1252;

const MAX_ROW_BYTES: usize = 64 * 1024;
const MAX_CELLS: usize = 1_024;

/// A cursor in a file's text, and the record that it has just passed.
pub(super) struct Records {
    pub separator: u8,
    pub offset: usize,
    /// Where the record starts, from 1.
    pub line: usize,
    next_line: usize,
    splitter: Box<csv_core::Reader>,
    cells: Vec<u8>,
    ends: Vec<usize>,
    width: usize,
}

impl Records {
    pub fn new(separator: u8) -> Self {
        Self {
            separator,
            offset: 0,
            line: 1,
            next_line: 1,
            splitter: Box::new(ReaderBuilder::new().delimiter(separator).build()),
            cells: vec![0; MAX_ROW_BYTES],
            ends: vec![0; MAX_CELLS],
            width: 0,
        }
    }

    /// Moves to the next record. Returns whether there was one.
    pub fn advance(&mut self, text: &[u8]) -> Result<bool, Error> {
        let rest = &text[self.offset..];
        let blank = rest.iter().take_while(|&&byte| is_line_end(byte)).count();
        self.pass(text, blank);
        self.line = self.next_line;

        let (mut written, start) = (0, self.offset);
        self.width = 0;
        loop {
            let (result, read, more_written, more_ends) = self.splitter.read_record(
                &text[self.offset..],
                &mut self.cells[written..],
                &mut self.ends[self.width..],
            );
            self.pass(text, read);
            (written, self.width) = (written + more_written, self.width + more_ends);
            let is_too_long = match result {
                ReadRecordResult::InputEmpty => continue,
                ReadRecordResult::End => return Ok(false),
                ReadRecordResult::Record => false,
                ReadRecordResult::OutputFull | ReadRecordResult::OutputEndsFull => true,
            };
            if text[start..self.offset].contains(&b'"') && self.swallowed_a_row(written) {
                let cause = "a quotation mark opens a cell that runs over the rows below".into();
                let remedy = Remedy::Edit("remove the mark, or close it");
                return Err(Error::new(Problem::BrokenRow, self.line, cause, remedy));
            }
            if is_too_long {
                let cause = format!(
                    "this row is past the limit of {} KB or {MAX_CELLS} cells",
                    MAX_ROW_BYTES / 1024
                );
                let remedy = Remedy::Edit("save the file as CSV, with one sample on each line");
                return Err(Error::new(Problem::Limit, self.line, cause, remedy));
            }
            return Ok(true);
        }
    }

    pub const fn width(&self) -> usize {
        self.width
    }

    /// Without the space around it. Past the end of the record, it is empty.
    pub fn cell(&self, index: usize) -> Cow<'_, str> {
        let Some(&end) = self.ends[..self.width].get(index) else {
            return Cow::Borrowed("");
        };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        // A quote is left over where a space came before it, and a mark where files were joined.
        let padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\0' | '\u{feff}');
        match utf8_or_windows_1252(&self.cells[start..end]) {
            Cow::Borrowed(text) => Cow::Borrowed(text.trim_matches(padding)),
            Cow::Owned(text) => Cow::Owned(text.trim_matches(padding).into()),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.width).map(|index| self.cell(index))
    }

    pub fn count_numbers(&self) -> usize {
        let is_number = |cell: &Cow<str>| matches!(Cell::parse(cell), Cell::Number(_));
        self.cells().filter(is_number).count()
    }

    /// A cell may hold a line break, but one that is followed by a row's worth of cells is a mistake.
    fn swallowed_a_row(&self, written: usize) -> bool {
        let mut later_lines = self.cells[..written]
            .split(|&byte| is_line_end(byte))
            .skip(1);
        later_lines.any(|line| line.iter().filter(|&&byte| byte == self.separator).count() >= 5)
    }

    fn pass(&mut self, text: &[u8], length: usize) {
        for at in self.offset..self.offset + length {
            let is_second_half = || at > 0 && text[at - 1..=at] == *b"\r\n";
            self.next_line += usize::from(is_line_end(text[at]) && !is_second_half());
        }
        self.offset += length;
    }
}

/// The separator that finds the most numbers at the top of the file. A `sep=` line adds its own to
/// the candidates but is not trusted, because the file may have been saved again since.
pub(super) fn find_separator(text: &[u8]) -> u8 {
    const ROWS: usize = 200;
    let declared = match text.strip_prefix(b"\"").unwrap_or(text) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', own, ..] => Some(*own),
        _ => None,
    };
    let declared = declared.filter(|&own| own == b' ' || own.is_ascii_punctuation() && own != b'"');
    let top = &text[..text.len().min(MAX_ROW_BYTES)];
    let score = |&separator: &u8| {
        let (mut records, mut numbers, mut cells) = (Records::new(separator), 0, 0);
        while records.line < ROWS && records.advance(top) == Ok(true) {
            (numbers, cells) = (numbers + records.count_numbers(), cells + records.width);
        }
        (numbers, cells)
    };
    // Of equals, the last wins.
    let candidates = b"|\t;,".iter().copied().chain(declared);
    candidates
        .filter(|own| top.contains(own))
        .max_by_key(score)
        .unwrap_or(b',')
}

const fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}
