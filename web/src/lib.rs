//! The Ringside page. It decides nothing about the node: it only plays a trace and draws it.
//!
//! The code is in seven layers. Each layer imports only from the layers below it, and no two files
//! import each other. `xtask/tests/imports` checks both rules.
//!
//! | layer | its job |
//! |---|---|
//! | `app` | The root component. It owns all the state, and carries out what the user asks for. |
//! | `pages` | Free play, a lesson, a board and the reading pages. Each arranges some panels. |
//! | `components` | The panels. Each takes its data and a callback of its own action type. |
//! | `state` | The simulation, the board, the open lesson, dialogs, and files being read or written. |
//! | `playback` | Slows a trace down, so that a person can follow it. |
//! | `text` | Narration, labels, descriptions and source excerpts. |
//! | `browser` | History, storage, the serial port, USB, the keyboard, the theme and downloads. |

mod app;
mod browser;
mod components;
mod pages;
mod playback;
mod state;
mod text;

pub use app::{App, Opening};
