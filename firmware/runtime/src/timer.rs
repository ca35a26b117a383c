//! The program's timer.

use core::cell::Cell;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use critical_section::Mutex;
use ringside_board::clock::{self, Deadline, Periodic};
use ringside_core::Source;

use crate::handlers;

/// `None` while the timer is off.
static TICKS: Mutex<Cell<Option<Periodic>>> = Mutex::new(Cell::new(None));
static LAST_TICK_US: AtomicU32 = AtomicU32::new(0);

pub fn start(hz: u16) {
    LAST_TICK_US.store(clock::now().as_micros(), Relaxed);
    critical_section::with(|cs| TICKS.borrow(cs).set(Periodic::at_rate(hz)));
}

/// Raises the timer's interrupt if a tick is due. Returns when the next is.
pub fn tick_if_due() -> Option<Deadline> {
    let mut ticks = critical_section::with(|cs| TICKS.borrow(cs).get())?;
    // If several are due, the trace shows all but the first as lost.
    while let Some(due) = ticks.take_one() {
        LAST_TICK_US.store(due.instant().as_micros(), Relaxed);
        handlers::raise(Source::Timer);
        critical_section::with(|cs| TICKS.borrow(cs).set(Some(ticks)));
    }
    Some(ticks.next)
}

/// It goes back only when the tick's interrupt is raised, so a program never sees one without the other.
pub fn count() -> u32 {
    critical_section::with(|_| {
        clock::now()
            .as_micros()
            .wrapping_sub(LAST_TICK_US.load(Relaxed))
    })
}
