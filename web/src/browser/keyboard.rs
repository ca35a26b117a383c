//! Single-key shortcuts.

use std::cell::Cell;

use ringside_core::Source;
use ringside_scenario::Named;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use super::dom::find;
use super::storage;

const STORAGE_KEY: &str = "ringside-keys";

pub const BACK: &str = "A";
pub const BURST: &str = "B";
pub const KNOCK: &str = "K";
pub const PLAY: &str = "P";
pub const STEP: &str = "S";
pub const WIRING: &str = "W";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    Dismiss,
    TogglePlay,
    Step,
    StepBack,
    FlipWiring,
    Burst,
    Knock,
    Fire(Source),
}

/// A source's key is a digit: 1 for the first source, 2 for the second, and so on.
pub fn for_source(source: Source) -> String {
    (source as usize + 1).to_string()
}

thread_local! {
    static ARE_ON: Cell<bool> = Cell::new(storage::get(STORAGE_KEY).as_deref() != Some("off"));
}

/// The shortcuts can be turned off, because speech input sets them off by accident.
pub fn are_on() -> bool {
    ARE_ON.get()
}

pub fn toggle() {
    ARE_ON.set(!are_on());
    storage::set(STORAGE_KEY, if are_on() { "on" } else { "off" });
}

pub fn shortcut(event: &KeyboardEvent) -> Option<Shortcut> {
    let focused = event
        .target()
        .and_then(|target| target.dyn_into::<Element>().ok());
    let focus_is_on = |selector| {
        focused
            .as_ref()
            .is_some_and(|element| element.matches(selector) == Ok(true))
    };
    if focus_is_on("dialog, dialog *") {
        return None;
    }
    if event.key() == "Escape" {
        return Some(Shortcut::Dismiss);
    }
    let has_modifier = event.ctrl_key() || event.meta_key() || event.alt_key();
    // In a drop-down list, typing finds an option. In a text field, it is text.
    if has_modifier || focus_is_on("select, textarea") || !are_on() {
        return None;
    }
    let space_is_free =
        || fits_on_screen() && !focus_is_on("button, input, select, a, label, [tabindex='0']");
    Some(match event.key().to_ascii_uppercase().as_str() {
        " " if space_is_free() => Shortcut::TogglePlay,
        PLAY => Shortcut::TogglePlay,
        STEP => Shortcut::Step,
        BACK => Shortcut::StepBack,
        WIRING => Shortcut::FlipWiring,
        BURST => Shortcut::Burst,
        KNOCK => Shortcut::Knock,
        key => Shortcut::Fire(Source::all().find(|&source| for_source(source) == key)?),
    })
}

/// On a page that does not fit, the space bar is needed for scrolling.
fn fits_on_screen() -> bool {
    find("html").is_some_and(|root| root.scroll_height() <= root.client_height())
}
