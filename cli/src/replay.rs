//! `ringside replay`: a recording's headings, and what a wiring makes of it.

mod flags;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use ringside_core::Sensor;
use ringside_core::wiring::Wiring;
use ringside_sim::Named;
use ringside_sim::limits::RECORDING_SIZE;
use ringside_sim::recording::{Error, Options, Reader, Recording, Remedy, Sample};
use ringside_sim::units::{NS_PER_US, duration};
use serde::Serialize;

use crate::progress::Progress;
use crate::{export, run, user_file};
use flags::{Flags, flag, values};

const SLICE_BYTES: usize = 256 * 1024;
/// Enough to check the columns and the units by eye.
const ROWS_SHOWN: usize = 10;

#[derive(clap::Args)]
pub struct Args {
    /// A CSV file with x, y and z of an accelerometer and a magnetometer
    file: PathBuf,
    /// Print each row's heading as JSON, instead of a summary
    #[arg(long)]
    json: bool,
    /// The wiring that the samples flow through, for the summary and the exports
    #[arg(long, default_value = "mediator", value_parser = named::<Wiring>)]
    wiring: Wiring,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    exports: export::Args,
}

/// An entry of `--json`, which programs rely on.
#[derive(Serialize)]
struct Row {
    heading_deg: Option<f64>,
}

pub fn run(args: &Args) -> io::Result<()> {
    let exports = args.exports.open(&args.file)?;
    let recording = read(&args.file, args.flags.options())?;
    for assumption in recording.assumptions() {
        let level = if assumption.is_warning {
            "warning"
        } else {
            "note"
        };
        let flag = assumption
            .setting
            .map(|setting| format!(" [{}]", flag(setting)));
        crate::warn(format_args!(
            "{level}: {}{}",
            assumption.text,
            flag.unwrap_or_default()
        ));
    }

    let report = (!args.json || !exports.is_empty()).then(|| {
        let mut scenario = recording.scenario();
        scenario.node.wiring = args.wiring;
        run::simulate(&scenario, false, exports)
    });
    let mut out = BufWriter::new(io::stdout().lock());
    match report.transpose()?.filter(|_| !args.json) {
        Some(report) => {
            write_rows(&mut out, recording.samples())?;
            run::text::write(&mut out, &report)?;
        }
        None => write_json(&mut out, recording.samples())?,
    }
    out.flush()
}

fn read(path: &Path, options: Options) -> io::Result<Recording> {
    let mut reader = Reader::new(user_file::read(path, RECORDING_SIZE)?, options);
    let mut progress = Progress::new("Reading");
    loop {
        match reader.advance(SLICE_BYTES) {
            Ok(None) => progress.set(reader.percent().into()),
            Ok(Some(recording)) => return Ok(recording),
            Err(error) => return Err(located(path, &error)),
        }
    }
}

fn located(path: &Path, error: &Error) -> io::Error {
    let Error {
        line,
        cause,
        remedy,
        ..
    } = error;
    let how = match *remedy {
        Remedy::Choose(setting) => format!(" with {} {}", flag(setting), values(setting)),
        _ => String::new(),
    };
    io::Error::other(format!("{}:{line}: {cause}; {remedy}{how}", path.display()))
}

fn heading_deg(sample: &Sample) -> Option<f64> {
    Some(f64::from(sample.heading()?.centidegrees()) / 100.0)
}

fn write_json(out: &mut impl Write, samples: &[Sample]) -> io::Result<()> {
    write!(out, "{{\"samples\": [")?;
    for (index, sample) in samples.iter().enumerate() {
        write!(out, "{}\n  ", if index == 0 { "" } else { "," })?;
        let heading_deg = heading_deg(sample);
        serde_json::to_writer(&mut *out, &Row { heading_deg })?;
    }
    writeln!(out, "\n]}}")
}

fn write_rows(out: &mut impl Write, samples: &[Sample]) -> io::Result<()> {
    let headings = samples.iter().filter_map(Sample::heading).count();
    let length = duration(samples.last().map_or(0, Sample::at_us) * NS_PER_US);
    let rows = if samples.len() == 1 { "row" } else { "rows" };
    writeln!(
        out,
        "{} {rows} over {length}, {headings} with a heading.\n",
        samples.len()
    )?;
    writeln!(out, "        at µs  heading  accel mg and field nT")?;
    for sample in samples.iter().take(ROWS_SHOWN) {
        let heading = heading_deg(sample).map_or("none".into(), |degrees| format!("{degrees:.2}°"));
        let [accel, mag] = [Sensor::Accel, Sensor::Mag].map(|sensor| {
            sample
                .value(sensor)
                .map_or("none".into(), |value| format!("{value:?}"))
        });
        writeln!(out, "{:>13} {heading:>8}  {accel} {mag}", sample.at_us())?;
    }
    if let more @ 1.. = samples.len().saturating_sub(ROWS_SHOWN) {
        writeln!(out, "and {more} more; --json lists every heading")?;
    }
    writeln!(out)
}

fn named<T: Named>(name: &str) -> Result<T, String> {
    let names = || Vec::from_iter(T::all().map(T::name)).join(", ");
    T::from_name(&name.to_ascii_lowercase()).ok_or_else(|| format!("use one of {}", names()))
}
