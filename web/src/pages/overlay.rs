//! Dialogs, notices and progress bars, over whichever page is on show.

use yew::prelude::*;

use super::action::{Action, FileAction};
use super::context::PageContext;
use crate::components::dialog::Modal;
use crate::components::{
    all_wirings, board_flash, board_steps, menu, recording, share, starters, toasts,
};
use crate::state::board_flash::{FlashAction, Flashing};
use crate::state::dialogs::{Dialog, Dialogs};
use crate::state::simulation::{NodeAction, Simulation, Travel};
use crate::state::transfer_progress::TransferProgress;
use crate::state::transfers::Transfers;

/// `simulation` is the one on show, if there is one. `announcement` is for a screen reader.
pub fn overlay(
    dialogs: &Dialogs,
    transfers: &Transfers,
    flashing: Option<&Flashing>,
    has_recording: bool,
    simulation: Option<&Simulation>,
    announcement: &str,
    context: &PageContext,
) -> Html {
    html! {
        <aside class="overlay" aria-label="Messages">
            { toasts::announcement(announcement) }
            { progress(transfers, simulation, context) }
            { flashing.map(|flashing| flash(flashing, dialogs, context)) }
            { notice(dialogs, context) }
            if dialogs.is_dragging_a_file { { drop_zone() } }
            { dialog(dialogs, transfers, simulation.is_some(), has_recording, context) }
        </aside>
    }
}

fn drop_zone() -> Html {
    html! { <p class="drop-zone">{ "Drop a recording, a program, a HEX, a scenario, a lesson or a capture" }</p> }
}

fn progress(
    transfers: &Transfers,
    simulation: Option<&Simulation>,
    context: &PageContext,
) -> Option<Html> {
    if let Some(progress) = transfers.progress() {
        let cancel = Action::File(FileAction::CancelTransfer);
        return Some(toasts::progress(progress, &context.on(cancel)));
    }
    let progress = TransferProgress {
        label: "Working out the run".into(),
        share: simulation?.player.fast_forward_progress()?,
    };
    let stop = Action::Node(NodeAction::Travel(Travel::Stop));
    Some(toasts::progress(progress, &context.on(stop)))
}

fn flash(flashing: &Flashing, dialogs: &Dialogs, context: &PageContext) -> Html {
    let on_action = &context.on_action.reform(Action::Flash);
    if !dialogs.shows_flash() {
        return board_flash::toast(flashing, on_action);
    }
    let onclose = context.on(Action::Flash(FlashAction::Close));
    html! {
        <Modal title="Flash your micro:bit v2" {onclose}>
            { board_flash::dialog(flashing, on_action) }
        </Modal>
    }
}

fn notice(dialogs: &Dialogs, context: &PageContext) -> Option<Html> {
    let problem = dialogs.problem.as_ref()?;
    Some(toasts::problem(problem, &context.on(Action::DismissNotice)))
}

fn dialog(
    dialogs: &Dialogs,
    transfers: &Transfers,
    has_simulation: bool,
    has_recording: bool,
    context: &PageContext,
) -> Option<Html> {
    let import = transfers.import.as_ref();
    let modal = |title: &'static str, content: Html| {
        html! { <Modal key={title} {title} onclose={context.on(Action::CloseDialog)}>{ content }</Modal> }
    };
    Some(match dialogs.open.as_ref()? {
        Dialog::Menu => modal(
            "Menu",
            menu::content(has_simulation, has_recording, &context.callback()),
        ),
        Dialog::Share { url, is_copied } => modal(
            "Share this moment",
            share::content(url, *is_copied, &context.callback()),
        ),
        Dialog::Starters(drafts) => modal(
            "Start from a program",
            starters::content(drafts, &context.callback()),
        ),
        Dialog::AllWirings(all) => modal("All wirings", all_wirings::content(all)),
        Dialog::BoardSteps(firmware) => modal(
            "Put it on your micro:bit v2",
            board_steps::content(firmware, context.on(Action::Connect)),
        ),
        // `flash` draws this one.
        Dialog::Flash => return None,
        Dialog::RecordingSettings => modal(
            "How to read the recording",
            recording::dialog(import?, &context.callback()),
        ),
    })
}
