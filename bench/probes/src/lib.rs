//! What the probes share. Each program in `bin/` exports functions named `probe_*`, which
//! `bench/emulator.py` calls one at a time.

#![no_std]

mod export;

use core::panic::PanicInfo;

// For its critical section, which masks interrupts with PRIMASK.
use cortex_m as _;
use ringside_core::ring::{Posted, Sourced};

/// A 4-byte event, whose low three bits name one of eight sources.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Word(pub u32);

impl Sourced for Word {
    fn source_index(&self) -> usize {
        self.0 as usize % 8
    }
}

/// Hands an event over as a C function does, so that every queue's probe has one signature.
pub fn hand_over(event: Option<Word>, to: &mut Word) -> bool {
    event.map(|event| *to = event).is_some()
}

/// The event that posting `event` cost, if any.
pub fn casualty(event: Word, posted: Posted<Word>) -> Option<Word> {
    match posted {
        Posted::Stored { .. } => None,
        Posted::Overwrote { oldest, .. } => Some(oldest),
        Posted::Coalesced { earlier, .. } => Some(earlier),
        _ => Some(event),
    }
}

/// This is linked only into a program that can panic.
#[unsafe(no_mangle)]
#[inline(never)]
fn panicked() -> ! {
    cortex_m::asm::udf()
}

#[panic_handler]
fn panic(_: &PanicInfo) -> ! {
    panicked()
}
