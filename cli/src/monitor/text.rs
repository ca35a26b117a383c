//! A board's trace for people.

use std::io::{Result, Write};

use ringside_core::ring::Posted;
use ringside_core::trace::{Calibration, ProgramState, Record};
use ringside_link::{Item, Kind, Parity};
use ringside_scenario::Named;
use ringside_sim::{Entry, Scene};

use super::printer::Printer;

pub struct Text {
    all: bool,
    scene: Scene,
    /// From the latest status.
    calibration: Option<Calibration>,
    program: Option<ProgramState>,
}

impl Text {
    pub fn new(all: bool) -> Self {
        Self {
            all,
            scene: Scene::default(),
            calibration: None,
            program: None,
        }
    }

    /// Whether the item is worth a line without `--all`.
    fn is_worth_a_line(&mut self, kind: &Kind) -> bool {
        // Statuses also come every second, and for each change of the LEDs.
        match kind {
            Kind::Status(status) => {
                let calibration = status.calibration;
                let earlier = self.calibration.replace(calibration);
                earlier != Some(calibration) && calibration != Calibration::NotNeeded
            }
            Kind::Program(status) => self.program.replace(status.state) != Some(status.state),
            _ => is_notable(kind),
        }
    }
}

fn is_notable(kind: &Kind) -> bool {
    match kind {
        Kind::Record(Record::Posted { outcome, .. }) => !matches!(outcome, Posted::Stored { .. }),
        Kind::Record(record) => matches!(
            record,
            Record::Started { .. }
                | Record::Rewired { .. }
                | Record::Fused { .. }
                | Record::Failed { .. }
                | Record::Discarded { .. }
                | Record::Alarmed { .. }
                | Record::PacketDropped { .. }
                | Record::RadioTimedOut
                | Record::Logged { .. }
                | Record::Lost { .. }
                | Record::Calibrating
                | Record::Calibrated { .. }
        ),
        Kind::Checkpoint(_) => false,
        _ => true,
    }
}

impl Printer for Text {
    fn item(&mut self, out: &mut dyn Write, item: &Item, parity: &Parity) -> Result<()> {
        let is_printed = self.all || self.is_worth_a_line(&item.kind);
        let scene = &mut self.scene;
        let at_ns = item.at_ns;
        match item.kind {
            Kind::Record(record) => scene.add(&Entry { at_ns, record }),
            Kind::Hello(hello) => scene.add_hello(&hello),
            Kind::Gap { .. } | Kind::Reset | Kind::OldBytes => scene.skip_gap(at_ns),
            _ => {}
        }
        if !is_printed {
            return Ok(());
        }
        let ring = format!(
            "ring {}/{} peak {}",
            scene.level.depth,
            scene.slots.len(),
            scene.level.high_water
        );
        let label = if matches!(item.kind, Kind::Gap { .. }) {
            "GAP: "
        } else {
            ""
        };
        writeln!(
            out,
            "{:>11.6} s  {:<8}  {ring}  {label}{}",
            at_ns as f64 / 1e9,
            scene.wiring.name(),
            item.kind
        )?;
        if let Kind::Hello(_) = item.kind {
            writeln!(out, "{:>13}  parity: {parity}", "")?;
        }
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, parity: &Parity) -> Result<()> {
        let metrics = &self.scene.metrics;
        let total = metrics.total();
        writeln!(
            out,
            "\nevents: {} handled, {} dropped; packets: {} sent",
            total.handled,
            total.dropped(),
            metrics.packets_sent
        )?;
        writeln!(out, "parity: {parity}")
    }
}
