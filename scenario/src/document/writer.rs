//! Builds the text of a TOML file, one key at a time.

use std::fmt::{Display, Write};

#[derive(Default)]
pub(super) struct Writer {
    pub text: String,
    /// A heading waits here for its table's first key, so that an empty table is left out.
    heading: Option<String>,
}

impl Writer {
    /// Starts `[name]`.
    pub fn start_table(&mut self, name: &str) {
        self.heading = Some(format!("[{name}]"));
    }

    /// Starts `[[name]]`, which is one table in a list.
    pub fn start_list_item(&mut self, name: &str) {
        self.heading = Some(format!("[[{name}]]"));
    }

    pub fn put(&mut self, key: &str, value: impl Display) {
        // Writing to a `String` cannot fail.
        if let Some(heading) = self.heading.take() {
            let _ = writeln!(self.text, "\n{heading}");
        }
        let _ = writeln!(self.text, "{key} = {value}");
    }
}
