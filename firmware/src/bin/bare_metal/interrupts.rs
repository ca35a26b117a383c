//! Every interrupt handler, and their priorities.
//!
//! Each handler checks its peripheral's flag, because a handler can be entered once more after the
//! flag is cleared: the write takes a few cycles to reach the peripheral.

use microbit::pac::{Interrupt, NVIC, NVIC_PRIO_BITS, interrupt};
use ringside_board::buttons::{self, Click};
use ringside_board::sensors::line;
use ringside_board::{app, burst, clock, matrix, radio, trace};
use ringside_core::Source;

use crate::events;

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

pub fn set_priorities(nvic: &mut NVIC) {
    for (interrupt, priority) in PRIORITIES {
        // SAFETY: no critical section here relies on priorities: each masks all interrupts.
        unsafe { nvic.set_priority(interrupt, priority << (8 - NVIC_PRIO_BITS)) };
    }
}

pub fn enable() {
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
        Some(Click::B) => burst::start(),
        Some(Click::Both) => app::ask_for_calibration(),
        None => {}
    }
}

#[interrupt]
fn SWI0_EGU0() {
    if burst::take_next() {
        events::raise(Source::ButtonB);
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
    trace::send_next_frame();
}
