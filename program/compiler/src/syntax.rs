//! From text to syn's tree, with plain words for what goes wrong.

mod brackets;
pub mod c_habits;
mod characters;
mod nesting;
mod other_habits;
mod tokens;
pub mod words;

use proc_macro2::{LexError, TokenStream};
use ringside_machine::MAX_SOURCE_BYTES;

use crate::error::{Error, Result, Span};
use words::Word;

pub fn parse(text: &str) -> Result<syn::File> {
    if text.len() > MAX_SOURCE_BYTES {
        let message = format!(
            "this program is {} KB, and the limit is {} KB",
            text.len().div_ceil(1024),
            MAX_SOURCE_BYTES / 1024
        );
        return Err(Error::new(Span::default(), message));
    }
    characters::check(text)?;
    let stream: TokenStream = text.parse().map_err(|error: LexError| {
        let start = error.span().byte_range().start;
        Error::new(
            Span::new(start, start + 1),
            "Rust cannot read what starts here",
        )
    })?;
    // syn recurses, so the depth is bounded first.
    nesting::check(stream.clone())?;
    let file =
        syn::parse2(stream.clone()).map_err(|error| explain(&error, stream.clone(), text))?;
    tokens::check(stream)?;
    Ok(file)
}

/// Rewords an error from parsing `stream`.
pub fn explain(error: &syn::Error, stream: TokenStream, text: &str) -> Error {
    let words = words::flatten(stream);
    let said = error.to_string();
    let mut span = Span::from(error.span());
    if span == Span::default() {
        span = words.last().map_or(span, |last| last.span);
    }
    let habit =
        c_habits::find(&words, span, text).or_else(|| other_habits::find(&words, span, text));
    if let Some(habit) = habit {
        return habit;
    }
    if let Some(cast) = cast_before_less(&words, span, text) {
        return Error::new(cast, "Rust reads a `<` after a cast as part of the type")
            .help("put brackets round the cast: `(x as u32) < y`");
    }
    let previous = words.iter().rev().find(|word| word.span.end <= span.start);
    let after_previous = previous.map_or(span, |word| word.span);
    let (is_at_end, expected) = match said.strip_prefix("unexpected end of input, ") {
        Some(rest) => (true, rest),
        None => (false, said.trim_start_matches("unexpected token, ")),
    };
    let found = text
        .get(span.start as usize..span.end as usize)
        .unwrap_or_default();
    match expected {
        "expected `,`" if found == ";" => Error::new(span, "expected `,` here, and not `;`"),
        "expected `,`" if found == "=" => Error::new(span, "expected `,` or `:` here, and not `=`")
            .help("a field gets its value with `:`, as in `Point { x: 1 }`"),
        "expected `:`" => Error::new(after_previous, "a `:` and a type are missing after this")
            .help("each parameter and each field has a type, as in `count: u32`"),
        "expected `;`" if is_at_end && words.last().is_some_and(|last| last.span == span) => {
            Error::new(span, "a `;` is missing here")
        }
        "expected `;`" => Error::new(after_previous, "a `;` is missing after this"),
        "expected `,`" => Error::new(after_previous, "a `,` is missing after this"),
        "expected curly braces" => Error::new(span, "expected `{` here")
            .help("Rust needs braces round every body, even one of a single statement"),
        "comparison operators cannot be chained" => {
            Error::new(span, "comparisons cannot be chained").help("write `a < b && b < c`")
        }
        "unexpected token" => Error::new(span, "this was not expected here"),
        _ if expected.starts_with("expected one of: `fn`") && found == ";" => {
            Error::new(span, "this `;` ends nothing").help("delete it")
        }
        _ if expected.starts_with("expected one of: `fn`") => Error::new(
            span,
            "expected an item here, such as `fn`, `static` or `const`",
        )
        .help("statements go inside a function. A variable outside one is a `static`"),
        _ if expected.starts_with("expected one of: `for`") => {
            Error::new(span, "expected a type here")
        }
        _ if expected.starts_with("expected one of: identifier, `::`, `<`, `_`, literal") => {
            Error::new(span, "expected a name or a pattern here")
        }
        _ => Error::new(
            span,
            expected
                .replace("identifier", "a name")
                .replace("an expression", "a value"),
        ),
    }
}

/// An `as u32 <` on the line where parsing failed.
fn cast_before_less(words: &[Word], failed_at: Span, text: &str) -> Option<Span> {
    let found = words.windows(3).rfind(|three| {
        three[0].text == "as" && three[2].text == "<" && three[0].span.start < failed_at.start
    })?;
    let between = text.get(found[0].span.start as usize..failed_at.start as usize)?;
    (!between.contains('\n')).then(|| found[0].span.to(found[2].span))
}
