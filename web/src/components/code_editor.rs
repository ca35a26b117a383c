//! An editor for Rust. It is a real textarea, with invisible letters, over a highlighted copy of
//! its text. So undo, phones and screen readers work as they do in any text field.

mod editing;
mod line;

pub use line::{LineMark, MarkKind, Problem};

use std::rc::Rc;

use web_sys::{Element, HtmlTextAreaElement};
use yew::prelude::*;

use super::highlight;
use crate::browser::text_area;
use crate::state::editor::CaretJump;
use editing::Key;
use line::Line;

/// Drawing more than this would slow typing down, so such a text is shown without colours.
const MOST_LINES: usize = 4_000;
const MOST_BYTES: usize = 128 * 1024;

#[derive(Properties)]
pub struct Props {
    pub text: Rc<str>,
    pub problems: Vec<Problem>,
    /// The last one is kept in view.
    pub marks: Vec<LineMark>,
    #[prop_or_default]
    pub is_read_only: bool,
    #[prop_or_default]
    pub caret_jump: Option<CaretJump>,
    /// The `id`s of the elements that describe it to a screen reader.
    pub described_by: &'static str,
    pub on_type: Callback<String>,
    pub on_run: Callback<()>,
}

/// A page makes new callbacks in every frame. They are left out, or every line would be drawn in
/// every frame. So a callback must not capture anything that changes.
impl PartialEq for Props {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
            && self.problems == other.problems
            && self.marks == other.marks
            && self.is_read_only == other.is_read_only
            && self.caret_jump == other.caret_jump
            && self.described_by == other.described_by
    }
}

#[component]
pub fn CodeEditor(props: &Props) -> Html {
    let area = use_node_ref();
    let frame = use_node_ref();
    let is_plain = props.text.len() > MOST_BYTES || props.text.lines().count() > MOST_LINES;
    let lines = use_memo(props.text.clone(), |text| {
        if is_plain {
            Vec::new()
        } else {
            highlight::lines(text)
        }
    });

    use_effect_with(props.caret_jump, {
        let area = area.clone();
        let frame = frame.clone();
        move |jump| {
            if let Some(jump) = jump {
                move_caret(&area, &frame, jump.to_byte);
            }
        }
    });
    // Whether the last key ran the program. The editor then has the focus, but nobody is typing.
    let has_just_run = use_mut_ref(|| false);
    use_effect_with(props.marks.last().map(|mark| mark.line), {
        let has_just_run = has_just_run.clone();
        let frame = frame.clone();
        move |line| {
            if let Some(line) = line {
                follow_line(&frame, *line, *has_just_run.borrow());
            }
        }
    });

    // Tab indents, so Escape lets the next Tab leave the editor.
    let tab_leaves = use_mut_ref(|| false);
    let is_read_only = props.is_read_only;
    let onpointerdown = {
        let has_just_run = has_just_run.clone();
        move |_| *has_just_run.borrow_mut() = false
    };
    let on_run = props.on_run.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let key = event.key();
        let is_leaving = key == "Tab" && *tab_leaves.borrow();
        if key != "Shift" {
            *tab_leaves.borrow_mut() = key == "Escape";
        }
        let is_run = key == "Enter" && (event.ctrl_key() || event.meta_key());
        *has_just_run.borrow_mut() = is_run;
        if is_run {
            event.prevent_default();
            on_run.emit(());
        } else if !is_leaving && !is_read_only && edit_for_key(&event).is_some() {
            event.prevent_default();
        }
    };
    let oninput = (props.on_type)
        .reform(|event: InputEvent| event.target_unchecked_into::<HtmlTextAreaElement>().value());

    let line = |(index, line): (usize, &Rc<highlight::Line>)| {
        let number = index as u32 + 1;
        let problems = props
            .problems
            .iter()
            .filter_map(|problem| problem.within(&line.bytes));
        let mark = props
            .marks
            .iter()
            .rfind(|mark| mark.line == number)
            .cloned();
        html! { <Line tokens={line.tokens.clone()} problems={problems.collect::<Vec<_>>()} {mark} /> }
    };
    html! {
        <div class={classes!("code-editor", is_plain.then_some("plain"))} ref={frame}>
            <div class="code-sheet">
                <div class="code-lines" aria-hidden="true">{ for lines.iter().enumerate().map(line) }</div>
                <textarea
                    ref={area}
                    aria-label="Program"
                    aria-describedby={props.described_by}
                    aria-invalid={props.problems.iter().any(|problem| problem.is_error).to_string()}
                    value={AttrValue::from(props.text.clone())}
                    readonly={is_read_only}
                    spellcheck="false"
                    autocapitalize="off"
                    autocomplete="off"
                    autocorrect="off"
                    {onkeydown}
                    {oninput}
                    {onpointerdown}
                />
            </div>
        </div>
    }
}

/// `None` leaves the key to the browser.
fn edit_for_key(event: &KeyboardEvent) -> Option<()> {
    // Many keyboards type a brace with AltGr, which Windows reports as Ctrl and Alt.
    let is_command = (event.ctrl_key() && !event.alt_key()) || event.meta_key();
    let key = match event.key().as_str() {
        _ if event.is_composing() => return None,
        "/" if is_command => Key::ToggleComment,
        _ if is_command => return None,
        "Enter" => Key::Enter,
        "Tab" if event.shift_key() => Key::Outdent,
        "Tab" => Key::Indent,
        "}" => Key::CloseBrace,
        _ => return None,
    };
    let area: HtmlTextAreaElement = event.target_dyn_into()?;
    let text = area.value();
    let selection = text_area::selection(&area, &text)?;
    let edit = editing::edit(&text, selection.clone(), key)?;
    if text[edit.replaced.clone()] != edit.typed {
        text_area::select(&area, edit.replaced)?;
        if text_area::type_text(&edit.typed).is_none() {
            text_area::select(&area, selection);
            return None;
        }
    }
    text_area::select(&area, edit.selection)
}

fn move_caret(area: &NodeRef, frame: &NodeRef, to_byte: usize) -> Option<()> {
    let area: HtmlTextAreaElement = area.cast()?;
    text_area::select(&area, to_byte..to_byte)?;
    area.focus().ok()?;
    let line = area.value().get(..to_byte)?.matches('\n').count() + 1;
    reveal_line(&frame.cast()?, line as u32)
}

/// The text must not move under someone who is typing in it.
fn follow_line(frame: &NodeRef, line: u32, has_just_run: bool) -> Option<()> {
    let frame: Element = frame.cast()?;
    if frame.matches(":focus-within").ok()? && !has_just_run {
        return None;
    }
    reveal_line(&frame, line)
}

/// Scrolls the editor, and never the page.
fn reveal_line(frame: &Element, line: u32) -> Option<()> {
    let selector = format!(".code-line:nth-child({line})");
    let line: web_sys::HtmlElement =
        wasm_bindgen::JsCast::unchecked_into(frame.query_selector(&selector).ok()??);
    let top = line.offset_top() - frame.scroll_top();
    if top < 0 || top + line.offset_height() > frame.client_height() {
        frame.set_scroll_top(line.offset_top() - frame.client_height() / 3);
    }
    Some(())
}
