//! A lesson's card: what to read, predict and choose, and its goals, which stay in view.

pub mod lab;
pub mod race;

use ringside_sim::lesson::Control;
use web_sys::Element;
use yew::prelude::*;

use super::inputs::on;
use super::{Send, contents, prose, triggers};
use crate::app::Msg;
use crate::course::{Course, Move, Study};
use crate::route::Route;

pub fn card(course: &Course, study: &Study, send: &Send) -> Html {
    let (lesson, place) = (&study.lesson, course.place_of(&study.lesson.id));
    let number = place.map_or("Your own lesson".into(), |place| {
        format!("Lesson {} of {}", place + 1, course.lessons().len())
    });
    let next = place.and_then(|place| course.lessons().get(place + 1));
    let won = study.is_won() && study.has_begun;
    let stage = (study.prediction.is_some(), study.hints_shown, won);
    html! {
        <section class="panel lesson" aria-labelledby="lesson-title" key={lesson.id.clone()}>
            <Reading {stage}>
                <p class="caption">{ number }if !lesson.chapter.is_empty() { { format!(" · {}", lesson.chapter) } }</p>
                <h2 class="title" id="lesson-title">{ &lesson.title }</h2>
                <div class="prose">{ prose::blocks(&lesson.text) }</div>
                { prediction(study, send) }
                for (index, control) in lesson.controls.iter().enumerate() { { self::control(study, index, control, send) } }
                if let Some(problem) = &study.problem { <p class="problem" role="alert">{ problem }</p> }
                if study.playground().is_some_and(|playground| playground.can_undo()) && lesson.buttons.is_empty() {
                    <p class="caption">{ "You have changed the interrupts. The goals still judge the lesson's own, and Undo brings those back." }</p>
                }
                <div aria-live="polite">
                    for hint in lesson.hints.iter().take(if won { 0 } else { study.hints_shown }) { <p class="hint">{ prose::inline(hint) }</p> }
                    if won { <div class="takeaway prose"><h3>{ "Takeaway" }</h3>{ prose::blocks(&lesson.takeaway) }</div> }
                </div>
            </Reading>
            <div class="dock">
                if !lesson.buttons.is_empty() {
                    <div class="choices">for &source in &lesson.buttons { { triggers::fire_button(source, false, send) } }</div>
                }
                { goals(study) }
                <p class="row hops">
                    <button onclick={on(send, Msg::Reveal(".lesson"))}>{ "Lesson ↑" }</button>
                    <button onclick={on(send, Msg::Reveal(".wiring, .bench"))}>{ "Run ↓" }</button>
                </p>
            </div>
            <div class="lesson-foot">
                <p class="files">{ contents::references() }</p>
                if won {
                    <a class="button primary" href={next.map_or(Route::Lessons, |next| Route::Lesson(next.id.clone())).href()}>
                        { if next.is_some() { "Next lesson" } else { "All lessons" } }
                    </a>
                } else if !lesson.hints.is_empty() {
                    <button aria-disabled={(study.hints_shown >= lesson.hints.len()).to_string()} onclick={on(send, Msg::Study(Move::Hint))}>{ "Hint" }</button>
                }
            </div>
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct ReadingProps {
    /// Each change to this adds something at the bottom, which is then scrolled to.
    stage: (bool, usize, bool),
    children: Html,
}

#[component]
fn Reading(props: &ReadingProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), props.stage), |(node, stage)| {
        if let Some(reading) = node
            .cast::<Element>()
            .filter(|_| *stage != Default::default())
        {
            reading.set_scroll_top(reading.scroll_height());
        }
    });
    html! { <div class="reading" ref={node} tabindex="0" role="group" aria-label="The lesson">{ props.children.clone() }</div> }
}

fn prediction(study: &Study, send: &Send) -> Html {
    let prediction = &study.lesson.prediction;
    html! {
        <div class="predict" role="group" aria-label="Prediction" aria-live="polite">
            <p><b>{ "Predict. " }</b>{ prose::inline(&prediction.question) }</p>
            if let Some(guess) = study.prediction {
                <p>
                    <b class={if guess == prediction.answer { "good" } else { "" }}>
                        { format!("{}{}. ", if guess == prediction.answer { "Right: " } else { "Not quite. The answer: " }, prediction.options[prediction.answer]) }
                    </b>
                    { prose::inline(&prediction.because) }
                </p>
            } else {
                <div class="choices">
                    for (index, option) in prediction.options.iter().enumerate() {
                        <button onclick={on(send, Msg::Study(Move::Predict(index)))}>{ option }</button>
                    }
                </div>
            }
        </div>
    }
}

fn control(
    study: &Study,
    control: usize,
    Control { label, options, .. }: &Control,
    send: &Send,
) -> Html {
    html! {
        <fieldset class="choices" role="radiogroup">
            <legend>{ label }</legend>
            for (option, name) in options.iter().enumerate() {
                <label>
                    <input
                        type="radio"
                        name={format!("control-{control}")}
                        checked={study.attempt.choices[control] == option}
                        onchange={on(send, Msg::Study(Move::Choose { control, option }))}
                    />
                    { name }
                </label>
            }
        </fieldset>
    }
}

fn goals(study: &Study) -> Html {
    let goal = |(goal, mark): (&ringside_sim::lesson::Goal, &ringside_sim::lesson::Mark)| {
        let met = mark.met && study.has_begun;
        html! {
            <li class={classes!(met.then_some("met"))}>
                <i role="img" aria-label={if met { "Met:" } else { "Not met:" }}>{ if met { "✓" } else { "" } }</i>
                <span>{ prose::inline(&goal.text) }</span>
                if study.has_begun { <b>{ mark.value.as_deref().unwrap_or("–") }</b> }
            </li>
        }
    };
    let won = study.is_won() && study.has_begun;
    let whole_run = study.playground().is_some() && study.lesson.buttons.is_empty();
    html! {
        <div class={classes!("goals", won.then_some("won"))} role="status" aria-label="Goals">
            <h3>{ if won { "Won" } else { "Goal" } }if whole_run { <span class="caption">{ "over the whole run" }</span> }</h3>
            <ul>{ for study.lesson.goals.iter().zip(&study.marks).map(goal) }</ul>
        </div>
    }
}
