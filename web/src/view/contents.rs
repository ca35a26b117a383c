//! The pages that are only read: the list of lessons, the glossary and the guide.

use yew::prelude::*;

use super::inputs::file_picker;
use super::{Send, prose};
use crate::app::Msg;
use crate::course::Course;
use crate::desk::FileKind;
use crate::route::Route;

pub const GLOSSARY: &str = include_str!("../../../docs/glossary.md");
pub const GUIDE: &str = include_str!("../../../docs/observer-or-mediator.md");

pub fn lessons(course: &Course, send: &Send) -> Html {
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
                    <p class="caption">{ format!("Predict, break it, fix it, and see why. You have won {won} of {}.", all.len()) }</p>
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
                                if course.has_won(&lesson.id) { <span class="unseen">{ " (won)" }</span> }
                            </a>
                        }
                    </section>
                }
            </div>
            <p class="files">
                { references() }
                { file_picker("Open a lesson file", "A lesson of your own, in TOML", &send.reform(|file| Msg::Open(Some(FileKind::Lesson), file))) }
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
        .study
        .as_ref()
        .map_or((Route::Lessons, "the lessons"), |study| {
            (Route::Lesson(study.lesson.id.clone()), "the lesson")
        });
    html! {
        <main class="panel contents" tabindex="-1">
            <p><a class="button" href={back.href()}>{ format!("← Back to {name}") }</a></p>
            <article class="prose">{ prose::blocks(text) }</article>
        </main>
    }
}
