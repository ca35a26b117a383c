//! A race or a lab of lesson format 1, laid out as a code lesson is: the code beside its transcript.

use ringside_course::format_1::{Action, Exercise, Gap, Listing, Search};
use yew::prelude::*;

use super::form::on;
use super::highlight::coloured;
use super::lesson_run::verdict;
use super::program_view::source_of;
use super::{glyph, lesson_memory, schedule};

/// `shown` is how many lines of the run have been played.
pub fn panels(
    exercise: &Exercise,
    shown: usize,
    has_predicted: bool,
    on_action: &Callback<Action>,
) -> Html {
    html! {
        <div class="exercise with-code">
            <section class="panel lesson-code" aria-label="The code">
                <pre class="listing" tabindex="0" role="group" aria-label="Source">
                    for own in &exercise.listings { { listing(exercise, own, shown, on_action) } }
                </pre>
                if exercise.is_a_race() { { search(exercise.search.as_ref(), on_action) } }
            </section>
            { run(exercise, shown, has_predicted) }
        </div>
    }
}

fn listing(
    exercise: &Exercise,
    listing: &Listing,
    shown: usize,
    on_action: &Callback<Action>,
) -> Html {
    let Exercise { run, .. } = exercise;
    let last = shown
        .checked_sub(1)
        .filter(|&last| run.lines[last].entry == listing.entry);
    let running = last.and_then(|last| run.code_line(last));
    let tag = |line| {
        if running == Some(line) {
            "mark"
        } else {
            "span"
        }
    };
    let gap = |line: usize| {
        let &Gap { arrival, .. } = listing.gaps.iter().find(|gap| gap.before == line)?;
        let is_chosen = (exercise.arrival == Some(arrival)).to_string();
        let onclick = on(on_action, Action::InterruptAt { arrival });
        let name = match line + 1 {
            number if number <= listing.lines.len() => format!("Interrupt before line {number}"),
            _ => "Interrupt at the end".into(),
        };
        Some(html! { <button aria-pressed={is_chosen} {onclick}>{ name }</button> })
    };
    html! {
        <>
            <b>{ &listing.title }</b>
            for (index, text) in listing.lines.iter().enumerate() {
                { gap(index) }
                <@{tag(index)} class="line" data-line={(index + 1).to_string()}>{ coloured(text) }</@>
            }
            { gap(listing.lines.len()) }
        </>
    }
}

fn search(search: Option<&Search>, on_action: &Callback<Action>) -> Html {
    let report = search.map(|Search { tried, failing }| match failing.len() {
        0 => format!("Tried all {tried} arrival points of one interrupt. None fails."),
        failed => {
            format!("Tried all {tried} arrival points of one interrupt, and {failed} failed.")
        }
    });
    html! {
        <>
            <div class="compiler-says"><p role="status" aria-label="Search">{ report }</p></div>
            <div class="row lesson-code-buttons">
                <button class="primary" onclick={on(on_action, Action::TryEveryTiming)}>{ "Try every timing" }</button>
                if let Some(&arrival) = search.and_then(|search| search.failing.first()) {
                    <button onclick={on(on_action, Action::InterruptAt { arrival })}>{ "Watch one that fails" }</button>
                }
            </div>
        </>
    }
}

fn run(exercise: &Exercise, shown: usize, has_predicted: bool) -> Html {
    let Exercise { run, listings, .. } = exercise;
    let lines = &run.lines[..shown];
    let column = |listing: &Listing| (listing.entry, Html::from(&listing.title));
    let columns: Vec<_> = listings.iter().map(column).collect();
    let memory_name = match exercise.is_a_race() {
        true => "Shared memory",
        false => "Observers, in the order attached",
    };
    let advice = match (exercise.is_a_race(), has_predicted) {
        (true, false) => "Make your prediction. Then you can choose when the interrupt comes.",
        (true, true) => "Click a gap in the code to put the interrupt there.",
        (false, _) => {
            "Make your prediction, and the subject will start. Indented lines run inside the line above."
        }
    };
    let when_empty = html! { <p class="caption">{ advice }</p> };
    let outcome = match &run.failure {
        _ if exercise.arrival.is_none() || shown < run.lines.len() => Html::default(),
        Some(failure) => verdict("bad", "It fails.", failure),
        None => verdict("good", "No harm with this timing.", ""),
    };
    let spoken = lines.last().and_then(|line| {
        let who = listings.iter().find(|own| own.entry == line.entry)?;
        Some(format!("{}: {}", who.title, line.text))
    });
    let tint = glyph::tint(lines.last().and_then(|line| source_of(line.entry)));
    html! {
        <section class="panel lesson-run" aria-label="What happens">
            <div class="panel-head"><h2>{ memory_name }</h2></div>
            <div class={classes!("lesson-memory", tint)} role="group" aria-label={memory_name}>
                for cells in run.memory(shown) { { lesson_memory::cells(&cells, "stored", None) } }
            </div>
            { schedule::transcript("The run", &columns, lines, true, when_empty) }
            <p class="visually-hidden" aria-live="polite">{ spoken }</p>
            <div role="status" aria-label="Outcome">{ outcome }</div>
        </section>
    }
}
