//! The hardware's interrupts. They run the drivers, and raise the program's own interrupts.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cortex_m::peripheral::SCB;
use cortex_m::peripheral::scb::VectActive;
use microbit::pac::{Interrupt, NVIC, interrupt};
use ringside_board::edges::Edge;
use ringside_board::sensors::line;
use ringside_board::{clock, matrix, radio, serial, trace};
use ringside_core::Source;

use crate::handlers::{self, PRIORITY_SHIFT};
use crate::{housekeeping, presses, sampling};

/// A lower number preempts a higher one.
const PRIORITIES: [(Interrupt, u8); 5] = [
    // A late row would flicker, and a late edge would blur a button's bounce.
    (Interrupt::TIMER1, 0),
    (Interrupt::GPIOTE, 0),
    (Interrupt::RADIO, 1),
    (Interrupt::TIMER0, 1),
    (Interrupt::UARTE0_UART0, 1),
];

/// An idle serial port starts only with a row of the LEDs. If it started with the first record,
/// encoding that would be added to the length of nearly every handler of the program's.
static PORT_MAY_START: AtomicBool = AtomicBool::new(false);

pub fn set_priorities(nvic: &mut NVIC) {
    for (interrupt, priority) in PRIORITIES {
        // SAFETY: these interrupts are not enabled yet, so no critical section relies on them.
        unsafe { nvic.set_priority(interrupt, priority << PRIORITY_SHIFT) };
    }
}

pub fn enable() {
    for (interrupt, _) in PRIORITIES {
        // SAFETY: no critical section here relies on one interrupt being disabled.
        unsafe { NVIC::unmask(interrupt) };
    }
}

/// Whether the CPU is in one of these handlers, and not in the program.
pub fn is_in_a_driver() -> bool {
    let VectActive::Interrupt { irqn } = SCB::vect_active() else {
        return false;
    };
    (PRIORITIES.iter()).any(|&(interrupt, _)| interrupt as u16 == u16::from(irqn))
}

#[interrupt]
fn GPIOTE() {
    // An edge does not say who pulled the line. A handler must find its sample when it reads, so
    // the housekeeping first asks the sensors, and then makes this interrupt run again.
    if Edge::SensorLineFell.take() {
        clock::run_alarm_handler();
    }
    for sensor in line::take_found().into_iter().flatten() {
        sampling::note_ready(sensor);
        handlers::raise(sensor.into());
    }
    for button in presses::take().into_iter().flatten() {
        handlers::raise(button);
    }
}

#[interrupt]
fn RADIO() {
    if radio::take_done() {
        handlers::raise(Source::RadioDone);
    }
}

#[interrupt]
fn TIMER0() {
    housekeeping::run();
}

#[interrupt]
fn TIMER1() {
    matrix::light_next_row();
    PORT_MAY_START.store(true, Relaxed);
    serial::wake();
}

#[interrupt]
fn UARTE0_UART0() {
    if PORT_MAY_START.swap(false, Relaxed) || serial::is_sending() {
        trace::send_next_frame();
    }
}
