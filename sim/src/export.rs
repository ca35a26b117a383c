//! A run as files for other programs. See `docs/engineers/exports.md`.
//!
//! An [`Exporter`] takes a trace an entry at a time and keeps none of it. Each call appends to
//! a string that you pass in, so you can write that string out and empty it between calls.
//!
//! ```
//! use ringside_scenario::Scenario;
//! use ringside_sim::Simulator;
//! use ringside_sim::export::{Exporter, Format};
//!
//! let scenario = Scenario::parse("format = 1\nduration_us = 100_000").unwrap();
//! let mut exporter = Exporter::new(Format::Packets, "my run");
//! let mut file = String::new();
//! Simulator::new(&scenario).run_until(scenario.duration_ns(), &mut |entry| {
//!     exporter.add(&entry, &mut file);
//! });
//! exporter.finish(scenario.duration_ns(), &mut file);
//! assert!(file.starts_with("time_us,sequence,") && file.lines().count() > 4);
//! ```

mod changes;
mod metrics;
mod packets;
mod perfetto;
mod text;
mod vcd;

pub use metrics::metrics_csv;

use crate::Entry;
use changes::{Change, Changes};
use vcd::Vcd;

/// What a trace can be exported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Chrome trace JSON, for ui.perfetto.dev.
    Perfetto,
    /// A value change dump, for GTKWave and PulseView.
    Vcd,
    /// CSV, with a row for each packet that was sent.
    Packets,
}

impl Format {
    /// For a file's name, without the dot.
    pub const fn extension(self) -> &'static str {
        match self {
            Self::Perfetto => "json",
            Self::Vcd => "vcd",
            Self::Packets => "csv",
        }
    }
}

/// A file that is being written. Each call appends to `out`, and the file is all that was appended.
#[derive(Clone, Debug)]
pub struct Exporter {
    writer: Writer,
    changes: Changes,
    /// The title, until the file's head has been written.
    title: Option<String>,
    last_ns: u64,
}

#[derive(Clone, Debug)]
enum Writer {
    Perfetto,
    Vcd(Vcd),
    Packets { started_ns: u64 },
}

impl Exporter {
    /// The `title` names the run in a viewer, and may be any text.
    pub fn new(format: Format, title: &str) -> Self {
        Self {
            writer: match format {
                Format::Perfetto => Writer::Perfetto,
                Format::Vcd => Writer::Vcd(Vcd::default()),
                Format::Packets => Writer::Packets { started_ns: 0 },
            },
            changes: Changes::default(),
            title: Some(title.into()),
            last_ns: 0,
        }
    }

    /// Takes the next entry of a simulator's trace, or of a board's.
    pub fn add(&mut self, entry: &Entry, out: &mut String) {
        self.begin(Some(entry), out);
        self.last_ns = self.last_ns.max(entry.at_ns);
        match &mut self.writer {
            Writer::Packets { started_ns } => packets::add(entry, started_ns, out),
            writer => self.changes.add(entry, &mut |change| {
                writer.add(self.last_ns, change, out);
            }),
        }
    }

    /// Ends what was in progress, at a gap in a board's trace that may have hidden its end.
    pub fn skip_gap(&mut self, out: &mut String) {
        self.changes
            .end_all(&mut |change| self.writer.add(self.last_ns, change, out));
    }

    /// Completes the file, for a run that lasted until `end_ns`.
    pub fn finish(mut self, end_ns: u64, out: &mut String) {
        self.begin(None, out);
        self.last_ns = self.last_ns.max(end_ns);
        match self.writer {
            Writer::Perfetto => {
                self.skip_gap(out);
                perfetto::end(out);
            }
            Writer::Vcd(vcd) => vcd.end(self.last_ns, out),
            Writer::Packets { .. } => {}
        }
    }

    fn begin(&mut self, first: Option<&Entry>, out: &mut String) {
        match (self.title.take(), &mut self.writer) {
            (None, _) => {}
            (Some(title), Writer::Perfetto) => perfetto::begin(&title, out),
            (Some(title), Writer::Vcd(vcd)) => vcd.begin(&title, first, out),
            (Some(_), Writer::Packets { .. }) => packets::begin(out),
        }
    }
}

impl Writer {
    fn add(&mut self, at_ns: u64, change: Change, out: &mut String) {
        match self {
            Self::Perfetto => perfetto::add(at_ns, change, out),
            Self::Vcd(vcd) => vcd.add(at_ns, change, out),
            Self::Packets { .. } => {}
        }
    }
}
