//! What the compiler says, and how it bears bad input. What programs mean is tested against rustc,
//! in `program/differential`.

use std::fs;
use std::path::Path;

use ringside_catalog::{REFERENCE, STARTERS};
use ringside_compiler::compile;
use ringside_machine::{Compilation, MAX_SOURCE_BYTES, Position, Severity};

fn first_message(source: &str) -> String {
    let compilation = compile(source);
    compilation
        .diagnostics
        .first()
        .map_or("accepted".into(), |first| first.message.clone())
}

fn in_main(body: &str) -> String {
    format!("use ringside_program::*;\nfn main() {{ {body} }}")
}

#[test]
fn each_mistake_has_its_message() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/errors");
    let mut paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let mut all = String::new();
    for path in paths {
        let name = path.file_name().unwrap().to_str().unwrap();
        let source = fs::read_to_string(&path).unwrap();
        let Compilation {
            program,
            diagnostics,
        } = compile(&source);
        let is_warning = name.starts_with("warning_");
        assert_eq!(program.is_some(), is_warning, "{name}");
        assert!(!diagnostics.is_empty(), "{name}");
        for diagnostic in diagnostics {
            assert_eq!(
                diagnostic.severity == Severity::Warning,
                is_warning,
                "{name}"
            );
            all += &diagnostic.render(name, &source);
        }
        all.push('\n');
    }
    insta::assert_snapshot!("errors", all);
}

#[test]
fn every_starter_compiles_cleanly_and_crosses_to_the_page() {
    for starter in STARTERS {
        let compilation = compile(starter.source);
        assert_eq!(compilation.diagnostics, [], "{}", starter.id);
        assert!(compilation.program.is_some());
        assert_eq!(
            Compilation::from_bytes(&compilation.to_bytes()),
            Some(compilation)
        );
    }
}

#[test]
fn the_reference_gives_each_function_its_true_signature() {
    let functions = REFERENCE.iter().filter(|item| item.group != "Handlers");
    let mut checked = 0;
    for signature in functions.filter_map(|item| item.signature.strip_prefix("fn ")) {
        let (name, rest) = signature.split_at(signature.find('(').unwrap());
        assert_eq!(
            first_message(&in_main(&format!("let pointer: fn{rest} = {name};"))),
            "accepted"
        );
        checked += 1;
    }
    assert_eq!(checked, ringside_machine::Service::ALL.len());
}

#[test]
fn polling_is_not_warned_of_where_it_is_safe() {
    for body in [
        "while !critical_section(|| unsafe { READY }) {}",
        "if unsafe { READY } { log(1); }",
    ] {
        let items =
            "static mut READY: bool = false; #[interrupt] fn timer() { unsafe { READY = true } }";
        assert_eq!(first_message(&(in_main(body) + items)), "accepted");
    }
}

#[test]
fn a_place_counts_characters_and_ignores_a_byte_order_mark() {
    let source = "\u{feff}fn main() { /* µs */ oops }\r\nfn other() {\r\n\t1 + true;\r\n}";
    let diagnostics = compile(source).diagnostics;
    assert_eq!(
        diagnostics[0].position,
        Position {
            line: 1,
            column: 22
        }
    );
    assert_eq!(&source[diagnostics[0].start..diagnostics[0].end], "oops");
    assert_eq!(diagnostics[1].position, Position { line: 3, column: 6 });
}

#[test]
fn a_message_cannot_command_a_terminal() {
    let source = in_main("oops; // \x1b[2J");
    assert!(
        !compile(&source).diagnostics[0]
            .render("a.rs", &source)
            .contains('\x1b')
    );
}

#[test]
fn the_limit_on_size_is_exact() {
    let padded = |length: usize| "fn main() {}".to_owned() + &" ".repeat(length - 12);
    assert_eq!(first_message(&padded(MAX_SOURCE_BYTES)), "accepted");
    assert_eq!(
        first_message(&padded(MAX_SOURCE_BYTES + 1)),
        "this program is 65 KB, and the limit is 64 KB"
    );
}

/// An unoptimised syn needs far more stack than a test's thread has. A main thread has this much.
fn with_main_stack(test: fn()) {
    let thread = std::thread::Builder::new().stack_size(8 << 20).spawn(test);
    thread.unwrap().join().unwrap();
}

#[test]
fn the_limit_on_nesting_is_exact() {
    with_main_stack(|| {
        for (open, close) in [
            ("(", ")"),
            ("{", "}"),
            ("if true {", "} else { 2 }"),
            ("1 + (", ")"),
            ("match 1 { _ => ", "}"),
        ] {
            let nested = |depth: usize| {
                in_main(&format!(
                    "let x = {}1{};",
                    open.repeat(depth - 1),
                    close.repeat(depth - 1)
                ))
            };
            assert_eq!(first_message(&nested(64)), "accepted", "{open}");
            assert_eq!(
                first_message(&nested(65)),
                "this is nested more than 64 deep"
            );
        }
    });
}

#[test]
fn nesting_without_brackets_is_refused_at_every_length() {
    with_main_stack(|| {
        let prefixes = [
            "!",
            "-",
            "&",
            "1 + ",
            "x = ",
            "return ",
            "|| ",
            "|a, b| ",
            "if true {} else ",
            "if ",
            "..",
            "break ",
        ];
        let suffixes = [".a", "()", "[0]", " as u8", "?"];
        for length in [100, 300, 3_000] {
            let bodies = (prefixes
                .iter()
                .map(|prefix| prefix.repeat(length) + "{ 1 }"))
            .chain(
                suffixes
                    .iter()
                    .map(|suffix| "1".to_owned() + &suffix.repeat(length)),
            )
            .chain(
                ["Option<", "A<B, ", "&", "fn() -> "]
                    .map(|ty| format!("let x: {}u8", ty.repeat(length))),
            )
            .chain(["a @ ", "&"].map(|pattern| format!("let {}b = 1", pattern.repeat(length))));
            for body in bodies {
                let message = first_message(&in_main(&(body.clone() + ";")));
                assert!(
                    length < 3_000 || message.contains("too deeply nested"),
                    "{}: {message}",
                    &body[..20]
                );
            }
        }
    });
}

#[test]
fn long_flat_code_is_accepted() {
    with_main_stack(|| {
        let branches: String = (0..60)
            .map(|n| format!("if x == {n} && x > 0 {{ log({n}) }} else "))
            .collect();
        let arms: String = (0..400)
            .map(|n| format!("{n} | -{n} => {{ log(1) }}"))
            .collect();
        let bodies = [
            format!("let x = now_us(); {branches} {{}}"),
            format!("match now_us() as i32 {{ {arms} _ => {{}} }}"),
            format!("let x = [{}];", "1 << 2, -3, ".repeat(400)),
            "if now_us() < 5 {}".repeat(500),
        ];
        for body in bodies {
            assert_eq!(
                first_message(&in_main(&body)),
                "accepted",
                "{}",
                &body[..30]
            );
        }
    });
}

#[test]
fn small_sources_that_grow_without_bound_are_refused() {
    with_main_stack(|| {
        let chain = |count: usize, line: fn(usize, usize) -> String| -> String {
            (0..count).map(|n| line(n, n + 1)).collect()
        };
        let columns =
            |own: usize, value: bool| format!("Wide {{ f{own}: {value}, last: true, .. }} => {{}}");
        let structs = chain(1_000, |a, b| {
            format!("#[derive(Clone, Copy)] struct S{b}(S{a});")
        });
        let cases = [
            (
                format!("type S0 = u8; {structs} fn main() {{}}"),
                "too deeply nested",
            ),
            (
                in_main(&format!(r#"r"\" {} // ""#, "(".repeat(30_000))),
                "raw strings",
            ),
            (
                in_main(&format!(
                    "let x0 = (); {}",
                    chain(60, |a, b| format!("let x{b} = (x{a}, x{a});"))
                )),
                "too many parts",
            ),
            (
                format!(
                    "type T0 = u8; {} fn main() {{}}",
                    chain(60, |a, b| format!("type T{b} = (T{a}, T{a});"))
                ),
                "too many parts",
            ),
            (
                format!(
                    "{} const C2000: u8 = 1; fn main() {{}}",
                    chain(2_000, |a, b| format!("const C{a}: u8 = C{b};"))
                ),
                "too deeply nested",
            ),
            (
                in_main("let x = [[[0; 2000]; 2000]; 2000];"),
                "the board has",
            ),
            (in_main(&"log(1);".repeat(5_000)), "instructions"),
            (
                format!(
                    "#[derive(Clone, Copy)] struct Wide {{ {} last: bool }} fn main() {{}} fn f(w: Wide) {{ match w {{ {} Wide {{ last: false, .. }} => {{}} }} }}",
                    chain(40, |n, _| format!("f{n}: bool,")),
                    (0..40)
                        .map(|n| columns(n, true) + &columns(n, false))
                        .collect::<String>()
                ),
                "too intricate",
            ),
        ];
        for (source, words) in cases {
            let message = first_message(&source);
            assert!(message.contains(words), "{}: {message}", &source[..60]);
        }
    });
}
