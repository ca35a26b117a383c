//! The bar at the top: the wiring toggle, the transport and the two headline readouts.

use ringside_core::node::Wiring;

use yew::prelude::*;

use super::Send;
use super::inputs::{on, select};
use crate::app::Msg;
use crate::board::Board;
use crate::playback::{Player, Speed};
use crate::playground::Act;
use crate::{keys, words};

const PLAY: &str = "M5 3l10 6-10 6z";
const PAUSE: &str = "M4 3h3.5v12H4zM10.5 3H14v12h-3.5z";
const STEP: &str = "M3 3l9 6-9 6zM13 3h2.5v12H13z";
const RESTART: &str = "M9 2.5a7 7 0 1 1-7 7h2a5 5 0 1 0 5-5V7L4.5 3.5 9 0z";
const THEME: &str = "M9 1a8 8 0 1 0 0 16A8 8 0 0 0 9 1zm0 1.5v13a6.5 6.5 0 0 1 0-13z";

pub fn bar(player: &Player, board: Option<&Board>, suggestion: Option<Act>, send: &Send) -> Html {
    let (play_name, play_icon) = if player.paused {
        ("Play", PLAY)
    } else {
        ("Pause", PAUSE)
    };
    let live = board.is_some_and(Board::is_live);
    html! {
        <header class="bar">
            <h1 class="brand">
                <svg viewBox="-12 -12 24 24" aria-hidden="true">
                    <circle r="8.5" class="brand-ring" />
                    <circle cx="6" cy="-6" r="4" class="mark from-accel" />
                </svg>
                { "Ringside" }
            </h1>
            <fieldset class="toggle" role="radiogroup" aria-label="Wiring" disabled={board.is_some()}>
                for wiring in [Wiring::Observer, Wiring::Mediator] {
                    <label
                        class={classes!((suggestion == Some(Act::SetWiring { track: 0, wiring })).then_some("suggested"))}
                        title={if board.is_some() { "Button A on the board switches the wiring".into() } else { format!("Key: {}", keys::WIRING) }}
                    >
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
            if board.is_none() {
                <button aria-pressed={player.comparing.to_string()} title="Any two wirings, side by side" onclick={on(send, Msg::Act(Act::Compare(!player.comparing)))}>
                    { "Compare" }
                </button>
            }
            <div class="transport" role="group" aria-label="Playback">
                if !live { { icon_button("Start over", RESTART, None, on(send, Msg::Restart)) } }
                { icon_button(play_name, play_icon, Some(keys::PLAY), on(send, Msg::TogglePlay)) }
                { icon_button("Step", STEP, Some(keys::STEP), on(send, Msg::Step)) }
                <label class="field">
                    { "Speed" }
                    { select("Speed", Speed::CHOICES, player.speed, send.reform(Msg::SetSpeed)) }
                </label>
            </div>
            <div class="readouts">
                <p class="readout clock" role="timer" aria-label="Time">
                    <span>{ if board.is_some() { "Board time " } else { "Virtual time " } }</span>
                    <b>{ words::clock(player.cursor_ns) }</b>
                </p>
                <output class="readout" role="status" aria-label="Packets sent">
                    <span>{ "Packets sent " }</span>
                    <b>{ player.scene().metrics.packets_sent }</b>
                </output>
            </div>
            <div class="actions">
                if board.is_some() {
                    <button onclick={on(send, Msg::LeaveBoard)}>{ "Back to the simulator" }</button>
                } else {
                    <button onclick={on(send, Msg::Connect)}>{ "Connect a board" }</button>
                }
                { icon_button("Switch between light and dark", THEME, None, on(send, Msg::ToggleTheme)) }
            </div>
        </header>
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
