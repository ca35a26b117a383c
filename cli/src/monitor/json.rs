//! A board's trace for programs. It is written as it comes, one item a line.

use std::io::{Result, Write};

use ringside_link::{Item, Kind, Parity, Verdict};
use serde_json::json;

use super::printer::Printer;

const OPENING: &str = "{\"items\": [\n";

#[derive(Default)]
pub struct Json {
    opened: bool,
}

impl Printer for Json {
    fn item(&mut self, out: &mut dyn Write, item: &Item, _: &Parity) -> Result<()> {
        let (key, value) = match &item.kind {
            Kind::Record(record) => ("record", json!(record)),
            Kind::Hello(hello) => ("hello", json!(hello)),
            Kind::Checkpoint(checkpoint) => ("checkpoint", json!(checkpoint)),
            Kind::Gap { missing } => ("gap", json!({ "missing": missing })),
            Kind::Damaged { bytes } => ("damaged", json!({ "bytes": bytes })),
            Kind::Status(status) => ("status", json!(status)),
            Kind::Program(status) => ("program", json!(status)),
            Kind::OldBytes => ("old_bytes", json!({})),
            Kind::Corrected(_) => ("corrected", json!({ "text": item.kind.to_string() })),
            Kind::Reset => ("reset", json!({})),
            Kind::Difference(_) => ("difference", json!({ "text": item.kind.to_string() })),
            _ => ("unreadable", json!({ "text": item.kind.to_string() })),
        };
        let before = if self.opened { ",\n" } else { OPENING };
        self.opened = true;
        write!(
            out,
            "{before}{}",
            json!({ "at_us": item.at_ns / 1_000, "sequence": item.sequence, key: value })
        )
    }

    fn end(&mut self, out: &mut dyn Write, parity: &Parity) -> Result<()> {
        let verdict = match parity.verdict() {
            Verdict::Unchecked => "unchecked",
            Verdict::Agree => "agree",
            Verdict::Gaps => "gaps",
            Verdict::Differ => "differ",
        };
        let Parity {
            decisions,
            unchecked,
            checkpoints,
            gaps,
            corrected,
            ..
        } = parity;
        let parity = json!({
            "verdict": verdict, "decisions": decisions, "unchecked": unchecked, "checkpoints": checkpoints, "gaps": gaps,
            "corrected": corrected, "text": parity.to_string(),
        });
        writeln!(
            out,
            "{}\n], \"parity\": {parity}}}",
            if self.opened { "" } else { OPENING }
        )
    }
}
