//! A program on its way into a HEX for the micro:bit.

use ringside_machine::image::Settings;
use ringside_machine::{Program, Severity};
use ringside_scenario::{Scenario, board_file};

use super::compiler::Compiler;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BoardDownload {
    /// What the work is called. The file has this name, with the ending `.hex`.
    pub name: String,
    pub settings: Settings,
    pub program: Program,
    source: String,
}

impl BoardDownload {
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

    /// The error is the cause, in words.
    pub fn hex(&self, firmware: &[u8]) -> Result<String, String> {
        let firmware = str::from_utf8(firmware).unwrap_or_default();
        board_file::write(firmware, &self.settings, &self.program, &self.source)
            .ok_or("what arrived from the server is not the firmware".into())
    }
}
