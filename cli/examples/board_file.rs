//! What the editor does for a board, without a browser. `cargo xtask` and the tests run it.
//!
//! ```sh
//! board_file settings [SCENARIO.toml]                     # prints the board's settings, as Rust
//! board_file hex FIRMWARE.hex PROGRAM.rs [SCENARIO.toml]  # prints what the editor would download
//! ```

use std::process::ExitCode;
use std::{env, fs};

use ringside_machine::image::Settings;
use ringside_scenario::{Scenario, board_file};

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    let text = match &args[..] {
        [job, scenario @ ..] if job == "settings" => {
            settings(scenario.first()).map(|settings| format!("{settings:?}"))
        }
        [job, firmware, program, scenario @ ..] if job == "hex" => {
            hex(firmware, program, scenario.first())
        }
        _ => Err("the first argument is `settings` or `hex`".into()),
    };
    match text {
        Ok(text) => {
            print!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn settings(scenario: Option<&String>) -> Result<Settings, String> {
    let Some(name) = scenario else {
        return Ok(Settings::DEFAULT);
    };
    let scenario = Scenario::parse(&read(name)?).map_err(|error| format!("{name}, {error}"))?;
    board_file::settings_of(&scenario).map_err(|cause| format!("{name}: {cause}"))
}

fn hex(firmware: &str, name: &str, scenario: Option<&String>) -> Result<String, String> {
    let source = read(name)?;
    let compilation = ringside_compiler::compile(&source);
    let Some(program) = compilation.program else {
        let diagnostics = compilation.diagnostics.iter();
        return Err(diagnostics.map(|own| own.render(name, &source)).collect());
    };
    board_file::write(&read(firmware)?, &settings(scenario)?, &program, &source)
        .ok_or(format!("{firmware} is not a whole HEX file"))
}

fn read(name: &str) -> Result<String, String> {
    let bytes = fs::read(name).map_err(|error| format!("{name}: cannot read it: {error}"))?;
    ringside_scenario::file::decode(&bytes).map_err(|error| format!("{name}, {error}"))
}
