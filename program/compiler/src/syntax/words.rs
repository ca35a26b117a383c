//! The source as a flat list of tokens, for finding out why it could not be parsed.

use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};

use crate::error::Span;

/// One token. A bracket is a token of its own here.
pub struct Word {
    pub text: String,
    pub span: Span,
}

pub fn flatten(stream: TokenStream) -> Vec<Word> {
    use proc_macro2::Delimiter::{Brace, Bracket};
    let mut words = Vec::new();
    for token in stream {
        let word = |text: &str, span: proc_macro2::Span| Word {
            text: text.into(),
            span: span.into(),
        };
        if let TokenTree::Group(group) = &token {
            let (open, close) = match group.delimiter() {
                Brace => ("{", "}"),
                Bracket => ("[", "]"),
                _ => ("(", ")"),
            };
            words.push(word(open, group.span_open()));
            words.extend(flatten(group.stream()));
            words.push(word(close, group.span_close()));
        } else {
            words.push(word(&token.to_string(), token.span()));
        }
    }
    words
}

/// The indices of the words on the line where parsing failed, and of the word before that place.
pub fn near(words: &[Word], failed_at: Span, source: &str) -> Option<Range<usize>> {
    let (before, after) = source.split_at_checked(failed_at.start as usize)?;
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    let line_end = before.len() + after.find('\n').unwrap_or(after.len());
    let index_at =
        |offset: usize| words.partition_point(|word| (word.span.start as usize) < offset);
    let previous = index_at(before.len()).saturating_sub(1);
    Some(index_at(line_start).min(previous)..index_at(line_end))
}

/// Whether it can name a variable, which a keyword cannot.
pub fn is_name(text: &str) -> bool {
    syn::parse_str::<syn::Ident>(text).is_ok()
}
