//! No crate's files import each other in a cycle, and the page's layers import only downward.

mod crates;
mod graph;
mod modules;

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crates::crates_under;
use graph::{Imports, imports_of, in_cycles};

/// The folders of the packages that may have cycles.
const EXEMPT: &[&str] = &[
    // Its passes are to be redesigned, which will replace the files that have the cycles.
    "program/compiler",
];

/// The page's layers, from the top down.
const LAYERS: [&str; 7] = [
    "app",
    "pages",
    "components",
    "state",
    "playback",
    "text",
    "browser",
];

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

#[test]
fn no_files_import_each_other_in_a_cycle() {
    let cycles = cycles_under(repository(), EXEMPT);
    assert!(cycles.is_empty(), "\n{}\n", cycles.join("\n"));
}

#[test]
fn each_layer_imports_only_from_the_layers_below_it() {
    let imports = imports_of(&repository().join("web/src/lib.rs"));
    assert!(!imports.is_empty());
    assert_eq!(describe(&upward(imports)), [""; 0]);
}

#[test]
fn a_new_crate_is_checked_without_being_listed_anywhere() {
    let manifest = "[package]\nname = 'new'\nedition = '2024'\n[workspace]";
    let folder = folder_with(&[
        ("deep/new/Cargo.toml", manifest),
        (
            "deep/new/src/bin/tool/main.rs",
            "mod a; use a::A; struct B;",
        ),
        ("deep/new/src/bin/tool/a.rs", "pub struct A(crate::B);"),
    ]);
    assert_eq!(
        cycles_under(folder.path(), &[]),
        [
            "deep/new/src/bin/tool/main.rs: a.rs imports from main.rs: crate::B",
            "deep/new/src/bin/tool/main.rs: main.rs imports from a.rs: a::A",
        ]
    );
    assert_eq!(cycles_under(folder.path(), &["deep/new"]), [""; 0]);
}

/// Whether there is a cycle when `a.rs` has this code. `b/c.rs` imports from `a.rs`.
fn closes_a_cycle(code: &str) -> bool {
    let root = "mod a; mod b; pub use b::C as Renamed; pub use b::c::*; use b::C as Private;
        pub use other_crate::Foreign;";
    let folder = folder_with(&[
        ("lib.rs", root),
        ("a.rs", &format!("pub struct A; {code}")),
        ("b/mod.rs", "pub mod c; pub use c::{C, c}; pub struct B;"),
        (
            "b/c.rs",
            "pub struct C(crate::a::A); pub fn c() {} pub enum Kind { First }",
        ),
    ]);
    !in_cycles(&imports_of(&folder.path().join("lib.rs"))).is_empty()
}

#[test]
fn a_cycle_is_seen_however_the_name_is_reached() {
    for code in [
        "use crate::b::c::C;",
        "use crate::b::{B, C as _};",
        "use crate::Renamed;",
        "use crate::C;",
        "use super::Private;",
        "use super::*; fn f(_: C) {}",
        "use crate::b::c::Kind::*; fn f() { let _ = First; }",
        "pub use crate::b::C; fn f(_: C) {}",
        "use crate::b::{self as other}; fn f(_: other::C) {}",
        "fn f(_: Vec<super::b::C>) {}",
        "fn f() { crate::b::c() }",
        "fn f() { use crate::{b::{C}}; }",
        "mod inline { fn f(_: super::super::Renamed) {} }",
        "fn f() { html! { <p>{ crate::Renamed::new() }</p> } }",
        "fn f() { vec![S { field: crate::C::new() }] }",
        "fn f() { vec![S { ..crate::C::new() }] }",
        "#[serde(default = \"crate::b::c\")] struct S;",
        "#[cfg(test)] mod tests {} use crate::C;",
    ] {
        assert!(closes_a_cycle(code), "{code}");
    }
}

#[test]
fn what_only_looks_like_a_cycle_is_not_one() {
    for code in [
        "use crate::b::B;",
        "use crate::Foreign;",
        "pub use crate::b::C;",
        "use super::*; fn f(a: A) { a.c(); assert!(a.c()); }",
        "/// See [`crate::C`].\nfn f() {}",
        "#[cfg(test)] mod tests { use crate::C; }",
    ] {
        assert!(!closes_a_cycle(code), "{code}");
    }
}

#[test]
fn an_import_from_a_higher_layer_is_seen() {
    let folder = folder_with(&[
        ("lib.rs", "mod app; mod text; fn start(_: app::App) {}"),
        ("app.rs", "mod model; pub use model::App;"),
        ("app/model.rs", "use crate::text::list; pub struct App;"),
        ("text.rs", "pub fn list() { html! { crate::app::App } }"),
    ]);
    assert_eq!(
        describe(&upward(imports_of(&folder.path().join("lib.rs")))),
        ["text.rs imports from app/model.rs: crate::app::App"]
    );
}

fn cycles_under(folder: &Path, exempt: &[&str]) -> Vec<String> {
    let mut found = Vec::new();
    for each in crates_under(folder) {
        if !exempt.iter().any(|name| each.package == folder.join(name)) {
            let root = shown(each.root.strip_prefix(folder).unwrap());
            let lines = describe(&in_cycles(&imports_of(&each.root)));
            found.extend(lines.iter().map(|line| format!("{root}: {line}")));
        }
    }
    found
}

fn upward(mut imports: Imports) -> Imports {
    let depth = |file: &PathBuf| {
        let top_module = Path::new(file.iter().next().unwrap()).with_extension("");
        // The crate's root is above all the layers.
        let mut layers = ["lib"].iter().chain(&LAYERS);
        let depth = layers.position(|layer| top_module == Path::new(layer));
        depth.unwrap_or_else(|| panic!("{file:?} is in no layer"))
    };
    imports.retain(|(from, to), _| depth(to) < depth(from));
    imports
}

fn describe(imports: &Imports) -> Vec<String> {
    let mut lines = Vec::new();
    for ((from, to), paths) in imports {
        let paths = Vec::from_iter(paths.iter().map(String::as_str)).join(", ");
        let (from, to) = (shown(from), shown(to));
        lines.push(format!("{from} imports from {to}: {paths}"));
    }
    lines
}

fn shown(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}
