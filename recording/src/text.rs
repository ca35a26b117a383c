//! Stage 1: from a file's bytes to the text of its table.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use ringside_scenario::file::{Encoding, utf16_chars};

use crate::{Error, Remedy};

/// How far into a file its kind is looked for.
const TOP_BYTES: usize = 64 * 1024;

/// A file's text. It is UTF-8, or a code page that agrees with UTF-8 about ASCII.
pub(crate) struct Text {
    bytes: Rc<Vec<u8>>,
    /// The part of `bytes` that holds the table.
    table: Range<usize>,
    /// `Some` while `bytes` is still UTF-16.
    decoding: Option<Decoding>,
    /// Whether the file is a micro:bit's `MY_DATA.HTM`.
    is_data_log: bool,
    /// The file's length in bytes, before it was decoded.
    pub original_length: usize,
}

struct Decoding {
    big_endian: bool,
    done: String,
}

impl Text {
    pub fn new(bytes: Rc<Vec<u8>>) -> Self {
        let (encoding, mark_length) = Encoding::of(&bytes);
        let decoding = match encoding {
            Encoding::Bytes => None,
            Encoding::Utf16 { big_endian } => Some(Decoding {
                big_endian,
                done: String::new(),
            }),
        };
        let data_log = find_data_log(&bytes).filter(|_| decoding.is_none());
        Self {
            is_data_log: data_log.is_some(),
            original_length: bytes.len(),
            table: data_log.unwrap_or(mark_length..bytes.len()),
            bytes,
            decoding,
        }
    }

    /// Decodes about `budget` bytes. Returns whether the text is ready.
    pub fn decode(&mut self, budget: usize) -> bool {
        let Some(decoding) = &mut self.decoding else {
            return true;
        };
        let stop = self.table.start.saturating_add(budget);
        for letter in utf16_chars(&self.bytes[self.table.clone()], decoding.big_endian) {
            // In a number, this becomes an error later. Anywhere else it does no harm.
            let letter = letter.unwrap_or(char::REPLACEMENT_CHARACTER);
            decoding.done.push(letter);
            self.table.start += 2 * letter.len_utf16();
            if (stop..self.table.end).contains(&self.table.start) {
                return false;
            }
        }
        self.bytes = Rc::new(std::mem::take(&mut decoding.done).into_bytes());
        self.table = 0..self.bytes.len();
        self.decoding = None;
        true
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[self.table.clone()]
    }

    /// If the file was never a table, this says what it is. That explains an error better.
    pub fn other_format(&self) -> Option<Error> {
        const SAVE_AS_CSV: &str = "save or export the recording as CSV";
        let text = self.bytes().trim_ascii();
        let top = &text[..text.len().min(256)];
        let has = |word: &[u8]| top.windows(word.len()).any(|own| own == word);
        let (cause, remedy) = match top {
            [] if self.is_data_log => (
                "this micro:bit's log is empty",
                "log some data, plug the board in again, and open the new MY_DATA.HTM",
            ),
            [] => ("the file is empty", "export the recording again"),
            _ if self.is_data_log => return None,
            [b'P', b'K', 3, 4, ..] if !has(b".xml") && !has(b"mimetype") => (
                "this is a ZIP archive",
                "unpack it, and open the sensors' CSV files together",
            ),
            [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
                ("this is a spreadsheet's workbook", SAVE_AS_CSV)
            }
            [0x1F, 0x8B, ..] => ("this is a gzip archive", "unpack it"),
            _ if is_json(top) => ("this is JSON, which Ringside does not read", SAVE_AS_CSV),
            _ if top.starts_with(b"%PDF") => ("this is a PDF", SAVE_AS_CSV),
            _ if top.starts_with(b"<?xml") => {
                ("this is XML, which Ringside does not read", SAVE_AS_CSV)
            }
            [b'<', ..] => (
                "this is a web page with no micro:bit log in it",
                "copy MY_DATA.HTM straight from the MICROBIT drive, or download its data as CSV",
            ),
            _ if top.iter().filter(|&&byte| byte < b'\t').count() > 4 => {
                ("this is not text", SAVE_AS_CSV)
            }
            _ => return None,
        };
        Some(Error::new(1, cause, Remedy::Edit(remedy)))
    }
}

/// Reads UTF-8, and takes any byte that is not UTF-8 as Windows-1252. Only then does it allocate.
pub fn utf8_or_windows_1252(bytes: &[u8]) -> Cow<'_, str> {
    /// From 0x80 to 0x9F. Every other byte is its own code point.
    const NOT_LATIN_1: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let legacy = |&byte: &u8| {
        let index = usize::from(byte.wrapping_sub(0x80));
        NOT_LATIN_1.chars().nth(index).unwrap_or(byte.into())
    };
    if let Ok(text) = str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(legacy));
    }
    Cow::Owned(text)
}

/// An object, or a list of objects, texts or lists. A printed list of numbers is a row of a table.
fn is_json(top: &[u8]) -> bool {
    let mut marks = top.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'"' | b'[' | b']'))
    )
}

/// Where the CSV is in a micro:bit's `MY_DATA.HTM`.
///
/// The file is a web page, followed by a copy of the board's flash. That starts with a marker, then
/// the offsets of the log's end and of the data's start. Flash that is not yet written reads 0xFF.
fn find_data_log(bytes: &[u8]) -> Option<Range<usize>> {
    const MARKER: &[u8] = b"UBIT_LOG_FS_V_002\n";
    let top = &bytes[..bytes.len().min(TOP_BYTES)];
    let marker_at = top.windows(MARKER.len()).position(|own| own == MARKER)?;
    let mut fields = top[marker_at + MARKER.len()..].split(|&byte| byte == 0);
    let mut next_offset = || {
        let digits = str::from_utf8(fields.next()?).ok()?.strip_prefix("0x")?;
        usize::from_str_radix(digits, 16).ok()
    };
    let log_end = next_offset()?.min(bytes.len());
    let start = next_offset()?;
    let log = bytes.get(start..log_end)?;
    let length = log.iter().position(|&byte| byte == 0xFF);
    Some(start..start + length.unwrap_or(log.len()))
}
