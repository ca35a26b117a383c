//! heapless's single-producer queue. It masks nothing, so it is safe from one priority only.

#![no_std]
#![no_main]

use heapless::spsc::Queue;
use probes::{Word, hand_over};

/// It holds one fewer than its size.
static mut QUEUE: Queue<Word, 33> = Queue::new();

fn with_queue<R>(action: impl FnOnce(&mut Queue<Word, 33>) -> R) -> R {
    let queue = &raw mut QUEUE;
    // SAFETY: the emulator calls one probe at a time.
    action(unsafe { &mut *queue })
}

#[unsafe(no_mangle)]
extern "C" fn probe_post(event: Word) -> bool {
    with_queue(|queue| queue.enqueue(event).is_ok())
}

#[unsafe(no_mangle)]
extern "C" fn probe_take(event: &mut Word) -> bool {
    hand_over(with_queue(Queue::dequeue), event)
}
