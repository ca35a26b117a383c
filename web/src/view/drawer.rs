//! The tabs at the bottom.

use yew::prelude::*;

use super::code::Code;
use super::tabs::tabs;
use super::{Send, metrics, timeline};
use crate::app::Msg;
use crate::playback::Player;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DrawerTab {
    #[default]
    Timeline,
    Metrics,
    Code,
}

use DrawerTab::{Metrics, Timeline};

const TABS: &[(DrawerTab, &str)] = &[
    (Timeline, "Timeline"),
    (Metrics, "Metrics"),
    (DrawerTab::Code, "Code"),
];

/// `modelled` is whether the times come from the simulator, and not from a board's clock.
pub fn panel(player: &Player, chosen: DrawerTab, modelled: bool, send: &Send) -> Html {
    let note = match (chosen, modelled) {
        (Timeline, true) => {
            "Modelled times. Long stretches are squeezed, so read the labels and not the widths."
        }
        (Timeline, false) => {
            "The board's own times. Long stretches are squeezed, so read the labels and not the widths."
        }
        (Metrics, true) => {
            "Modelled figures for two wirings on the same inputs. ✓ marks the better."
        }
        (Metrics, false) => "From the frames received, by the board's own clock.",
        (DrawerTab::Code, _) => "The real source of the core: the same code that you can flash.",
    };
    let tracks = player.shown().iter();
    let content = match chosen {
        Timeline => {
            html! { <div class="columns">{ for tracks.map(|track| timeline::lanes(&track.scene, player.cursor_ns)) }</div> }
        }
        Metrics => metrics::charts(player, modelled),
        DrawerTab::Code => {
            html! { <div class="columns">for track in tracks { <Code excerpt={track.excerpt} /> }</div> }
        }
    };
    html! {
        <section class="panel drawer" aria-label="Timeline, metrics and code">
            { tabs("drawer", TABS, chosen, &send.reform(Msg::ShowDrawer), note, content) }
        </section>
    }
}
