//! A deterministic, discrete-event model of the sensor node, which drives the real `ringside-core`.
//!
//! A [`Scenario`] goes into a [`Simulator`], and a trace of [`Entry`]s comes out. [`Metrics`] and
//! [`Scene`] are summaries computed from a trace, which may come from a simulator or a board.
//!
//! ```
//! use ringside_sim::{Metrics, Scenario, Simulator};
//!
//! let scenario = Scenario::parse("format = 1\nduration_us = 100_000").unwrap();
//! let mut metrics = Metrics::new(&scenario);
//! Simulator::new(&scenario).run_until(scenario.duration_ns(), &mut |entry| metrics.add(&entry));
//! assert!(metrics.packets_sent >= 4);
//! ```

pub mod board_file;
pub mod costs;
pub mod export;
mod file;
pub mod history;
pub mod lesson;
pub mod limits;
pub mod metrics;
mod names;
pub mod observer_demo;
mod pose;
pub mod race;
pub mod recording;
pub mod scenario;
pub mod scene;
pub mod share;
mod simulator;
pub mod units;
pub mod verdict;

pub use file::{FileError, decode as decode_text};
pub use metrics::Metrics;
pub use names::Named;
pub use pose::Pose;
pub use scenario::Scenario;
pub use scene::Scene;
pub use simulator::{Script, Simulator};

use ringside_core::trace::Record;

/// One line of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Nanoseconds since the run began. Unlike the node's own clock, this never wraps.
    pub at_ns: u64,
    pub record: Record,
}
