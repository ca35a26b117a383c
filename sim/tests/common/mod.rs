use ringside_sim::{Entry, Scenario, Simulator};

pub fn trace(scenario: &Scenario) -> Vec<Entry> {
    let mut entries = Vec::new();
    Simulator::new(scenario).run_until(scenario.duration_ns(), &mut |entry| entries.push(entry));
    entries
}
