//! The ring's slots at one moment of a lesson's run, with its head and its tail.

use ringside_core::Source;
use ringside_course::RingState;
use yew::prelude::*;

use super::glyph;
use crate::text::words;

pub fn drawing(states: &[RingState], at_ns: u64) -> Html {
    let Some(state) = states.iter().rfind(|state| state.at_ns <= at_ns) else {
        return html! { <p class="caption">{ "This ring has too many slots to draw." }</p> };
    };
    let held = state.slots.iter().flatten().count();
    let label = format!(
        "The ring holds {held} events in {} slots. Its head is slot {}, and its tail is slot {}. Events lost: {}",
        state.slots.len(),
        state.head,
        state.tail,
        state.lost.len()
    );
    html! {
        <div class="ring-slots" role="img" aria-label={label}>
            <div>
                for (index, slot) in state.slots.iter().enumerate() {
                    <div>
                        <span>if index == state.head { { "head ▼" } }</span>
                        { slot.map_or(html! { <b /> }, event) }
                        <small>{ index }</small>
                        <span>if index == state.tail { { "tail ▲" } }</span>
                    </div>
                }
            </div>
            { tally("Taken out", &state.taken, false) }
            { tally("Lost", &state.lost, !state.lost.is_empty()) }
        </div>
    }
}

/// A row with one shape for each event.
fn tally(name: &'static str, events: &[Source], is_bad: bool) -> Html {
    html! {
        <p>
            <span class={classes!(is_bad.then_some("bad"))}>{ name }</span>
            { for events.iter().copied().map(glyph::icon) }
        </p>
    }
}

fn event(source: Source) -> Html {
    let class = classes!("held", glyph::tint(source));
    html! { <b {class}>{ glyph::icon(source) }{ words::short_source(source) }</b> }
}
