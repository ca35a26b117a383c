//! `ringside check`: tries every timing of a program's interrupts.

mod report;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use ringside_checker::{Bounds, Checker, Verdict};
use ringside_core::Source;
use ringside_core::ring::Overflow;
use ringside_machine::Program;
use ringside_scenario::{Named, Priorities};

use crate::program_file;
use crate::progress::Progress;
use report::Report;

/// How often each handler runs if `--fire` is not given.
const DEFAULT_TIMES: u8 = 2;
const STEPS_PER_SLICE: usize = 20_000;

#[derive(clap::Args)]
pub struct Args {
    /// A program in Ringside's subset of Rust
    file: PathBuf,
    /// How many times each handler runs, such as `button-a=2,timer=1`. Without it, each runs twice
    #[arg(long, value_name = "SOURCE=TIMES", value_delimiter = ',', value_parser = parse_times)]
    fire: Vec<Setting>,
    /// Priorities from 0, the most urgent, to 7, such as `mag=1`. The rest are the default scenario's
    #[arg(long, value_name = "SOURCE=PRIORITY", value_delimiter = ',', value_parser = parse_priority)]
    priority: Vec<Setting>,
    /// How many events the ring holds
    #[arg(long, value_name = "EVENTS", default_value_t = Bounds::default().ring_capacity)]
    capacity: usize,
    /// What a full ring does: reject, overwrite or coalesce
    #[arg(long, value_name = "POLICY", default_value = "reject", value_parser = parse_name::<Overflow>)]
    overflow: Overflow,
    /// What `now_us` gives first. Try a value near 4294967295, where the clock wraps
    #[arg(long, value_name = "US", default_value_t = Bounds::default().clock_start_us)]
    clock_start: u32,
    /// How far the clock moves each time that it is read
    #[arg(long, value_name = "US", default_value_t = Bounds::default().clock_step_us)]
    clock_step: u32,
    /// The memory that the search may use. If that is not enough, the verdict is `incomplete`
    #[arg(long, value_name = "MB", default_value_t = 256, value_parser = clap::value_parser!(u16).range(1..=2047))]
    memory: u16,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy)]
struct Setting {
    source: Source,
    number: u8,
}

/// A source may also be spelt as its handler is, with `_`.
fn parse_name<T: Named>(text: &str) -> Result<T, String> {
    T::from_name(&text.trim().replace('_', "-")).ok_or_else(|| {
        let names: Vec<&str> = T::all().map(T::name).collect();
        format!("`{text}` is not one of {}", names.join(", "))
    })
}

fn parse_setting(text: &str, highest: u8) -> Result<Setting, String> {
    let (name, number) = text
        .split_once('=')
        .ok_or("write a source, `=` and a number, as in `button-a=2`")?;
    let source = parse_name(name)?;
    match number.trim().parse() {
        Ok(number) if number <= highest => Ok(Setting { source, number }),
        _ => Err(format!("`{number}` is not a number from 0 to {highest}")),
    }
}

fn parse_times(text: &str) -> Result<Setting, String> {
    parse_setting(text, u8::MAX)
}

fn parse_priority(text: &str) -> Result<Setting, String> {
    parse_setting(text, Priorities::LOWEST)
}

fn refuse_repeats(flag: &str, settings: &[Setting]) -> io::Result<()> {
    for (index, setting) in settings.iter().enumerate() {
        if settings[..index]
            .iter()
            .any(|earlier| earlier.source == setting.source)
        {
            return Err(io::Error::other(format!(
                "{flag} names {} twice",
                setting.source.name()
            )));
        }
    }
    Ok(())
}

fn bounds(args: &Args, program: &Program) -> io::Result<Bounds> {
    refuse_repeats("--fire", &args.fire)?;
    refuse_repeats("--priority", &args.priority)?;
    let mut bounds = Bounds::each_handler(
        program,
        if args.fire.is_empty() {
            DEFAULT_TIMES
        } else {
            0
        },
    );
    for setting in &args.fire {
        bounds.set_times(setting.source, setting.number);
    }
    for setting in &args.priority {
        bounds.set_priority(setting.source, setting.number);
    }
    bounds.ring_capacity = args.capacity;
    bounds.overflow = args.overflow;
    bounds.clock_start_us = args.clock_start;
    bounds.clock_step_us = args.clock_step;
    bounds.memory_limit_bytes = usize::from(args.memory) << 20;
    Ok(bounds)
}

pub fn run(args: &Args) -> io::Result<ExitCode> {
    let name = args.file.display().to_string();
    let loaded = program_file::load(&args.file)?;
    let bounds = bounds(args, &loaded.program)?;
    let refused = |error| io::Error::other(format!("{name}: {error}"));
    let mut checker = Checker::new(&loaded.program, &bounds).map_err(refused)?;
    let mut progress = Progress::new("Trying every timing");
    let found = loop {
        match checker.work(STEPS_PER_SLICE) {
            Some(found) => break found,
            None => progress.set((checker.progress().fraction * 100.0) as u64),
        }
    };
    drop(progress);

    let report = Report::new(&loaded, &bounds, &found).map_err(refused)?;
    if let Some(failure) = &report.failure {
        crate::warn(format_args!(
            "{name}:{}:{}: {}",
            failure.line, failure.column, failure.message
        ));
    }
    match print(&report, args.json) {
        // A reader that has seen enough must not turn a failure into a pass.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error),
        _ if found.verdict == Verdict::Holds => Ok(ExitCode::SUCCESS),
        _ => Ok(ExitCode::FAILURE),
    }
}

fn print(report: &Report, as_json: bool) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    if as_json {
        serde_json::to_writer_pretty(&mut out, report)?;
        writeln!(out)?;
    } else {
        report.write_text(&mut out)?;
    }
    out.flush()
}
