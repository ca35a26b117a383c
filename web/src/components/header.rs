//! The bar at the top of every page, and the readouts that some pages put in it.

use yew::prelude::*;

use super::form::{icon_button, on};
use crate::browser::route::Route;
use crate::playback::Player;
use crate::text::words;

const MENU: &str = "M2 3.5h14v2H2zM2 8h14v2H2zM2 12.5h14v2H2z";
const THEME: &str = "M9 1a8 8 0 1 0 0 16A8 8 0 0 0 9 1zm0 1.5v13a6.5 6.5 0 0 1 0-13z";

#[derive(Clone, Copy, Debug)]
pub enum Action {
    ToggleTheme,
    OpenMenu,
}

/// The links for a page that is not free play.
pub fn usual_links() -> Html {
    html! { <>{ link(&Route::Lessons, "Lessons") }{ link(&Route::Play, "Free play") }</> }
}

pub fn link(route: &Route, name: &'static str) -> Html {
    html! { <a class="button" href={route.href()}>{ name }</a> }
}

pub fn bar(middle: Html, actions: Html, on_action: &Callback<Action>) -> Html {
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
                { icon_button("Switch between light and dark", THEME, None, on(on_action, Action::ToggleTheme)) }
                { icon_button("Menu: open, save, export and settings", MENU, None, on(on_action, Action::OpenMenu)) }
            </div>
        </header>
    }
}

pub fn readouts(player: &Player, clock: &'static str) -> Html {
    // With two nodes on show, the count is the first one's, and must say so.
    let sent = if player.comparing {
        format!("{} sent ", words::wiring(player.scene().wiring))
    } else {
        "Packets sent ".into()
    };
    let time = words::clock(player.cursor_ns);
    html! {
        <div class="readouts">
            <p class="readout clock" role="timer" aria-label="Time">
                <span>{ clock }</span>
                <b class={classes!(time.contains(':').then_some("with-hours"))}>{ &time }</b>
            </p>
            // It is not spoken as it changes, which can be hundreds of times a second.
            <output class="readout" role="status" aria-label="Packets sent" aria-live="off">
                <span>{ sent }</span>
                <b>{ player.scene().metrics.packets_sent }</b>
            </output>
        </div>
    }
}
