//! The event plumbing of a sensor node: an ISR-safe ring, observers, a mediator and sensor
//! fusion. It is `no_std`, never allocates, has no `unsafe`, and no input makes it panic.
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
//!
//! The crate does no I/O and reads no clock. It takes an [`Event`] and the time, gives back
//! [`Command`]s, and reports each decision as a [`trace::Record`]. That is why the same code runs
//! in a simulator, in a browser and on a board, and decides the same in all three.
//!
//! # From two interrupts to one packet
//!
//! ```
//! use ringside_core::node::{Config, Node, Radio, Sensors};
//! use ringside_core::packet::Packet;
//! use ringside_core::ring::{Overflow, Ring};
//! use ringside_core::{Event, Fault, Instant, Sensor, Source, Vector};
//!
//! static EVENTS: Ring<Event, 32> = Ring::new(Overflow::Reject);
//!
//! // Your drivers go behind two traits. These are mocks.
//! struct FacingEast;
//! impl Sensors for FacingEast {
//!     fn request(&mut self, _: Sensor) -> Result<(), Fault> {
//!         Ok(())
//!     }
//!     fn read(&mut self, sensor: Sensor) -> Result<Vector, Fault> {
//!         Ok(match sensor {
//!             Sensor::Accel => [0, 0, -1000],
//!             Sensor::Mag => [0, -18_000, 45_000],
//!         })
//!     }
//! }
//! struct Air(Vec<Packet>);
//! impl Radio for Air {
//!     fn send(&mut self, packet: &Packet) -> Result<(), Fault> {
//!         self.0.push(*packet);
//!         Ok(())
//!     }
//! }
//!
//! // Each interrupt handler posts and returns.
//! EVENTS.post(Event::new(Source::Accel, 0, Instant::from_micros(100)));
//! EVENTS.post(Event::new(Source::Mag, 1, Instant::from_micros(900)));
//!
//! // The main loop. On a Cortex-M, pass `cortex_m::asm::wfi` and loop for ever.
//! let (mut node, mut air) = (Node::new(Config::default()), Air(Vec::new()));
//! while let Some(event) = EVENTS.take_or_sleep(|| ()) {
//!     let now = Instant::from_micros(1_000);
//!     node.dispatch(event, now, &mut FacingEast, &mut air, &mut |_record| ());
//! }
//!
//! assert_eq!(air.0.len(), 1);
//! assert_eq!(air.0[0].heading().map(|angle| angle.degrees()), Some(90.0));
//! ```
//!
//! The ring needs a [`critical-section`](critical_section) implementation: on a single-core
//! Cortex-M, `cortex-m`'s `critical-section-single-core` feature; on a host, `critical-section`'s
//! `std` feature.

#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs)]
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
