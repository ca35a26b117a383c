//! A lesson's card: what to read, predict and choose, and its goals, which stay in view.

use ringside_course::{Control, Lesson};
use web_sys::Element;
use yew::prelude::*;

use super::form::on;
use super::{course_contents, lesson_goals, lesson_new_case, prose, triggers};
use crate::browser::route::Route;
use crate::state::course::Course;
use crate::state::lesson_session::{LessonAction, LessonPhase, LessonSession};
use crate::state::simulation::NodeAction;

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
    let place = course.place_of(&session.lesson.id);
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
                <p class="caption">{ number }if !lesson.chapter.is_empty() { { format!(" · {}", lesson.chapter) } }</p>
                <h2 class="title" id="lesson-title">{ &lesson.title }</h2>
                <div class="prose">{ prose::blocks(&lesson.text) }</div>
                { prediction(session, on_lesson) }
                if stage >= LessonPhase::Fix && !is_at_new_case && !lesson.controls.is_empty() {
                    <p><b>{ "Fix it. " }</b>{ "Each choice starts the run again." }</p>
                    for (index, control) in lesson.controls.iter().enumerate() { { self::control(session, index, control, on_lesson) } }
                }
                if let Some(new_case) = new_case { { lesson_new_case::question(new_case, &on_lesson.reform(LessonAction::NewCase)) } }
                if stage == LessonPhase::Fix && lesson.code.is_some() {
                    <p><b>{ "Fix it. " }</b>{ "Edit the code, and press Check my code." }</p>
                }
                if let Some(problem) = &session.problem { <p class="problem" role="alert">{ problem }</p> }
                if session.simulation().is_some_and(|simulation| simulation.can_undo()) && lesson.buttons.is_empty() {
                    <p class="caption">{ "You have changed the interrupts. The goals still judge the lesson's own, and Undo brings those back." }</p>
                }
                <div aria-live="polite">
                    for hint in lesson.hints.iter().take(if has_hints { session.hints_shown } else { 0 }) { <p class="hint">{ prose::inline(hint) }</p> }
                    if won { { takeaway(lesson) } }
                </div>
            </Reading>
            <div class="goal-bar">
                if !lesson.buttons.is_empty() && stage > LessonPhase::Predict {
                    <div class="choices">for &source in &lesson.buttons { { triggers::fire_button(source, false, &on_action.reform(Action::Node)) } }</div>
                }
                { lesson_goals::goals(session) }
                <p class="row jump-buttons">
                    if is_at_new_case {
                        <button class="primary" onclick={on(on_action, Action::ScrollTo(".new-case"))}>{ "New case ↑" }</button>
                    } else {
                        <button onclick={on(on_action, Action::ScrollTo(".lesson"))}>{ "Lesson ↑" }</button>
                    }
                    <button onclick={on(on_action, Action::ScrollTo(".headline, .exercise"))}>{ "Run ↓" }</button>
                </p>
            </div>
            <div class="lesson-foot">
                <p class="files">{ course_contents::references() }</p>
                if won {
                    <a class="button primary" href={next.map_or(Route::Lessons, |next| Route::Lesson(next.id.clone())).href()}>
                        { if next.is_some() { "Next lesson" } else { "All lessons" } }
                    </a>
                } else if !lesson.hints.is_empty() && has_hints {
                    <button aria-disabled={(session.hints_shown >= lesson.hints.len()).to_string()} onclick={on(on_lesson, LessonAction::Hint)}>{ "Hint" }</button>
                }
            </div>
        </section>
    }
}

fn takeaway(lesson: &Lesson) -> Html {
    html! {
        <div class="takeaway prose">
            <h3>{ "Takeaway" }</h3>
            { prose::blocks(&lesson.takeaway) }
            for reference in &lesson.further_reading {
                <p><a href={reference.url.clone()} title={reference.url.clone()} target="_blank" rel="noopener noreferrer">{ &reference.text }{ "\u{a0}↗" }</a></p>
            }
        </div>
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
    html! { <div class="reading" ref={node} tabindex="0" role="group" aria-label="The lesson">{ props.children.clone() }</div> }
}

fn prediction(session: &LessonSession, on_action: &Callback<LessonAction>) -> Html {
    let prediction = &session.lesson.prediction;
    html! {
        <div class="predict" role="group" aria-label="Prediction" aria-live="polite">
            <p><b>{ "Predict. " }</b>{ prose::inline(&prediction.question) }</p>
            if let Some(guess) = session.prediction.filter(|_| !session.shows_the_answer()) {
                <p>{ "You said: " }<b>{ prose::inline(&prediction.options[guess]) }</b>{ ". Now see for yourself." }</p>
            } else if let Some(guess) = session.prediction {
                <p>
                    <b class={if guess == prediction.answer { "good" } else { "" }}>
                        { if guess == prediction.answer { "Right: " } else { "Not quite. The answer: " } }
                        { prose::inline(&prediction.options[prediction.answer]) }{ ". " }
                    </b>
                    { prose::inline(&prediction.because) }
                </p>
            } else {
                <div class="choices">
                    for (index, option) in prediction.options.iter().enumerate() {
                        <button onclick={on(on_action, LessonAction::Predict(index))}>{ prose::inline(option) }</button>
                    }
                </div>
            }
        </div>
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
