//! A row of tabs over one panel.

use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

/// `id` must be unique on the page.
pub fn tabs<T: Copy + PartialEq + 'static>(
    id: &'static str,
    choices: &'static [(T, &'static str)],
    chosen: T,
    onchoose: &Callback<T>,
    note: &str,
    content: Html,
) -> Html {
    let index = choices
        .iter()
        .position(|&(value, _)| value == chosen)
        .unwrap_or(0);
    let onkeydown = super::inputs::when(onchoose, move |event: KeyboardEvent| {
        let next = match event.key().as_str() {
            "ArrowRight" => (index + 1) % choices.len(),
            "ArrowLeft" => (index + choices.len() - 1) % choices.len(),
            "Home" => 0,
            "End" => choices.len() - 1,
            _ => return None,
        };
        event.prevent_default();
        let tab = web_sys::window()?
            .document()?
            .get_element_by_id(&format!("{id}-{next}"))?;
        tab.dyn_into::<HtmlElement>().ok()?.focus().ok()?;
        Some(choices[next].0)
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
                if !note.is_empty() { <span class="caption">{ note }</span> }
            </div>
            <div {id} role="tabpanel" aria-labelledby={format!("{id}-{index}")} tabindex="0">{ content }</div>
        </>
    }
}
