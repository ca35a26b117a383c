//! `ringside`: the simulator without a browser.

mod check;
mod compare;
mod export;
mod lessons;
mod monitor;
mod output;
mod program_file;
mod progress;
mod replay;
mod report;
mod run;
mod simulation;
mod stderr;
mod user_file;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use stderr::warn;

#[derive(Parser)]
#[command(name = "ringside", version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Simulate a scenario file and report what happened
    Run(run::Args),
    /// Simulate a scenario file in every wiring, and tabulate the figures
    Compare(compare::Args),
    /// Read a recording, and run its samples through a wiring
    Replay(Box<replay::Args>),
    /// Try every timing of a program's interrupts. It exits with 0 only if none of them fails
    Check(check::Args),
    /// List the lessons, or check them
    Lessons(lessons::Args),
    /// Show a board's trace, live or from a capture, and check it against the core
    Monitor(monitor::Args),
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Run(args) => run::run(&args),
        Command::Compare(args) => compare::run(&args),
        Command::Replay(args) => replay::run(&args),
        Command::Check(args) => match check::run(&args) {
            Ok(status) => return status,
            Err(error) => Err(error),
        },
        Command::Lessons(args) => lessons::run(&args),
        Command::Monitor(args) => monitor::run(&args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        // A reader such as `head` has seen all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            warn(format_args!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}
