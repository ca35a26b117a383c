//! The sections that measure code built for the Cortex-M4.

use crate::error::Result;
use crate::firmware;
use crate::native::{self, UserProgram};
use crate::process::Run;
use crate::programs::{build_board_file, build_cli, build_probes};
use crate::setup::Tools;

/// Runs one of the scripts in `bench/` on the probes.
pub fn emulate(tools: &Tools, script: &str) -> Result {
    build_probes(tools)?;
    tools.python(&format!("-m bench.{script}"))?.run()
}

pub fn firmware(tools: &Tools) -> Result {
    for program in [firmware::build(tools)?, firmware::build_rtic(tools)?] {
        println!("{}", program.size);
        tools.python("-m bench.stack")?.arg(program.elf).run()?;
    }
    Ok(())
}

/// The mediator starter as bytecode and built by rustc.
pub fn on_board(tools: &Tools) -> Result {
    let file = tools.project.root.join("program/starters/mediator.rs");
    let out = tools.project.root.join("out");
    let machine = firmware::build_machine(tools)?;
    machine.write_hex(&out)?;
    machine.copy_elf(&out)?;
    let native = native::build(
        tools,
        &UserProgram {
            file,
            scenario: None,
        },
    )?;
    println!("{}\n{}", machine.size, native.size);
    tools
        .python("-m bench.on_board")?
        .arg(native.elf)
        .env("RINGSIDE_CLI", build_cli(tools)?)
        .env("RINGSIDE_BOARD_FILE", build_board_file(tools)?)
        .run()
}

pub fn costs(tools: &Tools) -> Result {
    let elf = firmware::build(tools)?.elf;
    let cli = build_cli(tools)?;
    tools
        .python("-m bench.costs")?
        .arg(elf)
        .env("RINGSIDE_CLI", cli)
        .run()
}
