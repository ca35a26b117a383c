//! Files in and out, and settings.

use web_sys::File;
use yew::prelude::*;

use super::form::{check, files_picker, on};
use super::{board_flash, button, paragraph};
use crate::browser::{keyboard, on_demand};
use crate::state::export::ExportKind;

const HEX: &str = "ringside-microbit-v2.hex";

#[derive(Clone, Debug)]
pub enum Action {
    Open(Vec<File>),
    NewRun,
    ShowRecordingSettings,
    SaveScenario,
    Export(ExportKind),
    FlashCompass,
    Connect,
    ToggleShortcuts,
}

pub fn content(has_node: bool, has_recording: bool, on_action: &Callback<Action>) -> Html {
    html! {
        <>
            { opening(has_recording, on_action) }
            if has_node {
                { saving(on_action) }
                { exporting(on_action) }
            }
            { board(on_action) }
            { shortcuts(on_action) }
        </>
    }
}

fn section(title: &'static str, caption: &'static str, controls: Html) -> Html {
    html! {
        <section>
            <h3>{ title }</h3>
            { paragraph::caption(caption) }
            <p class="row">{ controls }</p>
        </section>
    }
}

fn opening(has_recording: bool, on_action: &Callback<Action>) -> Html {
    let caption = "A program (Rust, or its HEX), a recording (MY_DATA.HTM, or one or more CSV files), \
        a scenario or a lesson (TOML), or a board's capture. Or drop it on the page.";
    let controls = html! {
        <>
            { open_file(on_action) }
            { button::plain("New run", on(on_action, Action::NewRun)) }
            if has_recording { { button::plain("Recording settings", on(on_action, Action::ShowRecordingSettings)) } }
        </>
    };
    section("Open", caption, controls)
}

fn saving(on_action: &Callback<Action>) -> Html {
    let save = button::plain("Save the scenario", on(on_action, Action::SaveScenario));
    section("Save", "As TOML, which “ringside run” reads too.", save)
}

fn exporting(on_action: &Callback<Action>) -> Html {
    let export = |(kind, name)| button::plain(name, on(on_action, Action::Export(kind)));
    let buttons = ExportKind::CHOICES.into_iter().map(export).collect();
    section("Export", "The whole run, with modelled times.", buttons)
}

fn board(on_action: &Callback<Action>) -> Html {
    let caption =
        "Flash it from here. Or copy the firmware to its MICROBIT drive, and then connect.";
    let flash = board_flash::compass_button(on(on_action, Action::FlashCompass));
    let connect = button::plain("Connect a board", on(on_action, Action::Connect));
    let controls = html! { <>{ flash }{ firmware() }{ connect }</> };
    section("Your micro:bit v2", caption, controls)
}

fn shortcuts(on_action: &Callback<Action>) -> Html {
    let caption =
        "Such as 1 to fire and S to step. Turn them off if they get in the way of speech input.";
    let toggle = on(on_action, Action::ToggleShortcuts);
    section(
        "Keyboard",
        caption,
        check("Single-key shortcuts", keyboard::are_on(), &toggle),
    )
}

pub fn open_file(on_action: &Callback<Action>) -> Html {
    files_picker(
        "Open a file",
        "A program, a recording, a scenario, a lesson or a capture",
        &on_action.reform(Action::Open),
    )
}

pub fn firmware() -> Html {
    thread_local! {
        /// The document says where the HEX is, because the single file carries it inside.
        static ADDRESS: Option<AttrValue> = on_demand::address("firmware").map(AttrValue::from);
    }
    let href = ADDRESS.with(Clone::clone).unwrap_or(HEX.into());
    html! { <a {href} download={HEX} title="A HEX file for the micro:bit v2">{ "Download firmware" }</a> }
}
