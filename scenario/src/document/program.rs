//! The `[program]` table of a scenario file.

use toml_writer::{ToTomlValue, TomlStringBuilder};

use super::writer::Writer;
use crate::UserProgram;
use crate::file::{Field, Result};

pub(super) const TABLE: &str = "program";
pub(super) const KEYS: &[&str] = &[SOURCE];
const SOURCE: &str = "source";

pub(super) fn read(table: Field) -> Result<UserProgram> {
    let field = table.table()?.require(SOURCE)?;
    let Some(source) = field.text() else {
        return Err(
            field.error("`source` must be the program's text, between two lines of '''".into())
        );
    };
    Ok(UserProgram::new(source, None))
}

pub(super) fn write(program: &UserProgram, out: &mut Writer) {
    let text = TomlStringBuilder::new(&program.source);
    // A literal string has no escapes, so the file shows the program as it was typed.
    let text = text.as_ml_literal().unwrap_or_else(|| text.as_ml_basic());
    out.start_table(TABLE);
    out.put(SOURCE, text.to_toml_value());
}
