//! The run on show, played again from its start. The page keeps no trace, so an export and the table
//! of all wirings both need this. It takes many frames.

use ringside_sim::history::NodeChoice;
use ringside_sim::metrics::MeasuredRun;
use ringside_sim::{Entry, Metrics, Simulator};

use super::simulation::Simulation;

/// They are shared among the nodes.
const INSTANTS_IN_A_SLICE: usize = 1_000;

pub struct Rerun {
    nodes: Vec<Node>,
    pub end_ns: u64,
}

struct Node {
    choice: NodeChoice,
    simulator: Simulator,
    metrics: Metrics,
}

impl Rerun {
    pub fn new(simulation: &Simulation, choices: impl IntoIterator<Item = NodeChoice>) -> Self {
        let setup = simulation.setup();
        let node = |choice: NodeChoice| Node {
            choice,
            simulator: choice.simulator(setup, simulation.inputs().script()),
            metrics: Metrics::new(setup),
        };
        Self {
            nodes: choices.into_iter().map(node).collect(),
            end_ns: simulation.whole_ns(),
        }
    }

    /// Does one slice, and shows each entry to `on_entry`. Returns whether there is more to do.
    pub fn advance(&mut self, mut on_entry: impl FnMut(&Entry)) -> bool {
        let instants = INSTANTS_IN_A_SLICE / self.nodes.len();
        for node in &mut self.nodes {
            for _ in 0..instants {
                let next_ns = node.simulator.next_ns().unwrap_or(self.end_ns);
                node.simulator
                    .run_until(next_ns.min(self.end_ns), &mut |entry| {
                        node.metrics.add(&entry);
                        on_entry(&entry);
                    });
            }
        }
        self.reached_ns() < self.end_ns
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.reached_ns() as f64 / self.end_ns.max(1) as f64
    }

    fn reached_ns(&self) -> u64 {
        let times_ns = self.nodes.iter().map(|node| node.simulator.now_ns());
        times_ns.min().unwrap_or(self.end_ns)
    }

    pub fn choices(&self) -> Vec<NodeChoice> {
        self.nodes.iter().map(|node| node.choice).collect()
    }

    /// Each node's figures. Call it once there is no more to do.
    pub fn measured(&self) -> Vec<MeasuredRun<'_>> {
        let runs = self.nodes.iter().map(|node| MeasuredRun {
            wiring: node.choice.wiring,
            metrics: &node.metrics,
            now_ns: self.end_ns,
        });
        runs.collect()
    }
}
