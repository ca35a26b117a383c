//! Single-key shortcuts.

use std::cell::Cell;

use ringside_core::Source;
use ringside_scenario::Named;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

use super::dom::find;
use super::storage;

const STORAGE_KEY: &str = "ringside-keys";

/// The controls that use letters and digits themselves. In a drop-down list, typing finds an option.
/// An input counts unless its type is known to take no text, so a new type of text box is safe.
const TAKES_TEXT: &str = "textarea, select, option, input:not([type=button], [type=checkbox], \
    [type=file], [type=radio], [type=range], [type=reset], [type=submit])";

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
    let is_editable = focused
        .as_ref()
        .and_then(JsCast::dyn_ref)
        .is_some_and(HtmlElement::is_content_editable);
    let is_entering_text = event.is_composing() || is_editable || focus_is_on(TAKES_TEXT);
    if is_entering_text || focus_is_on("dialog, dialog *") {
        return None;
    }
    if event.key() == "Escape" {
        return Some(Shortcut::Dismiss);
    }
    let has_modifier = event.ctrl_key() || event.meta_key() || event.alt_key();
    if has_modifier || !are_on() {
        return None;
    }
    let space_is_free =
        || fits_on_screen() && !focus_is_on("button, input, a, label, [tabindex='0']");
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
