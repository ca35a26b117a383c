//! Single-key shortcuts.

use std::cell::Cell;

use ringside_core::Source;
use ringside_sim::Named;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use crate::app::Msg;
use crate::desk::Errand;
use crate::playground::Act;
use crate::storage;

const KEY: &str = "ringside-keys";

pub const BACK: &str = "A";
pub const BURST: &str = "B";
pub const KNOCK: &str = "K";
pub const PLAY: &str = "P";
pub const STEP: &str = "S";
pub const WIRING: &str = "W";

/// The digits, from 1, in the order that the sources are listed.
pub fn for_source(source: Source) -> String {
    (source as usize + 1).to_string()
}

thread_local! {
static ARE_ON: Cell<bool> = Cell::new(storage::get(KEY).is_none_or(|stored| stored != "off"));
}

/// They can be turned off, because speech input sets them off by accident.
pub fn are_on() -> bool {
    ARE_ON.get()
}

pub fn toggle() {
    ARE_ON.set(!are_on());
    storage::set(KEY, if are_on() { "on" } else { "off" });
}

pub fn message(event: &KeyboardEvent) -> Option<Msg> {
    let focused = event
        .target()
        .and_then(|target| target.dyn_into::<Element>().ok());
    let focus_in = |selector| {
        focused
            .as_ref()
            .is_some_and(|element| element.matches(selector) == Ok(true))
    };
    if event.key() == "Escape" && !focus_in("dialog, dialog *") {
        return Some(Msg::Errand(Errand::Dismiss));
    }
    // In a drop-down list, typing finds an option.
    if event.ctrl_key()
        || event.meta_key()
        || event.alt_key()
        || focus_in("dialog, dialog *, select")
        || !are_on()
    {
        return None;
    }
    Some(match event.key().to_ascii_uppercase().as_str() {
        " " if is_one_screen() && !focus_in("button, input, select, a, label, [tabindex='0']") => {
            Msg::TogglePlay
        }
        PLAY => Msg::TogglePlay,
        STEP => Msg::Step,
        BACK => Msg::StepBack,
        WIRING => Msg::FlipWiring,
        BURST => Msg::Act(Act::Burst),
        KNOCK => Msg::Act(Act::Knock),
        key => Msg::Act(Act::Fire(
            Source::all().find(|&source| for_source(source) == key)?,
        )),
    })
}

/// On a page that scrolls, the space bar is for scrolling.
fn is_one_screen() -> bool {
    let root = web_sys::window().and_then(|window| window.document()?.document_element());
    root.is_some_and(|root| root.scroll_height() <= root.client_height())
}
