//! Scrolling a small screen to where an action has its effect.

use web_sys::window;

use super::dom::{find, matches_media};

/// The height of the bars that can be stuck to the top and to the bottom of the screen.
const BAR_PX: f64 = 60.0;

/// Whether the panels are stacked, so that the page scrolls. `phone.css` has the same query.
pub fn is_stacked() -> bool {
    matches_media("(max-width: 860px), (max-height: 480px)")
}

/// Brings the element to the top of the screen.
pub fn to(selector: &str) {
    if let Some(element) = find(selector) {
        element.scroll_into_view();
    }
}

/// Scrolls down until the element's bottom is in view, unless it is already.
pub fn down_to(selector: &str) -> Option<()> {
    let element = find(selector)?;
    let screen_px = window()?.inner_height().ok()?.as_f64()?;
    if element.get_bounding_client_rect().bottom() > screen_px - BAR_PX {
        element.scroll_into_view_with_bool(false);
    }
    Some(())
}

/// Whether the top of the element has been scrolled off the screen, or under a bar.
pub fn has_passed(selector: &str) -> bool {
    find(selector).is_some_and(|element| element.get_bounding_client_rect().top() < BAR_PX)
}
