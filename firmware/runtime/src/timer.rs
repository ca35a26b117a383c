//! The program's timer, and other things that come round at a steady rate.

use core::cell::Cell;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use critical_section::Mutex;
use ringside_board::clock::{self, Deadline};
use ringside_core::Source;

use crate::handlers;

/// `None` while the timer is off.
static TICKS: Mutex<Cell<Option<Periodic>>> = Mutex::new(Cell::new(None));
static LAST_TICK_US: AtomicU32 = AtomicU32::new(0);

#[derive(Clone, Copy)]
pub struct Periodic {
    pub next: Deadline,
    period_us: u32,
}

impl Periodic {
    /// It is first due after one period. `None` for a rate of 0.
    pub fn at_rate(hz: u16) -> Option<Self> {
        Some(Self::every(1_000_000_u32.checked_div(hz.into())?))
    }

    pub fn every(period_us: u32) -> Self {
        Self {
            next: Deadline::after(period_us),
            period_us,
        }
    }

    /// Whether it has been due since the last call, once or more.
    pub fn take_due(&mut self) -> bool {
        let was_due = self.take_one().is_some();
        while self.take_one().is_some() {}
        was_due
    }

    /// The earliest time at which it was due, and that has not been taken yet.
    fn take_one(&mut self) -> Option<Deadline> {
        let due = self.next;
        if !due.has_passed() {
            return None;
        }
        // Counting from the deadline, not from now, keeps the rate exact.
        self.next = due.plus(self.period_us);
        Some(due)
    }
}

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
