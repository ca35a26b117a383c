//! From a file's bytes to its text.

use super::FileError;

/// How a file stores its characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, or a code page that agrees with it about ASCII.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
}

impl Encoding {
    /// Also returns the length of the byte-order mark.
    pub fn of(bytes: &[u8]) -> (Self, usize) {
        let utf16 = |big_endian| Self::Utf16 { big_endian };
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => (Self::Bytes, 3),
            [0xFF, 0xFE, ..] => (utf16(false), 2),
            [0xFE, 0xFF, ..] => (utf16(true), 2),
            // Without a byte-order mark, we can tell UTF-16 by the zero beside each ASCII character.
            [1..=255, 0, 1..=255, 0, ..] => (utf16(false), 0),
            [0, 1..=255, 0, 1..=255, ..] => (utf16(true), 0),
            _ => (Self::Bytes, 0),
        }
    }
}

/// The characters of UTF-16 text, with `None` for one that is broken or cut short.
pub fn utf16_chars(bytes: &[u8], big_endian: bool) -> impl Iterator<Item = Option<char>> {
    let (units, odd_byte) = bytes.as_chunks();
    let units = units.iter().map(move |&unit| match big_endian {
        true => u16::from_be_bytes(unit),
        false => u16::from_le_bytes(unit),
    });
    char::decode_utf16(units)
        .map(Result::ok)
        .chain(odd_byte.iter().map(|_| None))
}

/// A TOML file's text, from UTF-8 or UTF-16. Any other encoding is refused, because a wrong guess
/// would garble a lesson's words.
pub fn decode(bytes: &[u8]) -> Result<String, FileError> {
    let (encoding, mark) = Encoding::of(bytes);
    let mut text = String::new();
    let is_valid = match encoding {
        Encoding::Utf16 { big_endian } => push_utf16(&bytes[mark..], big_endian, &mut text),
        Encoding::Bytes => push_utf8(&bytes[mark..], &mut text),
    };
    // Classic Mac OS ended lines with a lone CR, which TOML does not allow.
    if !text.contains('\n') {
        text = text.replace('\r', "\n");
    }
    let error_offset = match text.find('\0') {
        // Zero is a valid character, but only a binary file has it.
        Some(offset) => offset,
        None if is_valid => return Ok(text),
        None => text.len(),
    };
    let cause = "this is not UTF-8 text; save the file as UTF-8";
    Err(FileError::at(&text, error_offset, cause.into()))
}

/// Appends the text up to its first invalid character. Returns whether all of it was valid.
fn push_utf16(bytes: &[u8], big_endian: bool, text: &mut String) -> bool {
    for decoded in utf16_chars(bytes, big_endian) {
        match decoded {
            Some(character) => text.push(character),
            None => return false,
        }
    }
    true
}

/// Appends the text up to its first invalid character. Returns whether all of it was valid.
fn push_utf8(bytes: &[u8], text: &mut String) -> bool {
    let Some(chunk) = bytes.utf8_chunks().next() else {
        return true;
    };
    text.push_str(chunk.valid());
    chunk.invalid().is_empty()
}
