//! Reading a file a slice at a time, so that a page stays alive and can cancel.

use super::convert::Converter;
use super::records::find_separator;
use super::survey::Survey;
use super::table::{Found, Table};
use super::{Error, Options, Problem, Recording, Remedy};
use crate::file::{Encoding, utf16_chars};
use crate::limits::RECORDING_SIZE;

/// A file on its way to being a [`Recording`]. To cancel, drop it.
pub struct Reader {
    /// The file, then its text as UTF-8 or a code page.
    bytes: Vec<u8>,
    options: Options,
    /// `None` once `bytes` is text.
    decoding: Option<Decoding>,
    walk: Option<Box<Walk>>,
    columns: Vec<String>,
}

struct Decoding {
    encoding: Encoding,
    offset: usize,
    text: String,
}

struct Walk {
    table: Table,
    survey: Survey,
    /// `None` during the survey.
    converter: Option<Converter>,
}

impl Reader {
    /// Does no work yet. Check the file's length against [`RECORDING_SIZE`] before loading it.
    pub fn new(bytes: Vec<u8>, options: Options) -> Self {
        let (encoding, offset) = Encoding::of(&bytes);
        Self {
            bytes,
            options,
            decoding: Some(Decoding {
                encoding,
                offset,
                text: String::new(),
            }),
            walk: None,
            columns: Vec::new(),
        }
    }

    /// Starts on the same file again, with what the user has chosen.
    pub fn restart(&mut self, options: Options) {
        (self.options, self.walk) = (options, None);
    }

    /// Works through about this many bytes. `None` means that there is more to do.
    /// After a recording or an error, the next call starts again.
    pub fn advance(&mut self, bytes: usize) -> Result<Option<Recording>, Error> {
        let result = match self.decoding {
            Some(_) => self.decode(bytes).map(|()| None),
            None => self.walk(bytes),
        };
        if !matches!(result, Ok(None))
            && let Some(walk) = self.walk.take()
        {
            let mut header = walk.survey.header;
            header.names.truncate(header.named_width);
            self.columns = header.names;
        }
        result.map_err(|error| self.other_format().unwrap_or(error))
    }

    /// Does all that is left in one call.
    pub fn finish(&mut self) -> Result<Recording, Error> {
        loop {
            if let Some(recording) = self.advance(usize::MAX)? {
                return Ok(recording);
            }
        }
    }

    /// How far it has got, from 0 to 100.
    pub fn percent(&self) -> u8 {
        let (from, share, offset) = match (&self.decoding, self.walk.as_deref()) {
            (Some(decoding), _) => (0, 10, decoding.offset),
            (None, None) => (10, 0, 0),
            (None, Some(walk)) if walk.converter.is_none() => (10, 40, walk.table.records.offset),
            (None, Some(walk)) => (50, 50, walk.table.records.offset),
        };
        from + (share * offset as u64 / self.bytes.len().max(1) as u64) as u8
    }

    /// The names to choose from, no two alike, once there has been a recording or an error.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    fn decode(&mut self, budget: usize) -> Result<(), Error> {
        RECORDING_SIZE
            .check(self.bytes.len() as u64)
            .map_err(|cause| {
                Error::new(Problem::Limit, 1, cause, Remedy::Edit("split the file"))
            })?;
        let Some(mut decoding) = self.decoding.take() else {
            return Ok(());
        };
        let Encoding::Utf16 { big_endian } = decoding.encoding else {
            self.bytes.drain(..decoding.offset);
            return Ok(());
        };
        let end = decoding.offset.saturating_add(budget.max(1));
        for decoded in utf16_chars(&self.bytes[decoding.offset..], big_endian) {
            // In a number, this is then an error. Anywhere else it does no harm.
            let decoded = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
            decoding.text.push(decoded);
            decoding.offset += 2 * decoded.len_utf16();
            if (end..self.bytes.len()).contains(&decoding.offset) {
                self.decoding = Some(decoding);
                return Ok(());
            }
        }
        self.bytes = decoding.text.into_bytes();
        Ok(())
    }

    fn walk(&mut self, budget: usize) -> Result<Option<Recording>, Error> {
        let (text, options) = (&self.bytes, &self.options);
        let walk = self.walk.get_or_insert_with(|| {
            Box::new(Walk {
                table: Table::new(find_separator(text)),
                survey: Survey::default(),
                converter: None,
            })
        });
        let Walk {
            table,
            survey,
            converter,
        } = &mut **walk;
        let end = table.records.offset.saturating_add(budget);
        while table.records.offset <= end {
            match (table.advance(text, options)?, &mut *converter) {
                (Found::Header, None) => survey.add_header(&table.layout),
                (Found::Row(row), None) => survey.add_row(&row, table)?,
                (Found::End, None) => {
                    let separator = table.records.separator;
                    *converter = Some(Converter::new(survey.conclude(separator, options)?));
                    *table = Table::new(separator);
                    break;
                }
                (Found::Row(row), Some(converter)) => converter.add_row(&row, table, options)?,
                (Found::End, Some(converter)) => return converter.finish(table, options).map(Some),
                (Found::Header | Found::Nothing, _) => {}
            }
        }
        Ok(None)
    }

    /// A better explanation of an error, if the file was never CSV.
    fn other_format(&self) -> Option<Error> {
        const SAVE: &str = "save it as CSV";
        let top = self.bytes[..self.bytes.len().min(256)].trim_ascii_start();
        let (cause, remedy) = match top {
            _ if self.decoding.is_some() => return None,
            [] if self.bytes.len() <= 256 => ("the file is empty", "export the recording again"),
            [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
                ("this is a workbook or an archive", SAVE)
            }
            [b'<', ..] => (
                "this is a web page, such as a micro:bit's MY_DATA.HTM",
                "open it in a browser, and download its data as CSV",
            ),
            _ if top.iter().filter(|&&byte| byte < b'\t').count() > 4 => ("this is not text", SAVE),
            _ => return None,
        };
        Some(Error::new(
            Problem::NotCsv,
            1,
            cause.into(),
            Remedy::Edit(remedy),
        ))
    }
}
