//! What goes into a HEX for the micro:bit: the compass, or a user's program.

use std::rc::Rc;

use ringside_machine::image::Settings;
use ringside_machine::{Program, Severity};
use ringside_scenario::{Scenario, board_file};

use super::compiler::Compiler;
use crate::browser::on_demand;

/// The name of the compass's HEX, without its ending.
const COMPASS: &str = "ringside-microbit-v2";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Firmware {
    Compass,
    Program(Rc<BoardProgram>),
}

impl Firmware {
    /// Its file has this name, with the ending `.hex`.
    pub fn name(&self) -> &str {
        match self {
            Self::Compass => COMPASS,
            Self::Program(program) => &program.name,
        }
    }

    /// Fetches the firmware, and returns the whole HEX. The error is the cause, in words.
    pub async fn load(&self) -> Result<String, String> {
        let hex = match self {
            Self::Compass => String::from_utf8(on_demand::fetch("firmware").await?)
                .ok()
                .filter(|hex| hex.starts_with(':')),
            Self::Program(own) => {
                let machine = on_demand::fetch("machine-firmware").await?;
                let machine = str::from_utf8(&machine).unwrap_or_default();
                board_file::write(machine, &own.settings, &own.program, &own.source)
            }
        };
        hex.ok_or("what arrived from the server is not the firmware".into())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BoardProgram {
    /// What the work is called.
    name: String,
    pub settings: Settings,
    pub program: Program,
    source: String,
}

impl BoardProgram {
    /// Compiles the source as it is now, which may not be what the node runs.
    /// The error is the cause, in words.
    pub fn new(name: String, scenario: &Scenario, compiler: &mut Compiler) -> Result<Self, String> {
        let source = &scenario
            .program
            .as_ref()
            .ok_or("there is no program here")?
            .source;
        let compilation = compiler
            .compile(source)
            .ok_or("the compiler has not been loaded yet")?;
        let Some(program) = compilation.program else {
            let mut diagnostics = compilation.diagnostics.iter();
            let error = diagnostics.find(|own| own.severity == Severity::Error);
            let line = error.map_or(1, |error| error.position.line);
            return Err(format!("the program has an error in line {line}"));
        };
        Ok(Self {
            name,
            settings: board_file::settings_of(scenario)
                .map_err(|cause| format!("{cause}. Change that under Settings"))?,
            program,
            source: source.to_string(),
        })
    }
}
