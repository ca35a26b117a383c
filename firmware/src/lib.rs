//! The drivers that run Ringside's sensor node on a BBC micro:bit v2.
//!
//! Every decision is made by [`ringside_core::node::Node`]. The two programs in `src/bin/` differ
//! in how an event gets from its interrupt to the node, and this library is all that they share.
//! The firmware for users' own programs, in `runtime/`, has the same drivers and no [`app`].
//!
//! | modules | what they do |
//! |---|---|
//! | [`board`] | starts the hardware |
//! | [`event`], [`burst`] | make events |
//! | [`app`] | gives each event to the node, then does the board's housekeeping |
//! | [`sensors`], [`radio`] | carry out the node's commands |
//! | [`buttons`], [`screen`], [`matrix`] | are what a person presses and sees |
//! | [`calibration`], [`flash`] | find the board's own magnetic field, and keep it over a reset |
//! | [`trace`], [`report`], [`serial`] | tell a computer what happened |
//! | [`watchdog`], [`reset`], [`power`] | restart the board, and switch it off |
//! | [`clock`], [`edges`], [`shared`], `debug_port` | support the rest |

#![no_std]

pub mod app;
pub mod board;
pub mod burst;
pub mod buttons;
pub mod calibration;
pub mod clock;
mod debug_port;
pub mod edges;
pub mod event;
pub mod flash;
pub mod matrix;
pub mod power;
pub mod radio;
pub mod report;
pub mod reset;
pub mod screen;
pub mod sensors;
pub mod serial;
pub mod shared;
pub mod trace;
pub mod watchdog;
