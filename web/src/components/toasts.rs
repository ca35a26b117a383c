//! The small boxes at the bottom of the screen: progress and problems.

use yew::prelude::*;

use crate::state::transfer_progress::TransferProgress;

pub fn progress(progress: TransferProgress, on_cancel: &Callback<()>) -> Html {
    html! {
        <div class="toast work">
            <p id="work-name">{ progress.label }</p>
            <progress aria-labelledby="work-name" max="100" value={((progress.share * 100.0) as u32).to_string()} />
            <button onclick={on_cancel.reform(drop)}>{ "Cancel" }</button>
        </div>
    }
}

/// Only a screen reader shows this.
pub fn announcement(text: &str) -> Html {
    html! { <p class="visually-hidden" id="announcement" aria-live="polite">{ text }</p> }
}

pub fn waiting(text: &'static str) -> Html {
    html! { <div class="toast work" role="status"><p>{ text }</p></div> }
}

pub fn retry(text: &str, on_retry: &Callback<()>, on_dismiss: &Callback<()>) -> Html {
    let button = html! { <button onclick={on_retry.reform(drop)}>{ "Try again" }</button> };
    trouble(text, button, on_dismiss)
}

pub fn problem(text: &str, on_dismiss: &Callback<()>) -> Html {
    trouble(text, html! {}, on_dismiss)
}

fn trouble(text: &str, remedy: Html, on_dismiss: &Callback<()>) -> Html {
    html! {
        <div class="toast trouble" role="alert">
            <p>{ text }</p>
            { remedy }
            { dismiss_button(on_dismiss.reform(drop)) }
        </div>
    }
}

fn dismiss_button(onclick: Callback<MouseEvent>) -> Html {
    let title = "Dismiss (key: Escape)";
    html! {
        <button class="small" aria-label="Dismiss" {title} aria-keyshortcuts="Escape" {onclick}>{ "×" }</button>
    }
}
