//! Free play: the page that a visitor sees first. It opens with a few controls, and one button
//! shows the rest.

use yew::prelude::*;

use super::action::Action;
use super::context::PageContext;
use crate::browser::route::Route;
use crate::components::partial_draw::Part;
use crate::components::transport::{self, Rewind};
use crate::components::wiring::Controls;
use crate::components::{
    drawer, flip_result, fusion, header, menu, narration, pose, recording, settings_tabs, triggers,
    ways_on, wiring, wiring_toggle,
};
use crate::state::course::Course;
use crate::state::free_play::Work;
use crate::state::simulation::{NodeAction, Simulation};
use crate::state::view_options::ViewChange;

/// `EVERYTHING` is a constant, so that the first download holds no code for the other controls.
pub fn page<const EVERYTHING: bool>(work: &Work, course: &Course, context: &PageContext) -> Html {
    let simulation = &work.simulation;
    let player = &simulation.player;
    let PageContext { options, turn, .. } = *context;
    let controls = if EVERYTHING {
        Controls::All
    } else {
        Controls::FireOnly
    };
    let wiring = |track| {
        wiring::panel(
            player,
            track,
            Some(simulation),
            controls,
            options,
            turn,
            &context.callback(),
        )
    };
    let fusion = || {
        if EVERYTHING {
            fusion::panel(player, Some(simulation))
        } else {
            fusion::compass_only(simulation)
        }
    };
    let flip = || {
        simulation
            .flip_result()
            .map(|result| flip_result::panel(result, &context.callback()))
            .unwrap_or_default()
    };
    let sentence = || {
        let followed = simulation.followed.as_ref();
        narration::line(
            player,
            followed,
            simulation.suggestion(),
            &context.callback(),
        )
    };
    let class = classes!(
        "page",
        "free-play",
        (!EVERYTHING).then_some("simple"),
        player.comparing.then_some("comparing")
    );
    html! {
        <div {class}>
            { turn.draw(Part::Words, || bar::<EVERYTHING>(simulation, context)) }
            <main class={classes!("panels", turn.is_partial().then_some("too-fast"))} tabindex="-1">
                <div class="headline">
                    { turn.draw(Part::Words, sentence) }
                    { turn.draw(Part::Words, flip) }
                </div>
                { turn.draw(Part::Side, || sidebar::<EVERYTHING>(work, course, context)) }
                { wiring(0) }
                { if player.comparing { wiring(1) } else { turn.draw(Part::Diagram(1), fusion) } }
                if EVERYTHING {
                    { drawer::panel(player, Some(simulation), options, turn, |_| true, &context.callback()) }
                } else {
                    { ways_on::links(course.is_untouched()) }
                }
            </main>
        </div>
    }
}

fn bar<const EVERYTHING: bool>(simulation: &Simulation, context: &PageContext) -> Html {
    let player = &simulation.player;
    let middle = html! {
        <>
            { wiring_toggle::toggle(player, simulation.suggestion(), true, &context.callback()) }
            if EVERYTHING {
                { compare_button(player.comparing, context) }
                { transport::controls(player.paused, Some(player.speed), Rewind::StepByStep, &context.callback()) }
            } else {
                { transport::play_or_pause(player.paused, &context.callback()) }
            }
            { header::readouts(player, "Virtual time ") }
        </>
    };
    let links = html! {
        <>
            { more_button(EVERYTHING, context) }
            if EVERYTHING { { header::link(&Route::Lessons, "Lessons") } }
            <button class="share" title="A link to this moment" onclick={context.on(Action::Share)}>{ "Share" }</button>
            if EVERYTHING {
                <button class="connect" onclick={context.on(Action::Connect)}>{ "Connect a board" }</button>
            }
        </>
    };
    header::bar(middle, links, &context.callback())
}

fn compare_button(is_comparing: bool, context: &PageContext) -> Html {
    let title = "Any two wirings, side by side";
    let onclick = context.on(Action::Node(NodeAction::Compare(!is_comparing)));
    html! { <button class="compare" aria-pressed={is_comparing.to_string()} {title} {onclick}>{ "Compare" }</button> }
}

fn more_button(is_expanded: bool, context: &PageContext) -> Html {
    let name = if is_expanded { "Less" } else { "More controls" };
    let title = "The timeline, metrics, code, other wirings and faults";
    let onclick = context.on(Action::View(ViewChange::ShowEverything(!is_expanded)));
    html! { <button class="more" aria-expanded={is_expanded.to_string()} {title} {onclick}>{ name }</button> }
}

fn sidebar<const EVERYTHING: bool>(work: &Work, course: &Course, context: &PageContext) -> Html {
    let simulation = &work.simulation;
    let card = || {
        recording::card(
            work.recording.as_ref()?,
            simulation.player.present_ns(),
            &context.callback(),
        )
    };
    html! {
        <div class="sidebar">
            if EVERYTHING {
                { triggers::panel(simulation, simulation.suggestion(), &context.callback()) }
                { settings_tabs::panel(simulation, card(), context.options.settings, &context.callback()) }
                if work.recording.is_none() { { ways_on::links(course.is_untouched()) } }
                <p class="files">{ menu::firmware() }{ menu::open_file(&context.callback()) }</p>
            } else {
                { triggers::first_three(simulation.suggestion(), &context.callback()) }
                { pose::panel(simulation, &context.callback()) }
            }
        </div>
    }
}
