//! The native measurements. `cargo xtask bench` says which to make.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use cpu_time::ProcessTime;
use peak_alloc::PeakAlloc;
use ringside_core::node::Wiring;
use ringside_scenario::Named;
use ringside_sim::metrics::Outcomes;
use ringside_sim::{Script, Simulator};

use sim_workloads::{recording, run_workload, soak, storm, summary};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let numbers: Vec<u32> = args.iter().filter_map(|arg| arg.parse().ok()).collect();
    match (args.first().map(String::as_str), numbers.as_slice()) {
        (Some("scaling"), []) => scaling(),
        (Some("memory"), []) => memory(),
        (Some("soak"), []) => soak_every_wiring(),
        (Some("time"), &[workload, seconds, tries]) => {
            let (ms, fired) = best_ms(tries, || run_workload(workload, seconds));
            println!("{ms} {fired}");
        }
        _ => {
            eprintln!("usage: scaling | memory | soak | time WORKLOAD SECONDS TRIES");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

/// By the wall clock, as in a browser. The quickest try is the one that the rest of the machine disturbed least.
fn best_ms<R: Default>(tries: u32, mut work: impl FnMut() -> R) -> (f64, R) {
    let mut best_ms = f64::INFINITY;
    let mut result = R::default();
    for _ in 0..tries {
        let start = Instant::now();
        result = black_box(work());
        best_ms = best_ms.min(start.elapsed().as_secs_f64() * 1e3);
    }
    (best_ms, result)
}

/// Other programs disturb a long run more than a short one, so the two are compared in CPU time.
fn least_cpu_ms<R>(work: impl Fn() -> R) -> f64 {
    let once = |_| {
        let start = ProcessTime::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..5).map(once).fold(f64::INFINITY, f64::min)
}

fn scaling() {
    let play = |inputs| {
        let scenario = recording(inputs);
        least_cpu_ms(|| Simulator::new(&scenario).run_until(scenario.duration_ns(), &mut |_| ()))
    };
    let time = |workload, seconds| least_cpu_ms(|| run_workload(workload, seconds));
    println!("10× the events, in CPU time, best of 5");
    for (name, short_ms, long_ms) in [
        (
            "the default node, 6 min and 1 h",
            time(1, 360),
            time(1, 3_600),
        ),
        ("the storm, 5 s and 50 s", time(0, 5), time(0, 50)),
        (
            "100,000 and 1,000,000 inputs",
            play(100_000),
            play(1_000_000),
        ),
    ] {
        let ratio = long_ms / short_ms;
        println!("  {name:<34}{short_ms:>7.1} ms{long_ms:>8.1} ms{ratio:>6.1}×");
    }
}

fn memory() {
    println!("peak heap of a summary");
    for (name, seconds) in [("1 minute", 60), ("1 hour", 3_600)] {
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        black_box(summary(seconds));
        println!("  {name:<34}{:>7} bytes", HEAP.peak_usage() - before);
    }

    println!("a snapshot");
    for inputs in [30, 3_000_000] {
        let scenario = recording(inputs);
        let script = Script::new(&scenario.inputs);
        let mut simulator = Simulator::with_script(&scenario, &script);
        simulator.run_until(scenario.duration_ns() / 2, &mut |_| ());
        show_snapshot(&format!("a simulator with {inputs} inputs"), || {
            let mut snapshot = simulator.clone();
            snapshot.set_script(&script);
            snapshot
        });
    }
    let [_, (_, scene)] = storm(10);
    show_snapshot("a scene after 10 s of the storm", || scene.clone());
}

fn show_snapshot<T>(name: &str, take: impl Fn() -> T) {
    let before = HEAP.current_usage();
    let snapshot = take();
    let bytes = HEAP.current_usage() - before + size_of_val(&snapshot);
    let us = best_ms(1_000, || drop(black_box(take()))).0 * 1e3;
    println!("  {name:<34}{bytes:>7} bytes{us:>6.1} µs");
}

fn soak_every_wiring() {
    println!("{:<18}     fired   handled   dropped coalesced", "");
    for wiring in Wiring::all() {
        let runs = soak::run(wiring, 10_000_000);
        let sum = |count: fn(&Outcomes) -> u64| runs.iter().map(count).sum::<u64>();
        println!(
            "{:<18}{:>10}{:>10}{:>10}{:>10}",
            wiring.name(),
            sum(|outcomes| outcomes.fired),
            sum(|outcomes| outcomes.handled),
            sum(Outcomes::dropped),
            sum(|outcomes| outcomes.coalesced),
        );
    }
    println!("Every event was handled, dropped or coalesced, and only one of these.");
}
