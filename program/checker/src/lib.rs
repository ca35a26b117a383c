//! Tries every timing of a program's interrupts.
//!
//! This crate is internal to Ringside, and its API may change.
//!
//! `world` says what can happen next: the program takes a step, or an interrupt comes. A step is one
//! shared access or one call of the prelude, with the private work after it. A [`Run`] follows one
//! sequence of such choices.
//!
//! The [`Checker`] follows them all, in a breadth-first search with partial-order reduction. It
//! stores a state only where more than one thing can happen, and stores only its live variables.

#![forbid(unsafe_code)]

mod bounds;
mod checker;
mod choice;
mod cycles;
mod devices;
mod liveness;
mod packing;
mod report;
mod run;
mod search;
mod store;
mod world;

pub use bounds::{Bounds, BoundsError, assumptions};
pub use checker::Checker;
pub use choice::Choice;
pub use report::{Failure, Limit, Progress, Report, Verdict};
pub use run::{Run, Step};

use ringside_machine::Program;

/// Runs a whole check at once.
pub fn check(program: &Program, bounds: &Bounds) -> Result<Report, BoundsError> {
    let mut checker = Checker::new(program, bounds)?;
    loop {
        if let Some(report) = checker.work(usize::MAX) {
            return Ok(report);
        }
    }
}
