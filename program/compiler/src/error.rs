//! Errors, and their places in the source.

use ringside_machine::{Diagnostic, Position, Severity};

pub type Result<T> = std::result::Result<T, Error>;

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    pub fn of(node: &impl syn::spanned::Spanned) -> Self {
        node.span().into()
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: impl Into<Self>) -> Self {
        Self {
            start: self.start,
            end: last.into().end.max(self.end),
        }
    }
}

impl From<proc_macro2::Span> for Span {
    fn from(span: proc_macro2::Span) -> Self {
        let bytes = span.byte_range();
        Self::new(bytes.start, bytes.end)
    }
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub span: Span,
    // Boxed, because every level of the compiler's recursion has room for several errors.
    text: Box<Text>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Text {
    message: String,
    help: Option<String>,
}

impl Error {
    pub fn new(span: impl Into<Span>, message: impl Into<String>) -> Self {
        let text = Text {
            message: message.into(),
            help: None,
        };
        Self {
            span: span.into(),
            text: Box::new(text),
        }
    }

    /// For valid Rust that this compiler does not take. `what` is plural, such as "references".
    pub fn outside(span: impl Into<Span>, what: &str, instead: impl Into<String>) -> Self {
        Self::new(
            span,
            format!("{what} are outside Ringside's subset of Rust"),
        )
        .help(instead)
    }

    pub fn reference(span: impl Into<Span>) -> Self {
        let instead = "pass a copy and return the new value, or keep the data in a `static`";
        Self::outside(span, "references and pointers", instead)
    }

    pub fn float(span: impl Into<Span>) -> Self {
        let instead = "use an integer in a smaller unit, such as 1500 mg for 1.5 g";
        Self::outside(span, "floating-point numbers", instead)
    }

    pub fn generics(span: impl Into<Span>) -> Self {
        Self::outside(span, "generics", "write it for the one type that you need")
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.text.help = Some(help.into());
        self
    }

    /// Keeps the help that it has already, if any.
    pub fn or_help(mut self, help: impl Into<String>) -> Self {
        self.text.help.get_or_insert(help.into());
        self
    }

    pub fn maybe_help(self, help: Option<impl Into<String>>) -> Self {
        match help {
            Some(help) => self.help(help),
            None => self,
        }
    }
}

pub const MAY_BE_NONE: &str =
    "it may be `None`. Get the value out with `if let Some(value) = …` or `.unwrap()`";

/// "1 field", "2 fields".
pub fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

/// Help that names the candidate most like `name`, if one is close.
pub fn did_you_mean<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    const LONGEST_NAME: usize = 40;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let lower = name.to_lowercase();
    let close = candidates
        .filter(|candidate| candidate.len() <= LONGEST_NAME)
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= name.len() / 3);
    close
        .min()
        .map(|(_, candidate)| format!("did you mean `{candidate}`?"))
}

pub struct Source<'a> {
    pub text: &'a str,
    line_starts: Vec<usize>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let first = text.len() - text.trim_start_matches('\u{feff}').len();
        let read = text.bytes().take(ringside_machine::MAX_SOURCE_BYTES);
        let later = read
            .enumerate()
            .filter(|&(_, byte)| byte == b'\n')
            .map(|(at, _)| at + 1);
        Self {
            text,
            line_starts: [first].into_iter().chain(later).collect(),
        }
    }

    pub fn position(&self, span: Span) -> Position {
        let offset = span.start as usize;
        let line = self
            .line_starts
            .partition_point(|&start| start <= offset)
            .max(1);
        let before = self
            .text
            .get(self.line_starts[line - 1]..offset)
            .unwrap_or_default();
        Position {
            line: line as u32,
            column: before.chars().count() as u32 + 1,
        }
    }

    /// The text of a span, on one line and cut short if it is long.
    pub fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 100;
        let text = self
            .text
            .get(span.start as usize..span.end as usize)
            .unwrap_or_default();
        let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
        match line.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line,
        }
    }

    pub fn diagnostic(&self, error: Error, severity: Severity) -> Diagnostic {
        Diagnostic {
            severity,
            message: error.text.message,
            help: error.text.help,
            start: self.text.floor_char_boundary(error.span.start as usize),
            end: self.text.ceil_char_boundary(error.span.end as usize),
            position: self.position(error.span),
        }
    }
}
