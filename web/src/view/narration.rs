//! The sentence above the diagram, and the nudge beside it.

use yew::prelude::*;

use super::{glyph, metrics};
use crate::narration::{Sentence, Weight};
use crate::playback::{Player, Track};
use crate::playground::Act;
use crate::words;

/// With two nodes on show, each has its own [`caption`], and this line weighs them up.
pub fn line(player: &Player, suggestion: Option<Act>) -> Html {
    let verdict = player
        .comparing
        .then(|| Sentence::notice(metrics::verdict(player)));
    let sentence = verdict.as_ref().or(player.tracks[0].sentence());
    let nudge = suggestion.map(|act| match act {
        Act::Fire(source) => format!("Fire the {}", words::source(source)),
        Act::SetWiring { wiring, .. } => format!("Flip to {}", words::wiring(wiring)),
        _ => "Try a burst".into(),
    });
    html! {
        <section class={classes!("narration", trouble(sentence))} aria-label="Narration">
            { spoken(sentence, "polite") }
            if let Some(nudge) = nudge { <span class="nudge">{ nudge }</span> }
        </section>
    }
}

pub fn caption(track: &Track) -> Html {
    html! { <div class={classes!("track-caption", trouble(track.sentence()))}>{ spoken(track.sentence(), "off") }</div> }
}

fn trouble(sentence: Option<&Sentence>) -> Option<&'static str> {
    (sentence?.weight == Weight::Trouble).then_some("trouble")
}

fn spoken(sentence: Option<&Sentence>, live: &'static str) -> Html {
    html! {
        <>
            <span class="narration-icon">{ sentence.and_then(|sentence| sentence.source).map(glyph::icon) }</span>
            <p aria-live={live}>{ sentence.map(|sentence| &sentence.text) }</p>
        </>
    }
}
