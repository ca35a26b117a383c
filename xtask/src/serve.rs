//! `cargo xtask serve`: the page on a local server, rebuilt on change.

use std::ffi::OsString;

use crate::error::Result;
use crate::process::Run;
use crate::project::Project;
use crate::{dist, setup};

pub fn run(project: &Project, trunk_args: &[OsString]) -> Result {
    setup::prepare(project, dist::NEEDS)?
        .trunk()
        .arg("serve")
        // Not a flag, so that the user's own `--release false` can override it.
        .env("TRUNK_BUILD_RELEASE", "true")
        .args(trunk_args)
        .hand_over()
}
