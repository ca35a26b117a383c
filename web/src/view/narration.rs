//! The sentence above the diagram, and the nudge beside it.

use yew::prelude::*;

use super::glyph;
use crate::narration::Weight;
use crate::playback::Player;
use crate::playground::Act;
use crate::words;

pub fn line(player: &Player, suggestion: Option<Act>) -> Html {
    let sentence = player.sentence();
    let trouble = sentence.is_some_and(|sentence| sentence.weight == Weight::Trouble);
    let nudge = suggestion.map(|act| match act {
        Act::Fire(source) => format!("Fire the {}", words::source(source)),
        Act::SetWiring(wiring) => format!("Now flip to {}", words::wiring(wiring)),
        _ => "Now try a burst".into(),
    });
    html! {
        <section class={classes!("narration", trouble.then_some("trouble"))} aria-label="Narration">
            <span class="narration-icon">{ sentence.and_then(|sentence| sentence.source).map(glyph::icon) }</span>
            <p aria-live="polite">{ sentence.map(|sentence| &sentence.text) }</p>
            if let Some(nudge) = nudge { <span class="nudge">{ nudge }</span> }
        </section>
    }
}
