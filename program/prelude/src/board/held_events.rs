//! Says in the trace when a program starts on an event, and when it has finished with it.

use ringside_core::trace::{Record, Trace};
use ringside_core::{Event, Instant, Source};

/// The events that one context, which is `main` or a handler, has not finished with.
#[derive(Clone, Copy, Debug)]
pub struct HeldEvents {
    interrupt: Option<Event>,
    handling: Handling,
    /// The event that it last took from the ring. It is handling that until it looks for another.
    taken: Option<Event>,
}

/// What a handler has done with its own interrupt's event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Handling {
    NotYet,
    Begun,
    /// It has posted the event, or finished with it.
    Over,
}

impl HeldEvents {
    /// For the handler that `interrupt` has started, or with `None` for `main`.
    pub const fn new(interrupt: Option<Event>) -> Self {
        Self {
            interrupt,
            handling: match interrupt {
                Some(_) => Handling::NotYet,
                None => Handling::Over,
            },
            taken: None,
        }
    }

    /// The request that started this handler. `main` has none.
    pub const fn interrupt(&self) -> Option<Event> {
        self.interrupt
    }

    /// How many events it holds.
    pub fn count(&self) -> usize {
        usize::from(self.handling != Handling::Over) + usize::from(self.taken.is_some())
    }

    /// A handler has started real work, so its event's wait is over.
    pub fn begin_handling(&mut self, now: Instant, trace: &mut impl Trace) {
        if let (Handling::NotYet, Some(event)) = (self.handling, self.interrupt) {
            self.handling = Handling::Begun;
            trace.record(Record::Began { event, now });
        }
    }

    /// A handler that returns without posting its event has handled it itself.
    pub fn finish_interrupt(&mut self, now: Instant, trace: &mut impl Trace) {
        self.finish_taken_event(trace);
        self.begin_handling(now, trace);
        if let (Handling::Begun, Some(event)) = (self.handling, self.interrupt) {
            self.handling = Handling::Over;
            trace.record(Record::Handled { event });
        }
    }

    /// The first time that a handler posts its own source, that is its interrupt's event.
    pub fn own_event_to_post(&mut self, source: Source) -> Option<Event> {
        let event = self.interrupt?;
        if event.source != source || self.handling == Handling::Over {
            return None;
        }
        self.handling = Handling::Over;
        Some(event)
    }

    /// The context has taken this event from the ring.
    pub fn begin_taken_event(&mut self, event: Event, now: Instant, trace: &mut impl Trace) {
        self.taken = Some(event);
        trace.record(Record::Began { event, now });
    }

    /// The context looks for another event, sleeps or ends.
    pub fn finish_taken_event(&mut self, trace: &mut impl Trace) {
        if let Some(event) = self.taken.take() {
            trace.record(Record::Handled { event });
        }
    }
}
