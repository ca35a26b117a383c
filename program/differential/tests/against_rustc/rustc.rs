//! Compiles a batch of programs with rustc, as the modules of one crate.

use std::env::consts::EXE_SUFFIX;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Cargo has just built it, beside this test. Builds with other features may have left older ones.
fn prelude_library(folder: &Path) -> PathBuf {
    let is_it = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libringside_differential-") && name.ends_with(".rlib")
    };
    let libraries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(is_it);
    libraries
        .max_by_key(|path| path.metadata().unwrap().modified().unwrap())
        .expect("the library is built")
}

fn compile(sources: &[String], folder: &Path, emit: &str) -> Result<(), String> {
    let mut root = String::new();
    let mut list = String::new();
    for (index, source) in sources.iter().enumerate() {
        let text = format!("{source}\nringside_program::export_program!();\n");
        fs::write(folder.join(format!("program_{index}.rs")), text).unwrap();
        writeln!(root, "mod program_{index};").unwrap();
        write!(list, "program_{index}::RINGSIDE_PROGRAM, ").unwrap();
    }
    writeln!(
        root,
        "fn main() {{ ringside_program::scripted::run_all(&[{list}]); }}"
    )
    .unwrap();
    fs::write(folder.join("batch.rs"), root).unwrap();

    let test = std::env::current_exe().unwrap();
    let libraries = test.parent().unwrap();
    let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        // This hides only the warnings. The lints that are errors by default still are.
        .args([
            "batch.rs",
            "--edition=2024",
            "-Awarnings",
            "-Cdebuginfo=0",
            "-Ccodegen-units=1",
            emit,
        ])
        .arg(format!("-Ldependency={}", libraries.display()))
        .arg(format!(
            "--extern=ringside_program={}",
            prelude_library(libraries).display()
        ))
        .current_dir(folder)
        .output()
        .expect("rustc starts");
    if output.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}

/// It goes as far as MIR, because the lints about overflow run only then.
pub fn accepts(sources: &[String]) -> Result<(), String> {
    compile(sources, tempfile::tempdir().unwrap().path(), "--emit=mir")
}

/// What each program did.
pub fn run(sources: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    compile(sources, folder.path(), "--emit=link").unwrap_or_else(|errors| panic!("{errors}"));
    let output = Command::new(folder.path().join(format!("batch{EXE_SUFFIX}")))
        .output()
        .unwrap();
    let lines: Vec<String> = String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(Into::into)
        .collect();
    assert_eq!(lines.len(), sources.len());
    lines
}
