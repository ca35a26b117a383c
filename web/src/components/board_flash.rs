//! How a flash is going, what the user can do next, and what it did to the board.

use yew::prelude::*;

use super::board_steps;
use super::form::on;
use crate::state::board::Flashed;
use crate::state::board_flash::{FlashAction, Flashing, Stage};
use crate::state::board_flash_problem::{Problem, Remedy};
use crate::text::flashing::{self, UNTRIED};

const ANOTHER_WAS_REFUSED: &str = "An earlier flash was still under way, so your last press of \
    Flash was not carried out. Press it again when this one has ended.";

pub fn button(is_primary: bool, onclick: Callback<MouseEvent>) -> Html {
    let class = classes!("flash-button", is_primary.then_some("primary"));
    let title = "Write this program to a micro:bit v2, over USB";
    html! { <button {class} aria-haspopup="dialog" {title} {onclick}>{ "Flash" }</button> }
}

pub fn compass_button(onclick: Callback<MouseEvent>) -> Html {
    let title = "Write the compass's firmware to a micro:bit v2, over USB";
    html! { <button aria-haspopup="dialog" {title} {onclick}>{ "Flash the compass" }</button> }
}

pub fn dialog(flashing: &Flashing, on_action: &Callback<FlashAction>) -> Html {
    html! {
        <>
            { body(flashing, on_action) }
            <p class="caption">{ UNTRIED }</p>
        </>
    }
}

/// Stands in for the dialog once that has been closed.
pub fn toast(flashing: &Flashing, on_action: &Callback<FlashAction>) -> Html {
    let has_failed = matches!(flashing.stage, Stage::Failed(_));
    let dismiss = on(on_action, FlashAction::Close);
    html! {
        <section class={classes!("toast", has_failed.then_some("trouble"))} aria-label="Flash">
            { body(flashing, on_action) }
            if !flashing.is_busy() {
                <button class="small" aria-label="Dismiss" onclick={dismiss}>{ "×" }</button>
            }
        </section>
    }
}

/// What the last flash did, for the console that follows it.
pub fn card(flashed: &Flashed) -> Html {
    html! {
        <div class="verdict flashed" role="group" aria-label="Flash">
            <b>{ flashing::HEADLINE }</b>
            <p>{ flashing::calibration(flashed.calibration) }</p>
            <details>
                <summary>{ "What to expect on the board" }</summary>
                { board_steps::notes(&flashed.firmware, UNTRIED) }
            </details>
        </div>
    }
}

fn body(flashing: &Flashing, on_action: &Callback<FlashAction>) -> Html {
    let (headline, detail) = words(&flashing.stage);
    html! {
        <div class="flash">
            <div role="status" aria-label="Flash">
                <b>{ headline }</b>
                <p>{ detail }</p>
                if flashing.has_refused_another { <p>{ ANOTHER_WAS_REFUSED }</p> }
            </div>
            if let Stage::Writing { percent, .. } = flashing.stage {
                <div class="flash-progress">
                    <progress max="100" value={percent.to_string()} aria-label="Flash progress" />
                    <span aria-hidden="true">{ format!("{percent}%") }</span>
                </div>
            }
            if let Stage::Failed(problem) = &flashing.stage { { explanation(problem) } }
            <div class="row">{ buttons(&flashing.stage, on_action) }</div>
        </div>
    }
}

fn words(stage: &Stage) -> (&'static str, &'static str) {
    match stage {
        Stage::FindingBoard => (
            "Looking for your board",
            "Plug it in. If the browser shows a list, choose the micro:bit.",
        ),
        Stage::OpeningConsole(_) => (
            "Connecting the console",
            "If the browser shows a list of serial ports, choose the micro:bit there too.",
        ),
        Stage::AskingForConsole(_) => (
            "One more permission",
            "To show the board's log, the browser needs you to choose the micro:bit in a second \
             list. It will remember both choices.",
        ),
        Stage::Writing { is_fallback, .. } => (
            "Writing to the board",
            if *is_fallback {
                "The first attempt failed. This one erases the whole flash, with the calibration."
            } else {
                "Keep it plugged in, and keep this tab open."
            },
        ),
        Stage::Done(calibration) => (flashing::HEADLINE, flashing::calibration(*calibration)),
        Stage::Failed(_) => ("Not flashed", ""),
    }
}

fn explanation(problem: &Problem) -> Html {
    html! {
        <div role="alert">
            <p class="bad">{ &problem.what }</p>
            <p>{ problem.advice }</p>
            <p>{ problem.consequence() }</p>
        </div>
    }
}

fn buttons(stage: &Stage, on_action: &Callback<FlashAction>) -> Html {
    let allow = ("Allow the console", FlashAction::AllowConsole);
    let skip = ("Flash without the console", FlashAction::SkipConsole);
    let again = ("Try again", FlashAction::TryAgain);
    let another = ("Choose another board", FlashAction::ChooseAnotherBoard);
    let download = ("Download HEX", FlashAction::DownloadHex);
    let (main, other) = match stage {
        Stage::FindingBoard | Stage::Writing { .. } => (None, None),
        Stage::OpeningConsole(_) => (None, Some(skip)),
        Stage::AskingForConsole(_) => (Some(allow), Some(skip)),
        Stage::Done(_) => (Some(("Show the console", FlashAction::ShowConsole)), None),
        Stage::Failed(problem) => match problem.remedy {
            Remedy::TryAgain => (Some(again), Some(download)),
            Remedy::ChooseAnotherBoard => (Some(another), Some(download)),
            Remedy::DownloadHex => (Some(download), None),
        },
    };
    html! {
        <>
            if let Some((name, action)) = main {
                <button class="primary" onclick={on(on_action, action)}>{ name }</button>
            }
            if let Some((name, action)) = other {
                <button onclick={on(on_action, action)}>{ name }</button>
            }
        </>
    }
}
