//! Finds a loop that the program can never leave.

use crate::store::{NOWHERE, StateId, Store};

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    OnThisWalk,
    Done,
}

impl Store {
    /// Of the states that are in a cycle, the one with the shortest schedule.
    ///
    /// Each interrupt comes only so many times, so only inevitable steps can form a cycle. A state
    /// has at most one, so following them from each state in turn finds every cycle.
    pub fn nearest_in_a_cycle(&self) -> Option<StateId> {
        let mut marks = vec![Mark::New; self.records.len()];
        let mut nearest = None;
        for (start, record) in (0..).zip(&self.records) {
            // Some step of a cycle leads back to an earlier state, so it is enough to start there.
            if record.inevitable > start {
                continue;
            }
            if let Some(in_cycle) = self.find_new_cycle(start, &mut marks) {
                let others = self.walk(in_cycle).skip(1).take_while(|&id| id != in_cycle);
                let candidates = others.chain([in_cycle]).chain(nearest);
                nearest = candidates.min_by_key(|&id| self.records[id as usize].depth);
            }
        }
        nearest
    }

    /// A state of the cycle that `start` leads to, unless there is none or an earlier walk met it.
    fn find_new_cycle(&self, start: StateId, marks: &mut [Mark]) -> Option<StateId> {
        let mut in_cycle = None;
        for id in self.walk(start) {
            match marks[id as usize] {
                Mark::New => marks[id as usize] = Mark::OnThisWalk,
                Mark::OnThisWalk => {
                    in_cycle = Some(id);
                    break;
                }
                Mark::Done => break,
            }
        }
        for id in self.walk(start) {
            if marks[id as usize] == Mark::Done {
                break;
            }
            marks[id as usize] = Mark::Done;
        }
        in_cycle
    }

    /// A state, and those that must follow it. In a cycle this never ends.
    fn walk(&self, start: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(start), |&id| {
            let next = self.records[id as usize].inevitable;
            (next != NOWHERE).then_some(next)
        })
    }
}
