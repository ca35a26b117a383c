//! What the reader tells the user: why it stopped, and what it assumed.
//!
//! The words name no flag and no control. A front end adds its own, from the [`Setting`].

use std::fmt;

use super::Setting;
use crate::file::quote_at_most;

/// Why a file cannot be read as it stands. It displays as "line 7: cause; remedy".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    pub problem: Problem,
    /// Counted from 1. A fault of the whole file is at its header, or at line 1.
    pub line: usize,
    pub cause: String,
    pub remedy: Remedy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// It is past one of the [`limits`](crate::limits).
    Limit,
    NotCsv,
    NoData,
    MissingColumn,
    AmbiguousColumn,
    AmbiguousUnit,
    AmbiguousNumber,
    NotANumber,
    OutOfRange,
    /// A row does not fit its header.
    BrokenRow,
}

/// What the user can do. It displays as an instruction: "choose the magnetometer's unit".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Read the same file again, with this set.
    Choose(Setting),
    /// Change the file, as this says.
    Edit(&'static str),
}

impl Error {
    pub(super) const fn new(problem: Problem, line: usize, cause: String, remedy: Remedy) -> Self {
        Self {
            problem,
            line,
            cause,
            remedy,
        }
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

impl Assumption {
    pub(super) const fn note(text: String, setting: Option<Setting>) -> Self {
        Self {
            text,
            setting,
            is_warning: false,
        }
    }

    pub(super) const fn warning(text: String, setting: Option<Setting>) -> Self {
        Self {
            text,
            setting,
            is_warning: true,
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

    /// "`what` (line 7).", if it is true of any.
    pub fn sentence(self, what: &str) -> Option<String> {
        let Self { count, first_line } = self;
        match count {
            0 => None,
            1 => Some(format!("{what} (line {first_line}).")),
            _ => Some(format!("{what} ({count} lines, from line {first_line}).")),
        }
    }
}

/// Some of the user's text: short, and with nothing that a terminal would obey.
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
