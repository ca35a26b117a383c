//! `ringside monitor`: a board's trace in the terminal, from its port or from a capture.

mod json;
mod port;
mod printer;
mod text;

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use ringside_link::Link;

use port::Port;
use printer::Printer;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Args {
    /// A serial port or a capture file. Without one, the micro:bit that is plugged in
    source: Option<PathBuf>,
    /// Also save the raw bytes to this new file, which the page can open
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Print every record, and not only packets, logs, drops, faults and health
    #[arg(long)]
    all: bool,
    /// Print every item and the parity verdict as JSON
    #[arg(long, conflicts_with = "all")]
    json: bool,
}

pub fn run(args: &Args) -> io::Result<()> {
    let (name, mut source) = open(args.source.as_deref())?;
    let mut recording = args.record.as_deref().map(create).transpose()?;
    let mut printer: Box<dyn Printer> = if args.json {
        Box::new(json::Json::default())
    } else {
        Box::new(text::Text::new(args.all))
    };
    // Ctrl-C ends the stream, so that the verdict is still printed.
    ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed)).map_err(io::Error::other)?;

    let mut link = Link::new();
    let mut out = BufWriter::new(io::stdout().lock());
    let mut has_frames = false;
    let mut unreadable = None;
    let mut buffer = [0; 256];
    while !INTERRUPTED.load(Ordering::Relaxed) {
        let bytes = match source.read(&mut buffer) {
            Ok(0) => break,
            Ok(count) => &buffer[..count],
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {
                continue;
            }
            Err(error) => return Err(io::Error::other(format!("{name}: cannot read it: {error}"))),
        };
        if let Some(file) = &mut recording {
            file.write_all(bytes).map_err(|error| {
                io::Error::other(format!("cannot add to the recording: {error}"))
            })?;
        }
        for item in link.push(bytes) {
            has_frames |= item.sequence.is_some();
            if let ringside_link::Kind::Unreadable(_) = item.kind {
                unreadable = Some(item.kind.to_string());
            }
            printer.item(&mut out, &item, link.parity())?;
        }
        out.flush()?;
    }
    if let Some(item) = link.finish() {
        printer.item(&mut out, &item, link.parity())?;
    }
    printer.end(&mut out, link.parity())?;
    out.flush()?;
    match (has_frames, unreadable) {
        (false, Some(why)) => Err(io::Error::other(format!("{name}: {why}"))),
        (false, None) => Err(io::Error::other(format!(
            "{name}: no Ringside frame came; is this the Ringside firmware's output?"
        ))),
        _ => Ok(()),
    }
}

fn open(source: Option<&Path>) -> io::Result<(String, Box<dyn Read>)> {
    match source {
        Some(path) if !port::is_port(path) => {
            let name = path.display().to_string();
            let file = File::open(path)
                .map_err(|error| io::Error::other(format!("{name}: cannot read it: {error}")))?;
            Ok((name, Box::new(file)))
        }
        _ => {
            let port = Port::open(source.map(|path| path.to_string_lossy().into_owned()))?;
            crate::warn(format_args!("Listening on {}. Ctrl-C stops.", port.name()));
            Ok((port.name().to_owned(), Box::new(port)))
        }
    }
}

fn create(path: &Path) -> io::Result<File> {
    File::create_new(path).map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::AlreadyExists => "it exists already; choose another name".into(),
            _ => error.to_string(),
        };
        io::Error::other(format!("{}: cannot record to it: {cause}", path.display()))
    })
}
