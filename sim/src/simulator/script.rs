//! A run's inputs in the order of time, shared by all the simulators and snapshots that use them.

use std::sync::Arc;

use ringside_scenario::Input;

/// A scenario's inputs, ready to be played. Making one takes time in proportion to their number.
/// Cloning it, adding to it and handing it to a [`Simulator`](super::Simulator) do not.
#[derive(Clone, Debug)]
pub struct Script {
    shared: Arc<Shared>,
    /// Inputs added since, in any order.
    added: Vec<Input>,
}

#[derive(Debug)]
struct Shared {
    inputs: Vec<Input>,
    /// Indices into `inputs`. Those of the same time stay in their order.
    by_time: Vec<u32>,
    /// The indices of the inputs that repeat.
    repeating: Vec<u32>,
}

/// An input with its place in the scenario's list, which orders inputs that have the same time.
pub(super) type Placed<'a> = (usize, &'a Input);

impl Script {
    pub fn new(inputs: &[Input]) -> Self {
        let input = |index: u32| &inputs[index as usize];
        let indices = 0..inputs.len() as u32;
        let mut by_time: Vec<u32> = indices.clone().collect();
        by_time.sort_unstable_by_key(|&index| (input(index).at_us, index));
        let repeats = |&index: &u32| input(index).ends_at_us() > input(index).at_us;
        Self {
            shared: Arc::new(Shared {
                inputs: inputs.to_vec(),
                by_time,
                repeating: indices.filter(repeats).collect(),
            }),
            added: Vec::new(),
        }
    }

    /// Adds an input to the end of the list.
    pub fn push(&mut self, input: Input) {
        self.added.push(input);
    }

    pub(super) fn without_added(&self) -> Self {
        Self {
            shared: self.shared.clone(),
            added: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.shared.inputs.len() + self.added.len()
    }

    /// How many of the sorted inputs start before this time.
    pub(super) fn count_before(&self, at_us: u64) -> usize {
        let is_before = |&index: &u32| self.placed(index).1.at_us < at_us;
        self.shared.by_time.partition_point(is_before)
    }

    pub(super) fn nth_sorted(&self, nth: usize) -> Option<Placed<'_>> {
        let index = self.shared.by_time.get(nth)?;
        Some(self.placed(*index))
    }

    /// The inputs that you would miss by reading the sorted ones from this time on: repeating inputs
    /// that began earlier, and the added inputs.
    pub(super) fn not_in_sorted_rest(&self, at_us: u64) -> impl Iterator<Item = Placed<'_>> {
        let repeating = self
            .shared
            .repeating
            .iter()
            .map(|&index| self.placed(index));
        repeating
            .filter(move |(_, input)| input.at_us < at_us)
            .chain((self.shared.inputs.len()..).zip(&self.added))
    }

    fn placed(&self, index: u32) -> Placed<'_> {
        (index as usize, &self.shared.inputs[index as usize])
    }
}
