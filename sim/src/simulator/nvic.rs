//! The interrupt controller: one pending bit for each source, and priorities.

use ringside_core::trace::{Record, Trace};
use ringside_core::{Event, Source};
use ringside_scenario::Priorities;

#[derive(Clone, Debug)]
pub(super) struct Nvic {
    priorities: Priorities,
    /// At most one for each source, with the most urgent last. Real hardware keeps only a bit, and
    /// the event is kept here for the trace.
    pending: Vec<Event>,
}

impl Nvic {
    pub const fn new(priorities: Priorities) -> Self {
        Self {
            priorities,
            pending: Vec::new(),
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

    /// Clears and returns the most urgent request that may preempt the `running` ISR, if any may.
    pub fn accept(&mut self, running: Option<Event>) -> Option<Event> {
        if self.can_preempt(running) {
            self.pending.pop()
        } else {
            None
        }
    }

    pub fn can_preempt(&self, running: Option<Event>) -> bool {
        let priority = |event: &Event| self.priorities.get(event.source);
        let best = self.pending.last();
        best.is_some_and(|best| running.is_none_or(|running| priority(best) < priority(&running)))
    }

    pub fn pending_count(&self) -> usize {
        self.pending.len()
    }
}
