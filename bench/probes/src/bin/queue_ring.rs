//! The ring as it ships: it rejects when full, and counts the drops of eight sources.

#![no_std]
#![no_main]

use probes::{Word, hand_over};
use ringside_core::ring::{Overflow, Posted, Ring};

static QUEUE: Ring<Word, 32> = Ring::new(Overflow::Reject);

#[unsafe(no_mangle)]
extern "C" fn probe_post(event: Word) -> bool {
    matches!(QUEUE.post(event), Posted::Stored { .. })
}

#[unsafe(no_mangle)]
extern "C" fn probe_take(event: &mut Word) -> bool {
    hand_over(QUEUE.take(), event)
}

/// With nobody to read them, the compiler could leave the counts out.
#[unsafe(no_mangle)]
extern "C" fn probe_statistics(source: usize) -> u64 {
    u64::from(QUEUE.dropped(source)) << 32 | u64::from(QUEUE.level().high_water)
}
