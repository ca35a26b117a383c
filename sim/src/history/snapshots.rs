//! Snapshots of a run, kept evenly spread and limited in number.

use ringside_scenario::Scenario;

use super::run::Run;
use crate::Scene;

const CLOSEST_STEPS: u64 = 1_000;
/// When there are this many, every second one is dropped. So a long run needs no more memory.
const SNAPSHOTS_KEPT: usize = 370;

/// A point of a run to go to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Until {
    Time(u64),
    /// When this many steps have been played.
    Step(u64),
}

/// An instant, and how many steps have been played at it. Several steps can share one instant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StepTime {
    pub at_ns: u64,
    pub steps: u32,
}

/// How far a viewer has got. The viewer decides which entries count as steps.
#[derive(Clone, Debug, Default)]
pub struct Position {
    pub scenes: [Scene; 2],
    pub steps: u64,
    pub cursor_ns: u64,
    pub last_step: StepTime,
}

/// Everything that is needed to carry on from one moment.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub run: Run,
    pub position: Position,
}

#[derive(Debug)]
pub(super) struct Snapshots {
    start: Snapshot,
    later: Vec<Snapshot>,
    /// It doubles each time that half of the snapshots are dropped.
    steps_apart: u64,
}

impl Snapshots {
    pub fn new(run: Run, setup: &Scenario) -> Self {
        Self {
            start: Snapshot {
                run,
                position: Position {
                    scenes: [Scene::new(setup), Scene::new(setup)],
                    ..Position::default()
                },
            },
            later: Vec::new(),
            steps_apart: CLOSEST_STEPS,
        }
    }

    pub fn wants(&self, steps: u64) -> bool {
        steps >= self.later.last().map_or(0, |last| last.position.steps) + self.steps_apart
    }

    pub fn add(&mut self, snapshot: Snapshot) {
        if self.later.len() == SNAPSHOTS_KEPT {
            self.later = self.later.drain(..).skip(1).step_by(2).collect();
            self.steps_apart *= 2;
        }
        self.later.push(snapshot);
    }

    pub fn before(&self, until: Until) -> &Snapshot {
        let is_before = |snapshot: &&Snapshot| match until {
            Until::Time(at_ns) => snapshot.run.now_ns() <= at_ns,
            Until::Step(steps) => snapshot.position.steps < steps,
        };
        self.later.iter().rfind(is_before).unwrap_or(&self.start)
    }

    /// Drops the snapshots that are out of date after a change to the inputs at this time.
    pub fn forget_from(&mut self, at_ns: u64) {
        self.later.retain(|snapshot| snapshot.run.now_ns() < at_ns);
    }
}

#[cfg(test)]
mod tests {
    use crate::Script;

    use super::*;

    #[test]
    fn snapshots_stay_few_and_evenly_spread() {
        let run = Run::new(&Scenario::default(), &Script::new(&[]), Default::default());
        let mut snapshots = Snapshots::new(run.clone(), &Scenario::default());
        for steps in (0..5_000_000).step_by(500) {
            if snapshots.wants(steps) {
                let position = Position {
                    steps,
                    ..Position::default()
                };
                snapshots.add(Snapshot {
                    run: run.clone(),
                    position,
                });
            }
        }
        assert!(snapshots.later.len() <= SNAPSHOTS_KEPT);
        for steps in (0..5_000_000).step_by(9_973) {
            let behind = steps - snapshots.before(Until::Step(steps)).position.steps;
            assert!(
                behind <= 2 * 5_000_000 / SNAPSHOTS_KEPT as u64,
                "{behind} at {steps}"
            );
        }
    }
}
