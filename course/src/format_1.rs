//! All that only lesson format 1 has: a `[race]`, a `[lab]`, and the goals that measure them.
//!
//! Format 2 teaches the same things with `[code]`. This is kept so that older files still open.
//! Outside this folder, a race and a lab are both an [`Exercise`], whose run is a transcript like a
//! code lesson's.

mod exercise;
mod keys;
mod observer_demo;
mod race;
mod run;

pub use exercise::{Action, Exercise, Gap, Listing, Search};
pub use run::Run;

pub(crate) use exercise::Measure;
pub(crate) use keys::{SCHEMA, activity_table, is_format_of, solution_gap};
