//! What a run is. A [`Scenario`] holds a node, its surroundings and what happens to it.
//!
//! It can be stored as a TOML file ([`document`]), as text in a link ([`share`]) or, if it has a
//! program, as a HEX file for the micro:bit ([`board_file`]). Running it is `ringside-sim`'s job.

pub mod board_file;
pub mod document;
pub mod file;
mod input;
pub mod limits;
mod names;
mod pose;
mod program;
mod scenario;
pub mod share;
pub mod units;

pub use file::FileError;
pub use input::{Action, Input, Outage};
pub use names::Named;
pub use pose::Pose;
pub use program::UserProgram;
pub use scenario::{Line, Priorities, RtosSetup, Runtime, Scenario, SensorSetup};
