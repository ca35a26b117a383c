//! The page's panels. Each is a function of a scene, whoever made its trace.

mod board_link;
mod board_picture;
mod code;
mod compass;
mod diagram;
mod drawer;
mod fusion;
mod glyph;
mod header;
mod inputs;
mod metrics;
mod narration;
mod pose;
mod tabs;
mod timeline;
mod triggers;
mod wiring;
mod workbench;

pub use drawer::DrawerTab;
pub use workbench::BenchTab;

use yew::prelude::*;

use crate::app::Msg;
use crate::board::Board;
use crate::playground::Playground;

type Send = Callback<Msg>;

/// What the user has chosen to look at.
#[derive(Clone, Copy, Debug, Default)]
pub struct Panels {
    pub drawer: DrawerTab,
    pub bench: BenchTab,
    /// For each track, whether its wiring's source replaces its diagram.
    pub source: [bool; 2],
}

pub fn page(playground: &Playground, board: Option<&Board>, panels: Panels, send: &Send) -> Html {
    let player = board.map_or(&playground.player, |board| &board.player);
    let simulated = board.is_none().then_some(playground);
    let suggestion = simulated.and_then(Playground::suggestion);
    let wiring = |track: usize| wiring::panel(player, track, simulated, panels.source[track], send);
    html! {
        <div class={classes!("page", player.comparing.then_some("comparing"))}>
            { header::bar(player, board, suggestion, send) }
            <main class="panels">
                { narration::line(player, suggestion) }
                <div class="side">
                    if let Some(board) = board {
                        { board_link::panel(board, send) }
                    } else {
                        { triggers::panel(playground, suggestion, send) }
                        { workbench::panel(playground, panels.bench, send) }
                    }
                    { board_link::files(send) }
                </div>
                { wiring(0) }
                if player.comparing {
                    { wiring(1) }
                } else {
                    { fusion::panel(player, simulated.map(|playground| playground.pose), playground.scenario().node.mediator.skew_limit_us) }
                }
                { drawer::panel(player, panels.drawer, simulated.is_some(), send) }
            </main>
        </div>
    }
}
