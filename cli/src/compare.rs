//! `ringside compare`: one scenario in every wiring.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use ringside_scenario::units::{duration, duration_us};
use ringside_scenario::{Named, Scenario};
use ringside_sim::history::NodeChoice;
use ringside_sim::metrics::{FIGURES, MeasuredRun};
use ringside_sim::verdict::{Score, Verdict, differences};

use crate::report::Report;
use crate::{export, program_file, user_file};

#[derive(clap::Args)]
pub struct Args {
    /// A scenario in TOML. Its `wiring` is ignored
    file: PathBuf,
    /// Add a column for this program
    #[arg(long, value_name = "FILE.rs")]
    program: Option<PathBuf>,
    /// Print a JSON list with the summary of each wiring's run
    #[arg(long)]
    json: bool,
    /// Also write a row for each figure of each wiring
    #[arg(long, value_name = "FILE.csv")]
    metrics_csv: Option<PathBuf>,
}

pub fn run(args: &Args) -> io::Result<()> {
    let mut inputs = vec![args.file.clone()];
    inputs.extend(args.program.clone());
    let mut exports = export::Args::only_metrics(args.metrics_csv.clone()).open(&inputs)?;
    let mut scenario = user_file::scenario(&args.file)?;
    let runtime = scenario.runtime;
    let program_name = program_file::attach(&mut scenario, &args.file, args.program.as_deref())?;

    let nodes = NodeChoice::every_wiring(&scenario, runtime);
    let mut reports = Vec::new();
    for node in &nodes {
        node.apply(&mut scenario);
        let report = Report::of(&scenario, false, &mut exports)?;
        report.check_program(&program_name)?;
        reports.push(report);
    }
    scenario.runtime = runtime;
    let runs: Vec<MeasuredRun> = (nodes.iter().zip(&reports))
        .map(|(node, report)| MeasuredRun {
            wiring: node.wiring,
            metrics: &report.metrics,
            now_ns: scenario.duration_ns(),
        })
        .collect();
    exports.finish(&runs)?;
    let verdict = Verdict::of(&runs);

    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        // A comparison can show a failure that one run alone cannot.
        let failures: Vec<_> = verdict.failures().collect();
        for (report, failure) in reports.iter_mut().zip(failures) {
            report.failure = failure.map(|failure| failure.to_string());
        }
        serde_json::to_writer_pretty(&mut out, &reports)?;
        writeln!(out)?;
    } else {
        write_text(&mut out, &scenario, &nodes, &verdict)?;
    }
    out.flush()
}

fn write_text(
    out: &mut impl Write,
    scenario: &Scenario,
    nodes: &[NodeChoice],
    verdict: &Verdict,
) -> io::Result<()> {
    let names: Vec<&str> = nodes.iter().map(|node| node.wiring.name()).collect();
    write_table(out, &names, verdict)?;

    writeln!(out)?;
    for sentence in [verdict.outcome(&names), verdict.withheld_marks(&names)].concat() {
        writeln!(out, "{sentence}")?;
    }

    writeln!(out, "\nThe wirings differ in more than their pattern:")?;
    for sentence in differences(&names, scenario, nodes) {
        writeln!(out, "  {sentence}")?;
    }

    writeln!(
        out,
        "\nModelled, over {} on the {} runtime. A useful packet holds two new samples taken at most {} apart.\n\
        A star marks the best of the nodes that do their job, unless it got there by doing less.",
        duration(scenario.duration_ns()),
        scenario.runtime.name(),
        duration_us(scenario.node.mediator.skew_limit_us),
    )
}

fn write_table(out: &mut impl Write, names: &[&str], verdict: &Verdict) -> io::Result<()> {
    let mut row = |heading: &str, cells: Vec<String>| {
        let mut line = format!("{heading:<15}");
        for (cell, name) in cells.iter().zip(names) {
            let width = name.len().max(10) + 2;
            line += &format!("{cell:>width$}");
        }
        writeln!(out, "{}", line.trim_end())
    };
    row("", names.iter().map(|name| format!("{name} ")).collect())?;
    if verdict.failures().any(|failure| failure.is_some()) {
        let cell = |failure: Option<_>| if failure.is_some() { "NO " } else { "yes " }.to_owned();
        row("Does its job", verdict.failures().map(cell).collect())?;
    }
    for figure in FIGURES {
        let cell = |score: Score| score.text + if score.wins { "*" } else { " " };
        row(
            figure.name,
            verdict.scores(figure).into_iter().map(cell).collect(),
        )?;
    }
    Ok(())
}
