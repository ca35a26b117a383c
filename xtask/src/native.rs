//! `cargo xtask hex --program`: a user's program, built by rustc against the prelude.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::error::{Explain, Result};
use crate::files;
use crate::firmware::{self, Firmware, Limits};
use crate::process::Run;
use crate::programs::build_board_file;
use crate::project::Project;
use crate::setup::{self, Need, Tools};

const NAME: &str = "program";
/// All the chip has, less the calibration's page of flash and 16 KB for the stack.
const LIMITS: Limits = Limits {
    flash_kb: 508,
    ram_kb: 112,
};
const DEFAULT_SETTINGS: &str = "Settings::DEFAULT";

pub struct UserProgram {
    pub file: PathBuf,
    /// Without one, it has the settings that the editor starts with.
    pub scenario: Option<PathBuf>,
}

pub fn run(project: &Project, program: &UserProgram) -> Result {
    build(&setup::prepare(project, &[Need::CortexM])?, program).map(drop)
}

/// Writes out/program.hex and out/program.elf.
pub fn build(tools: &Tools, program: &UserProgram) -> Result<Firmware> {
    let out = tools.project.root.join("out");
    let source = read_source(&program.file)?;
    let settings = match &program.scenario {
        Some(scenario) => Command::new(build_board_file(tools)?)
            .arg("settings")
            .arg(scenario)
            .read()?,
        None => DEFAULT_SETTINGS.into(),
    };
    // A failed build must not leave an older program behind, to be flashed by mistake.
    for ending in ["hex", "elf"] {
        files::remove_file(&out.join(NAME).with_extension(ending))?;
    }

    let words = format!("rustc --release -p ringside-runtime --bin {NAME} --features native");
    let mut cargo = firmware::cargo(tools, &words);
    let copy = add_program(tools, &mut cargo, &source, &settings)?;
    // With this, errors and panics name the user's file in place of the copy.
    let mut rename = OsString::from("--remap-path-prefix=");
    rename.extend([copy.as_os_str(), "=".as_ref(), &shown_name(&program.file)]);
    // An overflow stops a program, as it does in the page.
    cargo.words("-- -C overflow-checks=on").arg(rename);
    if cargo.run().is_err() {
        return Err(format!(
            "{} was not built: the errors are above",
            program.file.display()
        ));
    }

    let firmware = Firmware::read(tools, NAME, LIMITS)?;
    firmware.write_hex(&out)?;
    firmware.copy_elf(&out)?;
    eprintln!("Wrote out/{NAME}.hex and out/{NAME}.elf");
    Ok(firmware)
}

/// Lints the whole firmware. The native binary needs some program, and gets an empty one.
pub fn clippy(tools: &Tools) -> Result {
    let mut cargo = firmware::cargo(
        tools,
        "clippy --workspace --features ringside-runtime/native",
    );
    add_program(tools, &mut cargo, "fn main() {}", DEFAULT_SETTINGS)?;
    cargo.words("-- -D warnings").run()
}

/// Writes the files that `native.rs` includes, and returns the path of the program's copy.
///
/// A program's functions are private, so only lines that are added to its text can export them.
fn add_program(
    tools: &Tools,
    cargo: &mut Command,
    source: &str,
    settings: &str,
) -> Result<PathBuf> {
    let folder = firmware::target_folder(tools).join("native");
    let copy = folder.join("program.rs");
    files::write(
        &copy,
        &format!("{source}\nringside_program::export_program!();\n"),
    )?;

    let module = folder.join("module.rs");
    let text = format!(
        r#"
#[path = {copy:?}]
#[allow(dead_code, reason = "only the checker calls `at_rest`")]
mod program;

const SETTINGS: ringside_machine::image::Settings = {{
    #[allow(unused_imports)]
    use {{ringside_core::ring::Overflow::*, ringside_machine::image::Settings}};
    {settings}
}};
"#
    );
    files::write(&module, &text)?;
    cargo.env("RINGSIDE_PROGRAM_MODULE", module);
    Ok(copy)
}

fn read_source(file: &Path) -> Result<String> {
    let attempt = format!("cannot read {}", file.display());
    match fs::read_to_string(file) {
        Err(error) if error.kind() == ErrorKind::InvalidData => Err(format!(
            "{attempt}: rustc reads only UTF-8\nSave the file as UTF-8."
        )),
        outcome => outcome.context(attempt),
    }
}

/// rustc splits its flag at the last `=`, so the name cannot have one.
fn shown_name(file: &Path) -> OsString {
    file.to_string_lossy().replace('=', "_").into()
}
