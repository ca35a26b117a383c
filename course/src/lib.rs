//! Lessons: something to predict, controls to try, and goals that are judged from what then happens.
//! `docs/teachers/lessons.md` describes the file.

mod activity;
mod check;
pub mod code;
pub mod format_1;
mod goal;
mod lesson;
mod new_case;
mod outcome;
mod parse;
mod ring_slots;
mod scripted;
pub mod signals;

pub use activity::{Activity, Control};
pub use check::Check;
pub use goal::{Facts, Goal, Mark, wins};
pub use lesson::{Attempt, Lesson, Panel, Prediction, Reference};
pub use new_case::NewCases;
pub use ring_slots::RingState;
pub use scripted::{Fault, ScriptedRun};

/// The name and the bytes of each file in `lessons/`, in order.
pub const COURSE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/course.rs"));
