//! A simulated node to play with. Each click adds an input to its scenario.
//!
//! `model` defines [`Simulation`]. The other files each add one group of its methods.

mod action;
mod controls;
mod flip;
mod fork;
mod model;
mod moment;
mod perform;
mod program;
mod suggestion;
mod travel;

pub use action::{NodeAction, Setting, Travel};
pub use controls::{angles, reported_pose};
pub use flip::{Figures, FlipResult};
pub use model::{Followed, Simulation};
