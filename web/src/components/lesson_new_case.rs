//! The question that ends a lesson with options, and the box for its answer.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::form::{on, when};
use super::prose;
use crate::state::new_case::{NewCaseAction, NewCaseSession};

pub fn question(session: &NewCaseSession, on_action: &Callback<NewCaseAction>) -> Html {
    let cases = &session.cases;
    let is_counted = session
        .answered
        .as_ref()
        .is_some_and(|answered| answered.is_counted);
    let oninput = when(on_action, |event: InputEvent| {
        Some(NewCaseAction::Type(
            event.target_dyn_into::<HtmlInputElement>()?.value(),
        ))
    });
    // One button does both jobs, so that the keyboard's focus stays on it.
    let (label, action) = if is_counted {
        ("Another case", NewCaseAction::Next)
    } else {
        ("Check", NewCaseAction::Answer)
    };
    let on_submit = on::<(), _>(on_action, action);
    let onsubmit = Callback::from(move |event: SubmitEvent| {
        event.prevent_default();
        on_submit.emit(());
    });
    let unit = match cases.within {
        0 => cases.unit.clone(),
        within => format!("{} ± {within}", cases.unit),
    };
    let note = match (&session.answered, session.needed) {
        (_, 0) => None,
        (_, 2) => Some("After a miss, it takes two right answers in a row."),
        (Some(_), _) if is_counted => Some("One more right answer wins."),
        (None, _) => Some("Work it out. The picture still shows your fix."),
        _ => None,
    };
    let is_being_played = session.answered.is_some() && !is_counted;
    html! {
        <form class="predict new-case" aria-label="New case" {onsubmit}>
            <p id="new-case-question" aria-live="polite">
                <b>{ "A new case. " }</b>{ prose::inline(&cases.question(session.case)) }
            </p>
            <div class="row">
                <input
                    type="text"
                    inputmode="decimal"
                    autocomplete="off"
                    aria-label="Your answer"
                    aria-describedby="new-case-question"
                    value={session.typed.clone()}
                    readonly={session.answered.is_some()}
                    {oninput}
                />
                <span>{ unit }</span>
                if !session.is_passed() {
                    <button class="primary" aria-disabled={is_being_played.to_string()}>{ label }</button>
                }
            </div>
            if let Some(problem) = &session.problem { <p class="bad" role="alert">{ problem }</p> }
            if let Some(note) = note { <p class="caption">{ note }</p> }
        </form>
    }
}
