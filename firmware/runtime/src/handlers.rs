//! The program's handlers. Each runs in one of the chip's six software interrupts.
//!
//! The hardware's own interrupts would not do: the sensors and the buttons share one, and a program
//! gives each a priority of its own. So a driver finds out what happened, and raises the right one.

use core::sync::atomic::{Ordering::SeqCst, compiler_fence};

use cortex_m::register::basepri;
use microbit::pac::{Interrupt, NVIC, NVIC_PRIO_BITS, interrupt};
use ringside_board::shared::Shared;
use ringside_board::trace;
use ringside_core::trace::Record;
use ringside_core::{Event, Source};

use crate::events;

/// In the order of `Source::ALL`. Among equal priorities the first goes first, as in the simulator.
const INTERRUPTS: [Interrupt; 6] = [
    Interrupt::SWI0_EGU0,
    Interrupt::SWI1_EGU1,
    Interrupt::SWI2_EGU2,
    Interrupt::SWI3_EGU3,
    Interrupt::SWI4_EGU4,
    Interrupt::SWI5_EGU5,
];

/// The drivers have the two levels above this.
const MOST_URGENT: u8 = 2;
/// The NVIC keeps a priority in the top bits of a byte.
pub const PRIORITY_SHIFT: u8 = 8 - NVIC_PRIO_BITS;

/// Indexed by `Source as usize`.
static HANDLERS: Shared<[Handler; 6]> = Shared::new();

struct Handler {
    /// `None` before the program starts, after it stops, and if it has no handler for this source.
    function: Option<fn()>,
    /// As the program's settings have it. The lower number preempts.
    priority: u8,
    /// The request that it has not started on yet.
    pending: Option<Event>,
}

pub fn init(nvic: &mut NVIC, priorities: [u8; 6]) {
    for (interrupt, priority) in INTERRUPTS.into_iter().zip(priorities) {
        // Only their order matters, and six handlers need at most the six levels that are left.
        let more_urgent = priorities.iter().filter(|&&other| other < priority);
        let level = MOST_URGENT + more_urgent.count() as u8;
        // SAFETY: these interrupts are not enabled yet, so no critical section relies on them.
        unsafe { nvic.set_priority(interrupt, level << PRIORITY_SHIFT) };
    }
    HANDLERS.init(priorities.map(|priority| Handler {
        function: None,
        priority,
        pending: None,
    }));
}

pub fn start(functions: [Option<fn()>; 6]) {
    HANDLERS.with(|handlers| {
        for (handler, function) in handlers.iter_mut().zip(functions) {
            handler.function = function;
        }
    });
    for interrupt in INTERRUPTS {
        // SAFETY: no critical section here relies on one interrupt being disabled.
        unsafe { NVIC::unmask(interrupt) };
    }
}

/// No handler starts after this.
pub fn stop() {
    HANDLERS.with(|handlers| {
        for handler in handlers {
            handler.function = None;
        }
    });
}

pub fn exists(source: Source) -> bool {
    HANDLERS.with(|handlers| handlers[source as usize].function.is_some())
}

/// For a driver. A request is lost if the one before it is still pending.
pub fn raise(source: Source) {
    if !exists(source) {
        return;
    }
    let event = events::new_event(source);
    let pending = HANDLERS.with(|handlers| *handlers[source as usize].pending.get_or_insert(event));
    if pending == event {
        NVIC::pend(INTERRUPTS[source as usize]);
    } else {
        trace::record(Record::Lost { event });
    }
}

pub fn is_pending(source: Source) -> bool {
    HANDLERS.with(|handlers| handlers[source as usize].pending.is_some())
}

/// Masks or unmasks the program's interrupts, and gives whether they were masked before.
pub fn set_masked(masked: bool) -> bool {
    let was_masked = basepri::read() != 0;
    let level = if masked { MOST_URGENT } else { 0 };
    // The fences keep the program's accesses on their own side of the change.
    compiler_fence(SeqCst);
    // SAFETY: only the program's critical sections use this mask. The drivers' mask everything.
    unsafe { basepri::write(level << PRIORITY_SHIFT) };
    // A handler that has been waiting then starts before the next instruction.
    cortex_m::asm::isb();
    compiler_fence(SeqCst);
    was_masked
}

/// Sleeps until one of the program's interrupts could preempt the caller, who has masked them.
/// The drivers wake the CPU hundreds of times a second, and the program must not notice that.
pub fn sleep_until_one_is_pending() {
    let running = events::running_handler();
    loop {
        // With everything masked, no request can come between the check and the sleep.
        let has_woken = critical_section::with(|_| {
            if can_one_preempt(running) {
                return true;
            }
            trace::record(Record::Slept);
            cortex_m::asm::wfi();
            false
        });
        if has_woken {
            return;
        }
    }
}

fn can_one_preempt(running: Option<Source>) -> bool {
    HANDLERS.with(|handlers| {
        let running = running.map_or(u8::MAX, |source| handlers[source as usize].priority);
        (handlers.iter()).any(|handler| handler.pending.is_some() && handler.priority < running)
    })
}

fn run(source: Source) {
    let request = HANDLERS.with(|handlers| {
        let handler = &mut handlers[source as usize];
        handler.pending.take().zip(handler.function)
    });
    if let Some((event, function)) = request {
        events::handle_interrupt(event, function);
    }
}

#[interrupt]
fn SWI0_EGU0() {
    run(Source::Accel);
}

#[interrupt]
fn SWI1_EGU1() {
    run(Source::Mag);
}

#[interrupt]
fn SWI2_EGU2() {
    run(Source::Timer);
}

#[interrupt]
fn SWI3_EGU3() {
    run(Source::RadioDone);
}

#[interrupt]
fn SWI4_EGU4() {
    run(Source::ButtonA);
}

#[interrupt]
fn SWI5_EGU5() {
    run(Source::ButtonB);
}
