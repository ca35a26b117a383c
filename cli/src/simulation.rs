//! Running a scenario to its end, with progress.

use std::io;

use ringside_sim::units::NS_PER_MS;
use ringside_sim::{Entry, Named, Scenario, Simulator};

use crate::progress::Progress;

/// Even at the highest rates, this much virtual time passes in a blink.
const SLICE_NS: u64 = 20 * NS_PER_MS;

/// Stops at the first error from `trace`.
pub fn run(
    scenario: &Scenario,
    trace: &mut dyn FnMut(&Entry) -> io::Result<()>,
) -> io::Result<Simulator> {
    let (mut simulator, end_ns) = (Simulator::new(scenario), scenario.duration_ns());
    let mut progress = Progress::new(format!("Simulating {}", scenario.node.wiring.name()));
    loop {
        let next_ns = simulator.next_ns().unwrap_or(end_ns);
        let until_ns = next_ns.saturating_add(SLICE_NS).min(end_ns);
        let mut result = Ok(());
        simulator.run_until(until_ns, &mut |entry| {
            if result.is_ok() {
                result = trace(&entry);
            }
        });
        result?;
        if until_ns == end_ns {
            return Ok(simulator);
        }
        progress.set(until_ns * 100 / end_ns);
    }
}
