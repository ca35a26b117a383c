//! `ringside run`: reads a scenario, simulates it and prints a report.

pub mod text;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use ringside_scenario::Scenario;
use ringside_scenario::units::NS_PER_US;
use ringside_sim::metrics::MeasuredRun;

use crate::export::{self, Exports};
use crate::report::Report;
use crate::{program_file, user_file};

#[derive(clap::Args)]
pub struct Args {
    /// A scenario in TOML. The smallest is the one line `format = 1`
    file: PathBuf,
    /// Run this program in place of the scenario's wiring
    #[arg(long, value_name = "FILE.rs")]
    program: Option<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    /// Leave out the packets and a program's log, so that a long run needs no more memory than a short one
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    exports: export::Args,
}

pub fn run(args: &Args) -> io::Result<()> {
    let mut inputs = vec![args.file.clone()];
    inputs.extend(args.program.clone());
    let exports = args.exports.open(&inputs)?;
    let mut scenario = user_file::scenario(&args.file)?;
    let program_name = program_file::attach(&mut scenario, &args.file, args.program.as_deref())?;
    let report = simulate(&scenario, !args.summary, exports)?;
    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        serde_json::to_writer_pretty(&mut out, &report)?;
        writeln!(out)?;
    } else {
        text::write(&mut out, &report)?;
    }
    out.flush()?;
    report.check_program(&program_name)
}

/// Runs a scenario, and writes its exports.
pub fn simulate(
    scenario: &Scenario,
    with_packets: bool,
    mut exports: Exports,
) -> io::Result<Report> {
    let report = Report::of(scenario, with_packets, &mut exports)?;
    exports.finish(&[MeasuredRun {
        wiring: scenario.node.wiring,
        metrics: &report.metrics,
        now_ns: report.duration_us * NS_PER_US,
    }])?;
    Ok(report)
}
