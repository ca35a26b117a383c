//! One highlighted line, with its problems underlined and a mark if the program is there.

use std::ops::Range;
use std::rc::Rc;

use ringside_core::Source;
use yew::prelude::*;

use crate::components::glyph;
use crate::components::highlight::Token;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub bytes: Range<usize>,
    /// If not, it is a warning.
    pub is_error: bool,
}

impl Problem {
    /// The part of it that is in this line, counted from the line's start.
    pub(super) fn within(&self, line: &Range<usize>) -> Option<Self> {
        let starts_here = (line.start..=line.end).contains(&self.bytes.start);
        if !starts_here {
            return None;
        }
        // A problem with no width, such as a missing `;`, marks the letter beside it.
        let last_letter = line.len().saturating_sub(1);
        let start = (self.bytes.start - line.start).min(last_letter);
        let end = (self.bytes.end.min(line.end).saturating_sub(line.start)).max(start + 1);
        Some(Self {
            bytes: start..end,
            is_error: self.is_error,
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineMark {
    /// From 1.
    pub line: u32,
    pub kind: MarkKind,
    /// The handler that is at this line, or `None` for `main`.
    pub source: Option<Source>,
    pub label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    Running,
    Waiting,
    Asleep,
    Stopped,
}

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub tokens: Rc<[Token]>,
    pub problems: Vec<Problem>,
    pub mark: Option<LineMark>,
}

#[component]
pub(super) fn Line(
    Props {
        tokens,
        problems,
        mark,
    }: &Props,
) -> Html {
    let has_error = problems.iter().any(|problem| problem.is_error);
    let class = classes!(
        "code-line",
        has_error.then_some("has-error"),
        (!has_error && !problems.is_empty()).then_some("has-warning"),
        mark.as_ref().map(|mark| glyph::tint(mark.source)),
        mark.as_ref().map(|mark| match mark.kind {
            MarkKind::Running => "is-running",
            MarkKind::Waiting => "is-waiting",
            MarkKind::Asleep => "is-asleep",
            MarkKind::Stopped => "is-stopped",
        }),
    );
    let mut offset = 0;
    let spans = tokens.iter().map(|token| {
        let bytes = offset..offset + token.text.len();
        offset = bytes.end;
        let overlaps =
            |problem: &&Problem| problem.bytes.start < bytes.end && bytes.start < problem.bytes.end;
        let underline = problems.iter().find(overlaps).map(|own| {
            if own.is_error {
                "marked-error"
            } else {
                "marked-warning"
            }
        });
        token.draw(underline)
    });
    let label = mark.as_ref().map(|mark| mark.label.clone());
    html! { <div {class} data-label={label}>{ for spans }</div> }
}
