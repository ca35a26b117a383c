//! Installs what a command needs, and nothing else.
//!
//! Every part looks before it acts, and counts as done only once it is complete. So a second
//! run is quick, and an interrupted one is resumed by running it again.

mod apt;
mod arm_gcc;
mod browser;
mod cargo_tools;
#[cfg(unix)]
mod debian;
mod python;
mod toolchain;
mod tools;

use std::fs::{File, TryLockError};

use crate::error::{Explain, Result};
use crate::process::Run;
use crate::project::Project;
use crate::{files, steps};

pub use tools::Tools;

pub const WASM: &str = "wasm32-unknown-unknown";
pub const CORTEX_M: &str = "thumbv7em-none-eabihf";

#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Wasm,
    CortexM,
    Rustfmt,
    Clippy,
    Trunk,
    WasmBindgen,
    Chromium,
    ChromeDriver,
    Python,
    ArmGcc,
}

/// `cargo xtask setup`.
pub fn run(project: &Project) -> Result {
    prepare(project, &steps::needs(steps::STEPS))?;
    announce("Set-up is complete. Next: `cargo xtask serve` or `cargo xtask test`");
    Ok(())
}

pub fn prepare<'a>(project: &'a Project, needs: &[Need]) -> Result<Tools<'a>> {
    let _lock = lock_cache(project)?;
    let needed = |need| needs.contains(&need);

    // Whatever may have to stop and ask the user comes before the long builds.
    if needed(Need::ArmGcc) {
        arm_gcc::ensure()?;
    }
    let tools = Tools {
        project,
        chromium: needed(Need::Chromium)
            .then(|| browser::CHROMIUM.ensure())
            .transpose()?,
        chromedriver: needed(Need::ChromeDriver)
            .then(|| browser::DRIVER.ensure())
            .transpose()?,
        python: needed(Need::Python)
            .then(|| python::ensure(project))
            .transpose()?,
        toolchain: toolchain::ensure(project, needs)?,
    };
    if needed(Need::WasmBindgen) {
        cargo_tools::ensure_wasm_bindgen(&tools)?;
    }
    if needed(Need::Trunk) {
        cargo_tools::ensure_trunk(&tools)?;
        fetch_crates(&tools)?;
    }
    Ok(tools)
}

/// Trunk runs offline and makes Cargo do the same, so the crates must be here already.
fn fetch_crates(tools: &Tools) -> Result {
    for cargo in [Tools::cargo, Tools::firmware_cargo] {
        if cargo(tools, "fetch --offline").read().is_err() {
            announce("Downloading the crates in Cargo.lock");
            cargo(tools, "fetch").run()?;
        }
    }
    Ok(())
}

/// Keeps two set-ups out of each other's way. The system releases it however we exit.
fn lock_cache(project: &Project) -> Result<File> {
    let path = project.cache.join("lock");
    let attempt = format!("cannot lock {}", path.display());
    let file = files::create_parent(&path)
        .and_then(|()| File::create(&path).context(&attempt))
        .remedy("Set RINGSIDE_CACHE to a folder you can write.")?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            announce("Waiting for another `cargo xtask` to finish its set-up");
            file.lock().context(attempt)?;
        }
        outcome => outcome.context(attempt)?,
    }
    Ok(file)
}

fn announce(message: impl std::fmt::Display) {
    eprintln!("--> {message}");
}
