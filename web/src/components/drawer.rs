//! The tabs at the bottom.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::code::Code;
use super::form::{on, select, when};
use super::partial_draw::{DrawTurn, Part};
use super::tabs::tabs;
use super::{button, metrics, timeline};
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
    let (head, content) = match (chosen, simulation) {
        (DrawerTab::Timeline, _) => (
            turn.draw(Part::Words, || {
                let travel = time_travel(player, simulation, options.timeline, on_action);
                html! { <>{ travel }{ time_scale(player, options.timeline, on_action) }</> }
            }),
            timelines(player, simulation, options.timeline, turn, on_action),
        ),
        (DrawerTab::Metrics, Some(_)) => (
            html! {
                <>
                    { note("Modelled, for the same inputs. ✓ marks the better node.") }
                    <div class="tools">
                        { button::plain("Table of all wirings", on(on_action, Action::CompareAllWirings)) }
                    </div>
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
            excerpts(player, turn),
        ),
    };
    let choices = TABS.into_iter().filter(|&(tab, _)| offered(tab)).collect();
    let on_tab = on_action.reform(|tab| Action::View(ViewChange::Drawer(tab)));
    html! {
        <section class="panel drawer" aria-label="Timeline, metrics and code">
            { tabs("drawer", choices, chosen, &on_tab, head, content) }
        </section>
    }
}

fn timelines(
    player: &Player,
    simulation: Option<&Simulation>,
    view: TimelineView,
    turn: DrawTurn,
    on_action: &Callback<Action>,
) -> Html {
    let on_travel = &on_action.reform(Action::Travel);
    html! {
        <div class="columns">
            for track in 0..player.shown().len() {
                { turn.draw(Part::Drawer(track), || timeline::track(player, track, simulation, view, on_travel)) }
            }
        </div>
    }
}

fn excerpts(player: &Player, turn: DrawTurn) -> Html {
    html! {
        <div class="columns">
            for (index, track) in player.shown().iter().enumerate() {
                { turn.draw(Part::Drawer(index), || html! { <Code excerpt={track.excerpt} /> }) }
            }
        </div>
    }
}

fn time_travel(
    player: &Player,
    simulation: Option<&Simulation>,
    view: TimelineView,
    on_action: &Callback<Action>,
) -> Html {
    let whose_times = if simulation.is_some() {
        "Modelled times"
    } else {
        "The board's own times"
    };
    let scale = if player.scene().timeline.reaches_back_to_ns() > 0 {
        ", last 1,000 spans"
    } else if view.is_true_scale {
        ", idle time shortened"
    } else {
        ", not to scale"
    };
    let on_travel = &on_action.reform(Action::Travel);
    html! {
        <div class="tools time-travel">
            <span class="caption">{ whose_times }{ scale }</span>
            if let Some(simulation) = simulation {
                { scrubber(player, simulation.furthest.steps, on_travel) }
                { follow_button(on_travel) }
                { undo_button(simulation.can_undo(), on_travel) }
            }
        </div>
    }
}

fn scrubber(player: &Player, furthest_step: u64, on_travel: &Callback<Travel>) -> Html {
    let oninput = when(on_travel, |event: InputEvent| {
        let slider = event.target_dyn_into::<HtmlInputElement>()?;
        Some(Travel::ToStep(slider.value_as_number() as u64))
    });
    // The browser's own End goes only to the `max` that was last drawn, which can be another run's.
    // It also does nothing on the last step, though the run may go on after that.
    let onkeydown = when(on_travel, |event: KeyboardEvent| {
        (event.key() == "End").then(|| {
            event.prevent_default();
            Travel::ToStep(u64::MAX)
        })
    });
    html! {
        <input
            type="range"
            class="scrub"
            aria-label="Scrub through time"
            aria-valuetext={words::clock(player.cursor_ns)}
            max={furthest_step.to_string()}
            value={player.steps.to_string()}
            {oninput}
            {onkeydown}
        />
    }
}

fn follow_button(on_travel: &Callback<Travel>) -> Html {
    let title = "Show what became of an interrupt, starting with the last one";
    button::titled(
        "Follow",
        title,
        on(on_travel, Travel::FollowNext { later: false }),
    )
}

fn undo_button(can_undo: bool, on_travel: &Callback<Travel>) -> Html {
    let onclick = on(on_travel, Travel::Undo);
    let title = "Undo a fork or a move";
    html! { <button aria-disabled={(!can_undo).to_string()} {title} {onclick}>{ "Undo" }</button> }
}

fn time_scale(player: &Player, view: TimelineView, on_action: &Callback<Action>) -> Html {
    let show = |view| on(on_action, Action::View(ViewChange::Timeline(view)));
    let frame = |name, sign, zoom: i32, pan: i32| {
        let view = TimelineView {
            zoom: (view.zoom + zoom).clamp(-5, 6),
            pan: view.pan + pan,
            ..view
        };
        button::sign(name, sign, show(view))
    };
    let other_scale = TimelineView {
        is_true_scale: !view.is_true_scale,
        ..view
    };
    let title = "Draw all work in proportion to its length. \
        Otherwise short work is stretched, so that it can be seen";
    html! {
        <div class="tools time-scale">
            <button aria-pressed={view.is_true_scale.to_string()} {title} onclick={show(other_scale)}>
                { "True scale" }
            </button>
            { frame("Pan to earlier", "‹", 0, -1) }
            { frame("Pan to later", "›", 0, 1) }
            { frame("Zoom out", "−", -1, 0) }
            { frame("Zoom in", "+", 1, 0) }
            { select("Pause on", PauseOn::CHOICES, player.pause_on, on_action.reform(Action::PauseOn)) }
        </div>
    }
}
