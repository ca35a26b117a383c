//! What a whole run came to, since its last step is seldom the one that matters.

use ringside_sim::Metrics;
use ringside_sim::units::duration;

use super::{Sentence, Weight};
use crate::words;

pub fn ending(metrics: &Metrics, end_ns: u64) -> Sentence {
    let counted = |count: u64, thing: &str, fate: &str| {
        format!(
            "{} {thing}{}{fate}",
            words::count(count),
            if count == 1 { "" } else { "s" }
        )
    };
    let troubles = [
        (metrics.total().dropped(), "interrupt", " dropped"),
        (metrics.packets_dropped, "packet", " dropped"),
        (metrics.work_dropped, "notification", " dropped"),
        (metrics.bus_conflicts, "bus conflict", ""),
    ];
    let mut parts = vec![counted(metrics.packets_sent, "packet", " sent")];
    parts.extend(
        troubles
            .iter()
            .filter(|(count, ..)| *count > 0)
            .map(|&(count, thing, fate)| counted(count, thing, fate)),
    );
    let wait = metrics
        .latency(end_ns)
        .max_ns()
        .map(|ns| format!(" The longest wait was {}.", duration(ns)));
    Sentence {
        text: format!(
            "The run is over: {}.{}",
            words::list(&parts),
            wait.unwrap_or_default()
        ),
        source: None,
        weight: if parts.len() > 1 {
            Weight::Trouble
        } else {
            Weight::Outcome
        },
    }
}

#[cfg(test)]
mod tests {
    use ringside_sim::Scenario;

    use crate::playback::Speed;
    use crate::playground::Playground;

    #[test]
    fn a_run_ends_on_what_went_wrong() {
        let scenario =
            Scenario::parse(include_str!("../../../scenarios/bus-conflict.toml")).unwrap();
        let mut playground = Playground::of_file(scenario);
        playground.player.speed = Speed::RealTime;
        playground.advance(9_000.0);
        let said = &playground.player.tracks[0].sentence().unwrap().text;
        assert!(
            said.starts_with("The run is over: 0 packets sent and 1 bus conflict."),
            "{said}"
        );
    }
}
