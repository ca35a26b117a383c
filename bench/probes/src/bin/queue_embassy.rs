//! embassy-sync's `Channel`, with the mutex that makes it safe from any priority.

#![no_std]
#![no_main]

use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::channel::Channel;
use probes::{Word, hand_over};

static QUEUE: Channel<CriticalSectionRawMutex, Word, 32> = Channel::new();

#[unsafe(no_mangle)]
extern "C" fn probe_post(event: Word) -> bool {
    QUEUE.try_send(event).is_ok()
}

#[unsafe(no_mangle)]
extern "C" fn probe_take(event: &mut Word) -> bool {
    hand_over(QUEUE.try_receive().ok(), event)
}
