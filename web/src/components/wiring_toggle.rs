//! The switch between the observer and the mediator.

use ringside_core::node::Wiring;
use yew::prelude::*;

use super::form::on;
use crate::browser::keyboard;
use crate::playback::Player;
use crate::state::simulation::NodeAction;
use crate::text::words;

pub fn toggle(
    player: &Player,
    suggestion: Option<NodeAction>,
    enabled: bool,
    on_action: &Callback<NodeAction>,
) -> Html {
    let title = if enabled {
        format!("Key: {}", keyboard::WIRING)
    } else {
        "Button A on the board switches the wiring".into()
    };
    let option = |wiring| {
        let choose = NodeAction::SetWiring { track: 0, wiring };
        let checked = wiring == player.scene().wiring;
        html! {
            <label class={classes!((suggestion == Some(choose)).then_some("suggested"))}>
                <input type="radio" name="wiring" {checked} onchange={on(on_action, choose)} />
                <span>{ words::wiring(wiring) }</span>
            </label>
        }
    };
    html! {
        <fieldset class="toggle" role="radiogroup" aria-label="Wiring" disabled={!enabled} {title}>
            for wiring in [Wiring::Observer, Wiring::Mediator] { { option(wiring) } }
        </fieldset>
    }
}
