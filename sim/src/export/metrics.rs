//! The figures of one or more runs, as CSV.

use ringside_core::Source;
use ringside_scenario::Named;

use super::text::{Fixed, micros, put, put_csv_text};
use crate::metrics::{FIGURES, MeasuredRun, Outcomes};

/// A file with a row for each figure of each run. A run's name may be any text.
///
/// The columns are `run`, `wiring`, `figure`, `value` and `unit`. A figure's unit is always the
/// same, and its value is empty where nothing was measured.
pub fn metrics_csv(runs: &[(&str, MeasuredRun)]) -> String {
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
        for (outcome, count) in counts(run.metrics.total()) {
            row(&format!("Interrupts {outcome}"), whole(count), "");
        }
        row("Interrupts pending", whole(run.metrics.pending()), "");
        row("Queue high water", whole(run.metrics.high_water.into()), "");
        for figure in FIGURES {
            let decimals = figure.export_decimals();
            let value = figure.exact_value(run).and_then(whole);
            row(
                figure.name,
                value.map(|fixed| Fixed { decimals, ..fixed }),
                figure.export_unit(),
            );
        }
        for source in Source::all() {
            for (outcome, count) in counts(run.metrics.outcomes(source)) {
                row(
                    &format!("Interrupts {outcome}: {}", source.name()),
                    whole(count),
                    "",
                );
            }
        }
    }
    file
}

const fn counts(outcomes: Outcomes) -> [(&'static str, u64); 5] {
    [
        ("fired", outcomes.fired),
        ("handled", outcomes.handled),
        ("dropped", outcomes.dropped()),
        ("lost", outcomes.lost),
        ("coalesced", outcomes.coalesced),
    ]
}

fn whole(count: u64) -> Option<Fixed> {
    Some(Fixed {
        value: count.try_into().ok()?,
        decimals: 0,
    })
}
