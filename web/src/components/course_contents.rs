//! The pages that are only read: the list of lessons, the glossary and the guide.

use ringside_course::Lesson;
use web_sys::File;
use yew::prelude::*;

use super::form::file_picker;
use super::{paragraph, prose};
use crate::browser::route::Route;
use crate::state::course::Course;

pub const GLOSSARY: &str = include_str!("../../../docs/learners/glossary.md");
pub const GUIDE: &str = include_str!("../../../docs/learners/observer-or-mediator.md");

pub fn lessons(course: &Course, on_open_lesson: &Callback<File>) -> Html {
    let all = course.lessons();
    let won = all
        .iter()
        .filter(|lesson| course.has_won(&lesson.id))
        .count();
    let next = all.iter().find(|lesson| !course.has_won(&lesson.id));
    let progress = format!(
        "Predict, see it fail, fix it, and see it work. You have won {won} of {}.",
        all.len()
    );
    let invitation = if won == 0 {
        "Start the course"
    } else {
        "Carry on"
    };
    let numbered: Vec<_> = (1..).zip(all).collect();
    html! {
        <main class="panel contents" tabindex="-1">
            <div class="lead">
                <div>
                    <h2 class="title">{ "The course" }</h2>
                    { paragraph::caption(&progress) }
                </div>
                if let Some(next) = next {
                    <a class="button primary" href={Route::Lesson(next.id.clone()).href()}>{ invitation }</a>
                }
            </div>
            if let Some(problem) = &course.problem { { paragraph::problem(problem) } }
            <div class="chapters">
                for chapter in numbered.chunk_by(|(_, a), (_, b)| a.chapter == b.chapter) {
                    <section>
                        <h3>{ &chapter[0].1.chapter }</h3>
                        for &(number, lesson) in chapter { { link(number, lesson, course.has_won(&lesson.id)) } }
                    </section>
                }
            </div>
            <p class="files">
                { references() }
                { file_picker("Open a lesson file", "A lesson of your own, in TOML", on_open_lesson) }
            </p>
        </main>
    }
}

fn link(number: usize, lesson: &Lesson, is_won: bool) -> Html {
    html! {
        <a class={classes!(is_won.then_some("won"))} href={Route::Lesson(lesson.id.clone()).href()}>
            <i>{ if is_won { "✓".into() } else { number.to_string() } }</i>
            { &lesson.title }
            if lesson.code.is_some() { <small>{ " code" }</small> }
            if is_won { <span class="visually-hidden">{ " (won)" }</span> }
        </a>
    }
}

pub fn references() -> Html {
    html! {
        <>
            <a href={Route::Glossary.href()}>{ "Glossary" }</a>
            <a href={Route::Guide.href()}>{ "Observer or mediator?" }</a>
        </>
    }
}

pub fn article(text: &str, course: &Course) -> Html {
    let (back, name) = course
        .session
        .as_ref()
        .map_or((Route::Lessons, "the lessons"), |session| {
            (Route::Lesson(session.lesson.id.clone()), "the lesson")
        });
    html! {
        <main class="panel contents" tabindex="-1">
            <p><a class="button" href={back.href()}>{ format!("← Back to {name}") }</a></p>
            <article class="prose">{ prose::blocks(text) }</article>
        </main>
    }
}
