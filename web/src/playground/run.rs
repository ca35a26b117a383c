//! A scenario in progress: the simulator on show, and one for each other wiring in step with it.

use std::collections::VecDeque;

use ringside_core::node::Wiring;
use ringside_sim::scenario::Action;
use ringside_sim::units::NS_PER_US;
use ringside_sim::{Entry, Metrics, Named, Scenario, Simulator};

use crate::playback::{Feed, NO_LIMIT, Player};

#[derive(Debug)]
pub(super) struct Run {
    pub scenario: Scenario,
    simulator: Simulator,
    /// Entries of the simulator's present instant that have not been shown.
    unshown: VecDeque<Entry>,
    rivals: Vec<(Wiring, Simulator, Metrics)>,
    last_input_us: u64,
}

impl Run {
    pub fn new(scenario: Scenario) -> Self {
        let rival = |wiring| {
            let mut scenario = scenario.clone();
            scenario.node.wiring = wiring;
            (wiring, Simulator::new(&scenario), Metrics::default())
        };
        Self {
            simulator: Simulator::new(&scenario),
            unshown: VecDeque::new(),
            rivals: Wiring::all()
                .filter(|&wiring| wiring != scenario.node.wiring)
                .map(rival)
                .collect(),
            last_input_us: scenario
                .inputs
                .iter()
                .map(|input| input.ends_at_us())
                .max()
                .unwrap_or(0),
            scenario,
        }
    }

    /// Returns when the input will happen, which is never in the past.
    pub fn add_input(&mut self, at_us: u64, action: Action) -> u64 {
        let input = self.simulator.add_input(at_us, action);
        for (_, rival, _) in &mut self.rivals {
            rival.add_input(input.at_us, action);
        }
        self.last_input_us = self.last_input_us.max(input.ends_at_us());
        self.scenario.inputs.push(input);
        input.at_us
    }

    pub const fn last_input_ns(&self) -> u64 {
        self.last_input_us * NS_PER_US
    }

    pub const fn has_inputs_ahead(&self) -> bool {
        self.last_input_ns() > self.simulator.now_ns()
    }

    pub fn advance_rivals(&mut self, until_ns: u64) {
        for (_, simulator, metrics) in &mut self.rivals {
            simulator.run_until(until_ns, &mut |entry| metrics.add(&entry));
        }
    }

    pub fn rival_metrics(&self, wiring: Wiring) -> Option<&Metrics> {
        self.rivals
            .iter()
            .find(|(own, ..)| *own == wiring)
            .map(|(.., metrics)| metrics)
    }
}

impl Feed for Run {
    fn pull(&mut self, limit_ns: u64, _: &mut Player) -> Option<Entry> {
        while self.unshown.is_empty() {
            let until_ns = self
                .simulator
                .next_ns()
                .map_or(limit_ns, |next_ns| next_ns.min(limit_ns));
            if until_ns == NO_LIMIT {
                break;
            }
            self.simulator
                .run_until(until_ns, &mut |entry| self.unshown.push_back(entry));
            if until_ns == limit_ns {
                break;
            }
        }
        self.unshown.pop_front_if(|entry| entry.at_ns <= limit_ns)
    }

    fn next_notable_ns(&self) -> Option<u64> {
        self.simulator.next_besides_timer_ns()
    }

    fn end_ns(&self) -> Option<u64> {
        None
    }

    fn is_live(&self) -> bool {
        false
    }
}
