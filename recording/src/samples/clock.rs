//! From a file's times to times that start at zero and only go forward.

use crate::Setting;
use crate::error::{Notes, Tally};
use crate::recording::Reading;

#[derive(Default)]
pub struct Clock {
    /// The file's time of the first reading, once the file has given a time.
    pub origin_us: Option<i64>,
    /// The last time that the file gave.
    last_us: Option<i64>,
    /// The index of the first reading that has that time. A coarse clock gives it to several.
    first_with_last_time: usize,
    /// How many times the file's time has changed.
    ticks: usize,
    restarts: Tally,
    /// The rows with a sample whose time is missing, or is that of the row before.
    pub ties: Tally,
}

impl Clock {
    /// The time of the row that follows these readings. It may spread out those that share a time.
    ///
    /// `period_us` is how long a time of day takes to come round, and `step_us` is the usual gap.
    pub fn place(
        &mut self,
        file_us: Option<i64>,
        period_us: Option<i64>,
        step_us: u64,
        line: usize,
        readings: &mut [Reading],
    ) -> u64 {
        let last_us = self.last_us;
        self.last_us = file_us.or(last_us);
        let count = readings.len();
        let tie = &mut readings[self.first_with_last_time..];
        let Some(tie_us) = tie.first().map(|reading| reading.at_us) else {
            self.origin_us = file_us;
            return 0;
        };
        let gap_us = match (last_us, file_us) {
            (Some(last), Some(now)) if now > last => now.abs_diff(last),
            (Some(last), Some(now)) if now < last => match period_us {
                // Going back by more than half a day is going forward over midnight.
                Some(period) if now.abs_diff(last) > period as u64 / 2 => {
                    (now - last).rem_euclid(period) as u64
                }
                _ => {
                    self.restarts.add(line);
                    step_us
                }
            },
            (None, Some(now)) => {
                let gap_us = step_us.saturating_mul(count as u64);
                self.origin_us = Some(now.saturating_sub_unsigned(gap_us));
                gap_us
            }
            (_, None) => return tie_us,
            _ => {
                self.ties.add(line);
                return tie_us;
            }
        };
        spread(tie, gap_us);
        self.ticks += 1;
        self.first_with_last_time = count;
        tie_us.saturating_add(gap_us)
    }

    pub fn finish(&self, step_us: u64, readings: &mut [Reading], notes: &mut Notes) {
        let tie = &mut readings[self.first_with_last_time..];
        // With no later time to go by, rows that all have one time are a step apart.
        let steps = if self.ticks == 0 { tie.len() } else { 1 };
        spread(tie, step_us.saturating_mul(steps as u64));
        let text = "Time goes back. That was taken as a reset, and not as rows out of order, \
                    so the run carries on from the row before";
        notes.warn_lines(self.restarts, text);
        // A coarse clock is good enough once it has ticked often, as its first and last tick count for little.
        if self.ticks < 8 && readings.len() > 2 * self.ticks + 1 && self.ties.count > 0 {
            let text = "The time changes too seldom to show the rate. \
                        Rows with the same time were spread out, perhaps too far or too little.";
            notes.warn(text, Some(Setting::Rate));
        } else {
            let text =
                "A row with no later time than the one before was put between its neighbours";
            notes.note_lines(self.ties, text);
        }
    }
}

/// Spaces out readings that share a time. Fired together, all but one of them would be lost.
fn spread(tie: &mut [Reading], gap_us: u64) {
    let step_us = gap_us / tie.len().max(1) as u64;
    for (index, reading) in (0..).zip(tie) {
        reading.at_us = reading.at_us.saturating_add(index * step_us);
    }
}
