//! The playback controls: start over, step, play and speed.

use yew::prelude::*;

use super::form::{icon_button, on, select};
use crate::browser::keyboard;
use crate::playback::{PlayerAction, Speed};

const PLAY: &str = "M5 3l10 6-10 6z";
const PAUSE: &str = "M4 3h3.5v12H4zM10.5 3H14v12h-3.5z";
const STEP: &str = "M3 3l9 6-9 6zM13 3h2.5v12H13z";
const BACK: &str = "M15 3L6 9l9 6zM2.5 3H5v12H2.5z";
const RESTART: &str = "M9 2.5a7 7 0 1 1-7 7h2a5 5 0 1 0 5-5V7L4.5 3.5 9 0z";

/// How far back the thing that is playing can go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewind {
    Never,
    ToTheStart,
    StepByStep,
}

pub fn controls(
    paused: bool,
    speed: Option<Speed>,
    rewind: Rewind,
    on_action: &Callback<PlayerAction>,
) -> Html {
    let button = |name, icon, key, action| icon_button(name, icon, key, on(on_action, action));
    let speeds = |speed| {
        select(
            "Speed",
            Speed::CHOICES,
            speed,
            on_action.reform(PlayerAction::SetSpeed),
        )
    };
    html! {
        <div class="transport" role="group" aria-label="Playback">
            if rewind != Rewind::Never { { button("Start over", RESTART, None, PlayerAction::Restart) } }
            if rewind == Rewind::StepByStep {
                { button("Step back", BACK, Some(keyboard::BACK), PlayerAction::StepBack) }
            }
            { play_or_pause(paused, on_action) }
            { button("Step", STEP, Some(keyboard::STEP), PlayerAction::Step) }
            if let Some(speed) = speed { <span title="Speed">{ speeds(speed) }</span> }
        </div>
    }
}

pub fn play_or_pause(paused: bool, on_action: &Callback<PlayerAction>) -> Html {
    let name = if paused { "Play" } else { "Pause" };
    let icon = if paused { PLAY } else { PAUSE };
    let onclick = on(on_action, PlayerAction::TogglePlay);
    html! { <span class="play-or-pause">{ icon_button(name, icon, Some(keyboard::PLAY), onclick) }</span> }
}
