//! Files in and out, and settings.

use web_sys::File;
use yew::prelude::*;

use super::board_flash;
use super::form::{check, files_picker, on};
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
    let button = |name: &'static str, onclick: Callback<MouseEvent>| html! { <button {onclick}>{ name }</button> };
    let section = |title: &'static str, caption: &'static str, controls: Html| {
        html! { <section><h3>{ title }</h3><p class="caption">{ caption }</p><p class="row">{ controls }</p></section> }
    };
    let mut open = vec![
        open_file(on_action),
        button("New run", on(on_action, Action::NewRun)),
    ];
    if has_recording {
        open.push(button(
            "Recording settings",
            on(on_action, Action::ShowRecordingSettings),
        ));
    }
    let exports =
        ExportKind::CHOICES.map(|(kind, name)| button(name, on(on_action, Action::Export(kind))));
    let mut sections = vec![section(
        "Open",
        "A program (Rust, or its HEX), a recording (MY_DATA.HTM, or one or more CSV files), a scenario or a lesson (TOML), or a board's capture. Or drop it on the page.",
        open.into_iter().collect(),
    )];
    if has_node {
        sections.extend([
            section(
                "Save",
                "As TOML, which “ringside run” reads too.",
                button("Save the scenario", on(on_action, Action::SaveScenario)),
            ),
            section(
                "Export",
                "The whole run, with modelled times.",
                exports.into_iter().collect(),
            ),
        ]);
    }
    sections.extend([
        section("Your micro:bit v2", "Flash it from here. Or copy the firmware to its MICROBIT drive, and then connect.", [board_flash::compass_button(on(on_action, Action::FlashCompass)), firmware(), button("Connect a board", on(on_action, Action::Connect))].into_iter().collect()),
        section("Keyboard", "Such as 1 to fire and S to step. Turn them off if they get in the way of speech input.", check("Single-key shortcuts", keyboard::are_on(), &on(on_action, Action::ToggleShortcuts))),
    ]);
    sections.into_iter().collect()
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
