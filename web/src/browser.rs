//! The lowest layer: small wrappers around what the browser offers.

pub mod clipboard;
pub mod compiler;
mod dom;
pub mod download;
pub mod events;
pub mod files;
pub mod focus;
pub mod frame_loop;
pub mod history;
pub mod keyboard;
pub mod loader;
pub mod on_demand;
pub mod route;
pub mod scroll;
pub mod serial;
pub mod storage;
pub mod text_area;
pub mod theme;
pub mod time_slices;
pub mod usb;
