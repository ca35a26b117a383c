//! For whoever runs a program, not for the program itself.
//!
//! Implement [`Board`] and [`install`] it. Put [`export_program!`](crate::export_program) after the
//! program's text, and call the functions in the `RINGSIDE_PROGRAM` that it defines.

mod held_events;

pub use held_events::HeldEvents;

use core::cell::{Cell, RefCell};

use critical_section::Mutex;
use ringside_core::node::Listener;
use ringside_core::observer::{Alarm, Display, Leds, Logger, Observer};
use ringside_core::packet::Packet;
use ringside_core::trace::Record;
use ringside_core::{Instant, Reading, Sensor, Source};

use crate::Sample;

/// The hardware under a program. Each method does what the function of the same name promises.
/// Handlers call them too, so any of them may be interrupted by another.
pub trait Board: Sync {
    /// See [`post`](crate::post).
    fn post(&self, source: Source) -> bool;
    /// See [`take`](crate::take).
    fn take(&self) -> Option<Source>;
    /// See [`take_or_sleep`](crate::take_or_sleep).
    fn take_or_sleep(&self) -> Option<Source>;
    /// Holds the program's interrupts back, or lets them in. Gives whether they were masked before.
    fn set_masked(&self, masked: bool) -> bool;
    /// See [`wfi`](crate::wfi).
    fn wfi(&self);
    /// See [`is_pending`](crate::is_pending).
    fn is_pending(&self, source: Source) -> bool;
    /// See [`now_us`](crate::now_us).
    fn now_us(&self) -> u32;
    /// See [`timer_count`](crate::timer_count).
    fn timer_count(&self) -> u32;
    /// See [`busy_us`](crate::busy_us).
    fn busy_us(&self, duration: u32);
    /// See [`read`](crate::read).
    fn read(&self, sensor: Sensor) -> Option<Reading>;
    /// See [`request`](crate::request).
    fn request(&self, sensor: Sensor);
    /// Starts sending, unless the radio is busy. The packet's samples were taken `skew_us` apart.
    /// Interrupts are masked.
    fn send(&self, packet: &Packet, skew_us: u32) -> bool;
    /// Shows a picture. Interrupts are masked.
    fn show(&self, leds: Leds);
    /// Takes what the program has logged. It also takes what the observers have done, and then
    /// interrupts are masked.
    fn record(&self, record: Record);
}

/// The functions of one program.
#[derive(Clone, Copy, Debug)]
pub struct Entries {
    /// The program's `main`.
    pub main: fn(),
    /// In the order of [`Source::ALL`]. A source with no handler stays disabled.
    pub handlers: [Option<fn()>; 6],
}

/// Defines `pub const RINGSIDE_PROGRAM: Entries` from the `main` and the handlers of the module it is in.
#[macro_export]
macro_rules! export_program {
    () => {
        // `#[interrupt]` defines constants of these names, which hide the imported ones.
        #[allow(unused_imports)]
        use $crate::board::no_handlers::*;

        /// The name that a panic in the program gives for its file.
        #[allow(dead_code)]
        pub const RINGSIDE_FILE: &str = ::core::file!();

        pub const RINGSIDE_PROGRAM: $crate::board::Entries = $crate::board::Entries {
            main: || main(),
            handlers: [
                __RINGSIDE_ACCEL,
                __RINGSIDE_MAG,
                __RINGSIDE_TIMER,
                __RINGSIDE_RADIO_DONE,
                __RINGSIDE_BUTTON_A,
                __RINGSIDE_BUTTON_B,
            ],
        };
    };
}

#[doc(hidden)]
pub mod no_handlers {
    pub const __RINGSIDE_ACCEL: Option<fn()> = None;
    pub const __RINGSIDE_MAG: Option<fn()> = None;
    pub const __RINGSIDE_TIMER: Option<fn()> = None;
    pub const __RINGSIDE_RADIO_DONE: Option<fn()> = None;
    pub const __RINGSIDE_BUTTON_A: Option<fn()> = None;
    pub const __RINGSIDE_BUTTON_B: Option<fn()> = None;
}

const ALARM_MG: u32 = 1_800;

static BOARD: Mutex<Cell<Option<&'static dyn Board>>> = Mutex::new(Cell::new(None));
static OUTPUTS: Mutex<RefCell<Outputs>> = Mutex::new(RefCell::new(Outputs::new()));

/// Connects the prelude to a board, and resets the LEDs and the observers.
pub fn install(board: &'static dyn Board) {
    critical_section::with(|cs| {
        BOARD.borrow(cs).set(Some(board));
        OUTPUTS.replace(cs, Outputs::new());
    });
}

/// One half of a [`critical_section`](crate::critical_section). See [`Board::set_masked`].
pub fn set_masked(masked: bool) -> bool {
    installed().set_masked(masked)
}

pub(crate) fn installed() -> &'static dyn Board {
    critical_section::with(|cs| BOARD.borrow(cs).get()).expect("no board is installed")
}

pub(crate) fn with_outputs<T>(action: impl FnOnce(&mut Outputs) -> T) -> T {
    critical_section::with(|cs| action(&mut OUTPUTS.borrow_ref_mut(cs)))
}

/// Tells which sensor a [`Sample`] came from, which the observers need to know.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origins {
    last_accel: Option<Sample>,
    last_mag: Option<Sample>,
}

impl Origins {
    /// The Earth's field is at least 22,000 nT, and the accelerometer's range ends at 16,000 mg.
    const SMALLEST_FIELD: u64 = 20_000;

    /// Remembers a sample that the program has just read.
    pub fn note(&mut self, reading: Reading) {
        match reading.sensor {
            Sensor::Accel => self.last_accel = Some(reading.into()),
            Sensor::Mag => self.last_mag = Some(reading.into()),
        }
    }

    /// A sensor's latest sample is known for certain. An older or changed one is judged by its size.
    pub fn reading(&self, sample: Sample) -> Reading {
        let squares = (sample.vector()).map(|axis| u64::from(axis.unsigned_abs()).pow(2));
        let is_large = squares.iter().sum::<u64>() >= Self::SMALLEST_FIELD.pow(2);
        let sensor = if self.last_accel == Some(sample) {
            Sensor::Accel
        } else if self.last_mag == Some(sample) || is_large {
            Sensor::Mag
        } else {
            Sensor::Accel
        };
        Reading::new(sensor, sample.vector(), Instant::from_micros(sample.at_us))
    }
}

/// The picture with one LED changed. `x` is its column and `y` its row.
pub fn with_led(leds: Leds, x: u8, y: u8, on: bool) -> Leds {
    let mut rows = [0; 5];
    for (row, bits) in rows.iter_mut().enumerate() {
        for column in 0..5 {
            let is_changed = column == usize::from(x) && row == usize::from(y);
            let is_lit = if is_changed {
                on
            } else {
                leds.is_lit(row, column)
            };
            if is_lit {
                *bits |= 0b10000 >> column;
            }
        }
    }
    Leds::from_rows(rows)
}

pub(crate) struct Outputs {
    pub origins: Origins,
    /// The number of the next packet.
    pub sequence: u8,
    leds: Leds,
    display: Display,
    logger: Logger<4>,
    alarm: Alarm,
}

impl Outputs {
    const fn new() -> Self {
        Self {
            origins: Origins {
                last_accel: None,
                last_mag: None,
            },
            sequence: 0,
            leds: Leds::from_rows([0; 5]),
            display: Display::new(),
            logger: Logger::new(),
            alarm: Alarm::new(ALARM_MG),
        }
    }

    pub fn notify(&mut self, sample: Sample) {
        let reading = self.origins.reading(sample);
        let was_ringing = self.alarm.is_ringing();
        let board = installed();
        let record_notified = |listener| {
            let sensor = reading.sensor;
            board.record(Record::Notified { listener, sensor });
        };
        record_notified(Listener::Display);
        self.display.notify(&reading);
        self.show(self.display.leds());
        record_notified(Listener::Logger);
        self.logger.notify(&reading);
        record_notified(Listener::Alarm);
        self.alarm.notify(&reading);
        let ringing = self.alarm.is_ringing();
        if ringing != was_ringing {
            board.record(Record::Alarmed { ringing });
        }
    }

    pub fn set_led(&mut self, x: u8, y: u8, on: bool) {
        self.show(with_led(self.leds, x, y, on));
    }

    fn show(&mut self, leds: Leds) {
        if leds != self.leds {
            self.leds = leds;
            installed().show(leds);
        }
    }
}
