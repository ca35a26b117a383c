//! `cargo xtask dist`: the site for any path of a static host, the same as one file, and the firmware.

use std::fs::File;
use std::io;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::error::{Explain, Result};
use crate::process::Run;
use crate::project::Project;
use crate::setup::{self, Need, Tools, WASM};
use crate::{files, firmware, single_file};

const SITE: &str = "out/site";
const FIRST_DOWNLOAD: [&str; 3] = [
    "index.html",
    "ringside-opening.js",
    "ringside-opening_bg.wasm",
];
const SINGLE_FILE: &str = "out/ringside.html";
pub const NEEDS: &[Need] = &[Need::Wasm, Need::CortexM, Need::Trunk, Need::WasmBindgen];

pub fn run(project: &Project) -> Result {
    build(&setup::prepare(project, NEEDS)?)
}

pub fn build(tools: &Tools) -> Result {
    let site = tools.project.root.join(SITE);
    // A failed build must not leave an older site behind for the browser tests to pass on.
    files::remove_folder(&site)?;
    let out = tools.project.root.join("out");
    for program in [
        firmware::build(tools)?,
        firmware::build_rtic(tools)?,
        firmware::build_machine(tools)?,
    ] {
        program.write_hex(&out)?;
        program.copy_elf(&out)?;
    }
    // Trunk would link the page's two modules one after the other, and each link uses one core.
    tools
        .cargo(&format!(
            "build --locked -p ringside-web --bins --profile web --target {WASM}"
        ))
        .run()?;
    tools
        .trunk()
        .words("build --release --locked --public-url ./ --dist")
        .arg(&site)
        .run()?;
    let mut first_bytes = 0;
    for name in FIRST_DOWNLOAD {
        first_bytes += gzipped_size(&site.join(name))?;
    }
    let kilobytes = |bytes: usize| bytes as f64 / 1000.0;
    eprintln!(
        "Wrote {SITE}/: {:.1} kB gzipped, of which the first download is {:.1} kB",
        kilobytes(gzipped_size(&site)?),
        kilobytes(first_bytes)
    );
    single_file::write(&site, &tools.project.root.join(SINGLE_FILE))?;
    eprintln!("Wrote {SINGLE_FILE}");
    Ok(())
}

/// Compresses each file on its own, as a web server does.
fn gzipped_size(path: &Path) -> Result<usize> {
    if path.is_dir() {
        return files::list(path)?
            .iter()
            .map(|entry| gzipped_size(entry))
            .sum();
    }
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    File::open(path)
        .and_then(|mut file| io::copy(&mut file, &mut encoder))
        .and_then(|_| encoder.finish())
        .map(|bytes| bytes.len())
        .context(format!("cannot measure {}", path.display()))
}
