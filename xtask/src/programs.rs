//! Builds the programs that both the tests and the benchmarks run.

use std::path::PathBuf;

use crate::error::Result;
use crate::process::Run;
use crate::setup::Tools;

/// The folder of the probes: small Cortex-M4 programs whose functions the emulator calls.
pub const PROBES: &str = "bench/probes";

/// Builds the probes into the folder where the Python scripts look for them.
pub fn build_probes(tools: &Tools) -> Result {
    tools
        .cargo_in(PROBES, "build --release --locked --target-dir target")
        .run()
}

/// Builds `ringside`, and returns its path.
pub fn build_cli(tools: &Tools) -> Result<PathBuf> {
    build_from_cli(tools, "--bin ringside", "ringside")
}

/// Builds `cli/examples/board_file.rs`, and returns its path.
pub fn build_board_file(tools: &Tools) -> Result<PathBuf> {
    build_from_cli(tools, "--example board_file", "examples/board_file")
}

fn build_from_cli(tools: &Tools, selection: &str, built: &str) -> Result<PathBuf> {
    let target = tools.project.root.join("target");
    tools
        .cargo(&format!(
            "build --locked -p ringside {selection} --target-dir"
        ))
        .arg(&target)
        .run()?;
    Ok(target.join(format!("debug/{built}{}", std::env::consts::EXE_SUFFIX)))
}
