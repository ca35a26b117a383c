//! `ringside run`: reads a scenario, simulates it and prints a report.

mod text;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::report::Report;
use crate::user_file;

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
    let scenario = user_file::scenario(&args.file)?;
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
