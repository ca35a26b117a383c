//! The kinds of paragraph that many panels use.

use yew::prelude::*;

/// Small, quiet text.
pub fn caption(text: &str) -> Html {
    html! { <p class="caption">{ text }</p> }
}

/// A screen reader speaks it at once.
pub fn problem(text: &str) -> Html {
    html! { <p class="problem" role="alert">{ text }</p> }
}
