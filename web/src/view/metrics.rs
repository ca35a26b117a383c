//! A small chart for each figure, with a bar for each node.

use ringside_sim::metrics::{Entrant, FIGURES, Figure};
use yew::prelude::*;

use crate::playback::{Player, Track};
use crate::words;

/// The figures that a verdict draws on, the most telling first.
const TELLING: [&str; 9] = [
    "Drops",
    "Bus conflicts",
    "Packets dropped",
    "Longest ISR",
    "Alarm latency",
    "Charge a pair",
    "Packet age",
    "Pair skew",
    "Links",
];

fn entrants(tracks: &[Track], now_ns: u64) -> Vec<Entrant<'_>> {
    tracks
        .iter()
        .map(|Track { scene, .. }| Entrant {
            wiring: scene.wiring,
            metrics: &scene.metrics,
            now_ns,
        })
        .collect()
}

fn name(track: &Track) -> String {
    words::wiring(track.scene.wiring)
        + if track.scene.is_rtos {
            " on an RTOS"
        } else {
            ""
        }
}

/// A board has no rival, and measures no power.
pub fn charts(player: &Player, modelled: bool) -> Html {
    let tracks = if modelled {
        &player.tracks
    } else {
        player.shown()
    };
    let entrants = entrants(tracks, player.cursor_ns);
    let chart = |figure: &Figure| {
        html! {
            <div class="chart" role="group" aria-label={figure.name} title={figure.meaning}>
                <span aria-hidden="true">{ figure.name }</span>
                for (score, track) in figure.scores(&entrants).into_iter().zip(tracks) {
                    <p class={classes!(score.wins.then_some("best"))}>
                        <span class="unseen">{ format!("{}: ", name(track)) }</span>
                        <i style={format!("--share: {:.2}", score.share)} />
                        { score.text }{ if score.wins { " ✓" } else { "" } }
                    </p>
                }
            </div>
        }
    };
    html! {
        <div class="metrics">
            <div class="legend">
                for track in tracks { <p><i /><b>{ name(track) }</b>{ account(track) }</p> }
            </div>
            { for FIGURES.iter().filter(|figure| modelled || !figure.is_power()).map(chart) }
        </div>
    }
}

fn account(track: &Track) -> String {
    let (total, pending) = (track.scene.metrics.total(), track.scene.metrics.pending());
    let parts = [
        (total.dropped(), "dropped"),
        (total.coalesced, "coalesced"),
        (pending, "pending"),
    ];
    let parts = parts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, fate)| format!(", {count} {fate}"));
    format!(
        "{} fired: {} handled{}",
        total.fired,
        total.handled,
        parts.collect::<String>()
    )
}

/// Which node is better at what, in a sentence.
pub fn verdict(player: &Player) -> String {
    let entrants = entrants(&player.tracks, player.cursor_ns);
    let figures = || {
        TELLING
            .iter()
            .filter_map(|&name| FIGURES.iter().find(|figure| figure.name == name))
    };
    let clauses = player
        .tracks
        .iter()
        .enumerate()
        .filter_map(|(index, track)| {
            let won = figures()
                .filter(|figure| figure.scores(&entrants)[index].wins)
                .take(3);
            let won: Vec<String> = won
                .map(|figure| words::uncapitalised(figure.name))
                .collect();
            (!won.is_empty()).then(|| format!("{} wins on {}", name(track), words::list(&won)))
        });
    match clauses.collect::<Vec<_>>().join("; ") {
        clauses if clauses.is_empty() => {
            "So far there is nothing to choose between the two.".into()
        }
        clauses => format!("So far, {clauses}."),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_telling_figure_exists() {
        for name in super::TELLING {
            assert!(
                super::FIGURES.iter().any(|figure| figure.name == name),
                "{name}"
            );
        }
    }
}
