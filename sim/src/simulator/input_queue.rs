//! The inputs that are still to come in one run, in the order of time.
//!
//! Only the next few are held here. The rest stay in the [`Script`], which snapshots share.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use ringside_scenario::limits::MAX_DURATION_US;
use ringside_scenario::units::NS_PER_US;
use ringside_scenario::{Action, Input};

use super::moment::NEVER;
use super::script::Script;

#[derive(Clone, Debug)]
pub(super) struct InputQueue {
    script: Script,
    /// How many of the script's sorted inputs have been moved to `upcoming`, one at a time.
    scheduled: usize,
    /// The next sorted input, the next repeat of each repeating input, and the added inputs.
    upcoming: BinaryHeap<Upcoming>,
    next_place: usize,
}

#[derive(Clone, Copy, Debug)]
struct Upcoming {
    input: Input,
    /// Its index in the scenario's list, which orders inputs that have the same time.
    place: usize,
    /// Whether it is one of the script's sorted inputs. If so, the next of those takes its place.
    is_sorted: bool,
}

impl InputQueue {
    /// The inputs, and the repeats of inputs, from `from_us` on.
    pub fn new(script: &Script, from_us: u64) -> Self {
        let mut queue = Self {
            script: script.without_added(),
            scheduled: script.count_before(from_us),
            upcoming: BinaryHeap::new(),
            next_place: script.len(),
        };
        queue.schedule_next_sorted();
        for (place, input) in script.not_in_sorted_rest(from_us) {
            queue.schedule_rest(*input, place, from_us);
        }
        queue
    }

    pub fn add(&mut self, input: Input) {
        self.schedule(input, self.next_place, false);
        self.next_place += 1;
    }

    pub fn due_ns(&self) -> u64 {
        let next = self.upcoming.peek();
        next.map_or(NEVER, |next| next.input.at_us * NS_PER_US)
    }

    pub fn take_due(&mut self, now_ns: u64) -> Option<Action> {
        if self.due_ns() > now_ns {
            return None;
        }
        let Upcoming {
            mut input,
            place,
            is_sorted,
        } = self.upcoming.pop()?;
        let action = input.action;
        if is_sorted {
            self.schedule_next_sorted();
        }
        // Only the next repeat is scheduled, so a large `count` needs no memory.
        if let Action::Fire {
            count: count @ 2..,
            every_us,
            ..
        } = &mut input.action
        {
            *count -= 1;
            input.at_us = input.at_us.saturating_add(*every_us);
            self.schedule(input, place, false);
        }
        Some(action)
    }

    fn schedule_next_sorted(&mut self) {
        while let Some((place, &input)) = self.script.nth_sorted(self.scheduled) {
            self.scheduled += 1;
            if self.schedule(input, place, true) {
                return;
            }
        }
    }

    /// Schedules the input, without those of its repeats that come before `from_us`.
    fn schedule_rest(&mut self, mut input: Input, place: usize, from_us: u64) {
        if let Action::Fire {
            count,
            every_us: every_us @ 1..,
            ..
        } = &mut input.action
        {
            let late_us = from_us.saturating_sub(input.at_us);
            let past = late_us.div_ceil(*every_us).min((*count).into());
            input.at_us = input.at_us.saturating_add(past.saturating_mul(*every_us));
            *count -= past as u32;
        }
        if input.at_us >= from_us {
            self.schedule(input, place, false);
        }
    }

    /// Returns whether the input will ever happen.
    fn schedule(&mut self, input: Input, place: usize, is_sorted: bool) -> bool {
        let never =
            input.at_us > MAX_DURATION_US || matches!(input.action, Action::Fire { count: 0, .. });
        if !never {
            self.upcoming.push(Upcoming {
                input,
                place,
                is_sorted,
            });
        }
        !never
    }
}

/// `BinaryHeap` gives its greatest item first, so the order is reversed: earlier is greater.
impl Ord for Upcoming {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.input.at_us, other.place).cmp(&(self.input.at_us, self.place))
    }
}

impl PartialOrd for Upcoming {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Upcoming {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Upcoming {}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use ringside_core::Source;

    use super::*;

    fn fire(at_us: u64, label: usize, count: u32, every_us: u64) -> Input {
        let action = Action::Fire {
            source: Source::Accel,
            value: Some([label as i32; 3]),
            count,
            every_us,
        };
        Input { at_us, action }
    }

    #[test]
    fn the_queue_holds_one_input_of_a_long_script() {
        let inputs: Vec<_> = (0..10_000).rev().map(|us| fire(us, 0, 1, 0)).collect();
        let mut queue = InputQueue::new(&Script::new(&inputs), 2_000);
        while queue.take_due(5_000 * NS_PER_US).is_some() {}
        assert_eq!(queue.due_ns(), 5_001 * NS_PER_US);
        assert_eq!(queue.upcoming.len(), 1);
    }

    proptest! {
        #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn inputs_come_by_time_and_then_by_place(
            fires in prop::collection::vec((0..40_u64, 0..4_u32, 0..9_u64), 0..40),
            sorted in 0..40_usize,
            from_us in 0..30_u64,
        ) {
            let mut inputs = Vec::new();
            let mut expected = Vec::new();
            for (label, (at_us, count, every_us)) in fires.into_iter().enumerate() {
                inputs.push(fire(at_us, label, count, every_us));
                expected.extend((0..count.into()).map(|nth: u64| (at_us + nth * every_us, label)));
            }
            expected.retain(|&(at_us, _)| at_us >= from_us);
            expected.sort();

            let (first, added) = inputs.split_at(sorted.min(inputs.len()));
            let mut script = Script::new(first);
            for &input in added {
                script.push(input);
            }
            let mut queue = InputQueue::new(&script, from_us);
            let mut played = Vec::new();
            while queue.due_ns() < NEVER {
                let ns = queue.due_ns();
                if let Some(Action::Fire { value: Some([label, ..]), .. }) = queue.take_due(ns) {
                    played.push((ns / NS_PER_US, label as usize));
                }
            }
            prop_assert_eq!(played, expected);
        }
    }
}
