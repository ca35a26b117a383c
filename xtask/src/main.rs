//! `cargo xtask`: sets up, serves, tests, measures and builds Ringside.
//!
//! To add a command, give it a file with a `run` function and a case in [`args`]. It names what
//! it needs to [`setup::prepare`], and starts programs through the [`setup::Tools`] it gets back.

mod args;
mod bench;
mod compiler;
mod dist;
mod error;
mod files;
mod firmware;
mod flash;
mod native;
mod process;
mod programs;
mod project;
mod runner;
mod serve;
mod setup;
mod single_file;
mod step;
mod steps;

use std::process::ExitCode;

use args::Job;
use error::Result;
use project::Project;

fn main() -> ExitCode {
    let job = match args::parse(std::env::args_os().skip(1)) {
        Ok(job) => job,
        Err(error) => {
            eprintln!("error: {error}\n\n{}", args::help());
            return ExitCode::from(2);
        }
    };
    match run(job) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(job: Job) -> Result {
    match job {
        Job::Help => {
            println!("{}", args::help());
            Ok(())
        }
        Job::Setup => runner::set_up(&Project::locate()?, steps::STEPS),
        Job::Serve(trunk_args) => serve::run(&Project::locate()?, &trunk_args),
        Job::Test(steps) => runner::run(&Project::locate()?, "test", &steps),
        Job::Bench(sections) => runner::run(&Project::locate()?, "bench", &sections),
        Job::Dist => dist::run(&Project::locate()?),
        Job::Hex(None) => firmware::run(&Project::locate()?),
        Job::Hex(Some(program)) => native::run(&Project::locate()?, &program),
        Job::Compiler => compiler::run(&Project::locate()?),
        Job::Flash { drive, program } => flash::run(&Project::locate()?, drive, program),
    }
}
