//! A scenario in progress on two nodes at once, which differ only in wiring and runtime.

use std::collections::VecDeque;

use ringside_core::node::Wiring;
use ringside_machine::Stop;
use ringside_scenario::{Action, Input, Runtime, Scenario};

use crate::{Entry, Script, Simulator};

/// A time limit that lets the next entry through, whenever it is.
pub const NO_LIMIT: u64 = u64::MAX;

/// What one of the two nodes is built with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NodeChoice {
    pub wiring: Wiring,
    pub runtime: Runtime,
}

impl NodeChoice {
    /// A node in each of the core's wirings, and then one for the setup's program if it has one.
    pub fn every_wiring(setup: &Scenario, runtime: Runtime) -> Vec<Self> {
        let mut choices: Vec<Self> = Wiring::ALL
            .iter()
            .map(|&wiring| Self { wiring, runtime })
            .collect();
        if setup.program.is_some() {
            choices.push(Self {
                wiring: Wiring::Program,
                runtime: Runtime::BareMetal,
            });
        }
        choices
    }

    pub const fn apply(self, scenario: &mut Scenario) {
        scenario.node.wiring = self.wiring;
        scenario.runtime = self.runtime;
    }

    pub fn simulator(self, setup: &Scenario, script: &Script) -> Simulator {
        let mut scenario = setup.clone();
        self.apply(&mut scenario);
        let mut simulator = Simulator::with_script(&scenario, script);
        simulator.trace_program_steps();
        simulator
    }

    /// This node and the one that it is compared with unless the user chooses: the observer for
    /// the mediator, and the mediator for every other wiring.
    pub fn with_usual_rival(self) -> [Self; 2] {
        let wiring = if self.wiring == Wiring::Mediator {
            Wiring::Observer
        } else {
            Wiring::Mediator
        };
        [self, Self { wiring, ..self }]
    }
}

/// An entry of a trace, and which of the two nodes it comes from.
#[derive(Clone, Copy, Debug)]
pub struct TrackEntry {
    /// 0 for the first node, and 1 for the second.
    pub track: usize,
    pub entry: Entry,
}

#[derive(Clone, Debug)]
pub struct Run {
    simulators: [Simulator; 2],
    /// Entries of the simulators' present instant that have not been handed out yet.
    waiting: VecDeque<TrackEntry>,
    /// Free play has no end.
    pub(super) end_ns: Option<u64>,
}

impl Run {
    pub(super) fn new(setup: &Scenario, script: &Script, choices: [NodeChoice; 2]) -> Self {
        Self {
            simulators: choices.map(|choice| choice.simulator(setup, script)),
            waiting: VecDeque::new(),
            end_ns: None,
        }
    }

    /// Returns the input with its time, which is never in the past.
    pub(super) fn add_input(&mut self, at_us: u64, action: Action) -> Input {
        // The two are always at the same instant, so they agree.
        let [input, _] = self
            .simulators
            .each_mut()
            .map(|simulator| simulator.add_input(at_us, action));
        input
    }

    pub(super) fn set_script(&mut self, script: &Script) {
        for simulator in &mut self.simulators {
            simulator.set_script(script);
        }
    }

    pub const fn now_ns(&self) -> u64 {
        self.simulators[0].now_ns()
    }

    /// Why the first node's program has stopped, if it has.
    pub fn program_stop(&self) -> Option<Stop> {
        self.simulators[0].program_stop()
    }

    pub const fn end_ns(&self) -> Option<u64> {
        self.end_ns
    }

    /// When something other than a timer tick next happens on the first `tracks` nodes.
    pub fn next_notable_ns(&self, tracks: usize) -> Option<u64> {
        let simulators = self.simulators.iter().take(tracks);
        simulators
            .filter_map(Simulator::next_besides_timer_ns)
            .chain(self.end_ns)
            .min()
    }

    /// The next entry of either node, if it is no later than `limit_ns`.
    pub fn next_entry(&mut self, limit_ns: u64) -> Option<TrackEntry> {
        let limit_ns = limit_ns.min(self.end_ns.unwrap_or(NO_LIMIT));
        while self.waiting.is_empty() {
            let until_ns = self
                .simulators
                .iter()
                .filter_map(Simulator::next_ns)
                .fold(limit_ns, u64::min);
            if until_ns == NO_LIMIT {
                break;
            }
            for (track, simulator) in self.simulators.iter_mut().enumerate() {
                simulator.run_until(until_ns, &mut |entry| {
                    self.waiting.push_back(TrackEntry { track, entry })
                });
            }
            if until_ns == limit_ns {
                break;
            }
        }
        self.waiting
            .pop_front_if(|item| item.entry.at_ns <= limit_ns)
    }
}
