//! Everything that a Ringside program can call.
//!
//! A program is one file that starts with `use ringside_program::*;`. Ringside's own compiler takes
//! a subset of Rust, and rustc takes the same file against this crate.
//!
//! ```no_run
//! use ringside_program::*;
//!
//! #[interrupt]
//! fn button_a() {
//!     post(Source::ButtonA);
//! }
//!
//! fn main() {
//!     loop {
//!         if let Some(Source::ButtonA) = take_or_sleep() {
//!             led(2, 2, true);
//!         }
//!     }
//! }
//! ```
//!
//! The functions reach the hardware through a [`board::Board`], and panic if none is installed.

#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs, missing_debug_implementations)]

pub mod board;
mod sample;

pub use core::sync::atomic::{AtomicBool, AtomicU8, AtomicU32, AtomicUsize, Ordering};

pub use ringside_core::Sensor;
pub use ringside_program_macros::interrupt;
pub use sample::Sample;

use board::{installed, set_masked, with_outputs};
use ringside_core::Instant;
use ringside_core::packet::Packet;
use ringside_core::trace::Record;

/// Something that can interrupt the program.
// The core's `Source` may gain variants, so a `match` on it would always need a `_` arm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The accelerometer has a sample ready.
    Accel,
    /// The magnetometer has a sample ready.
    Mag,
    /// The timer ticked.
    Timer,
    /// The radio finished sending.
    RadioDone,
    /// Button A was pressed.
    ButtonA,
    /// Button B was pressed.
    ButtonB,
}

impl From<Source> for ringside_core::Source {
    #[inline]
    fn from(source: Source) -> Self {
        Self::ALL[source as usize]
    }
}

impl From<ringside_core::Source> for Source {
    #[inline]
    fn from(source: ringside_core::Source) -> Self {
        use ringside_core::Source as Core;
        match source {
            Core::Accel => Self::Accel,
            Core::Mag => Self::Mag,
            Core::Timer => Self::Timer,
            Core::RadioDone => Self::RadioDone,
            Core::ButtonA => Self::ButtonA,
            Core::ButtonB => Self::ButtonB,
            _ => unreachable!("a program is given only the sources that it can name"),
        }
    }
}

// These functions are never inlined, so that the benchmark can count their instructions apart from
// the program's own.

/// Puts an event in the ring. Gives `false` if the ring is full and refuses it.
#[inline(never)]
pub fn post(source: Source) -> bool {
    installed().post(source.into())
}

/// Takes the oldest event from the ring.
#[inline(never)]
pub fn take() -> Option<Source> {
    installed().take().map(Source::from)
}

/// Takes the oldest event. If there is none, sleeps until an interrupt and gives `None`.
/// No event can slip in between the check and the sleep.
#[inline(never)]
pub fn take_or_sleep() -> Option<Source> {
    installed().take_or_sleep().map(Source::from)
}

/// Runs a closure with interrupts masked, and gives its value. Critical sections nest.
pub fn critical_section<T>(body: impl FnOnce() -> T) -> T {
    let was_masked = set_masked(true);
    let value = body();
    set_masked(was_masked);
    value
}

/// Sleeps until an interrupt is pending. It wakes inside a critical section too.
#[inline(never)]
pub fn wfi() {
    installed().wfi();
}

/// Whether an interrupt has been raised, and its handler has not started yet.
#[inline(never)]
pub fn is_pending(source: Source) -> bool {
    installed().is_pending(source.into())
}

/// The time in microseconds. It wraps after about 71 minutes.
#[inline(never)]
pub fn now_us() -> u32 {
    installed().now_us()
}

/// The microseconds since the timer last ticked. This is a hardware counter: it goes back to 0 at
/// the tick, even while interrupts are masked.
#[inline(never)]
pub fn timer_count() -> u32 {
    installed().timer_count()
}

/// Keeps the CPU busy for this many microseconds, as slow code would.
#[inline(never)]
pub fn busy_us(duration: u32) {
    installed().busy_us(duration);
}

/// Fetches a sensor's sample. Gives `None` if there is no new one, or if the bus is in use.
#[inline(never)]
pub fn read(sensor: Sensor) -> Option<Sample> {
    let reading = installed().read(sensor)?;
    with_outputs(|outputs| outputs.origins.note(reading));
    Some(reading.into())
}

/// Asks a sensor for a sample. Its interrupt comes when the sample is ready.
#[inline(never)]
pub fn request(sensor: Sensor) {
    installed().request(sensor);
}

/// Fuses two samples into a heading, and sends it. Gives `false` while the radio is busy.
#[inline(never)]
pub fn send(accel: Sample, mag: Sample) -> bool {
    let skew_us = Instant::from_micros(accel.at_us).micros_between(Instant::from_micros(mag.at_us));
    // The maths is slow, so it runs unmasked. If a handler sends meanwhile, the number is stale.
    loop {
        let sequence = with_outputs(|outputs| outputs.sequence);
        let packet = Packet::fuse(sequence, accel.vector(), mag.vector());
        let sent = with_outputs(|outputs| {
            if outputs.sequence != sequence {
                return None;
            }
            let sent = installed().send(&packet, skew_us);
            if sent {
                outputs.sequence = sequence.wrapping_add(1);
            }
            Some(sent)
        });
        if let Some(sent) = sent {
            return sent;
        }
    }
}

/// Tells the display, the logger and the alarm about a sample.
#[inline(never)]
pub fn notify(sample: Sample) {
    with_outputs(|outputs| outputs.notify(sample));
}

/// Turns one LED on or off. `x` is its column and `y` its row, from 0 to 4. Others are ignored.
#[inline(never)]
pub fn led(x: u8, y: u8, on: bool) {
    with_outputs(|outputs| outputs.set_led(x, y, on));
}

/// Reports a number to whoever is watching.
#[inline(never)]
pub fn log(value: i32) {
    installed().record(Record::Logged { value });
}
