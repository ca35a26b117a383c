//! The sections of `cargo xtask bench`. To add one, give it a file in `bench/` and a row in
//! [`SECTIONS`].
//!
//! A section prints its figures to standard output. It fails if it cannot measure, but a missed
//! target is a figure like any other.

mod cortex_m;

use crate::setup::Need;
use crate::steps::Step;

pub const SECTIONS: &[Step] = &[Step {
    name: "firmware",
    about: "the firmware's flash and static RAM",
    needs: &[Need::CortexM],
    run: cortex_m::firmware,
}];
