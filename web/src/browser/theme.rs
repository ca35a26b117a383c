//! Light or dark. The system's choice holds until the user makes their own.

use super::dom::{document, find, matches_media};
use super::storage;

const KEY: &str = "ringside-theme";

/// Applies a choice from an earlier visit.
pub fn restore() {
    if let Some(theme) = storage::get(KEY) {
        apply(&theme);
    }
}

pub fn add_style_sheet(css: &str) -> Option<()> {
    let style = document()?.create_element("style").ok()?;
    style.set_text_content(Some(css));
    find("head")?.append_with_node_1(&style).ok()
}

pub fn toggle() {
    let is_dark = match find("html").and_then(|root| root.get_attribute("data-theme")) {
        Some(theme) => theme == "dark",
        None => matches_media("(prefers-color-scheme: dark)"),
    };
    let theme = if is_dark { "light" } else { "dark" };
    storage::set(KEY, theme);
    apply(theme);
}

fn apply(theme: &str) -> Option<()> {
    find("html")?.set_attribute("data-theme", theme).ok()
}
