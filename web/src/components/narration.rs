//! The sentence above the diagram, and the suggestion of what to try next.

use ringside_sim::history::EventStory;
use yew::prelude::*;

use super::form::on;
use super::{button, glyph};
use crate::playback::verdict::headline;
use crate::playback::{Player, Track};
use crate::state::simulation::{Followed, NodeAction, Travel};
use crate::text::sentence::{Importance, Sentence};
use crate::text::{story, words};

/// With two nodes on show, each has its own [`caption`], and this line gives the verdict on them.
pub fn line(
    player: &Player,
    followed: Option<&Followed>,
    suggestion: Option<NodeAction>,
    on_action: &Callback<NodeAction>,
) -> Html {
    if let Some(followed) = followed {
        return event_story(&followed.story, on_action);
    }
    let headline = headline(player);
    let sentence = headline.as_ref();
    html! {
        <section class={classes!("narration", trouble(sentence))} aria-label="Narration">
            { with_icon(sentence) }
            if let Some(action) = suggestion {
                <button class="suggestion" onclick={on(on_action, action)}>
                    <span>{ "Next: " }</span>{ describe(action) }
                </button>
            }
        </section>
    }
}

fn describe(suggestion: NodeAction) -> String {
    match suggestion {
        NodeAction::Fire(source) => format!("Fire {}", words::the_source(source)),
        NodeAction::SetWiring { wiring, .. } => format!("Flip to {}", words::wiring(wiring)),
        _ => "Fire many at once".into(),
    }
}

fn event_story(story: &EventStory, on_action: &Callback<NodeAction>) -> Html {
    let travel = |travel| on(on_action, NodeAction::Travel(travel));
    let at_us = story.requested_ns / 1_000;
    let moved = |input, direction: i64| {
        on_action.reform(move |event: MouseEvent| {
            let to_us = at_us
                .saturating_add_signed(direction * if event.shift_key() { 5_000 } else { 100 });
            NodeAction::Travel(Travel::Move { input, to_us })
        })
    };
    let small = |name, sign, chosen| button::sign(name, sign, travel(chosen));
    let class = classes!(
        "narration",
        "story",
        story.ends_badly().then_some("trouble")
    );
    html! {
        <section {class} aria-label="Narration">
            <span class="narration-icon">{ glyph::icon(story.event.source) }</span>
            <p aria-live="polite">
                <b>{ words::clock(story.requested_ns) }</b>
                for &step in &story.steps { { format!(" → {}", story::step(step, story.event.source)) } }
            </p>
            <span class="row">
                if let Some(input) = story.input {
                    { button::titled("Earlier", "Move it 100 µs earlier, or 5 ms with Shift", moved(input, -1)) }
                    { button::titled("Later", "Move it 100 µs later, or 5 ms with Shift", moved(input, 1)) }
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
    (sentence?.importance == Importance::Trouble).then_some("trouble")
}

fn with_icon(sentence: Option<&Sentence>) -> Html {
    html! {
        <>
            <span class="narration-icon">{ sentence.and_then(|sentence| sentence.source).map(glyph::icon) }</span>
            <p>{ sentence.map(|sentence| &sentence.text) }</p>
        </>
    }
}
