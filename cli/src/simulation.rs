//! Running a scenario to its end, with progress.

use std::io;

use ringside_core::trace::Record;
use ringside_scenario::units::NS_PER_MS;
use ringside_scenario::{Named, Scenario};
use ringside_sim::{Entry, Simulator};

use crate::progress::Progress;

/// Progress is updated after each slice of virtual time. Even a storm simulates this much quickly.
const SLICE_NS: u64 = 20 * NS_PER_MS;

/// Stops at the first error from `trace`. If a program stops, that is the last entry.
pub fn run(
    scenario: &Scenario,
    trace: &mut dyn FnMut(&Entry) -> io::Result<()>,
) -> io::Result<Simulator> {
    let mut simulator = Simulator::new(scenario);
    let end_ns = scenario.duration_ns();
    let mut progress = Progress::new(format!("Simulating {}", scenario.node.wiring.name()));
    loop {
        let next_ns = simulator.next_ns().unwrap_or(end_ns);
        let until_ns = next_ns.saturating_add(SLICE_NS).min(end_ns);
        let mut result = Ok(());
        let mut has_stopped = false;
        simulator.run_until(until_ns, &mut |entry| {
            if result.is_ok() && !has_stopped {
                has_stopped = matches!(entry.record, Record::Stopped { .. });
                result = trace(&entry);
            }
        });
        result?;
        if until_ns == end_ns || has_stopped {
            return Ok(simulator);
        }
        progress.set(until_ns * 100 / end_ns);
    }
}
