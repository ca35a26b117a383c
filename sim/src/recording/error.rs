//! What the reader tells the user: why it stopped, and what it assumed.
//!
//! The words name no flag and no control. The command line and the page each add their own, from
//! the [`Setting`].

use std::fmt;

use ringside_scenario::file::quote_at_most;

use super::Setting;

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
    pub(super) fn new(line: usize, cause: impl Into<String>, remedy: Remedy) -> Self {
        Self {
            file: 0,
            line,
            cause: cause.into(),
            remedy,
        }
    }

    pub(super) const fn in_file(mut self, file: usize) -> Self {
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
    /// Whether the headings may be wrong or missing, so that the user should look.
    pub is_warning: bool,
}

/// The assumptions so far.
#[derive(Default)]
pub(super) struct Notes {
    pub list: Vec<Assumption>,
    /// Where there are several files, the name of the one that the next notes are about.
    pub file: Option<String>,
}

impl Notes {
    pub fn note(&mut self, text: impl AsRef<str>, setting: Option<Setting>) {
        self.add(text.as_ref(), setting, false);
    }

    pub fn warn(&mut self, text: impl AsRef<str>, setting: Option<Setting>) {
        self.add(text.as_ref(), setting, true);
    }

    /// Notes `what`, with the lines that it is true of, if there are any.
    pub fn note_lines(&mut self, lines: Tally, what: &str, setting: Option<Setting>) {
        if let Some(text) = lines.sentence(what) {
            self.note(text, setting);
        }
    }

    pub fn warn_lines(&mut self, lines: Tally, what: &str) {
        if let Some(text) = lines.sentence(what) {
            self.warn(text, None);
        }
    }

    fn add(&mut self, text: &str, setting: Option<Setting>, is_warning: bool) {
        let text = match &self.file {
            Some(file) => format!("`{file}`: {text}"),
            None => text.into(),
        };
        // Two sensors that share a clock have the same to say about it.
        if !self.list.iter().any(|earlier| earlier.text == text) {
            self.list.push(Assumption {
                text,
                setting,
                is_warning,
            });
        }
    }
}

/// How many lines something is true of.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    count: usize,
    first_line: usize,
}

impl Tally {
    pub const fn add(&mut self, line: usize) {
        if self.count == 0 {
            self.first_line = line;
        }
        self.count += 1;
    }

    pub const fn is_empty(self) -> bool {
        self.count == 0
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
pub(super) fn excerpt(text: &str) -> String {
    quote_at_most(text, 48)
}

/// "`a`, `b` and `c`".
pub(super) fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 24;
    let mut names = names.into_iter().peekable();
    let mut text = String::new();
    for index in 0..MOST {
        let Some(name) = names.next() else {
            return text;
        };
        let joint = match (index, names.peek()) {
            (0, _) => "",
            (_, None) => " and ",
            _ => ", ",
        };
        text += &format!("{joint}`{name}`");
    }
    text + names.next().map_or("", |_| " and more")
}
