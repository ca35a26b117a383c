//! How an event gets from its interrupt to the node: the two wirings, side by side.
//!
//! With the mediator, a handler posts to the ring and returns, and the main loop does the work.
//! With observers, the handler does the work itself, and the main loop only sleeps.

use core::cell::Cell;
use core::sync::atomic::{AtomicBool, AtomicU16, Ordering::Relaxed};

use critical_section::Mutex;
use ringside_core::ring::{Overflow, Ring};
use ringside_core::trace::Record;
use ringside_core::{Event, Source};

use crate::app::App;
use crate::{clock, trace};

/// Normal running queues one or two events. A small ring keeps a burst short enough to trace whole.
pub const CAPACITY: usize = 8;

pub static RING: Ring<Event, CAPACITY> = Ring::new(Overflow::Reject);

/// Whoever handles an event takes the app out of here, so that interrupts stay on meanwhile.
static APP: Mutex<Cell<Option<&'static mut App>>> = Mutex::new(Cell::new(None));

/// Set only by the main loop, and only when the ring is empty. So after a change to observers,
/// the events that were already queued still go first. Cleared by the change back.
static HANDLE_IN_ISR: AtomicBool = AtomicBool::new(false);

/// Written only by handlers of equal priority, so nothing comes between a load and its store.
static NEXT_ID: AtomicU16 = AtomicU16::new(0);

/// What an interrupt handler does with its event.
pub fn raise(source: Source) {
    let event = Event::new(source, NEXT_ID.load(Relaxed), clock::now());
    NEXT_ID.store(event.id.wrapping_add(1), Relaxed);
    trace::record(Record::Entered { event });
    if HANDLE_IN_ISR.load(Relaxed) {
        with_app(|app| {
            app.handle(event);
            HANDLE_IN_ISR.store(app.wiring().dispatches_in_isr(), Relaxed);
        });
    } else {
        RING.post_traced(event, &mut trace::record);
    }
    trace::record(Record::Left { event });
}

/// The main loop.
pub fn run(app: &'static mut App) -> ! {
    critical_section::with(|cs| APP.borrow(cs).set(Some(app)));
    let sleep = || {
        with_app(|app| HANDLE_IN_ISR.store(app.wiring().dispatches_in_isr(), Relaxed));
        cortex_m::asm::wfi();
    };
    loop {
        if let Some(event) = RING.take_or_sleep_traced(sleep, &mut trace::record) {
            with_app(|app| app.handle(event));
        }
    }
}

fn with_app(action: impl FnOnce(&mut App)) {
    let app = critical_section::with(|cs| APP.borrow(cs).take());
    let app = app.expect("one event is handled at a time");
    action(app);
    critical_section::with(|cs| APP.borrow(cs).set(Some(app)));
}
