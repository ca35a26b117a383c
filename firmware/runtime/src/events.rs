//! The program's ring, and the trace of each event from its interrupt to its end.

use core::cell::Cell;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use critical_section::Mutex;
use ringside_board::shared::Shared;
use ringside_board::{clock, trace};
use ringside_core::node::Wiring;
use ringside_core::ring::{Posted, Ring};
use ringside_core::trace::Record;
use ringside_core::{Event, Source};
use ringside_machine::image::Settings;
use ringside_program::board::HeldEvents;

pub type EventRing = Ring<Event, { Settings::MAX_CAPACITY as usize }>;

static RING: Shared<&'static EventRing> = Shared::new();
/// An id is its low half. The tests' emulator has no atomic addition of 16 bits.
static NEXT_ID: AtomicU32 = AtomicU32::new(0);

/// Those of the context that is running. A handler puts the interrupted one's back as it returns.
static HELD: Mutex<Cell<HeldEvents>> = Mutex::new(Cell::new(HeldEvents::new(None)));

pub fn init(settings: &Settings) {
    let ring = EventRing::with_capacity(settings.capacity.into(), settings.overflow);
    let ring = cortex_m::singleton!(: EventRing = ring.expect("the settings are in range"));
    RING.init(ring.expect("there is one ring"));
    trace::keep_room_for_logs();
    trace::record(Record::Started {
        wiring: Wiring::Program,
        capacity: settings.capacity.into(),
        overflow: settings.overflow,
    });
}

pub fn ring() -> &'static EventRing {
    RING.with(|ring| *ring)
}

pub fn new_event(source: Source) -> Event {
    let id = NEXT_ID.fetch_add(1, Relaxed) as u16;
    Event::new(source, id, clock::now())
}

pub fn handle_interrupt(event: Event, handler: fn()) {
    let interrupted = replace_held(HeldEvents::new(Some(event)));
    trace::record(Record::Entered { event });
    handler();
    replace_held(interrupted).finish_interrupt(clock::now(), &mut trace::record);
    trace::record(Record::Left { event });
}

/// `None` in `main`.
pub fn running_handler() -> Option<Source> {
    Some(with_held(|held| held.interrupt())?.source)
}

/// Returns whether the ring accepted the event.
pub fn post(source: Source) -> bool {
    let event = with_held(|held| held.own_event_to_post(source)).unwrap_or_else(|| {
        let event = new_event(source);
        trace::record(Record::Made { event });
        event
    });
    let mut is_accepted = true;
    ring().post_traced(event, &mut |record| {
        if let Record::Posted { outcome, .. } = record {
            is_accepted = outcome != Posted::Rejected;
        }
        trace::record(record);
    });
    is_accepted
}

pub fn take() -> Option<Event> {
    // An empty ring does not mean sleep here, so only a take is recorded.
    let mut record_a_take = |record| {
        if let Record::Taken { .. } = record {
            trace::record(record);
        }
    };
    ring().take_or_sleep_traced(|| (), &mut record_a_take)
}

pub fn begin_taken_event(event: Event) {
    with_held(|held| held.begin_taken_event(event, clock::now(), &mut trace::record));
}

pub fn finish_taken_event() {
    with_held(|held| held.finish_taken_event(&mut trace::record));
}

/// The running context does real work. If it is a handler, its event's wait is over.
pub fn begin_handling() {
    with_held(|held| held.begin_handling(clock::now(), &mut trace::record));
}

/// Interrupts stay on during `action`. Any handler that comes leaves `HELD` as it found it.
fn with_held<R>(action: impl FnOnce(&mut HeldEvents) -> R) -> R {
    let mut held = critical_section::with(|cs| HELD.borrow(cs).get());
    let result = action(&mut held);
    replace_held(held);
    result
}

fn replace_held(held: HeldEvents) -> HeldEvents {
    critical_section::with(|cs| HELD.borrow(cs).replace(held))
}
