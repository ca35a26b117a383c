//! A deterministic, discrete-event model of the sensor node, which drives the real `ringside-core`.
//!
//! A scenario goes into a [`Simulator`], and a trace of [`Entry`]s comes out. [`Metrics`] and
//! [`Scene`] are summaries computed from a trace, which may come from a simulator or a board.
//!
//! ```
//! use ringside_scenario::Scenario;
//! use ringside_sim::{Metrics, Simulator};
//!
//! let scenario = Scenario::parse("format = 1\nduration_us = 100_000").unwrap();
//! let mut metrics = Metrics::new(&scenario);
//! Simulator::new(&scenario).run_until(scenario.duration_ns(), &mut |entry| metrics.add(&entry));
//! assert!(metrics.packets_sent >= 4);
//! ```

pub mod costs;
mod entry;
pub mod export;
pub mod history;
pub mod lanes;
pub mod metrics;
pub mod scene;
mod simulator;
pub mod verdict;

pub use entry::Entry;
pub use metrics::Metrics;
pub use scene::Scene;
pub use simulator::{Script, Simulator};
