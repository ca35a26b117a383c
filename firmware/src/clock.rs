//! A microsecond clock with one alarm, on TIMER0. SysTick would stop while the CPU sleeps.

use embedded_hal::delay::DelayNs;
use microbit::pac::{Interrupt, NVIC, TIMER0};
use ringside_core::Instant;

use crate::shared::Shared;

/// The compare register that holds the alarm.
const ALARM: usize = 0;
/// The compare register that the counter is copied to, which is the only way to read it.
const CAPTURE: usize = 1;

/// The alarm rings when the counter equals it, so it must be set before the counter gets there.
const SOONEST_ALARM_US: u32 = 100;

static CLOCK: Shared<Clock> = Shared::new();

struct Clock {
    timer: TIMER0,
    millis: u32,
    /// The reading of the counter up to which `millis` has counted.
    counted_to: u32,
}

pub(crate) fn init(timer: TIMER0) {
    timer.bitmode.write(|w| w.bitmode()._32bit());
    // SAFETY: prescalers run from 0 to 9. This one divides 16 MHz by 2⁴.
    timer.prescaler.write(|w| unsafe { w.prescaler().bits(4) });
    timer.intenset.write(|w| w.compare0().set());
    timer.tasks_clear.write(|w| w.tasks_clear().set_bit());
    timer.tasks_start.write(|w| w.tasks_start().set_bit());
    CLOCK.init(Clock {
        timer,
        millis: 0,
        counted_to: 0,
    });
}

pub fn now() -> Instant {
    // SAFETY: the registers are always there, and reading the counter needs no lock. A handler
    // that comes between these two lines only makes the reading a little later, which is still a
    // time during this call.
    let timer = unsafe { &*TIMER0::ptr() };
    timer.tasks_capture[CAPTURE].write(|w| w.tasks_capture().set_bit());
    Instant::from_micros(timer.cc[CAPTURE].read().bits())
}

/// Milliseconds since the reset. Call it at least once in 71 minutes, when the counter wraps.
pub fn millis() -> u32 {
    CLOCK.with(|clock| {
        let elapsed = now().as_micros().wrapping_sub(clock.counted_to) / 1_000;
        clock.counted_to = clock.counted_to.wrapping_add(elapsed * 1_000);
        clock.millis = clock.millis.wrapping_add(elapsed);
        clock.millis
    })
}

/// Makes the timer interrupt at `deadline`, in place of any earlier setting.
pub fn set_alarm(deadline: Deadline) {
    CLOCK.with(|clock| {
        let soonest = Deadline::after(SOONEST_ALARM_US);
        let Deadline(at) = if deadline.is_before(soonest) {
            soonest
        } else {
            deadline
        };
        // SAFETY: a 32-bit timer can compare with any value.
        clock.timer.cc[ALARM].write(|w| unsafe { w.bits(at) });
    });
}

/// Makes the alarm's handler run now, whatever the alarm is set to.
pub fn run_alarm_handler() {
    NVIC::pend(Interrupt::TIMER0);
}

/// Whether the alarm has rung since the last call.
pub fn take_alarm() -> bool {
    CLOCK.with(|clock| {
        let event = &clock.timer.events_compare[ALARM];
        let rang = event.read().bits() != 0;
        if rang {
            event.reset();
        }
        rang
    })
}

/// A moment within 35 minutes of now, so that it can be compared across a wrap of the counter.
#[derive(Clone, Copy)]
pub struct Deadline(u32);

impl Deadline {
    pub fn after(micros: u32) -> Self {
        Self(now().as_micros()).plus(micros)
    }

    pub fn plus(self, micros: u32) -> Self {
        Self(self.0.wrapping_add(micros))
    }

    pub fn earlier(self, other: Self) -> Self {
        if self.is_before(other) { self } else { other }
    }

    pub fn has_passed(self) -> bool {
        !Self::after(0).is_before(self)
    }

    pub fn instant(self) -> Instant {
        Instant::from_micros(self.0)
    }

    fn is_before(self, other: Self) -> bool {
        self.0.wrapping_sub(other.0).cast_signed() < 0
    }
}

/// Something that comes round at a steady rate.
#[derive(Clone, Copy)]
pub struct Periodic {
    pub next: Deadline,
    period_us: u32,
}

impl Periodic {
    /// It is first due after one period. `None` for a rate of 0.
    pub fn at_rate(hz: u16) -> Option<Self> {
        Some(Self::every(1_000_000_u32.checked_div(hz.into())?))
    }

    pub fn every(period_us: u32) -> Self {
        Self {
            next: Deadline::after(period_us),
            period_us,
        }
    }

    /// Whether it has been due since the last call, once or more.
    pub fn take_due(&mut self) -> bool {
        let was_due = self.take_one().is_some();
        while self.take_one().is_some() {}
        was_due
    }

    /// The earliest time at which it was due, and that has not been taken yet.
    pub fn take_one(&mut self) -> Option<Deadline> {
        let due = self.next;
        if !due.has_passed() {
            return None;
        }
        // Counting from the deadline, not from now, keeps the rate exact.
        self.next = due.plus(self.period_us);
        Some(due)
    }
}

/// Waits by watching the clock.
pub struct Delay;

impl DelayNs for Delay {
    fn delay_ns(&mut self, nanos: u32) {
        // One more, because the current microsecond may be nearly over.
        let deadline = Deadline::after(nanos.div_ceil(1_000) + 1);
        while !deadline.has_passed() {}
    }
}
