//! Sentences that sum up a run: when it ends, and whenever the node has nothing to do.

use ringside_scenario::units::duration;
use ringside_sim::{Metrics, Scene};

use super::program;
use crate::text::sentence::{Importance, Sentence};
use crate::text::{wirings, words};

pub fn ending(metrics: &Metrics, end_ns: u64) -> Sentence {
    let mut text = format!("The run is over: {}.", totals(metrics));
    if let Some(wait_ns) = metrics.latency(end_ns).max_ns() {
        text += &format!(" The longest wait was {}.", duration(wait_ns));
    }
    let importance = if troubles(metrics).is_empty() {
        Importance::Outcome
    } else {
        Importance::Trouble
    };
    Sentence {
        text,
        source: None,
        importance,
    }
}

/// How things stand. It is made from the scene, so it is true whatever led up to it.
pub fn at_rest(scene: &Scene) -> Sentence {
    let waiting = match (scene.held, scene.awaited()) {
        (Some(held), _) => format!(
            "The {} holds the {} sample, and needs one from the {}.",
            wirings::of(scene.wiring).pairer,
            words::sensor(held.reading.sensor),
            words::sensor(held.reading.sensor.partner())
        ),
        (None, Some(sensor)) => format!("The node is waiting for the {}.", words::sensor(sensor)),
        (None, None) => "The node is waiting for the next interrupt.".into(),
    };
    let waiting = program::at_rest(scene).unwrap_or(waiting);
    let metrics = &scene.metrics;
    let has_totals = metrics.packets_sent > 0 || !troubles(metrics).is_empty();
    let text = if has_totals {
        format!("{waiting} So far: {}.", totals(metrics))
    } else {
        waiting
    };
    Sentence {
        text,
        source: None,
        importance: Importance::Normal,
    }
}

fn totals(metrics: &Metrics) -> String {
    let mut parts = vec![counted(metrics.packets_sent, "packet", " sent")];
    parts.extend(troubles(metrics));
    let coalesced = metrics.total().coalesced;
    if coalesced > 0 {
        parts.push(counted(coalesced, "event", " coalesced"));
    }
    words::list(&parts)
}

fn troubles(metrics: &Metrics) -> Vec<String> {
    let troubles = [
        (metrics.total().dropped(), "interrupt", " dropped"),
        (metrics.packets_dropped, "packet", " dropped"),
        (metrics.work_dropped, "notification", " dropped"),
        (metrics.bus_conflicts, "bus conflict", ""),
    ];
    let happened = troubles.into_iter().filter(|&(count, ..)| count > 0);
    happened
        .map(|(count, thing, fate)| counted(count, thing, fate))
        .collect()
}

fn counted(count: u64, thing: &str, fate: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {thing}{plural}{fate}", words::count(count))
}

#[cfg(test)]
mod tests {
    use ringside_scenario::Scenario;

    use crate::playback::Speed;
    use crate::state::simulation::Simulation;

    #[test]
    fn a_run_ends_on_what_went_wrong() {
        let scenario =
            Scenario::parse(include_str!("../../../../scenarios/bus-conflict.toml")).unwrap();
        let mut simulation = Simulation::of_file(scenario);
        simulation.player.speed = Speed::RealTime;
        simulation.advance(9_000.0);
        let said = &simulation.player.tracks[0].sentence().unwrap().text;
        assert!(
            said.starts_with("The run is over: 0 packets sent and 1 bus conflict."),
            "{said}"
        );
    }
}
