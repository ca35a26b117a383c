#![allow(dead_code, reason = "each test file uses its own share of these")]

use ringside_core::Command;
use ringside_core::packet::Packet;
use ringside_core::trace::Record;
use ringside_scenario::Scenario;
use ringside_sim::{Entry, Metrics, Simulator};

pub fn scenario(wiring: &str, rest: &str) -> Scenario {
    Scenario::parse(&format!("format = 1\nwiring = '{wiring}'\n{rest}")).unwrap()
}

pub fn trace(scenario: &Scenario) -> Vec<Entry> {
    let mut entries = Vec::new();
    Simulator::new(scenario).run_until(scenario.duration_ns(), &mut |entry| entries.push(entry));
    entries
}

pub fn metrics(scenario: &Scenario) -> Metrics {
    let mut metrics = Metrics::new(scenario);
    trace(scenario).iter().for_each(|entry| metrics.add(entry));
    metrics
}

pub fn packets(scenario: &Scenario) -> Vec<Packet> {
    let sent = |entry: Entry| match entry.record {
        Record::Released {
            command: Command::Send(packet),
        } => Some(packet),
        _ => None,
    };
    trace(scenario).into_iter().filter_map(sent).collect()
}
