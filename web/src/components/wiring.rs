//! The panel round one node's diagram: which wiring it has, when to choose that, and its source.

use ringside_core::wiring::Wiring;
use ringside_scenario::{Named, Runtime};
use ringside_sim::Scene;
use yew::prelude::*;

use super::code::Listing;
use super::diagram::{Fit, NodeSetup};
use super::form::{on, select};
use super::partial_draw::{DrawTurn, Part};
use super::{diagram, narration, tuning};
use crate::playback::Player;
use crate::state::simulation::{NodeAction, Simulation};
use crate::state::view_options::{ViewChange, ViewOptions};
use crate::text::{wirings, words};

#[derive(Clone, Copy, Debug)]
pub enum Action {
    Node(NodeAction),
    View(ViewChange),
}

/// What the user can do from this panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Controls {
    /// Only read the source, as in a lesson or with a real board.
    None,
    /// Only fire an interrupt, by clicking on its hardware.
    FireOnly,
    All,
}

/// `simulation` is `None` for a real board.
pub fn panel(
    player: &Player,
    index: usize,
    simulation: Option<&Simulation>,
    controls: Controls,
    options: ViewOptions,
    turn: DrawTurn,
    on_action: &Callback<Action>,
) -> Html {
    let on_node = &on_action.reform(Action::Node);
    let track = &player.tracks[index];
    let adjustable = controls == Controls::All;
    let has_source =
        controls != Controls::FireOnly && !wirings::of(track.scene.wiring).files.is_empty();
    let show_source = has_source && options.shows_source[index];
    let on_fire = (controls != Controls::None).then(|| on_node.reform(NodeAction::Fire));
    let wiring = track.scene.wiring;
    let info = wirings::of(wiring);
    let followed = simulation
        .and_then(|simulation| simulation.followed.as_ref())
        .filter(|followed| followed.story.track == index);
    let lit = followed.map_or(&[][..], |followed| &followed.hops);
    let title = ["Wiring", "Second wiring"][index];
    let has_ring_settings = !player.comparing && !wiring.dispatches_in_isr();
    let head = || {
        html! {
            <>
                <div class="panel-head">
                    if !player.comparing { <h2>{ title }</h2> }
                    if !adjustable { { name(&track.scene) } }
                    if let Some(simulation) = simulation.filter(|_| adjustable) {
                        { pickers(simulation, index, on_node) }
                        if has_ring_settings { { tuning::ring_settings(simulation.setup(), on_node) } }
                    }
                    if has_source { { source_switch(index, show_source, on_action) } }
                </div>
                if controls != Controls::None {
                    <p class="caption guide">
                        <span><b>{ "Choose it " }</b>{ format!("{}. ", info.choose) }</span>
                        <span><b>{ "It costs " }</b>{ format!("{}.", info.cost) }</span>
                    </p>
                }
            </>
        }
    };
    let node = simulation.map(NodeSetup::of).unwrap_or_default();
    let shape = options.shapes[index];
    let draw_diagram = || diagram::svg(track, lit, node, shape, on_fire.as_ref());
    let on_shape = on_action.reform(move |shape| {
        Action::View(ViewChange::Shape {
            track: index,
            shape,
        })
    });
    html! {
        <section class={classes!("panel", "wiring", (index == 1).then_some("second"))} aria-label={title}>
            { turn.draw(Part::Side, head) }
            if show_source {
                <Listing files={info.files} />
            } else {
                <div class="diagram-layers">
                    { turn.draw(Part::Diagram(index), draw_diagram) }
                    { diagram::movements(track, shape) }
                    <Fit on_show={shape} on_change={on_shape} />
                </div>
            }
            if player.comparing { { turn.draw(Part::Words, || narration::caption(track)) } }
        </section>
    }
}

/// It stands in for the pickers where the wiring cannot be changed.
fn name(scene: &Scene) -> Html {
    let runtime = if scene.is_rtos { " on an RTOS" } else { "" };
    html! { <span class="pickers">{ words::wiring(scene.wiring) }{ runtime }</span> }
}

fn source_switch(track: usize, is_on: bool, on_action: &Callback<Action>) -> Html {
    let onclick = on(on_action, Action::View(ViewChange::ToggleSource { track }));
    html! { <button class="source-switch" aria-pressed={is_on.to_string()} {onclick}>{ "Source" }</button> }
}

fn pickers(simulation: &Simulation, track: usize, on_action: &Callback<NodeAction>) -> Html {
    let choice = simulation.choices()[track];
    let labels = [
        ["All wirings", "Runtime"],
        ["Wiring to compare with", "Runtime to compare with"],
    ][track];
    let wirings = Wiring::all().map(|wiring| (wiring, words::wiring(wiring)));
    let runtimes = Runtime::all().map(|runtime| (runtime, words::runtime(runtime)));
    let set_wiring = on_action.reform(move |wiring| NodeAction::SetWiring { track, wiring });
    let set_runtime = on_action.reform(move |runtime| NodeAction::SetRuntime { track, runtime });
    html! {
        <div class="field pickers">
            { select(labels[0], wirings, choice.wiring, set_wiring) }
            { select(labels[1], runtimes, choice.runtime, set_runtime) }
        </div>
    }
}
