//! The programs to start from: the built-in ones, the user's earlier ones, or a file.

use ringside_catalog::{STARTERS, Starter};
use web_sys::File;
use yew::prelude::*;

use super::button;
use super::form::{file_picker, on};
use crate::state::drafts::Draft;

#[derive(Clone, Debug)]
pub enum Action {
    Start(String),
    Open(File),
    ForgetDrafts,
}

pub fn content(drafts: &[Draft], on_action: &Callback<Action>) -> Html {
    let choice = |title: String, about: String, source: &str| {
        let onclick = on(on_action, Action::Start(source.into()));
        html! { <button {onclick}><b>{ title }</b><span>{ " " }{ about }</span></button> }
    };
    let starter = |starter: &Starter| {
        choice(
            starter.title.into(),
            first_comment(starter.source),
            starter.source,
        )
    };
    let draft = |draft: &Draft| {
        let saved = js_sys::Date::new(&(draft.saved_at_ms as f64).into());
        let when =
            String::from(saved.to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED));
        let first_line = draft.text.trim_start().lines().next().unwrap_or_default();
        let about = first_line
            .trim_start_matches(['/', ' '])
            .chars()
            .take(100)
            .collect();
        choice(
            format!("{when}, {} lines", draft.text.lines().count()),
            about,
            &draft.text,
        )
    };
    html! {
        <>
            <div class="starters">{ for STARTERS.iter().map(starter) }</div>
            if !drafts.is_empty() {
                <section>
                    <h3>{ "Your programs in this browser" }</h3>
                    <div class="starters">{ for drafts.iter().map(draft) }</div>
                    <p class="row">{ forget_button(on_action) }</p>
                </section>
            }
            <p class="row">
                { file_picker("Open a .rs file", "A program that you saved", &on_action.reform(Action::Open)) }
                <span class="caption">{ "The browser's Back button returns to the program that you have now." }</span>
            </p>
        </>
    }
}

fn forget_button(on_action: &Callback<Action>) -> Html {
    let title = "For a computer that others use too";
    button::titled("Forget these", title, on(on_action, Action::ForgetDrafts))
}

/// Each starter opens with a comment on what it does.
fn first_comment(source: &str) -> String {
    let lines = source.lines().map_while(|line| line.strip_prefix("// "));
    lines.collect::<Vec<_>>().join(" ")
}
