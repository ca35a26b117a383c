//! The sentence above the diagram, and the nudge beside it.

use yew::prelude::*;

use super::inputs::on;
use super::{Send, glyph, metrics};
use crate::app::Msg;
use crate::narration::{Sentence, Weight};
use crate::playback::{Player, Track};
use crate::playground::{Act, Chain, Travel};
use crate::words;

/// With two nodes on show, each has its own [`caption`], and this line weighs them up.
pub fn line(player: &Player, chain: Option<&Chain>, suggestion: Option<Act>, send: &Send) -> Html {
    if let Some(chain) = chain {
        return story(chain, send);
    }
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

fn story(chain: &Chain, send: &Send) -> Html {
    const MOVE_US: i64 = 100;
    let travel = |travel| on(send, Msg::Act(Act::Travel(travel)));
    let moved = |input, by_us| {
        travel(Travel::Move {
            input,
            to_us: (chain.requested_ns / 1_000).saturating_add_signed(by_us),
        })
    };
    html! {
        <section class={classes!("narration", "story", chain.ends_badly.then_some("trouble"))} aria-label="Narration">
            <span class="narration-icon">{ chain.event.map(|event| glyph::icon(event.source)) }</span>
            <p aria-live="polite"><b>{ words::clock(chain.requested_ns) }</b>for step in &chain.steps { { format!(" → {step}") } }</p>
            if let Some(input) = chain.input {
                <button title="Move it 100 µs earlier" onclick={moved(input, -MOVE_US)}>{ "Earlier" }</button>
                <button title="Move it 100 µs later" onclick={moved(input, MOVE_US)}>{ "Later" }</button>
            }
            <button class="small" aria-label="Stop following this event" onclick={travel(Travel::Unfollow)}>{ "×" }</button>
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
