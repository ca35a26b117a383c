//! The event plumbing of a sensor node: an ISR-safe ring, observers, a mediator and sensor
//! fusion. It is `no_std`, never allocates and has no `unsafe`. No input makes it panic.
//!
//! This page goes from one interrupt to a mediator on your own board. Stop at whichever step is
//! enough: nothing after it is linked.
//!
//! # 1. One interrupt
//!
//! The crate needs one thing from your board, a [critical section](critical_section). On a host,
//! turn on `critical-section`'s `std` feature. On a single-core Cortex-M:
//!
//! ```toml
//! cortex-m = { version = "0.7", features = ["critical-section-single-core"] }
//! ```
//!
//! A handler posts to a [`Ring`](ring::Ring) and returns, and the main loop does the work.
//!
//! ```
//! use ringside_core::ring::{Overflow, Ring};
//! # mod cortex_m { pub mod asm { pub fn wfi() {} } }
//! # fn read_uart() -> u8 { b'!' }
//!
//! static BYTES: Ring<u8, 64> = Ring::new(Overflow::Reject);
//!
//! fn uart_interrupt() {
//!     BYTES.post(read_uart());
//! }
//!
//! # uart_interrupt();
//! loop {
//!     // Checking and sleeping are one step, so no post can slip in between.
//!     if let Some(byte) = BYTES.take_or_sleep(cortex_m::asm::wfi) {
//!         assert_eq!(byte, b'!');
//! #       break;
//!     }
//! }
//! ```
//!
//! An async task awaits an [`AsyncRing`](ring::AsyncRing) instead.
//!
//! # 2. Several interrupts
//!
//! Handlers of any priority can share a ring. Say which [source](ring::Sourced) each event is
//! from, and a full ring counts its losses by source, whichever [`Overflow`](ring::Overflow) you
//! choose. The ring's [high-water mark](ring::Level::high_water) tells you how large to make it.
//!
//! ```
//! use ringside_core::ring::{Overflow, Ring, Sourced};
//!
//! #[derive(Clone, Copy)]
//! enum Input {
//!     Button,
//!     Knob(i16),
//! }
//!
//! impl Sourced for Input {
//!     fn source_index(&self) -> usize {
//!         match self {
//!             Self::Button => 0,
//!             Self::Knob(_) => 1,
//!         }
//!     }
//! }
//!
//! static INPUTS: Ring<Input, 2, 2> = Ring::new(Overflow::Overwrite);
//!
//! for input in [Input::Knob(10), Input::Button, Input::Knob(11)] {
//!     INPUTS.post(input);
//! }
//! assert_eq!((INPUTS.dropped(0), INPUTS.dropped(1)), (0, 1));
//! ```
//!
//! To hand each event on to several modules, give it to an [`observer`] subject in the main loop.
//!
//! # 3. A mediator
//!
//! When modules must take turns, one [`Mediator`](mediator::Mediator) decides for them. This one
//! pairs an accelerometer's and a magnetometer's samples, and sends each pair as a compass
//! [`Packet`](packet::Packet). It does no I/O and reads no clock: it takes an [`Event`] and the
//! time, and gives back [`Command`]s for your drivers. So it decides the same on a board, in a test
//! and in a browser.
//!
//! ```
//! use ringside_core::mediator::{Config, Mediator};
//! use ringside_core::ring::{Overflow, Ring};
//! use ringside_core::{Command, Event, Instant, Reading, Sensor, Source};
//! # fn now() -> Instant { Instant::from_micros(1_000) }
//! # fn read_sensor(sensor: Sensor) -> [i32; 3] {
//! #     if sensor == Sensor::Accel { [0, 0, -1000] } else { [0, -18_000, 45_000] }
//! # }
//! # fn start_conversion(sensor: Sensor) { on_interrupt(sensor.into()) }
//! # let mut sent = Vec::new();
//! # let mut start_radio = |packet: ringside_core::packet::Packet| sent.push(packet);
//!
//! static EVENTS: Ring<Event, 32> = Ring::new(Overflow::Reject);
//!
//! // All that each handler does.
//! fn on_interrupt(source: Source) {
//!     EVENTS.post(Event::new(source, 0, now()));
//! }
//!
//! let mut mediator = Mediator::new(Config::default());
//! // Each decision is reported to this. See the `trace` module.
//! let trace = &mut |_record| ();
//!
//! on_interrupt(Source::Accel);
//! while let Some(event) = EVENTS.take() {
//!     let mut commands = mediator.on_event(event.source, now(), trace);
//!     while let Some(command) = commands.next() {
//!         match command {
//!             Command::Read(sensor) => {
//!                 let reading = Reading::new(sensor, read_sensor(sensor), event.at);
//!                 commands = mediator.on_reading(reading, now(), trace);
//!             }
//!             Command::Request(sensor) => start_conversion(sensor),
//!             Command::Send(packet) => start_radio(packet),
//!             _ => {}
//!         }
//!     }
//! }
//!
//! // The board is level and faces east.
//! assert_eq!(sent[0].heading().map(|angle| angle.degrees()), Some(90.0));
//! ```
//!
//! # 4. Your own board
//!
//! | your board supplies | so that |
//! |---|---|
//! | a 32-bit microsecond counter, as [`Instant`] | samples have ages. It may wrap |
//! | samples in the axes and units of [`Vector`] | the heading is right |
//! | [`Source::Accel`] and [`Source::Mag`], when a sample is ready | the mediator reads it |
//! | [`Source::Timer`], some tens of milliseconds apart | a lost answer is asked for again, and a stale sample goes |
//! | [`Source::RadioDone`], when a packet has gone | the next one can |
//!
//! [`Node::dispatch`](node::Node::dispatch) runs the inner loop above for you, with your drivers
//! behind the traits [`Sensors`](node::Sensors) and [`Radio`](node::Radio). It also handles their
//! faults, and adds calibration, a display, a logger and an alarm.
//!
//! ```
//! use ringside_core::node::{Config, Node, Radio, Sensors};
//! use ringside_core::ring::Ring;
//! use ringside_core::{Event, Instant};
//! # mod cortex_m { pub mod asm { pub fn wfi() {} } }
//! # fn now() -> Instant { Instant::default() }
//!
//! fn run(events: &Ring<Event, 32>, sensors: &mut impl Sensors, radio: &mut impl Radio) -> ! {
//!     let mut node = Node::basic(Config::default());
//!     loop {
//!         if let Some(event) = events.take_or_sleep(cortex_m::asm::wfi) {
//!             node.dispatch(event, now(), sensors, radio, &mut |_record| ());
//!         }
//!     }
//! }
//! ```
//!
//! The repository's `firmware/` folder does this on a micro:bit v2.
//!
//! # Layers
//!
//! Each layer is usable without the ones below it in this table.
//!
//! | layer | modules | what it is |
//! |---|---|---|
//! | primitives | [`ring`], [`flags`], [`observer`], [`topic`] | queues, flags and subjects, for any event type |
//! | maths | [`fusion`], [`packet`] | a tilt-compensated compass and its 19-byte message |
//! | coordination | [`mediator`] | pairs two sensors and owns the radio |
//! | the node | [`node`], [`wiring`] | all of the above, in any of eight wirings |
//! | watching it | [`trace`] | each decision as a record, and records as bytes |

#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs, missing_debug_implementations)]
// The ways to panic that a lint can see are errors here.
#![deny(
    clippy::arithmetic_side_effects,
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unreachable,
    clippy::unwrap_used
)]

mod command;
mod event;
pub mod flags;
pub mod fusion;
pub mod mediator;
pub mod node;
pub mod observer;
mod outbox;
pub mod packet;
mod pairing;
mod reading;
pub mod ring;
mod time;
pub mod topic;
pub mod trace;
mod wakers;
pub mod wiring;

pub use command::{Command, Commands, Fault};
pub use event::{Event, Source};
pub use reading::{Pair, Reading, Sensor, Vector};
pub use time::Instant;
