//! From a file's times to times that start at zero and only go forward.

use super::error::Tally;
use super::{Assumption, Sample, Setting};

pub(super) struct Clock {
    /// The usual time between rows.
    step_us: u64,
    /// The last time that the file gave, and the index of the first sample that has it.
    last: Option<i64>,
    first_of_tie: usize,
    restarts: Tally,
    ties: Tally,
}

impl Clock {
    pub fn new(step_us: u64) -> Self {
        Self {
            step_us,
            last: None,
            first_of_tie: 0,
            restarts: Tally::default(),
            ties: Tally::default(),
        }
    }

    /// The time of the row that follows these samples, whose own times it may spread out.
    pub fn place(&mut self, file_us: Option<i64>, line: usize, samples: &mut [Sample]) -> u64 {
        let last = self.last;
        self.last = file_us.or(last);
        let Some(tie) = samples
            .get_mut(self.first_of_tie..)
            .filter(|tie| !tie.is_empty())
        else {
            return 0;
        };
        let gap_us = match (last, file_us) {
            (Some(last), Some(now)) if now > last => now.abs_diff(last),
            (Some(last), Some(now)) if now < last => {
                self.restarts.add(line);
                self.step_us
            }
            (None, Some(_)) => self.step_us.saturating_mul(tie.len() as u64),
            _ => {
                self.ties.add(line);
                return tie[0].at_us;
            }
        };
        spread(tie, gap_us);
        let at_us = tie[0].at_us.saturating_add(gap_us);
        self.first_of_tie = samples.len();
        at_us
    }

    pub fn finish(&self, samples: &mut [Sample]) -> impl Iterator<Item = Assumption> + use<> {
        let tie = &mut samples[self.first_of_tie..];
        // With no later time to go by, rows that all have one time are a step apart.
        let steps = if self.first_of_tie == 0 { tie.len() } else { 1 };
        spread(tie, self.step_us.saturating_mul(steps as u64));
        let notes = [
            (self.restarts).sentence(
                "Time goes back, as after a reset, so the run carries on from the row before",
            ),
            (self.ties).sentence(
                "A row with no later time than the one before was put between its neighbours",
            ),
        ];
        notes
            .into_iter()
            .flatten()
            .map(|text| Assumption::note(text, Some(Setting::Rate)))
    }
}

/// A coarse clock gives several rows one time. Fired together, all but one would be lost.
fn spread(tie: &mut [Sample], gap_us: u64) {
    let step_us = gap_us / tie.len().max(1) as u64;
    for (index, sample) in (0..).zip(tie) {
        sample.at_us = sample.at_us.saturating_add(index * step_us);
    }
}
