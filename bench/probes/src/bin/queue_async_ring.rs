//! The ring that wakes an async task, as a `Channel` does.

#![no_std]
#![no_main]

use probes::{Word, hand_over};
use ringside_core::ring::{AsyncRing, Overflow, Posted};

static QUEUE: AsyncRing<Word, 32> = AsyncRing::new(Overflow::Reject);

#[unsafe(no_mangle)]
extern "C" fn probe_post(event: Word) -> bool {
    matches!(QUEUE.post(event), Posted::Stored { .. })
}

#[unsafe(no_mangle)]
extern "C" fn probe_take(event: &mut Word) -> bool {
    hand_over(QUEUE.ring().take(), event)
}
