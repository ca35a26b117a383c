//! One run of a code lesson: its memory, its steps, and what it shows.

use ringside_checker::Choice;
use ringside_course::code::Judgement;
use yew::prelude::*;

use super::form::on;
use super::prose::with_code;
use super::{lesson_memory, schedule};
use crate::state::code_session::{CodeAction, CodeSession, Shown};
use crate::state::schedule::Schedule;
use crate::state::stepper::Stepper;
use crate::text::words;

pub fn panel(session: &CodeSession, has_predicted: bool, on_action: &Callback<CodeAction>) -> Html {
    let Some(shown) = &session.shown else {
        return html! { <section class="panel lesson-run" aria-label="What happens" /> };
    };
    let case = &session.exercise.cases[shown.trial.case];
    html! {
        <section class="panel lesson-run" aria-label="What happens">
            <div class="panel-head">
                <h2>{ if shown.trial.case == 0 { "The case" } else { "A new case" } }</h2>
                <span class="case-name">{ &case.name }</span>
            </div>
            // The run on show is of earlier code, and a missing ordering has no run of its own.
            if !matches!(session.judgement, Some(Judgement::Refused(_))) {
                { lesson_memory::drawing(shown, &session.exercise) }
                { schedule::steps(&shown.schedule, Html::default()) }
            }
            <div role="status" aria-label="Outcome">if has_predicted { { outcome(session, shown) } }</div>
            if session.is_looking_for_the_race() {
                { timing_buttons(session, &shown.schedule, on_action) }
            } else if !shown.schedule.stepper.is_done() {
                { skip_button(shown.schedule.stepper, on_action) }
            }
        </section>
    }
}

fn timing_buttons(
    session: &CodeSession,
    schedule: &Schedule,
    on_action: &Callback<CodeAction>,
) -> Html {
    let is_untouched = schedule.steps.is_empty().to_string();
    html! {
        <>
            if schedule.is_by_hand { { schedule::choices(schedule, &on_action.reform(CodeAction::Choose)) } }
            <div class="row">
                <button aria-disabled={is_untouched} onclick={on(on_action, CodeAction::NewTiming)}>
                    { "Try another timing" }
                </button>
                if session.may_watch_a_failure() {
                    <button onclick={on(on_action, CodeAction::WatchAFailure)}>{ "Watch one that fails" }</button>
                }
            </div>
        </>
    }
}

fn skip_button(stepper: Stepper, on_action: &Callback<CodeAction>) -> Html {
    html! {
        <div class="row">
            <button onclick={on(on_action, CodeAction::SkipToTheEnd)}>{ "Skip to the end" }</button>
            <span class="caption">{ format!("{}% played", 100 * stepper.shown / stepper.total) }</span>
        </div>
    }
}

pub fn verdict(class: &'static str, title: &'static str, sentence: &str) -> Html {
    html! { <p class={classes!("run-verdict", class)}><b>{ title }</b>{ " " }{ with_code(sentence) }</p> }
}

fn outcome(
    session: &CodeSession,
    Shown {
        trial,
        schedule,
        text,
    }: &Shown,
) -> Html {
    let verdict =
        |class, title, text: &str| verdict(class, title, &(words::capitalised(text) + "."));
    if session.is_checking() {
        return verdict("", "Checking.", "every timing of every case is being tried");
    }
    let is_current = *text == session.text;
    match (&session.judgement, schedule.run.outcome()) {
        (Some(unfinished @ Judgement::Unfinished { .. }), _) => {
            verdict("bad", "No verdict.", &session.exercise.describe(unfinished))
        }
        (Some(Judgement::Refused(_)), _) => verdict(
            "bad",
            "Not yet.",
            "every timing holds, but an ordering is missing. The message under your code says where",
        ),
        (Some(Judgement::Passes { .. }), _) if schedule.stepper.is_done() => {
            let text = if trial.has_interrupts() {
                "this run ends well. So does every other timing, in every case that the lesson tries"
            } else {
                "this run ends well, and so does every other case that the lesson tries"
            };
            verdict("good", "It holds.", text)
        }
        (_, Some(Err(failure))) if session.is_looking_for_the_race() => verdict(
            "bad",
            "It fails.",
            &format!(
                "{}. Now press Try another timing, and build that one yourself",
                trial.describe(&failure)
            ),
        ),
        (_, Some(Err(failure))) if is_current => {
            verdict("bad", "It fails.", &trial.describe(&failure))
        }
        (_, Some(Err(failure))) => verdict("", "Before your change:", &trial.describe(&failure)),
        (_, Some(Ok(()))) if session.is_looking_for_the_race() => verdict(
            "",
            "No harm this time.",
            "most timings are safe, which is why races hide. Try another",
        ),
        _ if session.is_looking_for_the_race() && schedule.is_by_hand => {
            let advice = if schedule.run.choices().contains(&Choice::Step) {
                "step through the code to its end, and choose when each interrupt comes"
            } else {
                "no code is running, so nothing will happen until you raise an interrupt"
            };
            verdict("", "You are the hardware.", advice)
        }
        _ => Html::default(),
    }
}
