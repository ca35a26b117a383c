//! A scenario in progress on two nodes at once, which differ only in wiring and runtime.

use std::collections::VecDeque;

use ringside_sim::scenario::Action;
use ringside_sim::units::NS_PER_US;
use ringside_sim::{Scenario, Simulator};

use super::Pick;
use crate::playback::{Cue, Feed, NO_LIMIT, Player};

#[derive(Debug)]
pub(super) struct Run {
    pub scenario: Scenario,
    pub picks: [Pick; 2],
    simulators: [Simulator; 2],
    /// Entries of the simulators' present instant that have not been shown.
    unshown: VecDeque<Cue>,
    last_input_us: u64,
}

impl Run {
    pub fn new(scenario: Scenario, picks: [Pick; 2]) -> Self {
        let simulators = picks.map(|Pick { wiring, runtime }| {
            let mut scenario = scenario.clone();
            (scenario.node.wiring, scenario.runtime) = (wiring, runtime);
            Simulator::new(&scenario)
        });
        let last_input_us = scenario
            .inputs
            .iter()
            .map(|input| input.ends_at_us())
            .max()
            .unwrap_or(0);
        Self {
            scenario,
            picks,
            simulators,
            unshown: VecDeque::new(),
            last_input_us,
        }
    }

    /// Returns when the input will happen, which is never in the past.
    pub fn add_input(&mut self, at_us: u64, action: Action) -> u64 {
        // The two are always at the same instant, so they agree.
        let [input, _] = self
            .simulators
            .each_mut()
            .map(|simulator| simulator.add_input(at_us, action));
        self.last_input_us = self.last_input_us.max(input.ends_at_us());
        self.scenario.inputs.push(input);
        input.at_us
    }

    pub const fn last_input_ns(&self) -> u64 {
        self.last_input_us * NS_PER_US
    }

    pub const fn has_inputs_ahead(&self) -> bool {
        self.last_input_ns() > self.simulators[0].now_ns()
    }
}

impl Feed for Run {
    fn pull(&mut self, limit_ns: u64, _: &mut Player) -> Option<Cue> {
        while self.unshown.is_empty() {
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
                    self.unshown.push_back(Cue { track, entry })
                });
            }
            if until_ns == limit_ns {
                break;
            }
        }
        self.unshown.pop_front_if(|cue| cue.entry.at_ns <= limit_ns)
    }

    fn next_notable_ns(&self, tracks: usize) -> Option<u64> {
        self.simulators
            .iter()
            .take(tracks)
            .filter_map(Simulator::next_besides_timer_ns)
            .min()
    }

    fn end_ns(&self) -> Option<u64> {
        None
    }

    fn is_live(&self) -> bool {
        false
    }
}
