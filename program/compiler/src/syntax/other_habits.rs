//! The Rust spelling of things that people write who know Python, JavaScript or a little Rust.

use super::c_habits::is_integer_type;
use super::words::{Word, is_name, near};
use crate::error::{Error, Span};

/// A habit on the line where parsing failed, or just before the place.
pub fn find(words: &[Word], failed_at: Span, source: &str) -> Option<Error> {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    near(words, failed_at, source)?.find_map(|at| {
        let span = words[at].span;
        let previous = at.checked_sub(1).map_or(";", |before| texts[before]);
        let instead = habit(previous, &texts[at..], span == failed_at)?;
        let message = format!("Rust does not use `{}` like this", texts[at]);
        Some(Error::new(span, message).help(instead))
    })
}

/// What to write instead of the first of `texts`.
fn habit(previous: &str, texts: &[&str], has_failed_here: bool) -> Option<String> {
    let starts_statement = matches!(previous, ";" | "{" | "}");
    Some(match *texts {
        ["elif" | "elsif" | "elseif", ..] if previous == "}" => "write `else if`".into(),
        ["and", ..] if has_failed_here => "write `&&`".into(),
        ["or", ..] if has_failed_here => "write `||`".into(),
        ["not", name, ..] if is_name(name) => format!("write `!{name}`"),
        ["def" | "func" | "function", name, "(", ..] => format!("write `fn {name}(…) {{ … }}`"),
        ["var" | "mut", name, "=" | ":", ..] if starts_statement => {
            format!("write `let mut {name} = …;`")
        }
        [ty, name, "=" | ";", ..] if matches!(previous, "let" | "mut") && is_integer_type(ty) => {
            format!("the type comes after the name: `{name}: {ty}`")
        }
        [":", _, "{", ..] if has_failed_here && previous == ")" => {
            "a function's result comes after `->`, as in `fn count() -> u32`".into()
        }
        [",", length, "]", ..] if has_failed_here && is_integer_type(previous) => {
            format!("an array's type is written `[{previous}; {length}]`")
        }
        _ => return None,
    })
}
