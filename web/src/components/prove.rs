//! Trying every timing: which interrupts come, how far the search has got, and its verdict.

use ringside_checker::{Limit, Report, Verdict, assumptions};
use ringside_core::Source;
use ringside_machine::Entry;
use ringside_scenario::{Priorities, Scenario};
use yew::prelude::*;

use super::form::{on, select};
use super::prose::with_code;
use super::{button, glyph, schedule};
use crate::state::editor::{Editor, EditorAction};
use crate::state::prover::{Search, SearchState, handled_sources};
use crate::state::simulation::{NodeAction, Setting};
use crate::text::words;

const TIMES: [u8; 10] = [0, 1, 2, 3, 4, 5, 6, 8, 12, 20];

#[derive(Clone, Debug)]
pub enum Action {
    Editor(EditorAction),
    Node(NodeAction),
}

pub fn panel(editor: &Editor, setup: &Scenario, on_action: &Callback<Action>) -> Html {
    let on_editor = &on_action.reform(Action::Editor);
    let prover = &editor.prover;
    let is_current = |search: &Search| {
        editor.shows(&search.program) && prover.bounds(&search.program, setup) == search.bounds
    };
    html! {
        <section class="panel prove" aria-label="Prove">
            { set_up(editor, setup, on_action) }
            <div role="status" aria-label="Verdict">
                if let Some(search) = &prover.search { { verdict(search, is_current(search)) } }
            </div>
            if let Some(Search { state: SearchState::Running(checker), .. }) = &prover.search {
                <div class="searching">
                    <progress aria-label="Trying every timing" value={checker.progress().fraction.to_string()} />
                    <span>{ states(checker.progress().states) }</span>
                    { button::plain("Cancel", on(on_editor, EditorAction::CancelSearch)) }
                </div>
            }
            if let Some(shown) = &prover.schedule {
                { schedule::table(shown, editor.shows(&shown.program), &on_editor.reform(EditorAction::Choose)) }
            } else if let Some(Search { program, bounds, state: SearchState::Done(_) }) = &prover.search {
                <h2>{ "What this assumes" }</h2>
                <ul class="assumed">
                    for sentence in assumptions(program, bounds) { <li>{ with_code(&sentence) }</li> }
                </ul>
            } else if prover.search.is_none() {
                { introduction(on_editor) }
            }
        </section>
    }
}

/// Which interrupts come, and how often.
fn set_up(editor: &Editor, setup: &Scenario, on_action: &Callback<Action>) -> Html {
    let program = editor.latest_program();
    let sources: Vec<Source> = program.into_iter().flat_map(handled_sources).collect();
    let onclick = on(on_action, Action::Editor(EditorAction::BuildByHand));
    html! {
        <div class="prove-setup">
            <div class="bounds">
                for &source in &sources { { interrupt(source, editor.prover.times(source), setup, on_action) } }
                if program.is_none() {
                    <p class="caption">{ "The program must compile before its timings can be tried." }</p>
                } else if sources.is_empty() {
                    <p class="caption">{ "The program has no handlers, so there is only one timing." }</p>
                }
            </div>
            <button aria-disabled={program.is_none().to_string()} {onclick}>{ "Build a schedule by hand" }</button>
        </div>
    }
}

fn introduction(on_action: &Callback<EditorAction>) -> Html {
    let what_it_does = "The checker lets each interrupt land between every two steps of your program. \
        It looks for a failed assertion, an overflow, a bad index, or a loop that never ends.";
    html! {
        <div class="prove-intro">
            <h3>{ "A run tries one timing. A race may need one in a million." }</h3>
            <p>{ with_code(what_it_does) }</p>
            <p>{ with_code("To say what must be true at the end, put an `assert!` in `fn at_rest()`.") }</p>
            { button::primary("Start the search", on(on_action, EditorAction::TryEveryTiming)) }
        </div>
    }
}

fn interrupt(source: Source, times: u8, setup: &Scenario, on_action: &Callback<Action>) -> Html {
    let name = words::capitalised(words::source(source));
    let counts = TIMES.map(|count| match count {
        0 => (count, "never".into()),
        1 => (count, "once".into()),
        2 => (count, "twice".into()),
        _ => (count, format!("{count} times")),
    });
    let levels = (0..=Priorities::LOWEST).map(|level| (level, format!("priority {level}")));
    let set_times =
        on_action.reform(move |times| Action::Editor(EditorAction::SetTimes(source, times)));
    let set_priority = on_action
        .reform(move |level| Action::Node(NodeAction::Set(Setting::Priority(source, level))));
    html! {
        <div class="field" key={name.clone()}>
            { glyph::icon(source) }
            <code>{ Entry::Handler(source).name() }</code>
            { select(format!("{name} interrupts"), counts, times, set_times) }
            <span title="A lower number preempts">
                { select(format!("{name} priority"), levels, setup.priorities.get(source), set_priority) }
            </span>
        </div>
    }
}

fn states(count: usize) -> String {
    format!(
        "{} state{}",
        words::count(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

/// A verdict that is not `current` is about an earlier program or other interrupts. It must never
/// look like a pass.
fn verdict(search: &Search, is_current: bool) -> Html {
    let (class, title, detail) = match &search.state {
        SearchState::Running(_) => ("", "Trying every timing…", String::new()),
        SearchState::Refused(cause) => (
            "is-incomplete",
            "Not checked",
            format!("{}.", words::capitalised(cause)),
        ),
        SearchState::Done(report) => describe(report, search),
    };
    html! {
        <div class={classes!("proof", if is_current { class } else { "is-stale" })}>
            if is_current {
                <b>{ title }</b>
                <p>{ with_code(&detail) }</p>
            } else {
                <b>{ "Out of date" }</b>
                <p>{ out_of_date(title) }</p>
            }
        </div>
    }
}

fn out_of_date(title: &str) -> String {
    format!("The program or its interrupts have changed since “{title}”. Try every timing again.")
}

/// The card's class, its title, and the sentences under that.
fn describe(report: &Report, search: &Search) -> (&'static str, &'static str, String) {
    let tried = states(report.states);
    match &report.verdict {
        Verdict::Holds if !search.program.code().has(Entry::AtRest) => (
            "is-holding",
            "It holds",
            format!(
                "No timing of these interrupts stops the program ({tried}). \
                 But it has no `fn at_rest()`, so nothing checks its final result."
            ),
        ),
        Verdict::Holds => (
            "is-holding",
            "It holds",
            format!(
                "No timing of these interrupts stops the program, or fails `at_rest` ({tried})."
            ),
        ),
        Verdict::Fails { failure, .. } => {
            let line = search.program.code().position(failure.pc()).line;
            (
                "is-failing",
                "It fails",
                format!(
                    "Line {line}: {}. No schedule gets there sooner than the one that was found.",
                    failure.describe(&search.program)
                ),
            )
        }
        Verdict::Incomplete(limit) => {
            let why = match limit {
                Limit::Cancelled => "You cancelled the search",
                Limit::Memory => "The search ran out of memory",
            };
            (
                "is-incomplete",
                "Incomplete",
                format!(
                    "{why} after {tried}. This is not a pass. Fewer interrupts make the search shorter."
                ),
            )
        }
    }
}
