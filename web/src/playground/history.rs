//! Snapshots of a run's past. Any moment is the nearest earlier one, played forward.

use super::run::Run;
use crate::playback::{Position, Until};

const CLOSEST_BEATS: u64 = 1_000;
/// When there are more, every second one goes, so memory stays bounded however long the run.
const SNAPSHOTS_KEPT: usize = 400;

#[derive(Clone, Debug)]
pub(super) struct Checkpoint {
    pub run: Run,
    pub position: Position,
}

#[derive(Debug)]
pub(super) struct History {
    start: Checkpoint,
    later: Vec<Checkpoint>,
    /// It doubles with each thinning, so that they stay evenly spread.
    beats_apart: u64,
}

impl History {
    pub fn new(run: Run) -> Self {
        Self {
            start: Checkpoint {
                run,
                position: Position::default(),
            },
            later: Vec::new(),
            beats_apart: CLOSEST_BEATS,
        }
    }

    pub fn wants(&self, beats: u64) -> bool {
        beats >= self.later.last().map_or(0, |last| last.position.beats) + self.beats_apart
    }

    pub fn add(&mut self, checkpoint: Checkpoint) {
        if self.later.len() == SNAPSHOTS_KEPT {
            let mut keeps = true;
            self.later.retain(|_| {
                keeps = !keeps;
                keeps
            });
            self.beats_apart *= 2;
        }
        self.later.push(checkpoint);
    }

    pub fn before(&self, until: Until) -> &Checkpoint {
        let is_before = |checkpoint: &&Checkpoint| match until {
            Until::Time(at_ns) => checkpoint.run.now_ns() <= at_ns,
            Until::Beat(beats) => checkpoint.position.beats < beats,
        };
        self.later.iter().rfind(is_before).unwrap_or(&self.start)
    }

    /// Drops what a change to the inputs at this time has made untrue.
    pub fn forget_from(&mut self, at_ns: u64) {
        self.later
            .retain(|checkpoint| checkpoint.run.now_ns() < at_ns);
    }
}

#[cfg(test)]
mod tests {
    use ringside_sim::{Scenario, Script};

    use super::*;

    #[test]
    fn snapshots_stay_few_and_evenly_spread() {
        let run = Run::new(&Scenario::default(), &Script::new(&[]), Default::default());
        let mut history = History::new(run.clone());
        for beats in (0..5_000_000).step_by(500) {
            if history.wants(beats) {
                let mut position = Position::default();
                position.beats = beats;
                history.add(Checkpoint {
                    run: run.clone(),
                    position,
                });
            }
        }
        assert!(history.later.len() <= SNAPSHOTS_KEPT);
        for beats in (0..5_000_000).step_by(9_973) {
            let behind = beats - history.before(Until::Beat(beats)).position.beats;
            assert!(
                behind <= 2 * 5_000_000 / SNAPSHOTS_KEPT as u64,
                "{behind} at {beats}"
            );
        }
    }
}
