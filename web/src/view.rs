//! The page's panels. Each is a function of a scene, whoever made its trace.

mod board_link;
mod board_picture;
mod code;
mod compass;
mod drawer;
mod fusion;
mod glyph;
mod header;
mod inputs;
mod metrics;
mod narration;
mod pose;
mod timeline;
mod triggers;
mod wiring;

use ringside_sim::Pose;
use yew::prelude::*;

use crate::app::Msg;
use crate::board::Board;
use crate::playground::Playground;
use drawer::Drawer;

type Send = Callback<Msg>;

pub fn page(playground: &Playground, board: Option<&Board>, send: &Send) -> Html {
    let player = board.map_or(&playground.player, |board| &board.player);
    let simulated = board.is_none().then_some(playground);
    let suggestion = simulated.and_then(Playground::suggestion);
    let true_pose: Option<Pose> = simulated.map(|playground| playground.pose);

    let metrics = match board {
        None => metrics::table(&playground.metrics(), player, false),
        Some(_) => metrics::table(
            &[(player.scene.wiring, &player.scene.metrics)],
            player,
            true,
        ),
    };
    html! {
        <div class="page">
            { header::bar(player, board, suggestion, send) }
            <main class="panels">
                { narration::line(player, suggestion) }
                <div class="side">
                    if let Some(board) = board {
                        { board_link::panel(board, send) }
                    } else {
                        { triggers::panel(playground, suggestion, send) }
                        { pose::panel(playground, send) }
                    }
                    { board_link::files(send) }
                </div>
                { wiring::panel(player, simulated.is_some(), send) }
                { fusion::panel(player, true_pose, playground.scenario().node.mediator.skew_limit_us) }
                <Drawer
                    timeline={timeline::lanes(player)}
                    {metrics}
                    excerpt={player.excerpt}
                    modelled={simulated.is_some()}
                />
            </main>
        </div>
    }
}
