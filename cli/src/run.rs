//! `ringside run`: reads a scenario, simulates it and prints a report.

mod report;
mod text;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use ringside_sim::Scenario;

use report::Report;

/// About a million `[[fire]]` tables.
const MAX_FILE_MB: u64 = 64;

#[derive(clap::Args)]
pub struct Args {
    /// A scenario in TOML. The smallest is the one line `format = 1`
    file: PathBuf,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    /// Leave out the packets, so that a long run needs no more memory than a short one
    #[arg(long)]
    summary: bool,
}

pub fn run(args: &Args) -> io::Result<()> {
    let name = args.file.display();
    let bytes = read(&args.file)
        .map_err(|error| io::Error::other(format!("{name}: cannot read it: {error}")))?;
    let scenario = Scenario::from_bytes(&bytes)
        .map_err(|error| io::Error::other(format!("{name}:{}: {}", error.line, error.cause)))?;

    let late = scenario
        .inputs
        .iter()
        .filter(|input| input.ends_at_us() > scenario.duration_us)
        .count();
    if late > 0 {
        let end = scenario.duration_us;
        crate::warn(format_args!(
            "note: {name}: the run ends at duration_us = {end}, before {late} of its inputs"
        ));
    }

    let report = Report::of(&scenario, !args.summary);
    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        serde_json::to_writer_pretty(&mut out, &report)?;
        writeln!(out)?;
    } else {
        text::write(&mut out, &report)?;
    }
    out.flush()
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let limit = MAX_FILE_MB << 20;
    if File::open(path)?.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(io::Error::other(format!(
            "it is larger than the limit of {MAX_FILE_MB} MB"
        )));
    }
    Ok(bytes)
}
