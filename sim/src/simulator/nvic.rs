//! The interrupt controller: one pending bit for each source, priorities, and the ISRs that are active.
//!
//! It decides when an ISR is entered, and what its entry and its exit cost. A CPU only has to start
//! a context for each [`Nvic::enter`], and to drop it at [`Nvic::leave`].

use ringside_core::trace::{Record, Trace};
use ringside_core::{Event, Source};
use ringside_scenario::Priorities;

use crate::costs;

#[derive(Clone, Debug)]
pub(super) struct Nvic {
    priorities: Priorities,
    /// At most one for each source, with the most urgent last. Real hardware keeps only a bit, and
    /// the event is kept here for the trace.
    pending: Vec<Event>,
    /// The ISRs that have been entered and have not returned, innermost last.
    active: Vec<Event>,
    /// Whether the next ISR follows straight on from one that is returning. The CPU then neither
    /// restores its registers nor saves them again.
    is_tail_chaining: bool,
}

impl Nvic {
    pub const fn new(priorities: Priorities) -> Self {
        Self {
            priorities,
            pending: Vec::new(),
            active: Vec::new(),
            is_tail_chaining: false,
        }
    }

    pub fn raise(&mut self, event: Event, trace: &mut impl Trace) {
        if self.is_pending(event.source) {
            trace.record(Record::Lost { event });
        } else {
            self.pend(event);
            trace.record(Record::Raised { event });
        }
    }

    /// Makes a request pending without recording it. Its source must not be pending already.
    pub fn pend(&mut self, event: Event) {
        let rank = |event: &Event| (self.priorities.get(event.source), event.source as u8);
        let less_urgent = self.pending.partition_point(|own| rank(own) > rank(&event));
        self.pending.insert(less_urgent, event);
    }

    pub fn is_pending(&self, source: Source) -> bool {
        self.pending.iter().any(|event| event.source == source)
    }

    /// Whether a pending request is more urgent than what is running.
    pub fn can_preempt(&self) -> bool {
        self.has_request_above(self.active.last())
    }

    /// Enters the ISR of the most urgent request. Call it only if [`Self::can_preempt`].
    /// Returns its event, and the cycles that pass before its first instruction.
    pub fn enter(&mut self, trace: &mut impl Trace) -> (Event, u64) {
        let event = self.pending.pop().expect("a request is pending");
        self.active.push(event);
        trace.record(Record::Entered { event });
        let cycles = if std::mem::take(&mut self.is_tail_chaining) {
            costs::TAIL_CHAIN_CYCLES
        } else {
            costs::ISR_ENTRY_CYCLES
        };
        (event, cycles)
    }

    /// The innermost ISR has done its work. Returns the cycles that pass before [`Self::leave`].
    pub fn begin_return(&mut self) -> u64 {
        let preempted = self.active.iter().nth_back(1);
        self.is_tail_chaining = self.has_request_above(preempted);
        if self.is_tail_chaining {
            0
        } else {
            costs::ISR_EXIT_CYCLES
        }
    }

    pub fn leave(&mut self, trace: &mut impl Trace) {
        if let Some(event) = self.active.pop() {
            trace.record(Record::Left { event });
        }
    }

    fn has_request_above(&self, isr: Option<&Event>) -> bool {
        let priority = |event: &Event| self.priorities.get(event.source);
        let best = self.pending.last();
        best.is_some_and(|best| isr.is_none_or(|isr| priority(best) < priority(isr)))
    }

    pub fn pending_count(&self) -> usize {
        self.pending.len()
    }
}
