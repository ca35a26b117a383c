//! The tasks that wait for something that an ISR will do.

use core::cell::Cell;
use core::task::Waker;

use critical_section::Mutex;

pub(crate) struct Wakers<const N: usize>(Mutex<[Cell<Option<Waker>>; N]>);

impl<const N: usize> Wakers<N> {
    pub(crate) const fn new() -> Self {
        Self(Mutex::new([const { Cell::new(None) }; N]))
    }

    /// Call this *before* checking the condition. A change after the check then always wakes.
    pub(crate) fn register(&self, waker: &Waker) {
        let placed = critical_section::with(|cs| {
            self.0.borrow(cs).iter().any(|slot| {
                let held = slot.take().unwrap_or_else(|| waker.clone());
                let is_ours = held.will_wake(waker);
                slot.set(Some(held));
                is_ours
            })
        });
        if !placed {
            // With no room to wait in, the task polls instead: wasteful, but it misses nothing.
            waker.wake_by_ref();
        }
    }

    pub(crate) fn wake_all(&self) {
        let wakers = critical_section::with(|cs| self.0.borrow(cs).each_ref().map(Cell::take));
        wakers.into_iter().flatten().for_each(Waker::wake);
    }
}
