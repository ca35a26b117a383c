//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::bench::SECTIONS;
use crate::error::Result;
use crate::native::UserProgram;
use crate::step::Step;
use crate::steps::{QUICK, STEPS};

pub enum Job {
    Help,
    Setup,
    Serve(Vec<OsString>),
    Test(Vec<&'static Step>),
    Bench(Vec<&'static Step>),
    Dist,
    Hex(Option<UserProgram>),
    Compiler,
    Flash {
        drive: Option<PathBuf>,
        program: Option<UserProgram>,
    },
}

pub fn help() -> String {
    let mut text = String::from(
        "\
Usage: cargo xtask COMMAND

Each command first installs whatever it needs. See docs/contributors/setup.md.

Commands:
  serve [ARG...]  Serve the page and rebuild on change; ARGs go to `trunk serve`, e.g. --port 9000
  test [STEP...]  Run every step below, or only those named
  test quick      Run only the steps that are quick enough to run between edits
  bench [NAME...] Measure every section below, or only those named
  flash           Copy the firmware to a micro:bit v2; --drive PATH names its drive
  dist            Write the site, the HEX and the ELF to out/
  hex             Write only the firmware's HEX files to out/
  compiler        Write only the page's compiler module to out/
  setup           Install everything that `test` needs, and run nothing

Options of `hex` and `flash`:
  --program FILE.rs     Build this program with rustc, into out/program.hex and out/program.elf
  --scenario FILE.toml  Give the program this scenario's priorities, ring and rates",
    );
    for (heading, table) in [("Test steps", STEPS), ("Bench sections", SECTIONS)] {
        text += &format!("\n\n{heading}:");
        for step in table {
            text += &format!("\n  {:<16}{}", step.name, step.about);
        }
    }
    text
}

pub fn parse(mut args: impl Iterator<Item = OsString>) -> Result<Job> {
    let command = args.next().ok_or("no command given")?;
    let rest: Vec<OsString> = args.collect();
    let wants_help = rest.iter().any(|arg| arg == "-h" || arg == "--help");
    match &*command.to_string_lossy() {
        "help" | "-h" | "--help" => Ok(Job::Help),
        "setup" | "serve" | "test" | "bench" | "dist" | "hex" | "compiler" | "flash"
            if wants_help =>
        {
            Ok(Job::Help)
        }
        "serve" => Ok(Job::Serve(rest)),
        "test" => select(STEPS, "test step", &with_quick_spelt_out(rest)).map(Job::Test),
        "bench" => select(SECTIONS, "bench section", &rest).map(Job::Bench),
        "setup" if rest.is_empty() => Ok(Job::Setup),
        "dist" if rest.is_empty() => Ok(Job::Dist),
        "hex" => {
            let [program, scenario] = paths("hex", ["--program", "--scenario"], &rest)?;
            user_program(program, scenario).map(Job::Hex)
        }
        "compiler" if rest.is_empty() => Ok(Job::Compiler),
        "flash" => {
            let flags = ["--drive", "--program", "--scenario"];
            let [drive, program, scenario] = paths("flash", flags, &rest)?;
            let program = user_program(program, scenario)?;
            Ok(Job::Flash { drive, program })
        }
        known @ ("setup" | "dist" | "compiler") => Err(format!("`{known}` takes no arguments")),
        unknown => Err(format!("there is no command `{unknown}`")),
    }
}

/// The path that follows each of these flags.
fn paths<const N: usize>(
    command: &str,
    flags: [&str; N],
    args: &[OsString],
) -> Result<[Option<PathBuf>; N]> {
    let mut paths = [const { None }; N];
    let mut args = args.iter();
    while let Some(flag) = args.next() {
        let Some(index) = flags.iter().position(|known| flag == known) else {
            let flags = flags.map(|flag| format!("{flag} PATH"));
            return Err(format!("`{command}` takes only {}", flags.join(", ")));
        };
        let path = args
            .next()
            .ok_or(format!("{} needs a path", flags[index]))?;
        if paths[index].replace(path.into()).is_some() {
            return Err(format!("{} is given twice", flags[index]));
        }
    }
    Ok(paths)
}

fn user_program(file: Option<PathBuf>, scenario: Option<PathBuf>) -> Result<Option<UserProgram>> {
    match file {
        Some(file) => Ok(Some(UserProgram { file, scenario })),
        None if scenario.is_some() => Err("--scenario needs --program".into()),
        None => Ok(None),
    }
}

fn with_quick_spelt_out(names: Vec<OsString>) -> Vec<OsString> {
    let steps_named = |name: OsString| match name == "quick" {
        true => QUICK.iter().map(OsString::from).collect(),
        false => vec![name],
    };
    names.into_iter().flat_map(steps_named).collect()
}

/// Keeps the table's order, because later steps use what earlier ones built.
fn select(table: &'static [Step], kind: &str, names: &[OsString]) -> Result<Vec<&'static Step>> {
    let is_step = |name: &OsString| table.iter().any(|step| name == step.name);
    if let Some(unknown) = names.iter().find(|name| !is_step(name)) {
        return Err(format!("there is no {kind} `{}`", unknown.display()));
    }
    let wanted = |step: &&Step| names.is_empty() || names.iter().any(|name| name == step.name);
    Ok(table.iter().filter(wanted).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse_line(line: &str) -> Result<Job> {
        parse(line.split_whitespace().map(OsString::from))
    }

    fn step_names(line: &str) -> Vec<&'static str> {
        let Ok(Job::Test(steps) | Job::Bench(steps)) = parse_line(line) else {
            panic!("`{line}` should select steps");
        };
        steps.iter().map(|step| step.name).collect()
    }

    #[test]
    fn a_command_alone_runs_every_step() {
        assert_eq!(step_names("test").len(), STEPS.len());
        assert_eq!(step_names("bench").len(), SECTIONS.len());
    }

    #[test]
    fn named_steps_run_once_each_in_table_order() {
        assert_eq!(step_names("test pytest dist pytest"), ["dist", "pytest"]);
    }

    #[test]
    fn quick_stands_for_its_steps_and_mixes_with_others() {
        assert_eq!(step_names("test quick"), QUICK);
        let with_pytest = [QUICK, &["pytest"]].concat();
        assert_eq!(step_names("test pytest quick fmt"), with_pytest);
    }

    #[test]
    fn serve_hands_its_arguments_on() {
        let job = parse_line("serve --port 9000");
        assert!(matches!(job, Ok(Job::Serve(args)) if args == ["--port", "9000"]));
    }

    #[test]
    fn asking_for_help_installs_nothing() {
        for line in ["help", "--help", "serve --help", "test fmt -h"] {
            assert!(matches!(parse_line(line), Ok(Job::Help)), "{line}");
        }
    }

    #[test]
    fn bad_usage_names_the_mistake() {
        for (line, message) in [
            ("", "no command given"),
            ("srve", "there is no command `srve`"),
            (
                "flash E:",
                "`flash` takes only --drive PATH, --program PATH, --scenario PATH",
            ),
            ("hex --program", "--program needs a path"),
            ("hex --program a --program b", "--program is given twice"),
            ("flash --scenario a", "--scenario needs --program"),
            ("dist now", "`dist` takes no arguments"),
            ("test fmt clipy", "there is no test step `clipy`"),
            ("bench fmt", "there is no bench section `fmt`"),
        ] {
            assert_eq!(parse_line(line).err().as_deref(), Some(message));
        }
    }
}
