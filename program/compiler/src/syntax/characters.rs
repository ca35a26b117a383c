//! A first pass over the text: odd characters, brackets that do not pair, and unclosed quotes.

use super::brackets::Brackets;
use crate::error::{Error, Result, Span};

pub fn check(text: &str) -> Result<()> {
    let changes_direction =
        |letter: char| matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if let Some(at) = text.find(changes_direction) {
        let message = "this invisible character changes the direction of the text";
        return Err(Error::new(Span::new(at, at + 3), message).help("delete it"));
    }
    let mut brackets = Brackets::new(text);
    let mut at = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    while let Some(letter) = text[at..].chars().next() {
        let rest = &text[at..];
        let span = Span::new(at, at + letter.len_utf8());
        let unclosed = |what: &str| Error::new(span, format!("this {what} is never closed"));
        at += match letter {
            '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            '/' if rest.starts_with("/*") => {
                comment_length(rest).ok_or_else(|| unclosed("comment"))?
            }
            // It would end at a different quote, and could hide brackets from this count.
            '"' if text[..at].ends_with('r') => {
                return Err(Error::outside(span, "raw strings", "leave out the `r`"));
            }
            '"' => string_length(rest).ok_or_else(|| unclosed("string"))?,
            '\'' => character_length(rest),
            '#' if text[..at].ends_with('r') => {
                let instead = "write a plain name or a plain string, with no `r#`";
                return Err(Error::outside(span, "raw names and strings", instead));
            }
            '#' if rest[1..].starts_with(|next: char| {
                next.is_ascii_alphabetic() || next == '"' || next == '#'
            }) =>
            {
                return Err(super::c_habits::directive(rest, at));
            }
            '(' | '[' | '{' => {
                brackets.open(at)?;
                1
            }
            ')' | ']' | '}' => {
                brackets.close(at)?;
                1
            }
            ' '..='~' | '\t' | '\r' | '\n' if !matches!(letter, '`' | '\\') => 1,
            _ => return Err(odd_character(letter, span)),
        };
    }
    brackets.finish()
}

/// Block comments nest.
fn comment_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
        if depth == 0 {
            return Some(at);
        }
    }
}

fn string_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The length of a literal such as `'{'`, or 1 for the quote that starts a label.
fn character_length(text: &str) -> usize {
    match text.as_bytes() {
        [_, b'\\', _, b'\'', ..] => 4,
        [_, b'\\', b'x', _, _, b'\'', ..] => 6,
        [_, b'\\', ..] => 2,
        _ => match text.char_indices().nth(2) {
            Some((at, '\'')) => at + 1,
            _ => 1,
        },
    }
}

/// Slides and word processors put these in.
fn odd_character(letter: char, span: Span) -> Error {
    let (what, instead) = match letter {
        '“' | '”' | '„' | '«' | '»' => ("a smart quote", "type a straight `\"` instead"),
        '‘' | '’' | '‚' => ("a smart quote", "type a straight `'` instead"),
        '\u{a0}' | '\u{202f}' | '\u{2007}' => {
            ("a no-break space", "type an ordinary space instead")
        }
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            ("an invisible character", "delete it")
        }
        '–' | '—' | '−' | '‐' | '‑' => ("a typographic dash", "type `-` instead"),
        '…' => ("an ellipsis", "type `..` for a range"),
        '×' => ("a multiplication sign", "type `*` instead"),
        '≤' => ("a less-or-equal sign", "type `<=` instead"),
        '≥' => ("a greater-or-equal sign", "type `>=` instead"),
        '≠' => ("a not-equal sign", "type `!=` instead"),
        '→' => ("an arrow", "type `->` instead"),
        '⇒' => ("an arrow", "type `=>` instead"),
        '`' => (
            "a backquote",
            "delete it. It may have come with code that was copied from a document",
        ),
        '\\' => (
            "a backslash",
            "delete it. A statement can go on over several lines without one",
        ),
        '\u{ff01}'..='\u{ff5e}' => ("a full-width character", "type the ordinary one instead"),
        _ if letter.is_whitespace() => ("an unusual space", "type an ordinary space instead"),
        _ if letter.is_control() => ("an invisible control character", "delete it"),
        _ if letter.is_alphabetic() => (
            "a letter outside ASCII",
            "names here use only A to Z, digits and `_`",
        ),
        _ => ("a character that Rust does not use", "delete it"),
    };
    Error::new(
        span,
        format!("this is {what} (U+{:04X})", u32::from(letter)),
    )
    .help(instead)
}
