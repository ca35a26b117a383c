//! Reading and compiling the program that a command was given.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use ringside_machine::{MAX_SOURCE_BYTES, Program};
use ringside_scenario::{Scenario, UserProgram};

use crate::user_file;

/// Room for the largest source in UTF-16, with its byte-order mark.
const MAX_FILE_BYTES: usize = 2 * MAX_SOURCE_BYTES + 2;

pub struct Loaded {
    pub source: String,
    pub program: Program,
}

/// It prints the compiler's errors and warnings on standard error.
pub fn load(path: &Path) -> io::Result<Loaded> {
    let name = path.display().to_string();
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| io::Error::other(format!("{name}: cannot read it: {error}")))?;
    if bytes.len() > MAX_FILE_BYTES {
        let limit = MAX_SOURCE_BYTES / 1024;
        return Err(io::Error::other(format!(
            "{name}:1:1: the file is larger than the limit of {limit} KB for a program"
        )));
    }
    let source = ringside_scenario::file::decode(&bytes).map_err(user_file::located(&name))?;
    let program = compile(&name, &source)?;
    Ok(Loaded { source, program })
}

/// Makes the program in `file` the scenario's wiring. Without a file, it compiles the scenario's
/// own program, if there is one. Returns what messages call the program.
pub fn attach(
    scenario: &mut Scenario,
    scenario_file: &Path,
    file: Option<&Path>,
) -> io::Result<String> {
    if let Some(file) = file {
        let Loaded { source, program } = load(file)?;
        scenario.set_program(UserProgram::new(&source, Some(program)));
        return Ok(file.display().to_string());
    }
    let name = format!("{} [program]", scenario_file.display());
    if let Some(own) = &mut scenario.program {
        own.compiled = Some(compile(&name, &own.source)?);
    }
    Ok(name)
}

fn compile(name: &str, source: &str) -> io::Result<Program> {
    let compilation = ringside_compiler::compile(source);
    for diagnostic in &compilation.diagnostics {
        crate::warn(format_args!("{}", diagnostic.render(name, source)));
    }
    (compilation.program).ok_or_else(|| io::Error::other(format!("{name} does not compile")))
}
