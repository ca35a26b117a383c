//! Makes the event for an interrupt.

use core::sync::atomic::{AtomicU16, Ordering::Relaxed};

use ringside_core::ring::Ring;
use ringside_core::trace::Record;
use ringside_core::{Event, Source};

use crate::{clock, trace};

/// Normal running queues one or two events. A small ring keeps a burst short enough to trace whole.
pub const CAPACITY: usize = 8;

pub type EventRing = Ring<Event, CAPACITY>;

/// Written only by handlers of equal priority, so nothing comes between a load and its store.
static NEXT_ID: AtomicU16 = AtomicU16::new(0);

/// Numbers and dates an event, and traces the time that `deliver` spends on it.
///
/// Every handler that calls this must have the same priority.
pub fn raise(source: Source, deliver: impl FnOnce(Event)) {
    let event = Event::new(source, NEXT_ID.load(Relaxed), clock::now());
    NEXT_ID.store(event.id.wrapping_add(1), Relaxed);
    trace::record(Record::Entered { event });
    deliver(event);
    trace::record(Record::Left { event });
}
