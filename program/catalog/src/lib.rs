//! What an editor offers: programs to start from, and the prelude's reference.
//!
//! This crate is internal to Ringside, and its API may change.

#![no_std]

mod reference;
mod starters;

pub use reference::{PreludeItem, REFERENCE};
pub use starters::{STARTERS, Starter};
