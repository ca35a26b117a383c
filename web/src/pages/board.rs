//! A real board's trace, live or from a capture file.

use ringside_core::node::Wiring;
use yew::prelude::*;

use super::action::Action;
use super::context::PageContext;
use crate::components::transport::{self, Rewind};
use crate::components::wiring::Controls;
use crate::components::{
    board_connection, drawer, fusion, header, narration, wiring, wiring_toggle,
};
use crate::state::board::Board;
use crate::state::view_options::DrawerTab;

pub fn page(board: &Board, context: &PageContext) -> Html {
    let player = &board.player;
    let PageContext { options, turn, .. } = *context;
    let runs_a_program = player.scene().wiring == Wiring::Program;
    // A board does not send its program's source.
    let has_tab = |tab| !(runs_a_program && tab == DrawerTab::Code);
    html! {
        <div class={classes!("page", "board-page", (!board.has_frames()).then_some("no-frames"))}>
            { bar(board, context) }
            <main class="panels" tabindex="-1">
                <div class="headline">{ narration::line(player, None, None, &context.callback()) }</div>
                <div class="sidebar">
                    { board_connection::panel(board, &context.callback()) }
                    { board_connection::files(&context.callback()) }
                </div>
                { wiring::panel(player, 0, None, Controls::None, options, turn, &context.callback()) }
                { fusion::panel(player, None) }
                { drawer::panel(player, None, options, turn, has_tab, &context.callback()) }
            </main>
        </div>
    }
}

fn bar(board: &Board, context: &PageContext) -> Html {
    let player = &board.player;
    let rewind = if board.is_live() {
        Rewind::Never
    } else {
        Rewind::ToTheStart
    };
    let middle = html! {
        <>
            if player.scene().wiring != Wiring::Program {
                { wiring_toggle::toggle(player, None, false, &context.callback()) }
            }
            { transport::controls(player.paused, Some(player.speed), rewind, &context.callback()) }
            { header::readouts(player, "Board time ") }
        </>
    };
    let leave = html! { <button onclick={context.on(Action::LeaveBoard)}>{ "Back to the simulator" }</button> };
    header::bar(middle, leave, &context.callback())
}
