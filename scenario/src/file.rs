//! Reading the TOML files that users write: scenarios and lessons.

mod error;
mod fields;
mod text;

pub use error::FileError;
pub use fields::{Field, Result, Schema, Table, list, quote, quote_at_most};
pub use text::decode;
pub use text::{Encoding, utf16_chars};

use toml::de::{DeTable, DeValue};

use crate::limits::MAX_INPUTS;

/// The key that gives the version of a file's format.
pub const FORMAT_KEY: &str = "format";

pub fn parse(text: &str) -> Result<DeTable<'_>> {
    check_length(text)?;
    DeTable::parse(text)
        .map(toml::Spanned::into_inner)
        .map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let cause = pasting_mistake(text, offset).unwrap_or(error.message());
            FileError::at(text, offset, format!("this is not valid TOML: {cause}"))
        })
}

/// Text that was copied from a web page or a chat can look right and still be wrong.
fn pasting_mistake(text: &str, offset: usize) -> Option<&'static str> {
    let line_start = text.get(..offset)?.rfind('\n').map_or(0, |end| end + 1);
    let line = text[line_start..].lines().next()?;
    let code = line.split(['#', '"', '\'']).next()?;
    if code.starts_with("```") {
        Some("remove the ``` lines around the text")
    } else if code.contains('\u{a0}') {
        Some("this line has a no-break space; type an ordinary space in its place")
    } else if code.contains(['“', '”', '‘', '’']) {
        Some("this line has curly quotes; type straight ones in their place")
    } else {
        None
    }
}

/// Parsing takes over a kilobyte of memory for each table, so too many are refused before that.
fn check_length(text: &str) -> Result<()> {
    let mut tables = text.match_indices("[[").chain(text.match_indices("{"));
    let Some((offset, _)) = tables.nth(MAX_INPUTS) else {
        return Ok(());
    };
    let cause = format!(
        "the file is past the limit of {MAX_INPUTS} inputs; use `count` and `every_us` for repeats"
    );
    Err(FileError::at(text, offset, cause))
}

/// The version is checked before the keys, because a later format may have keys of its own.
pub fn check_format(root: Table, kind: &str, format: i64) -> Result<()> {
    let Some(field) = root.get(FORMAT_KEY) else {
        root.check_keys()?;
        return Err(root.error(format!(
            "the `format` key is missing; start the file with `format = {format}`"
        )));
    };
    match field.integer(0..=i64::MAX) {
        Ok(found) if found == format => root.check_keys().map(drop),
        Ok(other) => Err(field.error(format!(
            "this is {kind} format {other}, and this release reads `format = {format}`"
        ))),
        Err(_) => Err(field.error(format!(
            "`format` must be a whole number: `format = {format}`"
        ))),
    }
}

/// Applies `patch` to `base`. Tables are merged, lists of tables are joined, and any other value is replaced.
pub fn merge<'a>(base: &mut DeTable<'a>, patch: &DeTable<'a>) {
    for (key, new) in patch {
        match (
            base.get_mut(key.get_ref().as_ref())
                .map(toml::Spanned::get_mut),
            new.get_ref(),
        ) {
            (Some(DeValue::Table(old)), DeValue::Table(new)) => merge(old, new),
            (Some(DeValue::Array(old)), DeValue::Array(new))
                if new.iter().all(|item| item.get_ref().is_table()) =>
            {
                for item in new.iter() {
                    old.push(item.clone());
                }
            }
            _ => {
                base.insert(key.clone(), new.clone());
            }
        }
    }
}
