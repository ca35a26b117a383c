//! The inputs that have yet to happen.

use std::collections::BTreeMap;

use crate::scenario::{Action, Input, MAX_DURATION_US};
use crate::units::NS_PER_US;

#[derive(Clone, Debug, Default)]
pub(super) struct Script {
    /// By time in µs, then by the order of adding.
    upcoming: BTreeMap<(u64, usize), Action>,
    added: usize,
}

impl Script {
    /// The inputs, and the repeats of inputs, from `from_us` on.
    pub fn new(inputs: &[Input], from_us: u64) -> Self {
        let mut script = Self {
            upcoming: BTreeMap::new(),
            added: inputs.len(),
        };
        for (
            order,
            &Input {
                mut at_us,
                mut action,
            },
        ) in inputs.iter().enumerate()
        {
            if let Action::Fire {
                count,
                every_us: every_us @ 1..,
                ..
            } = &mut action
            {
                let past = from_us
                    .saturating_sub(at_us)
                    .div_ceil(*every_us)
                    .min((*count).into());
                (at_us, *count) = (
                    at_us.saturating_add(past.saturating_mul(*every_us)),
                    *count - past as u32,
                );
            }
            if at_us >= from_us {
                script.schedule(at_us, order, action);
            }
        }
        script
    }

    pub fn add(&mut self, input: Input) {
        self.schedule(input.at_us, self.added, input.action);
        self.added += 1;
    }

    pub fn next_ns(&self) -> Option<u64> {
        self.upcoming
            .first_key_value()
            .map(|((at_us, _), _)| at_us * NS_PER_US)
    }

    pub fn take_due(&mut self, now_ns: u64) -> Option<Action> {
        self.next_ns().filter(|&next_ns| next_ns <= now_ns)?;
        let ((at_us, order), action) = self.upcoming.pop_first()?;
        // A repeat is scheduled one at a time, so a long train costs no memory.
        if let Action::Fire {
            source,
            value,
            count: count @ 2..,
            every_us,
        } = action
        {
            let rest = Action::Fire {
                source,
                value,
                count: count - 1,
                every_us,
            };
            self.schedule(at_us.saturating_add(every_us), order, rest);
        }
        Some(action)
    }

    fn schedule(&mut self, at_us: u64, order: usize, action: Action) {
        let never = at_us > MAX_DURATION_US || matches!(action, Action::Fire { count: 0, .. });
        if !never {
            self.upcoming.insert((at_us, order), action);
        }
    }
}
