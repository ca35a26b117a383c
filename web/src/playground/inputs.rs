//! A run's inputs, indexed so that a frame costs the same however long a recording is.

use std::ops::RangeInclusive;

use ringside_core::Source;
use ringside_sim::Script;
use ringside_sim::scenario::{Action, Input};
use ringside_sim::units::NS_PER_US;

#[derive(Debug)]
pub struct Inputs {
    list: Vec<Input>,
    script: Script,
    /// The time and index of each fire, and of each other input, in order.
    fires: Vec<(u64, usize)>,
    changes: Vec<(u64, usize)>,
    end_us: u64,
    /// Whether the field is given sample by sample, so that the simulated pose means nothing.
    pub is_recorded: bool,
}

impl Inputs {
    pub(super) fn new(list: Vec<Input>) -> Self {
        let (mut fires, mut changes) = (Vec::new(), Vec::new());
        for (index, input) in list.iter().enumerate() {
            if is_fire(input) {
                &mut fires
            } else {
                &mut changes
            }
            .push((input.at_us, index));
        }
        fires.sort_unstable();
        changes.sort_unstable();
        Self {
            script: Script::new(&list),
            is_recorded: list.iter().any(|input| {
                matches!(
                    input.action,
                    Action::Fire {
                        source: Source::Mag,
                        value: Some(_),
                        ..
                    }
                )
            }),
            end_us: list.iter().map(Input::ends_at_us).max().unwrap_or(0),
            list,
            fires,
            changes,
        }
    }

    pub(super) fn push(&mut self, input: Input) {
        let index = if is_fire(&input) {
            &mut self.fires
        } else {
            &mut self.changes
        };
        let place = index.partition_point(|&(at_us, _)| at_us <= input.at_us);
        index.insert(place, (input.at_us, self.list.len()));
        self.end_us = self.end_us.max(input.ends_at_us());
        self.is_recorded &= !matches!(input.action, Action::Move(_));
        self.script.push(input);
        self.list.push(input);
    }

    pub fn list(&self) -> &[Input] {
        &self.list
    }

    pub const fn script(&self) -> &Script {
        &self.script
    }

    /// When the last repeat of the last input happens.
    pub(super) const fn end_ns(&self) -> u64 {
        self.end_us.saturating_mul(NS_PER_US)
    }

    /// Each with its index in the list.
    pub fn fires_in(&self, span_us: RangeInclusive<u64>) -> impl Iterator<Item = (usize, &Input)> {
        self.within(&self.fires, span_us)
    }

    pub(super) fn changes_until(&self, at_us: u64) -> impl Iterator<Item = &Input> {
        self.within(&self.changes, 0..=at_us)
            .map(|(_, input)| input)
    }

    fn within<'a>(
        &'a self,
        index: &'a [(u64, usize)],
        span_us: RangeInclusive<u64>,
    ) -> impl Iterator<Item = (usize, &'a Input)> {
        let first = index.partition_point(|(at_us, _)| at_us < span_us.start());
        let inside = index[first..]
            .iter()
            .take_while(move |(at_us, _)| at_us <= span_us.end());
        inside.map(|&(_, index)| (index, &self.list[index]))
    }
}

const fn is_fire(input: &Input) -> bool {
    matches!(input.action, Action::Fire { .. })
}
