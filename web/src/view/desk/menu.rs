//! Files in and out, and settings.

use yew::prelude::*;

use super::errand;
use crate::app::Msg;
use crate::desk::{Dialog, Errand, Import, Product};
use crate::keys;
use crate::view::Send;
use crate::view::inputs::{check, file_picker, on};

const HEX: &str = "ringside-microbit-v2.hex";

pub fn content(has_node: bool, import: Option<&Import>, send: &Send) -> Html {
    let button = |name: &'static str, onclick: Callback<MouseEvent>| html! { <button {onclick}>{ name }</button> };
    let section = |title: &'static str, caption: &'static str, controls: Html| {
        html! { <section><h3>{ title }</h3><p class="caption">{ caption }</p><p class="row">{ controls }</p></section> }
    };
    let open = [
        open_file(send),
        button("New run", on(send, Msg::NewRun)),
        import
            .map(|_| {
                button(
                    "Recording settings",
                    errand(send, Errand::Show(Some(Dialog::Recording))),
                )
            })
            .unwrap_or_default(),
    ];
    let exports = Product::CHOICES
        .map(|(product, name, _)| button(name, errand(send, Errand::Export(product))));
    let mut sections = vec![section(
        "Open",
        "A recording (CSV), a scenario or a lesson (TOML), or a board's capture. Or drop it on the page.",
        open.into_iter().collect(),
    )];
    if has_node {
        sections.extend([
            section(
                "Save",
                "As TOML, which “ringside run” reads too.",
                button("Save the scenario", errand(send, Errand::SaveScenario)),
            ),
            section(
                "Export",
                "The whole run, with modelled times.",
                exports.into_iter().collect(),
            ),
        ]);
    }
    sections.extend([
        section("Your micro:bit v2", "Copy the firmware to the board's MICROBIT drive, and then connect.", [firmware(), button("Connect a board", on(send, Msg::Connect))].into_iter().collect()),
        section("Keyboard", "Such as 1 to fire and S to step. Turn them off if they get in the way of speech input.", check("Single-key shortcuts", keys::are_on(), &on(send, Msg::ToggleKeys))),
    ]);
    sections.into_iter().collect()
}

pub fn open_file(send: &Send) -> Html {
    file_picker(
        "Open a file",
        "A recording, a scenario, a lesson or a capture",
        &send.reform(|file| Msg::Open(None, file)),
    )
}

pub fn firmware() -> Html {
    thread_local! {
        /// The document says where the HEX is, because the single file carries it inside.
        static ADDRESS: Option<AttrValue> = web_sys::window()
            .and_then(|window| window.document()?.get_element_by_id("firmware")?.get_attribute("href"))
            .map(AttrValue::from);
    }
    let href = ADDRESS.with(Clone::clone).unwrap_or(HEX.into());
    html! { <a {href} download={HEX} title="A HEX file for the micro:bit v2">{ "Download firmware" }</a> }
}
