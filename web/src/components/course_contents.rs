//! The pages that are only read: the list of lessons, the glossary and the guide.

use web_sys::File;
use yew::prelude::*;

use super::form::file_picker;
use super::prose;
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
    let numbered: Vec<_> = (1..).zip(all).collect();
    html! {
        <main class="panel contents" tabindex="-1">
            <div class="lead">
                <div>
                    <h2 class="title">{ "The course" }</h2>
                    <p class="caption">{ format!("Predict, see it fail, fix it, and see it work. You have won {won} of {}.", all.len()) }</p>
                </div>
                if let Some(next) = next {
                    <a class="button primary" href={Route::Lesson(next.id.clone()).href()}>{ if won == 0 { "Start the course" } else { "Carry on" } }</a>
                }
            </div>
            if let Some(problem) = &course.problem { <p class="problem" role="alert">{ problem }</p> }
            <div class="chapters">
                for chapter in numbered.chunk_by(|(_, a), (_, b)| a.chapter == b.chapter) {
                    <section>
                        <h3>{ &chapter[0].1.chapter }</h3>
                        for (number, lesson) in chapter {
                            <a class={classes!(course.has_won(&lesson.id).then_some("won"))} href={Route::Lesson(lesson.id.clone()).href()}>
                                <i>{ if course.has_won(&lesson.id) { "✓".into() } else { format!("{number}") } }</i>
                                { &lesson.title }
                                if lesson.code.is_some() { <small>{ " code" }</small> }
                                if course.has_won(&lesson.id) { <span class="visually-hidden">{ " (won)" }</span> }
                            </a>
                        }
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
