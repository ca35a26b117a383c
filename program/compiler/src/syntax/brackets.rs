//! Pairs brackets, and finds the one to blame when they do not pair.
//!
//! After a missing `}`, each later `}` closes the wrong `{`, and only the outermost is left over.
//! That may be far from the mistake, so the indentation is used to find it.

use std::cmp::Ordering;

use crate::error::{Error, Result, Span};

pub const MAX_NESTING: usize = 64;

pub struct Brackets<'a> {
    text: &'a str,
    /// The offsets of the open ones, the innermost last.
    open: Vec<usize>,
    /// The first pair of braces that is not lined up, unless the pair round it is.
    suspect: Option<Pair>,
}

#[derive(Clone, Copy)]
struct Pair {
    opened_at: usize,
    closed_at: usize,
}

impl<'a> Brackets<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            open: Vec::new(),
            suspect: None,
        }
    }

    pub fn open(&mut self, at: usize) -> Result<()> {
        self.open.push(at);
        if self.open.len() > MAX_NESTING {
            let message = format!("this is nested more than {MAX_NESTING} deep");
            return Err(Error::new(Span::new(at, at + 1), message)
                .help("move the inner part into a function of its own"));
        }
        Ok(())
    }

    pub fn close(&mut self, closed_at: usize) -> Result<()> {
        let found = self.bracket(closed_at);
        let Some(opened_at) = self.open.pop() else {
            return Err(self.extra_brace().unwrap_or(self.closes_nothing(closed_at)));
        };
        let wanted = closer(self.bracket(opened_at));
        match (wanted, found) {
            ('}', '}') => self.note_indentation(Pair {
                opened_at,
                closed_at,
            }),
            _ if wanted == found => {}
            ('}', _) => {
                return Err(self
                    .missing_brace()
                    .unwrap_or(self.closes_nothing(closed_at)));
            }
            _ => return Err(self.extra_brace().unwrap_or(self.never_closed(opened_at))),
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        match self.open.last() {
            Some(&opened_at) => Err(self.missing_brace().unwrap_or(self.never_closed(opened_at))),
            None => Ok(()),
        }
    }

    fn note_indentation(&mut self, pair: Pair) {
        let before = self.text[..pair.closed_at].trim_end_matches([' ', '\t']);
        if !before.ends_with('\n') {
            return;
        }
        if self.compare_indentation(pair) == Ordering::Equal {
            self.suspect
                .take_if(|suspect| suspect.opened_at > pair.opened_at);
        } else {
            self.suspect.get_or_insert(pair);
        }
    }

    /// `Less` if the line of the `}` is indented less than the line of the `{`.
    fn compare_indentation(&self, pair: Pair) -> Ordering {
        self.indentation(pair.closed_at)
            .cmp(&self.indentation(pair.opened_at))
    }

    fn indentation(&self, at: usize) -> usize {
        const TAB_WIDTH: usize = 4;
        let line_start = self.text[..at].rfind('\n').map_or(0, |end| end + 1);
        let widths = self.text[line_start..]
            .bytes()
            .map_while(|byte| match byte {
                b' ' => Some(1),
                b'\t' => Some(TAB_WIDTH),
                _ => None,
            });
        widths.sum()
    }

    fn missing_brace(&self) -> Option<Error> {
        let pair = self.suspect?;
        if self.compare_indentation(pair) != Ordering::Less {
            return None;
        }
        let line = self.line_number(pair.closed_at);
        let help =
            format!("going by the indentation, a `}}` is missing somewhere before line {line}");
        Some(self.never_closed(pair.opened_at).help(help))
    }

    fn extra_brace(&self) -> Option<Error> {
        let pair = self.suspect?;
        if self.compare_indentation(pair) != Ordering::Greater {
            return None;
        }
        let help = "going by the indentation, it is one too many, or a `{` is missing before it";
        Some(self.closes_nothing(pair.closed_at).help(help))
    }

    fn never_closed(&self, at: usize) -> Error {
        let opener = self.bracket(at);
        Error::new(
            Span::new(at, at + 1),
            format!("this `{opener}` is never closed"),
        )
        .help(format!(
            "a `{}` is missing somewhere after it",
            closer(opener)
        ))
    }

    fn closes_nothing(&self, at: usize) -> Error {
        let message = format!("this `{}` closes nothing", self.bracket(at));
        Error::new(Span::new(at, at + 1), message)
    }

    fn bracket(&self, at: usize) -> char {
        self.text.as_bytes()[at].into()
    }

    fn line_number(&self, at: usize) -> usize {
        self.text[..at].matches('\n').count() + 1
    }
}

fn closer(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}
