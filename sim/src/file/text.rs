//! From a file's bytes to its text.

use super::FileError;

pub(crate) fn decode(bytes: &[u8]) -> Result<String, FileError> {
    match bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes) {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        bytes => match bytes.utf8_chunks().next() {
            Some(chunk) if !chunk.invalid().is_empty() => Err(not_text(chunk.valid())),
            // A zero is valid UTF-8, but means a binary file or UTF-16 with no mark.
            Some(chunk) => match chunk.valid().split_once('\0') {
                Some((before, _)) => Err(not_text(before)),
                None => Ok(chunk.valid().to_owned()),
            },
            None => Ok(String::new()),
        },
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, FileError> {
    let (units, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for decoded in char::decode_utf16(units.iter().copied().map(unit)) {
        text.push(decoded.map_err(|_| not_text(&text))?);
    }
    if odd_byte.is_empty() {
        Ok(text)
    } else {
        Err(not_text(&text))
    }
}

fn not_text(before: &str) -> FileError {
    FileError::at(
        before,
        before.len(),
        "this is not UTF-8 text; save the file as UTF-8".into(),
    )
}
