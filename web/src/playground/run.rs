//! A scenario in progress on two nodes at once, which differ only in wiring and runtime.

use std::collections::VecDeque;

use ringside_sim::scenario::{Action, Input};
use ringside_sim::{Scenario, Script, Simulator};

use super::Pick;
use crate::playback::{Cue, Feed, NO_LIMIT, Player};

#[derive(Clone, Debug)]
pub(super) struct Run {
    simulators: [Simulator; 2],
    /// Entries of the simulators' present instant that have not been shown.
    unshown: VecDeque<Cue>,
    /// Free play has no end.
    pub end_ns: Option<u64>,
}

impl Run {
    pub fn new(setup: &Scenario, script: &Script, picks: [Pick; 2]) -> Self {
        Self {
            simulators: picks.map(|pick| pick.simulator(setup, script)),
            unshown: VecDeque::new(),
            end_ns: None,
        }
    }

    /// Returns the input with its time, which is never in the past.
    pub fn add_input(&mut self, at_us: u64, action: Action) -> Input {
        // The two are always at the same instant, so they agree.
        let [input, _] = self
            .simulators
            .each_mut()
            .map(|simulator| simulator.add_input(at_us, action));
        input
    }

    pub fn set_script(&mut self, script: &Script) {
        self.simulators
            .iter_mut()
            .for_each(|simulator| simulator.set_script(script));
    }

    pub const fn now_ns(&self) -> u64 {
        self.simulators[0].now_ns()
    }

    pub fn next_cue(&mut self, limit_ns: u64) -> Option<Cue> {
        let limit_ns = limit_ns.min(self.end_ns.unwrap_or(NO_LIMIT));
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
}

impl Feed for Run {
    fn pull(&mut self, limit_ns: u64, _: &mut Player) -> Option<Cue> {
        self.next_cue(limit_ns)
    }

    fn next_notable_ns(&self, tracks: usize) -> Option<u64> {
        self.simulators
            .iter()
            .take(tracks)
            .filter_map(Simulator::next_besides_timer_ns)
            .chain(self.end_ns)
            .min()
    }

    fn end_ns(&self) -> Option<u64> {
        self.end_ns
    }

    fn is_live(&self) -> bool {
        false
    }
}
