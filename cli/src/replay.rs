//! `ringside replay`: a recording's headings, and what a wiring makes of it.

mod flags;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use ringside_core::Sensor;
use ringside_core::wiring::Wiring;
use ringside_recording::{Assumption, Error, File, Options, Reader, Recording, Remedy, Sample};
use ringside_scenario::limits::RECORDING_SIZE;
use ringside_scenario::units::{NS_PER_US, duration};
use serde::Serialize;

use crate::progress::Progress;
use crate::{export, run, user_file};
use flags::{Flags, flag, named, typed, values};

const SLICE_BYTES: usize = 256 * 1024;
/// Enough to check the columns and the units by eye.
const ROWS_SHOWN: usize = 10;

#[derive(clap::Args)]
pub struct Args {
    /// A CSV file, a MY_DATA.HTM or a serial capture. Where each sensor has its own file, give them all
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print each row's time and heading as JSON, instead of a summary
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
    at_us: u64,
}

pub fn run(args: &Args) -> io::Result<()> {
    let exports = args.exports.open(&args.files)?;
    let recording = read(&args.files, args.flags.options())?;
    for assumption in recording.assumptions() {
        print_assumption(assumption);
    }

    let mut report = None;
    if !args.json || !exports.is_empty() {
        let mut scenario = recording.scenario();
        scenario.node.wiring = args.wiring;
        report = Some(run::simulate(&scenario, false, exports)?);
    }
    let mut out = BufWriter::new(io::stdout().lock());
    match report {
        Some(report) if !args.json => {
            write_rows(&mut out, &recording)?;
            run::text::write(&mut out, &report)?;
        }
        _ => write_json(&mut out, &recording)?,
    }
    out.flush()
}

fn read(paths: &[PathBuf], options: Options) -> io::Result<Recording> {
    let mut files = Vec::new();
    let mut total_bytes = 0;
    for path in paths {
        let bytes = user_file::read(path, RECORDING_SIZE)?;
        total_bytes += bytes.len() as u64;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        files.push(File::new(name, bytes));
        // The reader refuses this much, so the other files need not be loaded.
        if total_bytes > RECORDING_SIZE.bytes() {
            break;
        }
    }
    let mut reader = Reader::new(files, options);
    let mut progress = Progress::new("Reading");
    loop {
        match reader.advance(SLICE_BYTES) {
            Ok(None) => progress.set(reader.percent().into()),
            Ok(Some(recording)) => return Ok(recording),
            Err(error) => return Err(located(paths, &error)),
        }
    }
}

fn print_assumption(assumption: &Assumption) {
    let level = if assumption.is_warning {
        "warning"
    } else {
        "note"
    };
    let flag = assumption.setting.map(|setting| {
        let value = match &assumption.other_value {
            Some(value) => format!(" {}", typed(setting, value)),
            None if assumption.is_warning => format!(" {}", values(setting)),
            None => String::new(),
        };
        format!(" [{}{value}]", flag(setting))
    });
    crate::warn(format_args!(
        "{level}: {}{}",
        assumption.text,
        flag.unwrap_or_default()
    ));
}

fn located(paths: &[PathBuf], error: &Error) -> io::Error {
    let how = match error.remedy {
        Remedy::Choose(setting) => format!(" with {} {}", flag(setting), values(setting)),
        _ => String::new(),
    };
    let path = paths[error.file].display();
    io::Error::other(format!(
        "{path}:{}: {}; {}{how}",
        error.line, error.cause, error.remedy
    ))
}

fn heading_deg(sample: &Sample) -> Option<f64> {
    Some(f64::from(sample.heading()?.centidegrees()) / 100.0)
}

fn write_json(out: &mut impl Write, recording: &Recording) -> io::Result<()> {
    write!(out, "{{\"samples\": [")?;
    for (index, sample) in recording.samples().enumerate() {
        write!(out, "{}\n  ", if index == 0 { "" } else { "," })?;
        let row = Row {
            heading_deg: heading_deg(&sample),
            at_us: sample.at_us(),
        };
        serde_json::to_writer(&mut *out, &row)?;
    }
    writeln!(out, "\n]}}")
}

fn write_rows(out: &mut impl Write, recording: &Recording) -> io::Result<()> {
    let count = recording.samples().len();
    let rows = if count == 1 { "row" } else { "rows" };
    let length = duration(recording.sample(count - 1).at_us() * NS_PER_US);
    if recording.origin(Sensor::Mag).is_some() {
        let headings = recording
            .samples()
            .filter_map(|sample| sample.heading())
            .count();
        writeln!(
            out,
            "{count} {rows} over {length}, {headings} with a heading.\n"
        )?;
    } else {
        writeln!(
            out,
            "{count} {rows} over {length}. With no magnetometer, there is no heading.\n"
        )?;
    }
    writeln!(out, "        at µs  heading  accel mg and field nT")?;
    for sample in recording.samples().take(ROWS_SHOWN) {
        let heading =
            heading_deg(&sample).map_or("none".into(), |degrees| format!("{degrees:.2}°"));
        let [accel, mag] = [Sensor::Accel, Sensor::Mag].map(|sensor| {
            sample
                .value(sensor)
                .map_or("none".into(), |value| format!("{value:?}"))
        });
        writeln!(out, "{:>13} {heading:>8}  {accel} {mag}", sample.at_us())?;
    }
    if count > ROWS_SHOWN {
        writeln!(
            out,
            "and {} more; --json lists every row",
            count - ROWS_SHOWN
        )?;
    }
    writeln!(out)
}
