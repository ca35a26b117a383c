//! Lessons: something to predict, controls to try, and goals that are judged from what then happens.
//! `docs/teachers/lessons.md` describes the file.

mod check;
pub mod code;
mod goal;
mod lesson;
mod new_case;
pub mod observer_demo;
mod outcome;
mod parse;
pub mod race;
mod ring_slots;
mod scripted;
pub mod signals;

pub use check::Check;
pub use goal::{Facts, Goal, Mark};
pub use lesson::{
    Activity, Attempt, Control, Lesson, MAX_DURATION_US, Panel, Prediction, Reference, wins,
};
pub use new_case::NewCases;
pub use ring_slots::RingState;
pub use scripted::{Fault, ScriptedRun};

/// The name and the bytes of each file in `lessons/`, in order.
pub const COURSE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/course.rs"));
