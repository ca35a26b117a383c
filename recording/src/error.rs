//! What the reader tells the user: why it stopped, and what it assumed.
//!
//! The words name no flag and no control. The command line and the page each add their own, from
//! the [`Setting`].

use std::fmt;

use ringside_scenario::file::quote_at_most;

use crate::Setting;

/// Why a file cannot be read as it stands. It displays as "line 7: cause; remedy".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Which of the recording's files it is in, from 0.
    pub file: usize,
    /// Counted from 1. A fault of the whole file is at its header, or at line 1.
    pub line: usize,
    pub cause: String,
    pub remedy: Remedy,
}

/// What the user can do. It displays as an instruction: "choose the magnetometer's unit".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Read the same files again with this set. It is only given where some value gets past the error.
    Choose(Setting),
    /// Change the file, as this says.
    Edit(&'static str),
}

impl Error {
    pub(crate) fn new(line: usize, cause: impl Into<String>, remedy: Remedy) -> Self {
        Self {
            file: 0,
            line,
            cause: cause.into(),
            remedy,
        }
    }

    pub(crate) const fn in_file(mut self, file: usize) -> Self {
        self.file = file;
        self
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Choose(setting) => write!(f, "choose {setting}"),
            Self::Edit(instruction) => f.write_str(instruction),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}; {}", self.line, self.cause, self.remedy)
    }
}

impl std::error::Error for Error {}

/// One thing that the reader decided or noticed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assumption {
    /// Whole sentences. They may quote the file, so show them as text.
    pub text: String,
    /// What would overrule it.
    pub setting: Option<Setting>,
    /// Where the text names another reading of the file: the value of `setting` that picks that
    /// reading, as [`Options::set`](crate::Options::set) takes it.
    pub other_value: Option<String>,
    /// Whether the times or the headings may be wrong or missing, so that the user should look.
    pub is_warning: bool,
}

/// The assumptions so far.
#[derive(Default)]
pub(crate) struct Notes {
    pub list: Vec<Assumption>,
    /// Where there are several files, the name of the one that the next notes are about.
    pub file: Option<String>,
}

impl Notes {
    pub fn note(&mut self, text: impl AsRef<str>, setting: Option<Setting>) {
        self.add(text.as_ref(), setting, None, false);
    }

    pub fn warn(&mut self, text: impl AsRef<str>, setting: Option<Setting>) {
        self.add(text.as_ref(), setting, None, true);
    }

    /// Warns of a guess that another reading of the same file contradicts. `text` names both
    /// readings, and `setting` with `other_value` picks the one that was not taken.
    pub fn doubt(&mut self, text: impl AsRef<str>, setting: Setting, other_value: &str) {
        self.add(text.as_ref(), Some(setting), Some(other_value.into()), true);
    }

    /// Notes `what`, with the lines that it is true of, if there are any.
    pub fn note_lines(&mut self, lines: Tally, what: &str) {
        if let Some(text) = lines.sentence(what) {
            self.note(text, None);
        }
    }

    pub fn warn_lines(&mut self, lines: Tally, what: &str) {
        if let Some(text) = lines.sentence(what) {
            self.warn(text, None);
        }
    }

    fn add(
        &mut self,
        text: &str,
        setting: Option<Setting>,
        other_value: Option<String>,
        is_warning: bool,
    ) {
        let text = match &self.file {
            Some(file) => format!("`{file}`: {text}"),
            None => text.into(),
        };
        // Two sensors that share a clock have the same to say about it.
        if !self.list.iter().any(|earlier| earlier.text == text) {
            self.list.push(Assumption {
                text,
                setting,
                other_value,
                is_warning,
            });
        }
    }
}

/// How many lines something is true of.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub count: usize,
    first_line: usize,
}

impl Tally {
    pub const fn add(&mut self, line: usize) {
        if self.count == 0 {
            self.first_line = line;
        }
        self.count += 1;
    }

    /// "`what` (line 7).", if it is true of any.
    fn sentence(self, what: &str) -> Option<String> {
        let Self { count, first_line } = self;
        match count {
            0 => None,
            1 => Some(format!("{what} (line {first_line}).")),
            _ => Some(format!("{what} ({count} lines, from line {first_line}).")),
        }
    }
}

/// Some of the user's text, cut short and without control characters.
pub(crate) fn excerpt(text: &str) -> String {
    quote_at_most(text, 48)
}

/// "`a`, `b` and `c`".
pub(crate) fn list(names: &[impl AsRef<str>]) -> String {
    const MOST: usize = 24;
    let shown = names.iter().take(MOST);
    let mut parts = Vec::from_iter(shown.map(|name| format!("`{}`", name.as_ref())));
    parts.extend((names.len() > MOST).then(|| "more".into()));
    match parts.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => parts.concat(),
    }
}
