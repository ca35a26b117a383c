//! A user's program as a wiring of the virtual node.

mod files;
mod loops;
mod running;

use ringside_catalog::STARTERS;
use ringside_core::trace::Record;
use ringside_scenario::{Scenario, UserProgram};
use ringside_sim::{Entry, Scene, Simulator};

const MANUAL: &str = "duration_us = 20_000\nsensors.drive = 'manual'\n";

fn compile(scenario: &mut Scenario) {
    let program = scenario.program.as_mut().unwrap();
    let compilation = ringside_compiler::compile(&program.source);
    assert!(
        compilation.program.is_some(),
        "{:?}",
        compilation.diagnostics
    );
    program.compiled = compilation.program;
}

/// `source` gets the prelude's `use` line, as its line 1, unless it has one.
fn scenario(settings: &str, source: &str) -> Scenario {
    let mut scenario = Scenario::parse(&format!("format = 1\n{settings}")).unwrap();
    let import = if source.contains("use ringside_program") {
        ""
    } else {
        "use ringside_program::*;\n"
    };
    scenario.set_program(UserProgram::new(&format!("{import}{source}"), None));
    compile(&mut scenario);
    scenario
}

/// Manual sensors, and these interrupts at these times in µs.
fn firing(fires: &[(u64, &str)]) -> String {
    let tables = fires
        .iter()
        .map(|(at_us, irq)| format!("[[fire]]\nat_us = {at_us}\nirq = '{irq}'\n"));
    format!("{MANUAL}{}", tables.collect::<String>())
}

fn starter(id: &str) -> &'static str {
    STARTERS
        .iter()
        .find(|starter| starter.id == id)
        .unwrap()
        .source
}

struct Outcome {
    trace: Vec<Entry>,
    scene: Scene,
    simulator: Simulator,
}

impl Outcome {
    fn log(&self) -> Vec<i32> {
        let value = |entry: &Entry| match entry.record {
            Record::Logged { value } => Some(value),
            _ => None,
        };
        self.trace.iter().filter_map(value).collect()
    }
}

/// Runs with every step traced, and checks what must hold for any program: the steps change
/// nothing else in the trace, and the trace accounts for every event.
fn run(scenario: &Scenario) -> Outcome {
    let mut plain = Vec::new();
    Simulator::new(scenario).run_until(scenario.duration_ns(), &mut |entry| plain.push(entry));

    let mut simulator = Simulator::new(scenario);
    simulator.trace_program_steps();
    let mut trace = Vec::new();
    simulator.run_until(scenario.duration_ns(), &mut |entry| trace.push(entry));
    let is_plain = |entry: &&Entry| !matches!(entry.record, Record::Ran { .. });
    assert!(
        trace.iter().filter(is_plain).eq(&plain),
        "tracing the steps changed the run"
    );

    let mut scene = Scene::new(scenario);
    for entry in &trace {
        scene.add(entry);
    }
    let total = scene.metrics.total();
    assert_eq!(scene.metrics.pending(), simulator.pending() as u64);
    assert_eq!(
        total.fired,
        total.handled + total.dropped() + total.coalesced + scene.metrics.pending()
    );
    Outcome {
        trace,
        scene,
        simulator,
    }
}
