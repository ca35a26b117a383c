//! A lesson that is won by writing code.
//!
//! The learner's code and the lesson's test are joined into one program for each case. The checker
//! then tries every timing of it, so any code that behaves well wins, however it is written.

mod build;
mod calls;
mod judge;
mod memory;
mod orderings;
mod read;
mod transcript;
mod trial;

pub use judge::{Counterexample, Judge, Judgement};
pub use memory::{Cells, Level, Wire};
pub(crate) use read::{SCHEMA, read};
pub use transcript::{Line, LineKind, Transcript};
pub use trial::Trial;

use ringside_checker::Bounds;
use ringside_machine::Compilation;

/// The compiler. It is passed in, because the page loads it only when it is needed.
pub type Compile<'a> = &'a mut dyn FnMut(&str) -> Compilation;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeExercise {
    /// What the code must do, in a few words.
    pub goal: String,
    pub start: String,
    /// Code that the learner cannot change. Their code can use only its `pub` items.
    pub test: String,
    /// The learner sees the first case at the start, and another only when it fails.
    pub cases: Vec<Case>,
    /// Whether the learner must first build a schedule that makes the start fail.
    pub is_by_hand: bool,
    /// Whether an answer is a whole program, which also runs outside the lesson.
    pub is_standalone: bool,
    pub start_in_c: Option<String>,
    pub answer_in_c: Option<String>,
    pub right_answers: Vec<String>,
    pub wrong_answers: Vec<WrongAnswer>,
    /// The test's statics that are drawn, besides the learner's own.
    shown: Vec<String>,
    drawing: Drawing,
    /// The `bool` statics that are drawn as waveforms.
    pub plotted: Vec<String>,
    /// The static that holds the time of those waveforms.
    pub plotted_against: Option<String>,
    forbidden: Vec<Forbidden>,
    /// Whether shared plain statics must be kept in order by atomics or critical sections.
    checks_orderings: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    pub name: String,
    /// More of the test, which is usually the constants that it uses.
    pub with: String,
    pub bounds: Bounds,
}

/// A tempting fix that must lose.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrongAnswer {
    pub idea: String,
    pub code: String,
    /// Part of what the learner is then told.
    pub fails_with: String,
}

/// How the statics are drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Drawing {
    cursors: Vec<Cursor>,
    /// The array whose slots count as empty once they have been read.
    ring: Option<String>,
    /// A waveform has a mark wherever this static is written.
    plot_marks: Option<String>,
    labels: Vec<Labels>,
}

/// Names for the indexes of an array.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Labels {
    array: String,
    columns: Vec<String>,
    /// If there are any, the array is a table of `bool`, and each row is drawn as a wire.
    rows: Vec<String>,
}

/// A static that is an index into an array, and is drawn pointing at it.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Cursor {
    name: String,
    array: String,
}

/// A function of the prelude that would do the lesson's work for the learner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Forbidden {
    CriticalSection,
    TakeOrSleep,
}
