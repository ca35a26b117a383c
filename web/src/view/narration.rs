//! The sentence above the diagram, and the nudge beside it.

use yew::prelude::*;

use super::inputs::on;
use super::{Send, glyph};
use crate::app::Msg;
use crate::narration::{Sentence, Weight, headline};
use crate::playback::{Player, Track};
use crate::playground::{Act, Chain, Travel};
use crate::words;

/// With two nodes on show, each has its own [`caption`], and this line weighs them up.
pub fn line(player: &Player, chain: Option<&Chain>, suggestion: Option<Act>, send: &Send) -> Html {
    if let Some(chain) = chain {
        return story(chain, send);
    }
    let headline = headline(player);
    let sentence = headline.as_ref();
    let nudge = suggestion.map(|act| match act {
        Act::Fire(source) => format!("Fire the {}", words::source(source)),
        Act::SetWiring { wiring, .. } => format!("Flip to {}", words::wiring(wiring)),
        _ => "Try a burst".into(),
    });
    html! {
        <section class={classes!("narration", trouble(sentence))} aria-label="Narration">
            { with_icon(sentence) }
            if let Some(nudge) = nudge { <span class="nudge">{ nudge }</span> }
        </section>
    }
}

fn story(chain: &Chain, send: &Send) -> Html {
    let travel = |travel| on(send, Msg::Act(Act::Travel(travel)));
    let at_us = chain.requested_ns / 1_000;
    let moved = |input, direction: i64| {
        send.reform(move |event: MouseEvent| {
            let to_us = at_us
                .saturating_add_signed(direction * if event.shift_key() { 5_000 } else { 100 });
            Msg::Act(Act::Travel(Travel::Move { input, to_us }))
        })
    };
    let small = |name: &'static str, sign: &'static str, chosen| html! { <button class="small" aria-label={name} title={name} onclick={travel(chosen)}>{ sign }</button> };
    html! {
        <section class={classes!("narration", "story", chain.ends_badly.then_some("trouble"))} aria-label="Narration">
            <span class="narration-icon">{ chain.event.map(|event| glyph::icon(event.source)) }</span>
            <p aria-live="polite"><b>{ words::clock(chain.requested_ns) }</b>for step in &chain.steps { { format!(" → {step}") } }</p>
            <span class="row">
                if let Some(input) = chain.input {
                    <button title="Move it 100 µs earlier, or 5 ms with Shift" onclick={moved(input, -1)}>{ "Earlier" }</button>
                    <button title="Move it 100 µs later, or 5 ms with Shift" onclick={moved(input, 1)}>{ "Later" }</button>
                }
                { small("Follow the interrupt before", "‹", Travel::FollowNext { later: false }) }
                { small("Follow the interrupt after", "›", Travel::FollowNext { later: true }) }
                { small("Stop following this event", "×", Travel::Unfollow) }
            </span>
        </section>
    }
}

pub fn caption(track: &Track) -> Html {
    html! { <div class={classes!("track-caption", trouble(track.sentence()))}>{ with_icon(track.sentence()) }</div> }
}

fn trouble(sentence: Option<&Sentence>) -> Option<&'static str> {
    (sentence?.weight == Weight::Trouble).then_some("trouble")
}

fn with_icon(sentence: Option<&Sentence>) -> Html {
    html! {
        <>
            <span class="narration-icon">{ sentence.and_then(|sentence| sentence.source).map(glyph::icon) }</span>
            <p>{ sentence.map(|sentence| &sentence.text) }</p>
        </>
    }
}
