//! As much of a CPU as the ring relies on: masking interrupts, and sleeping until one is pending.

use std::cell::RefCell;

use loom::sync::{Condvar, Mutex, MutexGuard};

loom::lazy_static! {
    static ref MASK: Mutex<()> = Mutex::new(());
}
loom::thread_local! {
    static HELD: RefCell<Option<MutexGuard<'static, ()>>> = RefCell::new(None);
}

struct LoomCriticalSection;
critical_section::set_impl!(LoomCriticalSection);

// SAFETY: the outermost section holds a lock that all threads share, until it is released.
unsafe impl critical_section::Impl for LoomCriticalSection {
    unsafe fn acquire() -> bool {
        let is_outermost = HELD.with(|held| held.borrow().is_none());
        if is_outermost {
            let guard = MASK.lock().unwrap();
            HELD.with(|held| held.replace(Some(guard)));
        }
        is_outermost
    }

    unsafe fn release(is_outermost: bool) {
        if is_outermost {
            drop(HELD.with(RefCell::take));
        }
    }
}

pub struct Interrupts {
    counts: Mutex<Counts>,
    changed: Condvar,
}

struct Counts {
    to_come: usize,
    pending: usize,
}

impl Interrupts {
    pub fn expecting(to_come: usize) -> Self {
        Self {
            counts: Mutex::new(Counts {
                to_come,
                pending: 0,
            }),
            changed: Condvar::new(),
        }
    }

    /// The interrupt pends at once, even while the handler has to wait for the mask.
    pub fn raise(&self, handler: impl FnOnce()) {
        self.change(|counts| {
            counts.to_come -= 1;
            counts.pending += 1;
        });
        handler();
        self.change(|counts| counts.pending -= 1);
    }

    /// `WFI`. It returns false where a CPU would sleep for ever.
    pub fn wait_for_interrupt(&self) -> bool {
        let counts = self.wait_until(|counts| counts.pending > 0 || counts.to_come == 0);
        counts.pending > 0
    }

    /// A CPU runs its pending handlers before the main loop goes on.
    pub fn let_handlers_run(&self) {
        drop(self.wait_until(|counts| counts.pending == 0));
    }

    fn change(&self, change: impl FnOnce(&mut Counts)) {
        change(&mut self.counts.lock().unwrap());
        self.changed.notify_all();
    }

    fn wait_until(&self, is_met: impl Fn(&Counts) -> bool) -> MutexGuard<'_, Counts> {
        let mut counts = self.counts.lock().unwrap();
        while !is_met(&counts) {
            counts = self.changed.wait(counts).unwrap();
        }
        counts
    }
}
