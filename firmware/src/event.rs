//! Makes the event for an interrupt, and traces what the handler does with it.
//!
//! Every handler that makes events must have the same priority, and no handler above them may
//! record. Then nothing comes between a post and its record, so the trace has the posts in their
//! true order without masking interrupts round both.

use core::sync::atomic::{AtomicU16, Ordering::Relaxed};

use ringside_core::ring::Ring;
use ringside_core::trace::Record;
use ringside_core::{Event, Source};

use crate::{clock, trace};

/// Normal running queues one or two events. A small ring keeps a burst short enough to trace whole.
pub const CAPACITY: usize = 8;
const _: () = assert!(
    CAPACITY <= u8::MAX as usize,
    "the trace stores a level as bytes"
);

pub type EventRing = Ring<Event, CAPACITY>;

/// Only the handlers that make events use it, so nothing comes between a load and its store.
static NEXT_ID: AtomicU16 = AtomicU16::new(0);

/// Posts a new event to `ring`.
pub fn post(source: Source, ring: &EventRing) {
    let event = new_event(source);
    let outcome = ring.post(event);
    trace::record_post(event, outcome, ring.level());
}

/// Gives a new event to `handle`, inside the interrupt handler.
pub fn handle_here(source: Source, handle: impl FnOnce(Event)) {
    let event = new_event(source);
    trace::record(Record::Entered { event });
    handle(event);
    trace::record(Record::Left { event });
}

fn new_event(source: Source) -> Event {
    let event = Event::new(source, NEXT_ID.load(Relaxed), clock::now());
    NEXT_ID.store(event.id.wrapping_add(1), Relaxed);
    event
}
