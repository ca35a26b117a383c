//! A code lesson's editor, with the same code in C and the test behind tabs.

use std::rc::Rc;

use ringside_machine::Access;
use yew::prelude::*;

use super::code::numbered_line;
use super::code_editor::{CodeEditor, LineMark, MarkKind};
use super::form::on;
use super::program_view::{ProgramView, source_of};
use super::tabs::tabs;
use super::{board_flash, button, editor_panel};
use crate::browser::usb;
use crate::state::code_session::{CodeAction, CodeSession, CodeTab, Shown};
use crate::state::compiler::Compiler;
use crate::state::schedule::Schedule;

#[derive(Clone, Debug)]
pub enum Action {
    Code(CodeAction),
    LoadCompilerAgain,
    OpenInEditor(String),
    SaveForBoard,
    Flash,
}

pub fn panel(session: &CodeSession, compiler: &Compiler, on_action: &Callback<Action>) -> Html {
    let on_code = &on_action.reform(Action::Code);
    let exercise = &session.exercise;
    let c = exercise.answer_in_c.as_ref().filter(|_| session.is_won);
    let c_caption = if c.is_some() {
        "One right answer, in C. It is for reading."
    } else {
        "The code that this lesson starts with, in C. It is for reading."
    };
    let c = c.or(exercise.start_in_c.as_ref());
    let mut choices = vec![(CodeTab::Rust, "Your code")];
    choices.extend(c.map(|_| (CodeTab::C, "In C")));
    choices.push((CodeTab::Test, "The test"));
    let content = match (session.tab, c) {
        (CodeTab::C, Some(c)) => listing(c_caption, c),
        (CodeTab::Test, _) => {
            let case = &exercise.cases[session.shown.as_ref().map_or(0, |shown| shown.trial.case)];
            let caption = format!(
                "The case “{}”. A `test` runs as main, and a `check` runs at the end.",
                case.name
            );
            listing(&caption, &format!("{}\n{}", case.with, exercise.test))
        }
        _ => editor(session, on_code),
    };
    let class = classes!(
        "panel",
        "lesson-code",
        exercise.is_by_hand.then_some("with-a-race")
    );
    let on_tab = on_code.reform(CodeAction::Show);
    html! {
        <section {class} aria-label="Editor">
            { tabs("lesson-code", choices, session.tab, &on_tab, Html::default(), content) }
            <div class="compiler-says">
                <div id="compiler-says" role="status" aria-label="Compiler">
                    { status(session, compiler, on_action) }
                </div>
            </div>
            { buttons(session, on_action) }
        </section>
    }
}

fn buttons(session: &CodeSession, on_action: &Callback<Action>) -> Html {
    let is_proved_alone = session.exercise.is_standalone && session.is_won && session.passes();
    let is_locked = (!session.has_seen_failure).to_string();
    let on_code = |action| on(on_action, Action::Code(action));
    html! {
        <div class="row lesson-code-buttons">
            if is_proved_alone {
                { ways_to_run(&session.text, on_action) }
            } else {
                <button aria-disabled={is_locked.clone()} onclick={on_code(CodeAction::Reset)}>
                    { if session.before_reset.is_some() { "Undo the reset" } else { "Reset the code" } }
                </button>
            }
            <button
                class={classes!((!is_proved_alone).then_some("primary"))}
                aria-disabled={is_locked}
                aria-keyshortcuts="Control+Enter"
                title="Try every timing of every case (key: Ctrl+Enter)"
                onclick={on_code(CodeAction::Check)}
            >{ "Check my code" }</button>
        </div>
    }
}

/// For an answer that is a whole program.
fn ways_to_run(source: &str, on_action: &Callback<Action>) -> Html {
    let can_flash = usb::is_supported();
    let class = classes!((!can_flash).then_some("primary"));
    let title = editor_panel::ABOUT_THE_HEX;
    let onclick = on(on_action, Action::SaveForBoard);
    html! {
        <>
            { button::plain("Run it on the node", on(on_action, Action::OpenInEditor(source.into()))) }
            <button {class} aria-haspopup="dialog" {title} {onclick}>{ "Download HEX" }</button>
            { board_flash::button(can_flash, on(on_action, Action::Flash)) }
        </>
    }
}

fn editor(session: &CodeSession, on_action: &Callback<CodeAction>) -> Html {
    let shown = session
        .shown
        .as_ref()
        .filter(|shown| Rc::ptr_eq(&shown.text, &session.text));
    html! {
        <CodeEditor
            text={session.text.clone()}
            problems={editor_panel::problems(&session.problems)}
            marks={shown.map(marks).unwrap_or_default()}
            is_read_only={!session.has_seen_failure}
            caret_jump={session.caret_jump}
            described_by="compiler-says"
            on_type={on_action.reform(CodeAction::Type)}
            on_run={on::<(), _>(on_action, CodeAction::Check)}
        />
    }
}

/// Where the program is. Once it has failed, also where each interrupt came.
fn marks(
    Shown {
        trial, schedule, ..
    }: &Shown,
) -> Vec<LineMark> {
    let mut marks = Vec::new();
    if matches!(schedule.run.outcome(), Some(Err(_))) {
        marks.extend(trial.calling_line(&schedule.run).map(|line| LineMark {
            line,
            kind: MarkKind::Stopped,
            source: None,
            label: "fails in here".into(),
        }));
        marks.extend(arrivals(schedule));
    }
    let is_over = schedule.run.outcome().is_some();
    let now = ProgramView::of_schedule(schedule).marks.into_iter();
    marks.extend(
        now.filter(|mark| !is_over || matches!(mark.kind, MarkKind::Stopped | MarkKind::Asleep)),
    );
    marks.retain(|mark| mark.line <= trial.own_lines);
    marks
}

/// Where each interrupt came: between two steps of one line, or after a line.
fn arrivals(schedule: &Schedule) -> Vec<LineMark> {
    let steps = &schedule.steps;
    let mut marks = Vec::new();
    for (index, pair) in steps.windows(2).enumerate() {
        let [before, arrival] = [&pair[0], &pair[1]];
        let (Some(position), None, Some(source)) =
            (before.position, arrival.position, source_of(arrival.entry))
        else {
            continue;
        };
        // A handler that starts when the mask comes off was raised earlier, and is marked there.
        if matches!(before.access, Some(Access::Unmask { .. })) {
            continue;
        }
        // This would look as if the handler had interrupted itself.
        if before.entry == arrival.entry {
            continue;
        }
        let resumed = steps[index + 1..]
            .iter()
            .find(|step| step.entry == before.entry);
        let is_inside = resumed
            .and_then(|step| step.position)
            .is_some_and(|next| next.line == position.line);
        marks.push(LineMark {
            line: position.line,
            kind: MarkKind::Waiting,
            source: Some(source),
            label: format!(
                "{} came {} this",
                arrival.entry.name(),
                if is_inside { "inside" } else { "after" }
            ),
        });
    }
    marks
}

fn listing(caption: &str, text: &str) -> Html {
    html! {
        <>
            <p class="caption">{ super::prose::with_code(caption) }</p>
            <pre class="listing" tabindex="0" role="group" aria-label="Source">
                for (number, line) in (1..).zip(text.trim_start().lines()) { { numbered_line(number, line) } }
            </pre>
        </>
    }
}

fn status(session: &CodeSession, compiler: &Compiler, on_action: &Callback<Action>) -> Html {
    let note = |text: &'static str| html! { <p class="caption">{ text }</p> };
    let on_go_to = on_action.reform(|byte| Action::Code(CodeAction::GoToByte(byte)));
    match compiler {
        Compiler::Failed(cause) => {
            editor_panel::load_failure(cause, on(on_action, Action::LoadCompilerAgain))
        }
        Compiler::NotLoaded | Compiler::Loading => note("Loading the compiler…"),
        _ if !session.problems.is_empty() => session
            .problems
            .iter()
            .map(|problem| editor_panel::diagnostic(problem, &on_go_to))
            .collect(),
        _ if !session.has_seen_failure && session.has_earlier_answer => {
            html! { <p><b>{ "Your own code is saved. It comes back when you have predicted." }</b></p> }
        }
        _ if !session.has_seen_failure => note("You can edit this when you have seen it fail."),
        _ => html! {
            <p class="caption">
                { "You can edit the code. " }
                <span class="about-keys">{ "Tab indents. Esc, then Tab, leaves." }</span>
            </p>
        },
    }
}
