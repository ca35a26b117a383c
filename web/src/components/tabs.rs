//! A row of tabs over one panel.

use yew::prelude::*;

use super::form::when;
use crate::browser::focus;

/// `id` must be unique on the page.
pub fn tabs<T: Copy + PartialEq + 'static>(
    id: &'static str,
    choices: Vec<(T, &'static str)>,
    chosen: T,
    onchoose: &Callback<T>,
    head: Html,
    content: Html,
) -> Html {
    let index = choices
        .iter()
        .position(|&(value, _)| value == chosen)
        .unwrap_or(0);
    let values: Vec<T> = choices.iter().map(|&(value, _)| value).collect();
    let onkeydown = when(onchoose, move |event: KeyboardEvent| {
        let next = match event.key().as_str() {
            "ArrowRight" => (index + 1) % values.len(),
            "ArrowLeft" => (index + values.len() - 1) % values.len(),
            "Home" => 0,
            "End" => values.len() - 1,
            _ => return None,
        };
        event.prevent_default();
        focus::move_to(&format!("#{id}-{next}"))?;
        Some(values[next])
    });
    html! {
        <>
            <div class="panel-head">
                <div role="tablist" {onkeydown}>
                    for (place, &(value, name)) in choices.iter().enumerate() {
                        <button
                            role="tab"
                            id={format!("{id}-{place}")}
                            aria-selected={(place == index).to_string()}
                            aria-controls={id}
                            tabindex={if place == index { "0" } else { "-1" }}
                            onclick={onchoose.reform(move |_| value)}
                        >{ name }</button>
                    }
                </div>
                { head }
            </div>
            <div {id} role="tabpanel" aria-labelledby={format!("{id}-{index}")} tabindex="0">{ content }</div>
        </>
    }
}
