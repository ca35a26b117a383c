//! Snapshots of a run's past. Any moment is the nearest earlier one, played forward.

use super::run::Run;
use crate::playback::{Position, Until};

const BEATS_APART: u64 = 400;
/// When there are more, every second one goes, so memory stays bounded however long the run.
const KEPT: usize = 48;

#[derive(Clone, Debug)]
pub(super) struct Checkpoint {
    pub run: Run,
    pub position: Position,
}

#[derive(Debug)]
pub(super) struct History {
    start: Checkpoint,
    later: Vec<Checkpoint>,
}

impl History {
    pub fn new(run: Run) -> Self {
        Self {
            start: Checkpoint {
                run,
                position: Position::default(),
            },
            later: Vec::new(),
        }
    }

    pub fn wants(&self, beats: u64) -> bool {
        beats >= self.later.last().map_or(0, |last| last.position.beats) + BEATS_APART
    }

    pub fn add(&mut self, checkpoint: Checkpoint) {
        if self.later.len() == KEPT {
            self.later = std::mem::take(&mut self.later)
                .into_iter()
                .step_by(2)
                .collect();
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
