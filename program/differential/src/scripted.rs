//! A board that writes down what a program does. Each sleep is ended by the next handler in turn.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};

use ringside_core::observer::Leds;
use ringside_core::packet::Packet;
use ringside_core::ring::{Overflow, Posted, Ring};
use ringside_core::trace::Record;
use ringside_core::{Event, Instant, Reading, Sensor, Source};
use ringside_program::board::{self, Board, Entries};

/// The run ends when the program sleeps more often than this.
const SLEEPS: usize = 24;

thread_local! {
    static RING: Ring<Event, 32> = const { Ring::new(Overflow::Reject) };
    static MASKED: Cell<bool> = const { Cell::new(false) };
    static EVENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static CLOCK_US: Cell<u32> = const { Cell::new(0) };
    static SLEPT: Cell<usize> = const { Cell::new(0) };
    static PROGRAM: Cell<Option<Entries>> = const { Cell::new(None) };
}

struct Scripted;

pub fn note(event: String) {
    EVENTS.with_borrow_mut(|events| events.push(event));
}

fn reset() {
    board::install(&Scripted);
    while Scripted.take().is_some() {}
    MASKED.set(false);
    CLOCK_US.set(0);
    SLEPT.set(0);
}

/// Unwinds out of the program, without calling the panic hook.
pub fn end_run() -> ! {
    panic::resume_unwind(Box::new(()))
}

/// Runs a program, and gives what it did on one line.
pub fn run(program: Entries) -> String {
    reset();
    PROGRAM.set(Some(program));
    // Whatever ended the run early has been noted.
    let _ = panic::catch_unwind(AssertUnwindSafe(program.main));
    EVENTS.take().join("; ")
}

/// Runs programs that rustc has compiled, and prints one line for each.
pub fn run_all(programs: &[Entries]) {
    panic::set_hook(Box::new(|panic| {
        // A panic inside the standard library has no line in the program.
        let place = panic
            .location()
            .filter(|place| place.file().contains("program_"));
        note(place.map_or("stopped".into(), |place| {
            format!("stopped at {}", place.line())
        }));
    }));
    for &program in programs {
        println!("{}", run(program));
    }
}

impl Board for Scripted {
    fn post(&self, source: Source) -> bool {
        let event = Event::new(source, 0, Instant::default());
        RING.with(|ring| ring.post(event)) != Posted::Rejected
    }

    fn take(&self) -> Option<Source> {
        Some(RING.with(Ring::take)?.source)
    }

    fn take_or_sleep(&self) -> Option<Source> {
        let source = self.take();
        if source.is_none() {
            self.wfi();
        }
        source
    }

    fn set_masked(&self, masked: bool) -> bool {
        MASKED.replace(masked)
    }

    fn wfi(&self) {
        let slept = SLEPT.replace(SLEPT.get() + 1);
        if slept == SLEEPS {
            end_run();
        }
        let source = Source::ALL[slept % Source::ALL.len()];
        if let Some(handler) = PROGRAM
            .get()
            .and_then(|program| program.handlers[source as usize])
        {
            handler();
        }
    }

    fn is_pending(&self, source: Source) -> bool {
        source == Source::Timer
    }

    fn now_us(&self) -> u32 {
        CLOCK_US.replace(CLOCK_US.get().wrapping_add(700))
    }

    fn timer_count(&self) -> u32 {
        self.now_us() % 1_000
    }

    fn busy_us(&self, duration: u32) {
        CLOCK_US.set(CLOCK_US.get().wrapping_add(duration));
    }

    fn read(&self, sensor: Sensor) -> Option<Reading> {
        let now_us = self.now_us();
        let turn = (now_us % 9_000) as i32;
        let value = match sensor {
            Sensor::Accel => [turn / 30, -40, -1_000 - turn / 5],
            Sensor::Mag => [4 * turn - 9_000, -18_000, 45_000],
        };
        (now_us % 3_500 != 2_800).then(|| Reading::new(sensor, value, Instant::from_micros(now_us)))
    }

    fn request(&self, sensor: Sensor) {
        note(format!("request {sensor:?}"));
    }

    fn send(&self, packet: &Packet, _skew_us: u32) -> bool {
        note(format!("send {:?}", packet.as_bytes()));
        true
    }

    fn show(&self, leds: Leds) {
        note(format!("{leds:?}"));
    }

    fn record(&self, record: Record) {
        match record {
            Record::Logged { value } => note(value.to_string()),
            Record::Alarmed { ringing } => note(format!("alarm {ringing}")),
            _ => {}
        }
    }
}
