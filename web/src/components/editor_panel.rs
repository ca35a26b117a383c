//! The editor, with its buttons and what the compiler says.

use ringside_machine::{Diagnostic, Severity};
use yew::prelude::*;

use super::code_editor::{CodeEditor, Problem};
use super::form::on;
use super::program_view::ProgramView;
use super::prose::with_code;
use super::{board_flash, button};
use crate::state::compiler::Compiler;
use crate::state::editor::{Editor, EditorAction};
use crate::text::words;

pub const ABOUT_THE_HEX: &str = "A HEX file that runs this program on a micro:bit v2";

#[derive(Clone, Debug)]
pub enum Action {
    Editor(EditorAction),
    ShowStarters,
    Save,
    SaveForBoard,
    Flash,
    LoadCompilerAgain,
}

/// `is_running` says whether the node runs the text as it is now.
pub fn panel(
    editor: &Editor,
    compiler: &Compiler,
    view: Option<&ProgramView>,
    is_running: bool,
    on_action: &Callback<Action>,
) -> Html {
    let on_editor = &on_action.reform(Action::Editor);
    // Places in an older text would mark the wrong lines.
    let diagnostics = if editor.is_compiled() {
        editor.diagnostics()
    } else {
        &[]
    };
    let problems = problems(diagnostics);
    let view = view.filter(|view| editor.shows(view.program));
    let marks = view.map(|view| view.marks.clone()).unwrap_or_default();
    html! {
        <section class="panel editor" aria-label="Editor">
            <div class="panel-head">{ file_buttons(on_action) }{ run_buttons(on_editor) }</div>
            <CodeEditor
                text={editor.text.clone()}
                {problems}
                {marks}
                caret_jump={editor.caret_jump}
                described_by="editor-keys compiler-says"
                on_type={on_editor.reform(EditorAction::Type)}
                on_run={on::<(), _>(on_editor, EditorAction::Run)}
            />
            <div class="compiler-says">
                <div id="compiler-says" role="status" aria-label="Compiler">
                    { status(editor, compiler, view, is_running, on_action) }
                </div>
                <p id="editor-keys" class="caption">{ "Tab indents. Esc, then Tab, leaves." }</p>
            </div>
        </section>
    }
}

fn file_buttons(on_action: &Callback<Action>) -> Html {
    html! {
        <div class="row">
            <button aria-haspopup="dialog" onclick={on(on_action, Action::ShowStarters)}>{ "Starters" }</button>
            <button title="Save the program as a Rust file" onclick={on(on_action, Action::Save)}>
                <span class="verb">{ "Save " }</span>{ ".rs" }
            </button>
            <button aria-haspopup="dialog" title={ABOUT_THE_HEX} onclick={on(on_action, Action::SaveForBoard)}>
                <span class="verb">{ "Download " }</span>{ "HEX" }
            </button>
            { board_flash::button(false, on(on_action, Action::Flash)) }
        </div>
    }
}

fn run_buttons(on_editor: &Callback<EditorAction>) -> Html {
    let title = "Run the program (key: Ctrl+Enter)";
    let onclick = on(on_editor, EditorAction::Run);
    html! {
        <div class="row">
            <button class="try" onclick={on(on_editor, EditorAction::TryEveryTiming)}>{ "Try every timing" }</button>
            <button class="primary run" {title} aria-keyshortcuts="Control+Enter" {onclick}>{ "Run" }</button>
        </div>
    }
}

fn status(
    editor: &Editor,
    compiler: &Compiler,
    view: Option<&ProgramView>,
    is_running: bool,
    on_action: &Callback<Action>,
) -> Html {
    let diagnostics = editor.diagnostics();
    let stop = view.and_then(|view| Some((view.marks.last()?.line, view.stop.as_ref()?)));
    let summary = match (compiler, stop) {
        (Compiler::Failed(cause), _) => {
            return load_failure(cause, on(on_action, Action::LoadCompilerAgain));
        }
        (_, Some((line, cause))) => {
            html! { <p class="bad"><b>{ format!("Stopped at line {line}: ") }</b>{ with_code(cause) }</p> }
        }
        _ if !diagnostics.is_empty() => Html::default(),
        _ if editor.latest_program().is_none() => {
            html! { <p class="caption">{ "Loading the compiler…" }</p> }
        }
        _ if is_running => {
            html! { <p class="compiles">{ "It compiles, and this is what the node runs." }</p> }
        }
        _ if !editor.is_compiled() => {
            html! { <p class="caption">{ "Changed. Press Run to start it." }</p> }
        }
        _ => html! { <p class="compiles">{ "It compiles. Press Run to start it." }</p> },
    };
    let on_go_to = on_action.reform(|byte| Action::Editor(EditorAction::GoToByte(byte)));
    html! {
        <>
            { summary }
            for own in diagnostics { { diagnostic(own, &on_go_to) } }
        </>
    }
}

pub fn load_failure(cause: &str, on_retry: Callback<MouseEvent>) -> Html {
    html! {
        <p class="load-failed">
            <span>{ format!("The compiler could not be loaded, because {cause}. Your text is safe.") }</span>
            { button::plain("Try again", on_retry) }
        </p>
    }
}

pub fn problems(diagnostics: &[Diagnostic]) -> Vec<Problem> {
    let problem = |own: &Diagnostic| Problem {
        bytes: own.start..own.end,
        is_error: own.severity == Severity::Error,
    };
    diagnostics.iter().map(problem).collect()
}

/// Pressing it emits the byte that it is about.
pub fn diagnostic(diagnostic: &Diagnostic, on_go_to: &Callback<usize>) -> Html {
    let (class, severity) = match diagnostic.severity {
        Severity::Error => ("is-error", "Error"),
        Severity::Warning => ("is-warning", "Warning"),
    };
    html! {
        <button class={classes!("diagnostic", class)} onclick={on(on_go_to, diagnostic.start)}>
            <b>{ format!("{severity}, line {}: ", diagnostic.position.line) }</b>
            { with_code(&diagnostic.message) }{ "." }
            if let Some(help) = &diagnostic.help {
                <span>{ " " }{ with_code(&words::capitalised(help)) }{ "." }</span>
            }
        </button>
    }
}
