//! The Rust spelling of things that C programmers write.

use super::words::{Word, is_name, near};
use crate::error::{Error, Span};

/// The Rust type for a type of C.
pub fn rust_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "int" | "long" | "signed" | "int32_t" => "i32",
        "unsigned" | "uint32_t" => "u32",
        "short" | "int16_t" => "i16",
        "uint16_t" => "u16",
        "char" | "byte" | "uint8_t" => "u8",
        "int8_t" => "i8",
        "size_t" => "usize",
        "bool" | "boolean" => "bool",
        "void" => "()",
        _ => return None,
    })
}

pub fn is_integer_type(name: &str) -> bool {
    matches!(name, "u8" | "u16" | "u32" | "i8" | "i16" | "i32" | "usize")
}

/// Help for a name that C has and Rust does not.
pub fn for_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "NULL" | "null" | "nullptr" => "a value that may be missing is an `Option`: write `None`",
        "TRUE" | "True" | "HIGH" => "write `true`",
        "FALSE" | "False" | "LOW" => "write `false`",
        "printf" | "print" | "puts" | "Serial" => "report a number with `log(value)`",
        "sizeof" => "the length of an array is `array.len()`",
        "assert" | "assert_eq" | "assert_ne" | "panic" => {
            "this is a macro, so put `!` after its name"
        }
        "delay" | "delay_ms" | "sleep" => {
            "`busy_us(1_000)` keeps the CPU busy, and `wfi()` sleeps until an interrupt"
        }
        "millis" | "micros" => "`now_us()` gives the time in microseconds",
        "__WFI" | "__wfi" => "write `wfi()`",
        "cli" | "sei" | "noInterrupts" | "interrupts" | "__disable_irq" | "__enable_irq" => {
            "mask interrupts with `critical_section(|| { … })`"
        }
        "abs" => "write `x.abs()`",
        "min" | "max" => "write `a.min(b)` or `a.max(b)`",
        "malloc" | "free" => "there is no heap. Use an array in a `static`",
        _ => return None,
    })
}

/// The error for a `#` that starts no attribute. `text` starts with it, at the offset `at`.
pub fn directive(text: &str, at: usize) -> Error {
    let name: String = text[1..]
        .chars()
        .take_while(char::is_ascii_alphabetic)
        .collect();
    let span = Span::new(at, at + 1 + name.len());
    let instead = match name.as_str() {
        "include" => "start the file with `use ringside_program::*;`",
        "define" => "write a constant, such as `const SIZE: usize = 8;`",
        "if" | "ifdef" | "ifndef" | "endif" | "pragma" => "delete this line",
        _ => {
            return Error::new(span, "a `#` starts an attribute, such as `#[interrupt]`")
                .help("a comment starts with `//`");
        }
    };
    Error::new(span, format!("`#{name}` is C, not Rust")).help(instead)
}

/// A habit on the line where parsing failed, or just before the place.
pub fn find(words: &[Word], failed_at: Span, source: &str) -> Option<Error> {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    near(words, failed_at, source)?.find_map(|at| {
        let depth = || {
            let count = |bracket| texts[..at].iter().filter(|&&text| text == bracket).count();
            count("{") - count("}")
        };
        let previous = at.checked_sub(1).map_or(";", |before| texts[before]);
        let (length, instead) = habit(previous, &texts[at..], || depth() == 0)?;
        let span = words[at].span.to(words[at + length - 1].span);
        let written = source.get(span.start as usize..span.end as usize)?;
        let written = written.split_whitespace().collect::<Vec<_>>().join(" ");
        Some(Error::new(span, format!("`{written}` is C, not Rust")).help(instead))
    })
}

/// How many tokens the habit has, and what to write instead.
fn habit(
    previous: &str,
    texts: &[&str],
    is_outside_functions: impl Fn() -> bool,
) -> Option<(usize, String)> {
    let fixed = |length, instead: &str| Some((length, instead.to_owned()));
    let starts_declaration = matches!(
        previous,
        ";" | "{" | "}" | "]" | "(" | "," | "const" | "static"
    );
    match *texts {
        ["volatile", ..] => fixed(
            1,
            "share a value with a handler as an atomic: `static READY: AtomicBool = AtomicBool::new(false);`",
        ),
        ["typedef", ..] => fixed(
            1,
            "write `struct Name { field: u8 }`, `enum Name { A, B }` or `type Name = u8;`",
        ),
        ["switch", "(", ..] => fixed(1, "write `match value { 0 => …, _ => … }`"),
        ["goto", _, ";", ..] => fixed(1, "use `loop`, with `break` and `continue`"),
        ["do", "{", ..] => fixed(1, "write `loop { …; if !condition { break; } }`"),
        ["for", "(", first, second, ..]
            if first == ";" || second == "=" || first == "let" || is_name(second) =>
        {
            fixed(
                2,
                "write `for i in 0..10 { … }`, or `loop { … }` to go on for ever",
            )
        }
        ["+", "+", name, ..] if is_name(name) => Some((3, format!("write `{name} += 1`"))),
        [name, sign @ ("+" | "-"), again, next, ..]
            if sign == again && (sign == "+" || matches!(next, ";" | ")" | "]" | "}")) =>
        {
            let name = if is_name(name) { name } else { "…" };
            Some((
                3,
                format!("write `{name} {sign}= 1`, as a statement of its own"),
            ))
        }
        ["{", first, ",", ..] if previous == "=" && !is_name(first) => {
            fixed(3, "an array's values go in square brackets: `[1, 2, 3]`")
        }
        ["~", ..] => fixed(1, "`!` flips the bits of an integer"),
        ["?", next, ..] if !matches!(next, ";" | ")" | ".") => fixed(
            1,
            "write `if condition { a } else { b }`, which has a value",
        ),
        ["-", ">", field, ..] if is_name(previous) => {
            Some((2, format!("write `{previous}.{field}`")))
        }
        ["(", name, ")", next, ..] if !is_name(previous) && (next == "(" || is_name(next)) => {
            let rust = rust_type(name).or(is_integer_type(name).then_some(name))?;
            Some((3, format!("write `value as {rust}`")))
        }
        ["unsigned", second, name, ..] if rust_type(second).is_some() && is_name(name) => {
            let rust = rust_type(second)?.replace('i', "u");
            Some((
                3,
                declaration(previous, &rust, &texts[2..], is_outside_functions()),
            ))
        }
        [first, name, ..] if starts_declaration && is_name(name) => {
            let is_rust_type = is_integer_type(first) || matches!(first, "Sample" | "Source");
            let rust = rust_type(first)
                .or(is_rust_type.then_some(first))
                .or(matches!(first, "float" | "double").then_some("i32"))?;
            Some((
                2,
                declaration(previous, rust, &texts[1..], is_outside_functions()),
            ))
        }
        _ => None,
    }
}

/// `texts` starts with the name that is declared.
fn declaration(previous: &str, rust: &str, texts: &[&str], is_outside_functions: bool) -> String {
    let name = texts[0];
    let zero = if rust == "bool" { "false" } else { "0" };
    let (rust, value) = match texts[1..] {
        ["(", ..] if rust == "()" || name == "main" => {
            return format!("write `fn {name}() {{ … }}`");
        }
        ["(", ..] => return format!("write `fn {name}(…) -> {rust} {{ … }}`"),
        ["[", length, "]", ..] => (format!("[{rust}; {length}]"), format!("[{zero}; {length}]")),
        ["=", value, ";", ..] => (rust.to_owned(), value.to_owned()),
        ["=", ..] => (rust.to_owned(), "…".to_owned()),
        _ => (rust.to_owned(), zero.to_owned()),
    };
    match previous {
        "(" | "," => format!("the type comes after the name: `{name}: {rust}`"),
        "const" => format!("write `const {name}: {rust} = {value};`"),
        _ if is_outside_functions || previous == "static" => format!(
            "write `static mut {}: {rust} = {value};`",
            name.to_uppercase()
        ),
        _ => format!("write `let mut {name}: {rust} = {value};`"),
    }
}
