//! The root component. It owns all the state, and carries out what the user asks for.
//!
//! `model` defines [`App`], `component` connects it to Yew, and each other file handles one group
//! of messages. [`Opening`] is a second, much smaller root, for the first download.

mod actions;
mod board_download;
mod board_flash;
mod component;
mod files;
mod model;
mod navigation;
mod opening;
mod playing;
mod recordings;
mod writing;

pub use model::App;
pub use opening::Opening;
