//! Moving the keyboard's focus, so that it follows what the user does.

use wasm_bindgen::JsCast;
use web_sys::{Element, FocusOptions, HtmlElement, window};

use super::dom::{document, find};

/// Keeps the focus from being lost when the control that had it is removed from the page.
#[derive(Debug, Default)]
pub struct Focus {
    /// The panel that holds the control that was just used.
    panel: Option<Element>,
    /// A selector for the element that must get the focus after the next drawing.
    target: Option<&'static str>,
}

impl Focus {
    /// Call this before an action changes the page.
    pub fn remember_panel(&mut self) {
        self.panel = focused().and_then(|element| element.closest("section, aside").ok()?);
    }

    pub const fn move_after_drawing(&mut self, selector: &'static str) {
        self.target = Some(selector);
    }

    /// Call this after drawing.
    pub fn restore(&mut self) -> Option<()> {
        let panel = self.panel.take()?;
        let is_lost = focused()?.tag_name() == "BODY";
        let target = if let Some(selector) = self.target.take() {
            find(selector)?
        } else if !is_lost {
            return None;
        } else if panel.matches("main section") == Ok(true) {
            panel.set_attribute("tabindex", "-1").ok()?;
            panel
        } else {
            find("main")?
        };
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        target
            .dyn_ref::<HtmlElement>()?
            .focus_with_options(&options)
            .ok()
    }
}

/// Without a title of its own, a page gets the site's title.
pub fn set_title(title: Option<&str>) -> Option<()> {
    document()?.set_title(&match title {
        Some(title) => format!("{title} · Ringside"),
        None => "Ringside: interrupts, queues, observers and mediators".into(),
    });
    Some(())
}

/// Takes the keyboard, a screen reader and the scroll position to the top of a new page.
pub fn go_to_top() -> Option<()> {
    move_to("main")?;
    window()?.scroll_to_with_x_and_y(0.0, 0.0);
    Some(())
}

pub fn move_to(selector: &str) -> Option<()> {
    find(selector)?.dyn_ref::<HtmlElement>()?.focus().ok()
}

fn focused() -> Option<Element> {
    document()?.active_element()
}
