//! What the simulator's benchmarks run, natively and in wasm.

pub mod soak;

use ringside_core::Source;
use ringside_core::node::Wiring;
use ringside_scenario::units::NS_PER_S;
use ringside_scenario::{Action, Input, Scenario};
use ringside_sim::{Metrics, Scene, Simulator};

/// The default node's figures, computed as `ringside run --summary` computes them.
pub fn summary(seconds: u64) -> Metrics {
    let mut metrics = Metrics::default();
    Simulator::new(&Scenario::default())
        .run_until(seconds * NS_PER_S, &mut |entry| metrics.add(&entry));
    metrics
}

/// Two wirings side by side, an instant at a time as the page runs them, while the accelerometer
/// interrupts 10,000 times a second.
pub fn storm(seconds: u64) -> [(Simulator, Scene); 2] {
    let mut nodes = [Wiring::Observer, Wiring::Mediator].map(|wiring| {
        let mut scenario = Scenario::default();
        scenario.node.wiring = wiring;
        scenario.sensors.accel_hz = 10_000;
        (Simulator::new(&scenario), Scene::default())
    });
    let end_ns = seconds * NS_PER_S;
    loop {
        let next_ns = nodes.iter().filter_map(|(node, _)| node.next_ns());
        let until_ns = next_ns.fold(end_ns, u64::min);
        for (node, scene) in &mut nodes {
            node.run_until(until_ns, &mut |entry| scene.add(&entry));
        }
        if until_ns == end_ns {
            return nodes;
        }
    }
}

/// A scenario with an input for each sample, as a recording has: first one sensor's, then the other's.
pub fn recording(inputs: u64) -> Scenario {
    let mut scenario = Scenario::default();
    scenario.sensors = ringside_scenario::SensorSetup::MANUAL;
    scenario.duration_us = inputs * 5_000;
    for (source, first_us) in [(Source::Accel, 0), (Source::Mag, 5_000)] {
        scenario.inputs.extend((0..inputs / 2).map(|nth| Input {
            at_us: first_us + nth * 10_000,
            action: Action::fire(source),
        }));
    }
    scenario
}

/// Runs `storm` (0) or `summary` (1), and returns how many interrupts fired.
#[expect(unsafe_code, reason = "the browser calls it by name")]
#[unsafe(no_mangle)]
pub extern "C" fn run_workload(workload: u32, seconds: u32) -> u32 {
    let fired = match workload {
        0 => storm(seconds.into())
            .iter()
            .map(|(_, scene)| scene.metrics.total().fired)
            .sum(),
        _ => summary(seconds.into()).total().fired,
    };
    fired as u32
}
