//! The tabs at the bottom.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::code::Code;
use super::form::{on, select, when};
use super::partial_draw::{DrawTurn, Part};
use super::tabs::tabs;
use super::{metrics, timeline};
use crate::playback::{PauseOn, Player};
use crate::state::simulation::{Simulation, Travel};
use crate::state::view_options::{DrawerTab, TimelineView, ViewChange, ViewOptions};
use crate::text::words;

#[derive(Clone, Copy, Debug)]
pub enum Action {
    View(ViewChange),
    Travel(Travel),
    PauseOn(PauseOn),
    CompareAllWirings,
}

const TABS: [(DrawerTab, &str); 3] = [
    (DrawerTab::Timeline, "Timeline"),
    (DrawerTab::Metrics, "Metrics"),
    (DrawerTab::Code, "Code"),
];

/// Without a simulation, the times come from a board's clock. `offered` says which tabs to show.
pub fn panel(
    player: &Player,
    simulation: Option<&Simulation>,
    options: ViewOptions,
    turn: DrawTurn,
    offered: impl Fn(DrawerTab) -> bool,
    on_action: &Callback<Action>,
) -> Html {
    let chosen = Some(options.drawer)
        .filter(|&tab| offered(tab))
        .unwrap_or_default();
    let note = |text: &'static str| html! { <span class="caption">{ text }</span> };
    let tracks = player.shown().iter();
    let (head, content) = match (chosen, simulation) {
        (DrawerTab::Timeline, _) => (
            turn.draw(Part::Words, || {
                tools(player, simulation, options.timeline, on_action)
            }),
            html! { <div class="columns">for track in 0..tracks.len() { { turn.draw(Part::Drawer(track), || timeline::track(player, track, simulation, options.timeline, &on_action.reform(Action::Travel))) } }</div> },
        ),
        (DrawerTab::Metrics, Some(_)) => (
            html! {
                <>
                    { note("Modelled, for the same inputs. ✓ marks the better node.") }
                    <div class="tools"><button onclick={on(on_action, Action::CompareAllWirings)}>{ "Table of all wirings" }</button></div>
                </>
            },
            turn.draw(Part::Drawer(0), || metrics::panel(player, simulation)),
        ),
        (DrawerTab::Metrics, None) => (
            note("From the frames received, by the board's own clock."),
            metrics::panel(player, None),
        ),
        (DrawerTab::Code, _) => (
            note("The real source of the core: the same code that you can flash."),
            html! { <div class="columns">for (index, track) in tracks.enumerate() { { turn.draw(Part::Drawer(index), || html! { <Code excerpt={track.excerpt} /> }) } }</div> },
        ),
    };
    let choices = TABS.into_iter().filter(|&(tab, _)| offered(tab)).collect();
    html! {
        <section class="panel drawer" aria-label="Timeline, metrics and code">
            { tabs("drawer", choices, chosen, &on_action.reform(|tab| Action::View(ViewChange::Drawer(tab))), head, content) }
        </section>
    }
}

fn tools(
    player: &Player,
    simulation: Option<&Simulation>,
    view: TimelineView,
    on_action: &Callback<Action>,
) -> Html {
    let frame = |name: &'static str, sign: &'static str, zoom: i32, pan: i32| {
        let view = TimelineView {
            zoom: (view.zoom + zoom).clamp(-5, 6),
            pan: view.pan + pan,
            ..view
        };
        html! { <button class="small" aria-label={name} title={name} onclick={on(on_action, Action::View(ViewChange::Timeline(view)))}>{ sign }</button> }
    };
    let other_scale = TimelineView {
        is_true_scale: !view.is_true_scale,
        ..view
    };
    let has_forgotten = player.scene().timeline.reaches_back_to_ns() > 0;
    let oninput = when(on_action, |event: InputEvent| {
        Some(Action::Travel(Travel::ToStep(
            event
                .target_dyn_into::<HtmlInputElement>()?
                .value_as_number() as u64,
        )))
    });
    html! {
        <>
            <div class="tools time-travel">
                <span class="caption">
                    { if simulation.is_some() { "Modelled times" } else { "The board's own times" } }
                    { if has_forgotten { ", last 1,000 spans" } else if view.is_true_scale { ", idle time shortened" } else { ", not to scale" } }
                </span>
                if let Some(simulation) = simulation {
                    <input type="range" class="scrub" aria-label="Scrub through time" aria-valuetext={words::clock(player.cursor_ns)} max={simulation.furthest.steps.to_string()} value={player.steps.to_string()} {oninput} />
                    <button title="Show what became of an interrupt, starting with the last one" onclick={on(on_action, Action::Travel(Travel::FollowNext { later: false }))}>{ "Follow" }</button>
                    <button aria-disabled={(!simulation.can_undo()).to_string()} title="Undo a fork or a move" onclick={on(on_action, Action::Travel(Travel::Undo))}>{ "Undo" }</button>
                }
            </div>
            <div class="tools time-scale">
                <button aria-pressed={view.is_true_scale.to_string()} title="Draw all work in proportion to its length. Otherwise short work is stretched, so that it can be seen" onclick={on(on_action, Action::View(ViewChange::Timeline(other_scale)))}>{ "True scale" }</button>
                { frame("Pan to earlier", "‹", 0, -1) }{ frame("Pan to later", "›", 0, 1) }{ frame("Zoom out", "−", -1, 0) }{ frame("Zoom in", "+", 1, 0) }
                { select("Pause on", PauseOn::CHOICES, player.pause_on, on_action.reform(Action::PauseOn)) }
            </div>
        </>
    }
}
