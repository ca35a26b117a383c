//! The ring's slots through a run, for a lesson that draws them.

use ringside_core::Source;
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_sim::Entry;
use ringside_sim::lanes::Loss;

/// A larger ring, or a longer run, is better drawn as a level over time.
const MOST_SLOTS: usize = 32;
const MOST_STATES: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RingState {
    pub at_ns: u64,
    /// The event that waits in each slot.
    pub slots: Vec<Option<Source>>,
    pub head: usize,
    pub tail: usize,
    /// The first of the events that have been taken so far, and of those that have been lost.
    pub taken: Vec<Source>,
    pub lost: Vec<Source>,
}

/// The states of a run that has not started. There are none if the ring is too large to draw.
pub(crate) fn start(capacity: usize) -> Vec<RingState> {
    if capacity > MOST_SLOTS {
        return Vec::new();
    }
    vec![RingState {
        at_ns: 0,
        slots: vec![None; capacity],
        head: 0,
        tail: 0,
        taken: Vec::new(),
        lost: Vec::new(),
    }]
}

pub(crate) fn follow(states: &mut Vec<RingState>, entry: &Entry) {
    let (Record::Posted { level, .. } | Record::Taken { level, .. }) = entry.record else {
        return;
    };
    // Past the limit, the last state is kept up to date.
    let last = if states.len() < MOST_STATES {
        states.last().cloned()
    } else {
        states.pop()
    };
    let Some(mut state) = last else {
        return;
    };
    match entry.record {
        Record::Posted {
            event,
            outcome: Posted::Stored { slot } | Posted::Overwrote { slot, .. },
            ..
        } => {
            state.slots[usize::from(slot)] = Some(event.source);
        }
        Record::Taken { event, .. } => {
            state.slots[state.tail] = None;
            if state.taken.len() < MOST_SLOTS {
                state.taken.push(event.source);
            }
        }
        _ => {}
    }
    if state.lost.len() < MOST_SLOTS {
        let loss = Loss::in_entry(entry);
        state.lost.extend(loss.map(|loss| loss.event.source));
    }
    state.at_ns = entry.at_ns;
    state.head = level.head.into();
    state.tail = level.tail.into();
    states.push(state);
}
