//! A lesson's card: what to read, predict and choose, and its goals, which stay in view.

use ringside_course::{Control, Lesson};
use web_sys::Element;
use yew::prelude::*;

use super::form::on;
use super::{button, course_contents, lesson_goals, lesson_new_case, paragraph, prose, triggers};
use crate::browser::route::Route;
use crate::state::course::Course;
use crate::state::lesson_session::{LessonAction, LessonPhase, LessonSession};
use crate::state::simulation::NodeAction;

const RUN_CHANGED: &str = "You have changed the interrupts. \
    The goals still judge the lesson's own, and Undo brings those back.";

#[derive(Clone, Debug)]
pub enum Action {
    Lesson(LessonAction),
    Node(NodeAction),
    /// Scroll to the element that this selector finds.
    ScrollTo(&'static str),
}

pub fn card(course: &Course, session: &LessonSession, on_action: &Callback<Action>) -> Html {
    let on_lesson = &on_action.reform(Action::Lesson);
    let lesson = &session.lesson;
    let place = course.place_of(&lesson.id);
    let number = place.map_or("Your own lesson".into(), |place| {
        format!("Lesson {} of {}", place + 1, course.lessons().len())
    });
    let next = place.and_then(|place| course.lessons().get(place + 1));
    let stage = session.stage();
    let won = stage == LessonPhase::Won;
    let is_at_new_case = stage == LessonPhase::NewCase;
    let new_case = session
        .new_case
        .as_ref()
        .filter(|new_case| is_at_new_case || new_case.answered.is_some());
    // The hints are about the fix.
    let has_hints = (LessonPhase::SeeItFail..LessonPhase::NewCase).contains(&stage);
    let hints_shown = if has_hints { session.hints_shown } else { 0 };
    let hints = lesson.hints.iter().take(hints_shown);
    let has_controls = stage >= LessonPhase::Fix && !is_at_new_case && !lesson.controls.is_empty();
    let has_changed_the_run = lesson.buttons.is_empty()
        && session
            .simulation()
            .is_some_and(|simulation| simulation.can_undo());
    let progress = Progress {
        shows_the_answer: session.shows_the_answer(),
        hints_shown: session.hints_shown,
        is_at_new_case,
        answers_needed: new_case.map_or(0, |new_case| new_case.needed),
        won,
    };
    html! {
        <section class="panel lesson" aria-labelledby="lesson-title" key={lesson.id.clone()}>
            { lesson_goals::stages(session) }
            <Reading {progress}>
                <p class="caption">
                    { number }
                    if !lesson.chapter.is_empty() { { format!(" · {}", lesson.chapter) } }
                </p>
                <h2 class="title" id="lesson-title">{ &lesson.title }</h2>
                <div class="prose">{ prose::blocks(&lesson.text) }</div>
                { prediction(session, on_lesson) }
                if has_controls { { controls(session, on_lesson) } }
                if let Some(new_case) = new_case {
                    { lesson_new_case::question(new_case, &on_lesson.reform(LessonAction::NewCase)) }
                }
                if stage == LessonPhase::Fix && lesson.code.is_some() {
                    <p><b>{ "Fix it. " }</b>{ "Edit the code, and press Check my code." }</p>
                }
                if let Some(problem) = &session.problem { { paragraph::problem(problem) } }
                if has_changed_the_run { { paragraph::caption(RUN_CHANGED) } }
                <div aria-live="polite">
                    for hint in hints { <p class="hint">{ prose::inline(hint) }</p> }
                    if won { { takeaway(lesson) } }
                </div>
            </Reading>
            { goal_bar(session, on_action) }
            <div class="lesson-foot">
                <p class="files">{ course_contents::references() }</p>
                if won {
                    { link_onward(next.map(|next| next.id.as_str())) }
                } else if !lesson.hints.is_empty() && has_hints {
                    { hint_button(session, on_lesson) }
                }
            </div>
        </section>
    }
}

fn goal_bar(session: &LessonSession, on_action: &Callback<Action>) -> Html {
    let stage = session.stage();
    let sources = &session.lesson.buttons;
    let fire_button =
        |source| triggers::fire_button(source, false, &on_action.reform(Action::Node));
    let scroll_to = |selector| on(on_action, Action::ScrollTo(selector));
    html! {
        <div class="goal-bar">
            if !sources.is_empty() && stage > LessonPhase::Predict {
                <div class="choices">for &source in sources { { fire_button(source) } }</div>
            }
            { lesson_goals::goals(session) }
            <p class="row jump-buttons">
                if stage == LessonPhase::NewCase {
                    { button::primary("New case ↑", scroll_to(".new-case")) }
                } else {
                    { button::plain("Lesson ↑", scroll_to(".lesson")) }
                }
                { button::plain("Run ↓", scroll_to(".headline, .exercise")) }
            </p>
        </div>
    }
}

fn link_onward(next_id: Option<&str>) -> Html {
    let (route, name) = match next_id {
        Some(id) => (Route::Lesson(id.into()), "Next lesson"),
        None => (Route::Lessons, "All lessons"),
    };
    html! { <a class="button primary" href={route.href()}>{ name }</a> }
}

fn hint_button(session: &LessonSession, on_action: &Callback<LessonAction>) -> Html {
    let is_used_up = session.hints_shown >= session.lesson.hints.len();
    let onclick = on(on_action, LessonAction::Hint);
    html! { <button aria-disabled={is_used_up.to_string()} {onclick}>{ "Hint" }</button> }
}

fn takeaway(lesson: &Lesson) -> Html {
    html! {
        <div class="takeaway prose">
            <h3>{ "Takeaway" }</h3>
            { prose::blocks(&lesson.takeaway) }
            for reference in &lesson.further_reading { <p>{ outside_link(&reference.url, &reference.text) }</p> }
        </div>
    }
}

fn outside_link(url: &str, text: &str) -> Html {
    html! {
        <a href={url.to_owned()} title={url.to_owned()} target="_blank" rel="noopener noreferrer">
            { text }{ "\u{a0}↗" }
        </a>
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Progress {
    shows_the_answer: bool,
    hints_shown: usize,
    is_at_new_case: bool,
    answers_needed: usize,
    won: bool,
}

#[derive(Properties, PartialEq)]
struct ReadingProps {
    /// Each change to this adds something at the bottom, which is then scrolled to.
    progress: Progress,
    children: Html,
}

#[component]
fn Reading(props: &ReadingProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), props.progress), |(node, progress)| {
        if let Some(reading) = node
            .cast::<Element>()
            .filter(|_| *progress != Progress::default())
        {
            reading.set_scroll_top(reading.scroll_height());
        }
    });
    html! {
        <div class="reading" ref={node} tabindex="0" role="group" aria-label="The lesson">
            { props.children.clone() }
        </div>
    }
}

fn prediction(session: &LessonSession, on_action: &Callback<LessonAction>) -> Html {
    let prediction = &session.lesson.prediction;
    let option = |index: usize| prose::inline(&prediction.options[index]);
    html! {
        <div class="predict" role="group" aria-label="Prediction" aria-live="polite">
            <p><b>{ "Predict. " }</b>{ prose::inline(&prediction.question) }</p>
            if let Some(guess) = session.prediction.filter(|_| !session.shows_the_answer()) {
                <p>{ "You said: " }<b>{ option(guess) }</b>{ ". Now see for yourself." }</p>
            } else if let Some(guess) = session.prediction {
                <p>
                    <b class={if guess == prediction.answer { "good" } else { "" }}>
                        { if guess == prediction.answer { "Right: " } else { "Not quite. The answer: " } }
                        { option(prediction.answer) }{ ". " }
                    </b>
                    { prose::inline(&prediction.because) }
                </p>
            } else {
                <div class="choices">
                    for index in 0..prediction.options.len() {
                        <button onclick={on(on_action, LessonAction::Predict(index))}>{ option(index) }</button>
                    }
                </div>
            }
        </div>
    }
}

fn controls(session: &LessonSession, on_action: &Callback<LessonAction>) -> Html {
    html! {
        <>
            <p><b>{ "Fix it. " }</b>{ "Each choice starts the run again." }</p>
            for (index, own) in session.lesson.controls.iter().enumerate() {
                { control(session, index, own, on_action) }
            }
        </>
    }
}

fn control(
    session: &LessonSession,
    control: usize,
    Control { label, options, .. }: &Control,
    on_action: &Callback<LessonAction>,
) -> Html {
    html! {
        <fieldset class="choices" role="radiogroup">
            <legend>{ label }</legend>
            for (option, name) in options.iter().enumerate() {
                <label>
                    <input
                        type="radio"
                        name={format!("control-{control}")}
                        checked={session.choices[control] == option}
                        onchange={on(on_action, LessonAction::Choose { control, option })}
                    />
                    { name }
                </label>
            }
        </fieldset>
    }
}
