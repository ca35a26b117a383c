//! An error or a warning about a program's source.

use alloc::format;
use alloc::string::String;

use serde::{Deserialize, Serialize};

use crate::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// What to write instead.
    pub help: Option<String>,
    /// The bytes of the source that it is about. Both ends are between characters.
    pub start: usize,
    pub end: usize,
    /// Where `start` is.
    pub position: Position,
}

/// How much of a long line is quoted on each side of the place, in characters.
const QUOTED: usize = 80;

impl Diagnostic {
    /// For a terminal: the place and the message, the line with the place marked, and the help.
    pub fn render(&self, file_name: &str, source: &str) -> String {
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        let mut text = format!(
            "{file_name}:{}: {severity}: {}\n",
            self.position,
            printable(self.message.chars())
        );
        if let Some((before, after)) = source.split_at_checked(self.start) {
            let before = before
                .rsplit('\n')
                .next()
                .unwrap_or_default()
                .trim_start_matches('\u{feff}');
            let before = printable(
                before
                    .chars()
                    .skip(before.chars().count().saturating_sub(QUOTED)),
            );
            let after = after.lines().next().unwrap_or_default();
            let marked = after
                .get(..self.end.saturating_sub(self.start))
                .unwrap_or(after);
            let carets = "^".repeat(marked.chars().count().clamp(1, QUOTED));
            let after = printable(after.chars().take(QUOTED));
            let indent = " ".repeat(before.chars().count());
            text += format!("{:>5} | {before}{after}", self.position.line).trim_end();
            text += &format!("\n      | {indent}{carets}\n");
        }
        if let Some(help) = &self.help {
            text += &format!("      = help: {}\n", printable(help.chars()));
        }
        text
    }
}

/// Replaces each character that would command a terminal, or turn its text round, with a space.
pub(crate) fn printable(letters: impl Iterator<Item = char>) -> String {
    let is_command = |letter: char| {
        letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    letters
        .map(|letter| if is_command(letter) { ' ' } else { letter })
        .collect()
}
