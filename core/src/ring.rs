//! A bounded queue that interrupt handlers of any priority can post to.
//!
//! ```
//! use ringside_core::ring::{Overflow, Posted, Ring};
//!
//! static KEYS: Ring<char, 2> = Ring::new(Overflow::Overwrite);
//!
//! KEYS.post('a');
//! KEYS.post('b');
//! assert_eq!(KEYS.post('c'), Posted::Overwrote { slot: 0, oldest: 'a' });
//! assert_eq!(KEYS.take(), Some('b'));
//! assert_eq!(KEYS.dropped(0), 1);
//! ```
//!
//! Events go in at the *head* and come out at the *tail*. Head and tail meet both when the ring is
//! empty and when it is full, so the ring also counts its *depth*, and every slot is usable.
//!
//! The lock-free ring of most tutorials is safe for one producer only: a second ISR can preempt the
//! first between its read of the head and its write. Here each operation takes effect in one short
//! critical section with no loop in it, however large the ring.

mod awaitable;
mod overflow;

pub use awaitable::AsyncRing;
pub use overflow::{Overflow, Posted, Sourced};

use core::cell::Cell;
use core::hint::cold_path;
use core::sync::atomic::{Ordering, compiler_fence};

use critical_section::Mutex;
use serde::{Deserialize, Serialize};

/// How full a ring is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Level {
    /// The slot that the next event goes into.
    pub head: u16,
    /// The slot of the oldest event.
    pub tail: u16,
    /// How many events are queued.
    pub depth: u16,
    /// The greatest depth so far.
    pub high_water: u16,
}

/// A queue that really holds `N` events, from up to `SOURCES` sources. Share it as a `static`.
#[repr(C)]
pub struct Ring<T: Copy, const N: usize, const SOURCES: usize = 8> {
    state: Mutex<State<T, N, SOURCES>>,
    overflow: Overflow,
}

/// Written by every poster and taker, always inside a critical section.
// In this order, fields that are used together load together, and the slots are in nobody's way.
#[derive(Clone)]
#[repr(C)]
struct State<T: Copy, const N: usize, const SOURCES: usize> {
    /// The index that each source last wrote, so that coalescing needs no search.
    newest: [Cell<usize>; SOURCES],
    /// In `1..=N`.
    capacity: usize,
    /// In `0..=capacity`.
    depth: Cell<usize>,
    /// The greatest depth that a take has found. Only a take lowers the depth, so it misses none.
    high_water: Cell<usize>,
    /// `N - capacity`: the ring runs from this index to the end of `slots`.
    first: usize,
    /// One past the index that was last written, so in `first + 1..=N`.
    head: Cell<usize>,
    /// One past the index that was last read, so in `first + 1..=N`.
    tail: Cell<usize>,
    coalesced: Cell<u32>,
    dropped: [Cell<u32>; SOURCES],
    /// The `depth` slots from the tail onward are live. The rest are empty or stale.
    slots: [Cell<Option<T>>; N],
}

impl<T: Copy + Sourced, const N: usize, const SOURCES: usize> Ring<T, N, SOURCES> {
    /// An empty ring. `N` must be in `1..=65535`, which is checked at compile time:
    ///
    /// ```
    /// # use ringside_core::{Event, ring::{Overflow, Ring}};
    /// static EVENTS: Ring<Event, 1> = Ring::new(Overflow::Reject);
    /// ```
    ///
    /// ```compile_fail,E0080
    /// # use ringside_core::{Event, ring::{Overflow, Ring}};
    /// static EVENTS: Ring<Event, 0> = Ring::new(Overflow::Reject);
    /// ```
    pub const fn new(overflow: Overflow) -> Self {
        Self::empty(N, overflow)
    }

    /// An empty ring that uses only `capacity` of its slots, or `None` unless that is in `1..=N`.
    pub const fn with_capacity(capacity: usize, overflow: Overflow) -> Option<Self> {
        if capacity == 0 || capacity > N {
            return None;
        }
        Some(Self::empty(capacity, overflow))
    }

    const fn empty(capacity: usize, overflow: Overflow) -> Self {
        const {
            assert!(
                N >= 1 && N <= u16::MAX as usize,
                "a ring holds 1 to 65535 events"
            );
            assert!(SOURCES >= 1, "a ring needs at least one source");
        }
        let state = State {
            capacity,
            first: N.wrapping_sub(capacity),
            head: Cell::new(N),
            tail: Cell::new(N),
            depth: Cell::new(0),
            high_water: Cell::new(0),
            coalesced: Cell::new(0),
            dropped: [const { Cell::new(0) }; SOURCES],
            newest: [const { Cell::new(0) }; SOURCES],
            slots: [const { Cell::new(None) }; N],
        };
        Self {
            overflow,
            state: Mutex::new(state),
        }
    }

    /// Queues an event. It never blocks, and is safe at any interrupt priority.
    pub fn post(&self, event: T) -> Posted<T> {
        let posted = match self.overflow {
            Overflow::Reject => self.masked(|ring| ring.store(event)),
            Overflow::Overwrite => {
                self.masked(|ring| ring.store(event).or_else(|| ring.overwrite(event)))
            }
            Overflow::Coalesce => {
                // No instruction, but without it the compiler masks interrupts before the `match`.
                compiler_fence(Ordering::SeqCst);
                self.masked(|ring| ring.store_as_newest(event).or_else(|| ring.coalesce(event)))
            }
        };
        match posted {
            Some(stored @ Posted::Stored { .. }) => stored,
            made_room => self.when_full(event, made_room),
        }
    }

    /// Counts what was lost, in a critical section of its own, which keeps both short.
    fn when_full(&self, event: T, made_room: Option<Posted<T>>) -> Posted<T> {
        match made_room {
            Some(Posted::Overwrote { oldest, .. }) => self.masked(|ring| ring.count_drop(oldest)),
            Some(_) => self.masked(|ring| count(&ring.coalesced)),
            None => self.masked(|ring| ring.count_drop(event)),
        }
        made_room.unwrap_or(Posted::Rejected)
    }

    /// Removes the oldest event.
    pub fn take(&self) -> Option<T> {
        self.masked(State::remove)
    }

    /// Removes the oldest event or, if there is none, calls `sleep` and returns `None`.
    ///
    /// Checking and then sleeping as two steps loses a wake-up: an ISR can post in between, and the
    /// CPU then sleeps on a full queue. Here `sleep` runs with interrupts still masked, so it must
    /// wake on a *pending* interrupt, as `WFI` does on Cortex-M and RISC-V. The ISR runs as this
    /// function returns. (Where the critical section masks single interrupts instead of using
    /// `PRIMASK`, as under Nordic's SoftDevice, `WFI` does not wake.)
    pub fn take_or_sleep(&self, sleep: impl FnOnce()) -> Option<T> {
        self.masked(|ring| {
            let event = ring.remove();
            if event.is_none() {
                sleep();
            }
            event
        })
    }

    /// How many events the ring holds when full.
    pub fn capacity(&self) -> usize {
        self.masked(|ring| ring.capacity)
    }

    /// What the ring does when full.
    pub fn overflow(&self) -> Overflow {
        self.overflow
    }

    /// Head, tail, depth and high-water mark, all from the same moment.
    pub fn level(&self) -> Level {
        self.masked(|ring| Level {
            head: ring.number(ring.wrap(ring.head.get())),
            tail: ring.number(ring.wrap(ring.tail.get())),
            depth: ring.depth.get() as u16,
            high_water: ring.high_water.get().max(ring.depth.get()) as u16,
        })
    }

    /// How many events from one source were rejected or overwritten. It stops at `u32::MAX`.
    ///
    /// A loss is counted by the time that its post returns, so an ISR that preempts the post may
    /// not see it yet.
    pub fn dropped(&self, source_index: usize) -> u32 {
        self.masked(|ring| ring.dropped.get(source_index).map_or(0, Cell::get))
    }

    /// How many events were replaced by a newer one from their source. It stops at `u32::MAX`.
    pub fn coalesced(&self) -> u32 {
        self.masked(|ring| ring.coalesced.get())
    }

    fn masked<R>(&self, action: impl FnOnce(&State<T, N, SOURCES>) -> R) -> R {
        critical_section::with(|cs| action(self.state.borrow(cs)))
    }
}

impl<T: Copy + Sourced, const N: usize, const SOURCES: usize> State<T, N, SOURCES> {
    /// `None` if the ring is full.
    fn store(&self, event: T) -> Option<Posted<T>> {
        if self.depth.get() == self.capacity {
            return None;
        }
        self.depth.update(|depth| depth.wrapping_add(1));
        let slot = self.number(self.push(event));
        Some(Posted::Stored { slot })
    }

    fn store_as_newest(&self, event: T) -> Option<Posted<T>> {
        let stored = self.store(event)?;
        if let Some(newest) = self.newest.get(event.source_index()) {
            newest.set(self.head.get().wrapping_sub(1));
        }
        Some(stored)
    }

    fn remove(&self) -> Option<T> {
        let depth = self.depth.get();
        let left = depth.wrapping_sub(1);
        // One compare finds both a new high-water mark and an empty ring, whose `left` has wrapped.
        if left >= self.high_water.get() {
            cold_path();
            if depth == 0 {
                return None;
            }
            self.high_water.set(depth);
        }
        self.depth.set(left);
        self.pop()
    }

    fn push(&self, event: T) -> usize {
        let index = self.wrap(self.head.get());
        self.head.set(index.wrapping_add(1));
        if let Some(cell) = self.slots.get(index) {
            cell.set(Some(event));
        }
        index
    }

    fn pop(&self) -> Option<T> {
        let index = self.wrap(self.tail.get());
        self.tail.set(index.wrapping_add(1));
        self.slots.get(index)?.get()
    }

    fn overwrite(&self, event: T) -> Option<Posted<T>> {
        // Head and tail meet in a full ring. Saying so spares the compiler a second wrap.
        self.head.set(self.tail.get());
        let oldest = self.pop();
        let slot = self.number(self.push(event));
        oldest.map(|oldest| Posted::Overwrote { slot, oldest })
    }

    fn coalesce(&self, event: T) -> Option<Posted<T>> {
        let source = event.source_index();
        let index = self.newest.get(source)?.get();
        let cell = self.slots.get(index)?;
        // Every slot of a full ring is live, but another source may have reused this one.
        let earlier = cell
            .get()
            .filter(|queued| queued.source_index() == source)?;
        cell.set(Some(event));
        let slot = self.number(index);
        Some(Posted::Coalesced { slot, earlier })
    }

    fn count_drop(&self, event: T) {
        if let Some(drops) = self
            .dropped
            .get(event.source_index())
            .or(self.dropped.last())
        {
            count(drops);
        }
    }

    /// Past the end of the array, the ring starts again. So the bounds check is also the wrap,
    /// which is cheaper than `%` and works for any capacity.
    fn wrap(&self, index: usize) -> usize {
        if index < N {
            return index;
        }
        cold_path();
        self.first
    }

    /// What callers call the slot at `index`: they count from 0.
    fn number(&self, index: usize) -> u16 {
        index.wrapping_sub(self.first) as u16
    }
}

fn count(counter: &Cell<u32>) {
    counter.update(|count| count.saturating_add(1));
}

/// A snapshot. It copies every slot with interrupts masked, so it is for simulators and tests.
impl<T: Copy + Sourced, const N: usize, const SOURCES: usize> Clone for Ring<T, N, SOURCES> {
    fn clone(&self) -> Self {
        Self {
            overflow: self.overflow,
            state: Mutex::new(self.masked(State::clone)),
        }
    }
}

impl<T: Copy + Sourced, const N: usize, const SOURCES: usize> core::fmt::Debug
    for Ring<T, N, SOURCES>
{
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Ring").field(&self.level()).finish()
    }
}
