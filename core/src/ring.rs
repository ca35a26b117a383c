//! A bounded queue that interrupt handlers of any priority can post to.
//!
//! ```
//! use ringside_core::ring::{Overflow, Posted, Ring, Sourced};
//!
//! #[derive(Clone, Copy, Debug, PartialEq)]
//! struct Key(char);
//! impl Sourced for Key {}
//!
//! static KEYS: Ring<Key, 2> = Ring::new(Overflow::Overwrite);
//!
//! KEYS.post(Key('a'));
//! KEYS.post(Key('b'));
//! assert_eq!(KEYS.post(Key('c')), Posted::Overwrote { slot: 0, oldest: Key('a') });
//! assert_eq!(KEYS.take(), Some(Key('b')));
//! assert_eq!(KEYS.dropped(0), 1);
//! ```
//!
//! Events go in at the *head* and come out at the *tail*. Head and tail meet both when the ring is
//! empty and when it is full, so the ring also counts its *depth*, and every slot is usable.
//!
//! The lock-free ring of most tutorials is safe for one producer only: a second ISR can preempt the
//! first between its read of the head and its write. Here each operation is one short critical
//! section with no loop in it, so its length does not depend on the capacity.

mod awaitable;

pub use awaitable::AsyncRing;

use core::cell::Cell;

use critical_section::Mutex;
use serde::{Deserialize, Serialize};

/// An event that knows where it came from, so that drops are counted, and events coalesced, by source.
pub trait Sourced {
    /// A small number that names the source. By default all events share source 0.
    ///
    /// A source at or past the ring's `SOURCES` is queued like any other, but is never coalesced,
    /// and its drops are counted with the last source's.
    fn source_index(&self) -> usize {
        0
    }
}

/// What a full ring does with one more event.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Overflow {
    /// Drop the new event.
    #[default]
    Reject,
    /// Drop the oldest event to make room.
    Overwrite,
    /// Replace the newest queued event from the same source. If there is none, reject.
    Coalesce,
}

/// What became of a posted event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Posted<T> {
    /// There was room.
    Stored {
        /// Where it is.
        slot: u16,
    },
    /// The ring was full, and the event was dropped.
    Rejected,
    /// The ring was full, and the oldest event was dropped.
    Overwrote {
        /// Where the new event is.
        slot: u16,
        /// The event that was dropped.
        oldest: T,
    },
    /// The ring was full, and the event took the place of one from the same source.
    Coalesced {
        /// Where the new event is.
        slot: u16,
        /// The event that it now stands for.
        earlier: T,
    },
}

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
pub struct Ring<T: Copy, const N: usize, const SOURCES: usize = 8> {
    state: Mutex<State<T, N, SOURCES>>,
}

/// Written by every poster and taker, always inside a critical section.
#[derive(Clone)]
struct State<T: Copy, const N: usize, const SOURCES: usize> {
    /// In `1..=N`.
    capacity: u16,
    overflow: Overflow,
    /// In `0..capacity`.
    head: Cell<u16>,
    /// In `0..capacity`.
    tail: Cell<u16>,
    /// In `0..=capacity`.
    depth: Cell<u16>,
    high_water: Cell<u16>,
    coalesced: Cell<u32>,
    dropped: [Cell<u32>; SOURCES],
    /// The slot that each source last wrote, so that coalescing needs no search.
    newest: [Cell<u16>; SOURCES],
    /// The `depth` slots from the tail onward are live. The rest are empty or stale.
    slots: [Cell<Option<T>>; N],
}

impl<T: Copy + Sourced, const N: usize, const SOURCES: usize> Ring<T, N, SOURCES> {
    /// An empty ring. `N` must be in `1..=65535`, which is checked at compile time:
    ///
    /// ```compile_fail,E0080
    /// # use ringside_core::{Event, ring::{Overflow, Ring}};
    /// static EVENTS: Ring<Event, 0> = Ring::new(Overflow::Reject);
    /// ```
    pub const fn new(overflow: Overflow) -> Self {
        Self::empty(N as u16, overflow)
    }

    /// An empty ring that uses only `capacity` of its slots, or `None` unless that is in `1..=N`.
    pub const fn with_capacity(capacity: usize, overflow: Overflow) -> Option<Self> {
        if capacity == 0 || capacity > N {
            return None;
        }
        Some(Self::empty(capacity as u16, overflow))
    }

    const fn empty(capacity: u16, overflow: Overflow) -> Self {
        const {
            assert!(
                N >= 1 && N <= u16::MAX as usize,
                "a ring holds 1 to 65535 events"
            );
            assert!(SOURCES >= 1, "a ring needs at least one source");
        }
        let state = State {
            capacity,
            overflow,
            head: Cell::new(0),
            tail: Cell::new(0),
            depth: Cell::new(0),
            high_water: Cell::new(0),
            coalesced: Cell::new(0),
            dropped: [const { Cell::new(0) }; SOURCES],
            newest: [const { Cell::new(0) }; SOURCES],
            slots: [const { Cell::new(None) }; N],
        };
        Self {
            state: Mutex::new(state),
        }
    }

    /// Queues an event. It never blocks, and is safe at any interrupt priority.
    pub fn post(&self, event: T) -> Posted<T> {
        self.masked(|ring| {
            if ring.depth.get() < ring.capacity {
                Posted::Stored {
                    slot: ring.push(event),
                }
            } else {
                ring.when_full(event)
            }
        })
    }

    /// Removes the oldest event.
    pub fn take(&self) -> Option<T> {
        self.masked(State::pop)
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
            let event = ring.pop();
            if event.is_none() {
                sleep();
            }
            event
        })
    }

    /// How many events the ring holds when full.
    pub fn capacity(&self) -> usize {
        self.masked(|ring| ring.capacity.into())
    }

    /// What the ring does when full.
    pub fn overflow(&self) -> Overflow {
        self.masked(|ring| ring.overflow)
    }

    /// Head, tail, depth and high-water mark, all from the same moment.
    pub fn level(&self) -> Level {
        self.masked(|ring| Level {
            head: ring.head.get(),
            tail: ring.tail.get(),
            depth: ring.depth.get(),
            high_water: ring.high_water.get(),
        })
    }

    /// How many events from one source were rejected or overwritten. It stops at `u32::MAX`.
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
    fn push(&self, event: T) -> u16 {
        let slot = self.head.get();
        if let Some(cell) = self.slot(slot) {
            cell.set(Some(event));
        }
        if let Some(newest) = self.newest.get(event.source_index()) {
            newest.set(slot);
        }
        self.head.set(self.after(slot));
        self.depth.update(|depth| depth.wrapping_add(1));
        self.high_water.update(|mark| mark.max(self.depth.get()));
        slot
    }

    fn pop(&self) -> Option<T> {
        self.depth.set(self.depth.get().checked_sub(1)?);
        let slot = self.tail.get();
        self.tail.set(self.after(slot));
        self.slot(slot)?.get()
    }

    #[cold]
    fn when_full(&self, event: T) -> Posted<T> {
        let made_room = match self.overflow {
            Overflow::Reject => None,
            Overflow::Overwrite => self.overwrite(event),
            Overflow::Coalesce => self.coalesce(event),
        };
        made_room.unwrap_or_else(|| {
            self.count_drop(event);
            Posted::Rejected
        })
    }

    fn overwrite(&self, event: T) -> Option<Posted<T>> {
        let oldest = self.pop()?;
        self.count_drop(oldest);
        Some(Posted::Overwrote {
            slot: self.push(event),
            oldest,
        })
    }

    fn coalesce(&self, event: T) -> Option<Posted<T>> {
        let source = event.source_index();
        let slot = self.newest.get(source)?.get();
        let cell = self.slot(slot)?;
        // Every slot of a full ring is live, but another source may have reused this one.
        let earlier = cell
            .get()
            .filter(|queued| queued.source_index() == source)?;
        cell.set(Some(event));
        self.coalesced.update(|count| count.saturating_add(1));
        Some(Posted::Coalesced { slot, earlier })
    }

    fn count_drop(&self, event: T) {
        if let Some(drops) = self
            .dropped
            .get(event.source_index())
            .or(self.dropped.last())
        {
            drops.update(|count| count.saturating_add(1));
        }
    }

    fn slot(&self, slot: u16) -> Option<&Cell<Option<T>>> {
        self.slots.get(usize::from(slot))
    }

    /// The next slot round the ring. A compare is cheaper than `%`, and works for any capacity.
    fn after(&self, slot: u16) -> u16 {
        let next = slot.wrapping_add(1);
        if next == self.capacity { 0 } else { next }
    }
}

/// A snapshot. It copies every slot with interrupts masked, so it is for simulators and tests.
impl<T: Copy + Sourced, const N: usize, const SOURCES: usize> Clone for Ring<T, N, SOURCES> {
    fn clone(&self) -> Self {
        Self {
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
