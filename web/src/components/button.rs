//! The kinds of button that many panels use.

use yew::prelude::*;

pub fn plain(name: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button {onclick}>{ name }</button> }
}

/// The obvious thing to press next.
pub fn primary(name: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="primary" {onclick}>{ name }</button> }
}

/// `title` is the tooltip.
pub fn titled(name: &'static str, title: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button {title} {onclick}>{ name }</button> }
}

/// It shows only a sign, such as "×". `name` is its accessible name and its tooltip.
pub fn sign(name: &'static str, sign: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="small" aria-label={name} title={name} {onclick}>{ sign }</button> }
}
