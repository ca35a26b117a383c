//! A run's inputs, indexed by time so that a look-up is quick however long a recording is.

use std::ops::RangeInclusive;

use ringside_core::Source;
use ringside_scenario::units::NS_PER_US;
use ringside_scenario::{Action, Input};

use crate::Script;

#[derive(Debug)]
pub struct Inputs {
    list: Vec<Input>,
    script: Script,
    /// The inputs that fire an interrupt, in order of time.
    fires: Vec<Indexed>,
    /// All the other inputs, in order of time.
    changes: Vec<Indexed>,
    end_us: u64,
    /// Whether the magnetometer's samples come from a recording. If so, the simulated pose is unused.
    pub is_recorded: bool,
}

/// The time of an input, and its index in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Indexed {
    at_us: u64,
    index: usize,
}

impl Inputs {
    pub(super) fn new(list: Vec<Input>) -> Self {
        let mut fires = Vec::new();
        let mut changes = Vec::new();
        for (index, input) in list.iter().enumerate() {
            let indexed = Indexed {
                at_us: input.at_us,
                index,
            };
            if is_fire(input) {
                fires.push(indexed);
            } else {
                changes.push(indexed);
            }
        }
        fires.sort_unstable();
        changes.sort_unstable();
        Self {
            script: Script::new(&list),
            is_recorded: list.iter().any(is_recorded_field),
            end_us: list.iter().map(Input::ends_at_us).max().unwrap_or(0),
            list,
            fires,
            changes,
        }
    }

    pub(super) fn push(&mut self, input: Input) {
        let sorted = if is_fire(&input) {
            &mut self.fires
        } else {
            &mut self.changes
        };
        let place = sorted.partition_point(|other| other.at_us <= input.at_us);
        sorted.insert(
            place,
            Indexed {
                at_us: input.at_us,
                index: self.list.len(),
            },
        );
        self.end_us = self.end_us.max(input.ends_at_us());
        if matches!(input.action, Action::Move(_)) {
            self.is_recorded = false;
        }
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
    pub const fn end_ns(&self) -> u64 {
        self.end_us.saturating_mul(NS_PER_US)
    }

    /// The inputs that fire an interrupt within a span of time, each with its index in the list.
    pub fn fires_in(&self, span_us: RangeInclusive<u64>) -> impl Iterator<Item = (usize, &Input)> {
        within(&self.fires, span_us).map(|index| (index, &self.list[index]))
    }

    /// The inputs up to this time that do not fire an interrupt.
    pub fn changes_until(&self, at_us: u64) -> impl Iterator<Item = &Input> {
        within(&self.changes, 0..=at_us).map(|index| &self.list[index])
    }
}

fn within(sorted: &[Indexed], span_us: RangeInclusive<u64>) -> impl Iterator<Item = usize> {
    let first = sorted.partition_point(|input| input.at_us < *span_us.start());
    sorted[first..]
        .iter()
        .take_while(move |input| input.at_us <= *span_us.end())
        .map(|input| input.index)
}

const fn is_fire(input: &Input) -> bool {
    matches!(input.action, Action::Fire { .. })
}

const fn is_recorded_field(input: &Input) -> bool {
    matches!(
        input.action,
        Action::Fire {
            source: Source::Mag,
            value: Some(_),
            ..
        }
    )
}
