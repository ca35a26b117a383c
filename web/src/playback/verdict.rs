//! The verdict on the nodes on show. [`ringside_sim::verdict`] has the rules.

use ringside_sim::metrics::MeasuredRun;
use ringside_sim::verdict::Verdict;

use super::player::Player;
use super::track::Track;
use crate::text::sentence::{Importance, Sentence};
use crate::text::words;

pub fn of(tracks: &[Track], now_ns: u64) -> Verdict<'_> {
    let runs = tracks.iter().map(|Track { scene, .. }| MeasuredRun {
        wiring: scene.wiring,
        metrics: &scene.metrics,
        now_ns,
    });
    Verdict::of(&runs.collect::<Vec<_>>())
}

pub fn name(track: &Track) -> String {
    let runtime = if track.scene.is_rtos {
        " on an RTOS"
    } else {
        ""
    };
    words::wiring(track.scene.wiring) + runtime
}

/// The one sentence for the whole page. With two nodes on show, it is the verdict.
pub fn headline(player: &Player) -> Option<Sentence> {
    if !player.comparing {
        return player.tracks[0].sentence().cloned();
    }
    let verdict = of(&player.tracks, player.cursor_ns);
    let [first, second] = player.tracks.each_ref().map(name);
    let names = [first.as_str(), second.as_str()];

    let mut sentences = verdict.outcome(&names);
    let has_failure = verdict.failures().any(|failure| failure.is_some());
    if !has_failure {
        sentences.extend(verdict.strengths(&names));
    }
    Some(Sentence {
        importance: if has_failure {
            Importance::Trouble
        } else {
            Importance::Outcome
        },
        ..Sentence::notice(sentences.join(" "))
    })
}
