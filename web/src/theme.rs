//! Light or dark. The system's choice holds until the user makes their own.

use web_sys::{Storage, window};

const KEY: &str = "ringside-theme";

/// Applies a choice from an earlier visit.
pub fn restore() {
    if let Some(theme) = storage().and_then(|storage| storage.get_item(KEY).ok()?) {
        apply(&theme);
    }
}

pub fn toggle() -> Option<()> {
    let window = window()?;
    let dark = match window
        .document()?
        .document_element()?
        .get_attribute("data-theme")
    {
        Some(theme) => theme == "dark",
        None => window
            .match_media("(prefers-color-scheme: dark)")
            .ok()??
            .matches(),
    };
    let theme = if dark { "light" } else { "dark" };
    apply(theme);
    // Where storage is blocked, the choice lasts until the page closes.
    storage()?.set_item(KEY, theme).ok()
}

fn apply(theme: &str) -> Option<()> {
    window()?
        .document()?
        .document_element()?
        .set_attribute("data-theme", theme)
        .ok()
}

fn storage() -> Option<Storage> {
    window()?.local_storage().ok()?
}
