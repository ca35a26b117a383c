//! The Ringside page. It decides nothing about the node: it only plays a trace and draws it.
//!
//! `playground` (the simulator) and `board` (a serial port or a capture) each feed a trace to
//! `playback`, which slows it to human speed. `view` draws the result, `course` sets lessons round
//! it, `desk` carries files in and out, and `app` ties them together.

mod announcer;
mod app;
mod board;
mod course;
mod desk;
mod excerpts;
mod guide;
mod kept;
mod keys;
mod narration;
mod playback;
mod playground;
mod route;
mod slices;
mod storage;
mod theme;
mod view;
mod words;

pub use app::App;
