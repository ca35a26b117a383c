//! The bar at the top: the wiring toggle, the transport, the headline readouts and the ways out.

use ringside_core::node::Wiring;
use yew::prelude::*;

use super::Send;
use super::inputs::{on, select};
use crate::app::Msg;
use crate::board::Board;
use crate::course::Study;
use crate::desk::{Dialog, Errand};
use crate::playback::{Player, Speed};
use crate::playground::Act;
use crate::route::Route;
use crate::{keys, words};

const PLAY: &str = "M5 3l10 6-10 6z";
const PAUSE: &str = "M4 3h3.5v12H4zM10.5 3H14v12h-3.5z";
const STEP: &str = "M3 3l9 6-9 6zM13 3h2.5v12H13z";
const BACK: &str = "M15 3L6 9l9 6zM2.5 3H5v12H2.5z";
const RESTART: &str = "M9 2.5a7 7 0 1 1-7 7h2a5 5 0 1 0 5-5V7L4.5 3.5 9 0z";
const MENU: &str = "M2 3.5h14v2H2zM2 8h14v2H2zM2 12.5h14v2H2z";
const THEME: &str = "M9 1a8 8 0 1 0 0 16A8 8 0 0 0 9 1zm0 1.5v13a6.5 6.5 0 0 1 0-13z";

pub fn free_play(player: &Player, suggestion: Option<Act>, send: &Send) -> Html {
    let middle = html! {
        <>
            { toggle(player, suggestion, true, send) }
            <button aria-pressed={player.comparing.to_string()} title="Any two wirings, side by side" onclick={on(send, Msg::Act(Act::Compare(!player.comparing)))}>
                { "Compare" }
            </button>
            { transport(player.paused, Some(player.speed), [true, true], send) }
            { readouts(player, "Virtual time ") }
        </>
    };
    bar(
        middle,
        html! { <>{ link(&Route::Lessons, "Lessons") }<button title="A link to this moment" onclick={on(send, Msg::Share)}>{ "Share" }</button><button class="connect" onclick={on(send, Msg::Connect)}>{ "Connect a board" }</button></> },
        send,
    )
}

pub fn board(board: &Board, send: &Send) -> Html {
    let player = &board.player;
    let middle = html! {
        <>
            { toggle(player, None, false, send) }
            { transport(player.paused, Some(player.speed), [!board.is_live(), false], send) }
            { readouts(player, "Board time ") }
        </>
    };
    bar(
        middle,
        html! { <button onclick={on(send, Msg::LeaveBoard)}>{ "Back to the simulator" }</button> },
        send,
    )
}

pub fn lesson(study: &Study, send: &Send) -> Html {
    let middle = match study.playground().map(|playground| &playground.player) {
        Some(player) => {
            html! { <>{ transport(player.paused, Some(player.speed), [true, true], send) }{ readouts(player, "Virtual time ") }</> }
        }
        None => transport(!study.stepper.playing, None, [true, true], send),
    };
    bar(middle, ways_out(), send)
}

pub fn reading(send: &Send) -> Html {
    bar(html! {}, ways_out(), send)
}

fn ways_out() -> Html {
    html! { <>{ link(&Route::Lessons, "Lessons") }{ link(&Route::Play, "Free play") }</> }
}

fn link(route: &Route, name: &'static str) -> Html {
    html! { <a class="button" href={route.href()}>{ name }</a> }
}

fn bar(middle: Html, actions: Html, send: &Send) -> Html {
    html! {
        <header class="bar">
            <h1 class="brand">
                <svg viewBox="-12 -12 24 24" aria-hidden="true">
                    <circle r="8.5" class="brand-ring" />
                    <circle cx="6" cy="-6" r="4" class="mark from-accel" />
                </svg>
                { "Ringside" }
            </h1>
            { middle }
            <div class="actions">
                { actions }
                { icon_button("Switch between light and dark", THEME, None, on(send, Msg::ToggleTheme)) }
                { icon_button("Menu: open, save, export and settings", MENU, None, on(send, Msg::Errand(Errand::Show(Some(Dialog::Menu))))) }
            </div>
        </header>
    }
}

fn toggle(player: &Player, suggestion: Option<Act>, enabled: bool, send: &Send) -> Html {
    let title = if enabled {
        format!("Key: {}", keys::WIRING)
    } else {
        "Button A on the board switches the wiring".into()
    };
    html! {
        <fieldset class="toggle" role="radiogroup" aria-label="Wiring" disabled={!enabled} {title}>
            for wiring in [Wiring::Observer, Wiring::Mediator] {
                <label class={classes!((suggestion == Some(Act::SetWiring { track: 0, wiring })).then_some("suggested"))}>
                    <input
                        type="radio"
                        name="wiring"
                        checked={wiring == player.scene().wiring}
                        onchange={on(send, Msg::Act(Act::SetWiring { track: 0, wiring }))}
                    />
                    <span>{ words::wiring(wiring) }</span>
                </label>
            }
        </fieldset>
    }
}

fn transport(
    paused: bool,
    speed: Option<Speed>,
    [can_restart, can_go_back]: [bool; 2],
    send: &Send,
) -> Html {
    let (play_name, play_icon) = if paused {
        ("Play", PLAY)
    } else {
        ("Pause", PAUSE)
    };
    html! {
        <div class="transport" role="group" aria-label="Playback">
            if can_restart { { icon_button("Start over", RESTART, None, on(send, Msg::Restart)) } }
            if can_go_back { { icon_button("Step back", BACK, Some(keys::BACK), on(send, Msg::StepBack)) } }
            { icon_button(play_name, play_icon, Some(keys::PLAY), on(send, Msg::TogglePlay)) }
            { icon_button("Step", STEP, Some(keys::STEP), on(send, Msg::Step)) }
            if let Some(speed) = speed {
                <span title="Speed">{ select("Speed", Speed::CHOICES, speed, send.reform(Msg::SetSpeed)) }</span>
            }
        </div>
    }
}

fn readouts(player: &Player, clock: &'static str) -> Html {
    html! {
        <div class="readouts">
            <p class="readout clock" role="timer" aria-label="Time"><span>{ clock }</span><b>{ words::clock(player.cursor_ns) }</b></p>
            // Not spoken as it changes, which can be hundreds of times a second.
            <output class="readout" role="status" aria-label="Packets sent" aria-live="off">
                <span>{ "Packets sent " }</span>
                <b>{ player.scene().metrics.packets_sent }</b>
            </output>
        </div>
    }
}

fn icon_button(
    name: &'static str,
    icon: &'static str,
    key: Option<&'static str>,
    onclick: Callback<MouseEvent>,
) -> Html {
    let title = key.map_or(name.into(), |key| format!("{name} (key: {key})"));
    html! {
        <button class="icon-button" aria-label={name} aria-keyshortcuts={key} {title} {onclick}>
            <svg viewBox="0 0 18 18" aria-hidden="true"><path d={icon} fill-rule="evenodd" /></svg>
        </button>
    }
}
