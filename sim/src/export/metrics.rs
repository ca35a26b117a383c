//! The figures of one or more runs, as CSV.

use ringside_core::Source;

use super::text::{Fixed, micros, put, put_csv_text};
use crate::Named;
use crate::metrics::{Entrant, FIGURES, Fates, Figure};

/// A file with a row for each figure of each run. A run's name may be any text.
///
/// The columns are `run`, `wiring`, `figure`, `value` and `unit`. A figure's unit is always the
/// same, and its value is empty where nothing was measured.
pub fn metrics_csv(runs: &[(&str, Entrant)]) -> String {
    // Without the byte-order mark, Excel garbles µs and any name that is not ASCII.
    let mut file = String::from("\u{feff}run,wiring,figure,value,unit\r\n");
    let out = &mut file;
    for &(name, run) in runs {
        let mut row = |figure: &str, value: Option<Fixed>, unit: &str| {
            put_csv_text(name, out);
            put!(out, ",{},", run.wiring.name());
            put_csv_text(figure, out);
            out.push(',');
            if let Some(value) = value {
                put!(out, "{value}");
            }
            put!(out, ",{unit}\r\n");
        };
        row("Duration", Some(micros(run.now_ns)), "µs");
        for (fate, count) in counts(run.metrics.total()) {
            row(&format!("Interrupts {fate}"), whole(count), "");
        }
        row("Interrupts pending", whole(run.metrics.pending()), "");
        row("Queue high water", whole(run.metrics.high_water.into()), "");
        for figure in FIGURES {
            let (value, unit) = measure(figure, run);
            row(figure.name, value, unit);
        }
        for source in Source::all() {
            for (fate, count) in counts(run.metrics.fates(source)) {
                row(
                    &format!("Interrupts {fate}: {}", source.name()),
                    whole(count),
                    "",
                );
            }
        }
    }
    file
}

const fn counts(fates: Fates) -> [(&'static str, u64); 5] {
    [
        ("fired", fates.fired),
        ("handled", fates.handled),
        ("dropped", fates.dropped()),
        ("lost", fates.lost),
        ("coalesced", fates.coalesced),
    ]
}

fn whole(count: u64) -> Option<Fixed> {
    Some(Fixed {
        value: count.try_into().ok()?,
        decimals: 0,
    })
}

/// The figure as the comparison table rounds it, in one unit whatever its size.
fn measure(figure: &Figure, run: Entrant) -> (Option<Fixed>, &'static str) {
    let text = figure
        .scores(&[run])
        .pop()
        .map(|score| score.text)
        .unwrap_or_default();
    let (number, shown_unit) = text.split_once(' ').unwrap_or((&text, ""));
    let (factor, unit) = match shown_unit {
        "ms" => (1_000, "µs"),
        "s" => (1_000_000, "µs"),
        "µs" => (1, "µs"),
        "mC" => (1_000, "µC"),
        "µC" => (1, "µC"),
        "years" => (24 * 365, "h"),
        "days" => (24, "h"),
        "h" => (1, "h"),
        _ => (1, ""),
    };
    let value = number
        .replace(['.', '+'], "")
        .parse::<i64>()
        .ok()
        .map(|digits| Fixed {
            value: digits.saturating_mul(factor),
            decimals: number.contains('.').into(),
        });
    (value, unit)
}
