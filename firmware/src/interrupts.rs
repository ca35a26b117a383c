//! Every interrupt handler, and their priorities.
//!
//! Each handler checks its peripheral's flag, because a handler can be entered once more after the
//! flag is cleared: the write takes a few cycles to reach the peripheral.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use microbit::pac::{Interrupt, NVIC, NVIC_PRIO_BITS, interrupt};
use ringside_core::Source;

use crate::buttons::{self, Click};
use crate::sensors::line;
use crate::{app, clock, events, matrix, radio, serial};

/// A lower number preempts a higher one.
const PRIORITIES: [(Interrupt, u8); 6] = [
    // A late row would flicker.
    (Interrupt::TIMER1, 1),
    // These raise events. As equals they never preempt each other, so even with observers, which
    // run inside them, the node handles one event at a time.
    (Interrupt::GPIOTE, 2),
    (Interrupt::TIMER0, 2),
    (Interrupt::RADIO, 2),
    (Interrupt::SWI0_EGU0, 2),
    // Encoding the trace waits for all the others.
    (Interrupt::UARTE0_UART0, 3),
];

/// Button B's burst is this many interrupts: four more than the ring holds.
const BURST_LEN: u8 = events::CAPACITY as u8 + 4;

/// In `0..=BURST_LEN`. Written by two handlers of equal priority.
static BURST_LEFT: AtomicU8 = AtomicU8::new(0);

pub fn enable(nvic: &mut NVIC) {
    for (interrupt, priority) in PRIORITIES {
        // SAFETY: no critical section here relies on priorities: each masks all interrupts.
        unsafe { nvic.set_priority(interrupt, priority << (8 - NVIC_PRIO_BITS)) };
    }
    for (interrupt, _) in PRIORITIES {
        // SAFETY: no critical section here relies on one interrupt being disabled.
        unsafe { NVIC::unmask(interrupt) };
    }
}

#[interrupt]
fn GPIOTE() {
    for sensor in line::take_ready().into_iter().flatten() {
        events::raise(sensor.into());
    }
    match buttons::take_click() {
        Some(Click::A) => events::raise(Source::ButtonA),
        Some(Click::B) => {
            BURST_LEFT.store(BURST_LEN, Relaxed);
            NVIC::pend(Interrupt::SWI0_EGU0);
        }
        Some(Click::Both) => app::ask_for_calibration(),
        None => {}
    }
}

/// The burst. It asks for itself again before it returns, so the main loop gets no turn.
#[interrupt]
fn SWI0_EGU0() {
    if let Some(left) = BURST_LEFT.load(Relaxed).checked_sub(1) {
        BURST_LEFT.store(left, Relaxed);
        events::raise(Source::ButtonB);
        NVIC::pend(Interrupt::SWI0_EGU0);
    }
}

#[interrupt]
fn TIMER0() {
    if clock::take_alarm() {
        events::raise(Source::Timer);
    }
}

#[interrupt]
fn RADIO() {
    if radio::take_done() {
        events::raise(Source::RadioDone);
    }
}

#[interrupt]
fn TIMER1() {
    matrix::light_next_row();
}

#[interrupt]
fn UARTE0_UART0() {
    serial::send_next_frame();
}
