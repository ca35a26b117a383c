//! How far a lesson has got, and how its goals stand.

use ringside_course::code::Judgement;
use yew::prelude::*;

use super::prose;
use crate::state::code_session::CodeSession;
use crate::state::lesson_session::{Exercise, LessonPhase, LessonSession};

const STAGES: [(LessonPhase, &str); 5] = [
    (LessonPhase::Predict, "Predict"),
    (LessonPhase::SeeItFail, "See it fail"),
    (LessonPhase::Fix, "Fix it"),
    (LessonPhase::SeeItWork, "See it work"),
    (LessonPhase::NewCase, "New case"),
];
/// A lesson with buttons has nothing to fix.
const STAGES_WITH_BUTTONS: [(LessonPhase, &str); 2] = [
    (LessonPhase::Predict, "Predict"),
    (LessonPhase::Fix, "Try it"),
];

pub fn stages(session: &LessonSession) -> Html {
    let now = session.stage();
    let stages = if session.lesson.buttons.is_empty() {
        &STAGES[..]
    } else {
        &STAGES_WITH_BUTTONS
    };
    let stages = stages
        .iter()
        .filter(|&&(stage, _)| stage != LessonPhase::NewCase || session.new_case.is_some());
    html! {
        <ol class="stages" aria-label="Stages">
            for &(stage, name) in stages { { stage_item(stage, name, now) } }
        </ol>
    }
}

fn stage_item(stage: LessonPhase, name: &'static str, now: LessonPhase) -> Html {
    let class = classes!((stage < now).then_some("done"));
    html! { <li {class} aria-current={(stage == now).then_some("step")}>{ name }</li> }
}

pub fn goals(session: &LessonSession) -> Html {
    let lesson = &session.lesson;
    let items = match &session.exercise {
        Exercise::Code(code) => code_goals(code),
        _ => {
            let item = |(index, goal): (usize, &ringside_course::Goal)| match session.marks() {
                Some(marks) => {
                    let value = marks[index].value.as_deref().unwrap_or("–");
                    let figure = goal
                        .count_to_reach()
                        .map_or(value.into(), |count| format!("{value} of {count}"));
                    item(&goal.text, marks[index].met, &figure)
                }
                None => item(&goal.text, false, ""),
            };
            lesson.goals.iter().enumerate().map(item).collect()
        }
    };
    let is_scripted = session.plays_by_itself() && lesson.code.is_none();
    let note = match (
        is_scripted,
        lesson.goals.iter().any(|goal| goal.is_modelled()),
    ) {
        (true, true) => "modelled, over the whole run",
        (true, false) => "over the whole run",
        (false, true) => "modelled",
        (false, false) => "",
    };
    let note = match &session.exercise {
        Exercise::Code(code) => cases_passed(code),
        _ => note.into(),
    };
    let is_won = session.is_won();
    let heading = match &session.exercise {
        _ if !is_won => "Goal",
        Exercise::Code(code) if !code.passes() => "Won, with earlier code",
        _ => "Won",
    };
    html! {
        <div class={classes!("goals", is_won.then_some("won"))} role="status" aria-label="Goals">
            <h3>{ heading }<span class="caption">{ note }</span></h3>
            <ul>
                { items }
                if let Some(new_case) = &session.new_case {
                    { item("Then get a new case right", new_case.is_passed(), "") }
                }
            </ul>
        </div>
    }
}

fn cases_passed(code: &CodeSession) -> String {
    let cases = code.exercise.cases.len();
    match &code.judgement {
        _ if cases == 1 => String::new(),
        Some(Judgement::Passes { .. }) if code.is_won => format!("{cases} of {cases} cases"),
        Some(Judgement::Fails(found)) => format!("{} of {cases} cases", found.trial.case),
        _ => format!("{cases} cases"),
    }
}

fn code_goals(code: &CodeSession) -> Html {
    html! {
        <>
            if code.exercise.is_by_hand { { item("Time the interrupts so that it fails", code.has_seen_failure, "") } }
            { item(&code.exercise.goal, code.is_won, "") }
        </>
    }
}

fn item(text: &str, is_met: bool, figure: &str) -> Html {
    html! {
        <li class={classes!(is_met.then_some("met"))}>
            <i role="img" aria-label={if is_met { "Met:" } else { "Not met:" }}>{ if is_met { "✓" } else { "" } }</i>
            <span>{ prose::inline(text) }</span>
            <b>{ figure }</b>
        </li>
    }
}
