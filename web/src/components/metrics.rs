//! The Metrics tab: five main figures in large type, and the rest folded away.

use ringside_sim::metrics::{FIGURES, Figure};
use ringside_sim::verdict::{Verdict, differences};
use yew::prelude::*;

use crate::playback::{Player, Track, verdict};
use crate::state::simulation::Simulation;

/// Each main figure's name, and an explanation that fits under it.
const MAIN_FIGURES: [(&str, &str); 5] = [
    ("Useful packets", "The job: fresh pairs sent."),
    ("Drops", "Interrupts never handled."),
    ("Longest ISR", "Other work had to wait."),
    ("Alarm latency", "Slowest to notice a knock."),
    ("Charge a pair", "A useful packet's cost."),
];

/// Without a simulation the figures are a board's, which has no rival and measures no power.
pub fn panel(player: &Player, simulation: Option<&Simulation>) -> Html {
    let tracks = match simulation {
        Some(_) => &player.tracks,
        None => player.shown(),
    };
    let verdict = verdict::of(tracks, player.cursor_ns);
    let names: Vec<String> = tracks.iter().map(verdict::name).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();

    let figures = || {
        FIGURES
            .iter()
            .filter(|figure| simulation.is_some() || !figure.is_power())
    };
    let main = MAIN_FIGURES.iter().filter_map(|&(name, explanation)| {
        let figure = figures().find(|figure| figure.name == name)?;
        Some(chart(figure, explanation, &verdict, &names))
    });
    let others = figures()
        .filter(|figure| MAIN_FIGURES.iter().all(|&(name, _)| name != figure.name))
        .map(|figure| chart(figure, figure.meaning, &verdict, &names));
    html! {
        <div class="metrics">
            <div class="main-charts" style={format!("--nodes: {}", names.len())}>
                // Each figure also has the names, for a screen reader.
                <div class="chart node-names" aria-hidden="true"><b />for name in &names { <p>{ *name }</p> }</div>
                { for main }
            </div>
            if let Some(simulation) = simulation { { cautions(simulation, &verdict, &names) } }
            <details>
                <summary>{ "More figures" }</summary>
                for (name, track) in names.iter().zip(tracks) {
                    <p class="caption"><b>{ *name }</b>{ interrupt_counts(track) }</p>
                }
                <div class="charts">{ for others }</div>
            </details>
        </div>
    }
}

fn chart(figure: &Figure, explanation: &'static str, verdict: &Verdict, names: &[&str]) -> Html {
    html! {
        <div class="chart" role="group" aria-label={figure.name} title={figure.meaning}>
            <b aria-hidden="true">{ figure.name }</b>
            for (score, name) in verdict.scores(figure).into_iter().zip(names) {
                <p class={classes!(score.wins.then_some("best"))}>
                    <span>{ *name }<span class="visually-hidden">{ ": " }</span></span>
                    <i style={format!("--share: {:.2}", score.share)} />
                    <strong>{ score.text }{ if score.wins { " ✓" } else { "" } }</strong>
                </p>
            }
            <span class="caption">{ explanation }</span>
        </div>
    }
}

/// What a reader should know before crediting a result to the pattern.
fn cautions(simulation: &Simulation, verdict: &Verdict, names: &[&str]) -> Html {
    let differences = differences(names, simulation.setup(), &simulation.choices());
    let mut notes = verdict.withheld_marks(names);
    if !simulation.player.comparing {
        // In Compare, the narration has said this already.
        notes.splice(..0, verdict.failure_sentences(names));
    }
    html! {
        <p class="cautions">
            if !notes.is_empty() { <span>{ notes.join(" ") }{ " " }</span> }
            if !differences.is_empty() {
                <b>{ "They differ in more than the pattern. " }</b>{ differences.join(" ") }
            }
        </p>
    }
}

fn interrupt_counts(track: &Track) -> String {
    let total = track.scene.metrics.total();
    let mut text = format!(
        ": {} interrupts fired, {} handled",
        total.fired, total.handled
    );
    for (count, outcome) in [
        (total.dropped(), "dropped"),
        (total.coalesced, "coalesced"),
        (track.scene.metrics.pending(), "pending"),
    ] {
        if count > 0 {
            text += &format!(", {count} {outcome}");
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_main_figure_exists() {
        for (name, _) in MAIN_FIGURES {
            assert!(FIGURES.iter().any(|figure| figure.name == name), "{name}");
        }
    }
}
