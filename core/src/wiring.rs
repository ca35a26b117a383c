//! The ways to connect the same modules.
//!
//! [`Wiring`] lists the ones that this crate provides. To write your own, see [`Wired`].

mod bus;
mod custom;
mod direct;
mod hierarchy;
mod mediated;
mod observers;
mod proxy;
mod scheduler;
mod sets;
mod wired;

pub use crate::config::policy::{Class, Policy};
pub use crate::names::{Module, Power, Reason, Topic, Wiring};
pub use crate::outbox::Outbox;
pub use crate::pairing::{Next, Pairing};
pub use custom::Custom;
pub(crate) use sets::Inner;
pub use sets::{Any, Basic, WiringSet};
pub use wired::Wired;
pub(crate) use wired::next_except_compass;
