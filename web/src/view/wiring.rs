//! The panel round one node's diagram: which wiring it has, when to choose that, and its source.

use ringside_core::wiring::Wiring;
use ringside_sim::Named;
use ringside_sim::scenario::Runtime;
use yew::prelude::*;

use super::code::Listing;
use super::diagram::{Build, Shape};
use super::inputs::{on, select};
use super::paced::Part;
use super::{Panels, Send, diagram, narration, workbench};
use crate::app::Msg;
use crate::playback::Player;
use crate::playground::{Act, Playground};
use crate::{guide, words};

/// Without a playground, the node is a board's. A lesson's is not `adjustable` from here either.
pub fn panel(
    player: &Player,
    index: usize,
    playground: Option<&Playground>,
    adjustable: bool,
    panels: Panels,
    send: &Send,
) -> Html {
    let (track, show_source) = (&player.tracks[index], panels.source[index]);
    let (wiring, guide) = (track.scene.wiring, guide::of(track.scene.wiring));
    let chain = playground
        .and_then(|playground| playground.chain.as_ref())
        .filter(|chain| chain.track == index);
    let lit = chain.map_or(&[][..], |chain| &chain.hops);
    let title = ["Wiring", "Second wiring"][index];
    let head = || {
        html! {
            <>
                <div class="panel-head">
                    if !player.comparing { <h2>{ title }</h2> }
                    if !adjustable { <span class="pickers">{ words::wiring(wiring) }{ if track.scene.is_rtos { " on an RTOS" } else { "" } }</span> }
                    if let Some(playground) = playground.filter(|_| adjustable) {
                        { pickers(playground, index, send) }
                        if !player.comparing && !wiring.dispatches_in_isr() { { workbench::ring_settings(&playground.setup, send) } }
                    }
                    <button class="source-switch" aria-pressed={show_source.to_string()} onclick={on(send, Msg::ToggleSource(index))}>{ "Source" }</button>
                </div>
                if adjustable {
                    <p class="caption guide">
                        <span><b>{ "Choose it " }</b>{ format!("{}. ", guide.choose) }</span>
                        <span><b>{ "It costs " }</b>{ format!("{}.", guide.cost) }</span>
                    </p>
                }
            </>
        }
    };
    let build = playground.map(Build::of).unwrap_or_default();
    let (shape, turn) = (Shape::of(panels.upright, player.comparing), panels.turn);
    html! {
        <section class={classes!("panel", "wiring", (index == 1).then_some("second"))} aria-label={title}>
            { turn.draw(Part::Side, head) }
            if show_source {
                <Listing files={guide.files} />
            } else {
                <div class="sheets">
                    { turn.draw(Part::Diagram(index), || diagram::svg(track, lit, build, shape)) }
                    { diagram::flights(track, shape) }
                </div>
            }
            if player.comparing { { turn.draw(Part::Words, || narration::caption(track)) } }
        </section>
    }
}

fn pickers(playground: &Playground, track: usize, send: &Send) -> Html {
    let pick = playground.picks[track];
    let labels = [
        ["All wirings", "Runtime"],
        ["Wiring to compare with", "Runtime to compare with"],
    ][track];
    let wirings = Wiring::all().map(|wiring| (wiring, words::wiring(wiring)));
    let runtimes = Runtime::all().map(|runtime| (runtime, words::runtime(runtime)));
    html! {
        <div class="field pickers">
            { select(labels[0], wirings, pick.wiring, send.reform(move |wiring| Msg::Act(Act::SetWiring { track, wiring }))) }
            { select(labels[1], runtimes, pick.runtime, send.reform(move |runtime| Msg::Act(Act::SetRuntime { track, runtime }))) }
        </div>
    }
}
