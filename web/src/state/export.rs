//! An export that is being written.

use ringside_scenario::Named;
use ringside_sim::export::{Exporter, Format, metrics_csv};
use ringside_sim::history::NodeChoice;

use super::rerun::Rerun;
use super::simulation::Simulation;
use super::transfer_progress::TransferProgress;
use crate::browser::download::{Download, UNNAMED};

/// A browser holds the whole file until it is saved.
const MAX_EXPORT_MB: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportKind {
    Trace(Format),
    Metrics,
}

impl ExportKind {
    pub const CHOICES: [(Self, &str); 4] = [
        (Self::Trace(Format::Perfetto), "Perfetto trace"),
        (Self::Trace(Format::Vcd), "VCD"),
        (Self::Metrics, "Metrics CSV"),
        (Self::Trace(Format::Packets), "Packets CSV"),
    ];

    fn file_ending(self) -> String {
        match self {
            Self::Trace(Format::Perfetto) => "-trace.json".into(),
            Self::Trace(Format::Packets) => "-packets.csv".into(),
            Self::Trace(format) => format!(".{}", format.extension()),
            Self::Metrics => "-metrics.csv".into(),
        }
    }
}

pub struct Export {
    kind: ExportKind,
    /// What the run is called, which is usually the file that it came from.
    name: String,
    rerun: Rerun,
    /// `None` for the metrics, which are written only at the end.
    exporter: Option<Exporter>,
    download: Download,
}

impl Export {
    /// The metrics are of each node on show. A trace is of the first.
    pub fn new(kind: ExportKind, simulation: &Simulation, name: Option<String>) -> Self {
        let name = name.unwrap_or(UNNAMED.into());
        let mut choices: Vec<NodeChoice> = simulation.shown_choices().collect();
        let mut exporter = None;
        if let ExportKind::Trace(format) = kind {
            choices.truncate(1);
            exporter = Some(Exporter::new(format, &name));
        }
        Self {
            kind,
            name,
            rerun: Rerun::new(simulation, choices),
            exporter,
            download: Download::default(),
        }
    }

    pub(super) fn progress(&self) -> TransferProgress {
        TransferProgress {
            label: "Exporting".into(),
            share: self.rerun.progress(),
        }
    }

    /// Does a slice. Returns whether there is more to do.
    pub fn advance(&mut self) -> Result<bool, String> {
        let mut text = String::new();
        let has_more = self.rerun.advance(|entry| {
            if let Some(exporter) = &mut self.exporter {
                exporter.add(entry, &mut text);
            }
        });
        self.download.append(&text);
        if self.download.bytes > MAX_EXPORT_MB << 20 {
            return Err(format!(
                "The export is larger than the page's limit of {MAX_EXPORT_MB} MB. The command line has no such limit."
            ));
        }
        Ok(has_more)
    }

    pub fn save(mut self) -> Option<()> {
        let mut text = String::new();
        match self.exporter.take() {
            Some(exporter) => exporter.finish(self.rerun.end_ns, &mut text),
            None => text = self.metrics(),
        }
        self.download.append(&text);
        self.download
            .save(Some(&self.name), &self.kind.file_ending())
    }

    fn metrics(&self) -> String {
        // The file has no column for the runtime, so where that differs it goes in the name.
        let choices = self.rerun.choices();
        let runtimes_differ = choices
            .iter()
            .any(|choice| choice.runtime != choices[0].runtime);
        let name_of = |choice: &NodeChoice| {
            if runtimes_differ {
                format!("{} ({})", self.name, choice.runtime.name())
            } else {
                self.name.clone()
            }
        };
        let names: Vec<String> = choices.iter().map(name_of).collect();
        let rows = names.iter().map(String::as_str).zip(self.rerun.measured());
        metrics_csv(&rows.collect::<Vec<_>>())
    }
}
