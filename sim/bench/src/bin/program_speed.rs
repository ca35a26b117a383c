//! A mediator written as a program, beside the built-in one on the same scenario.

use cpu_time::ProcessTime;
use ringside_scenario::{Scenario, UserProgram};
use ringside_sim::{Metrics, Scene, Simulator};

const SOURCE: &str = include_str!("../../../../program/starters/mediator.rs");
const DURATION_US: u64 = 600_000_000;
const TRIES: u32 = 15;

/// Returns the packets that were sent.
type Workload = fn(&Scenario) -> u64;

fn as_the_command_line(scenario: &Scenario) -> u64 {
    let mut metrics = Metrics::new(scenario);
    Simulator::new(scenario).run_until(scenario.duration_ns(), &mut |entry| metrics.add(&entry));
    metrics.packets_sent
}

fn as_the_page(scenario: &Scenario) -> u64 {
    let mut scene = Scene::new(scenario);
    let mut simulator = Simulator::new(scenario);
    simulator.trace_program_steps();
    simulator.run_until(scenario.duration_ns(), &mut |entry| scene.add(&entry));
    scene.metrics.packets_sent
}

/// The best CPU time, and the packets that were sent.
fn measure(workload: Workload, scenario: &Scenario) -> (f64, u64) {
    let mut best_ms = f64::INFINITY;
    let mut packets = 0;
    for _ in 0..TRIES {
        let start = ProcessTime::now();
        packets = workload(scenario);
        best_ms = best_ms.min(start.elapsed().as_secs_f64() * 1e3);
    }
    (best_ms, packets)
}

fn main() {
    let mut built_in = Scenario::default();
    built_in.duration_us = DURATION_US;
    // The built-in mediator uses the timer for its time-outs, and the program has none.
    built_in.sensors.timer_hz = 0;
    let mut own = built_in.clone();
    own.set_program(UserProgram::new(
        SOURCE,
        ringside_compiler::compile(SOURCE).program,
    ));

    println!(
        "The mediator starter beside the built-in mediator: ten minutes at 50 Hz, best CPU time of {TRIES}\n"
    );
    println!("| | built-in ms | packets | program ms | packets | ratio |");
    println!("|---|---|---|---|---|---|");
    let workloads: [(&str, Workload); 2] = [
        ("figures only, as `ringside run`", as_the_command_line),
        ("with every line traced, as the page", as_the_page),
    ];
    for (name, workload) in workloads {
        let (built_in_ms, built_in_packets) = measure(workload, &built_in);
        let (own_ms, own_packets) = measure(workload, &own);
        assert!(own_packets > 0, "the program did not run");
        let ratio = own_ms / built_in_ms;
        println!(
            "| {name} | {built_in_ms:.1} | {built_in_packets} | {own_ms:.1} | {own_packets} | {ratio:.2} |"
        );
    }
}
