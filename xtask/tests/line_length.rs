//! rustfmt does not format the markup inside `html!`, so this keeps its lines short enough to read.

use std::fs;
use std::path::{Path, PathBuf};

const MOST_CHARACTERS: usize = 120;

#[test]
fn no_line_of_the_page_is_too_long() {
    let files = files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../web/src"));
    assert!(
        files
            .iter()
            .any(|file| file.ends_with("components/form.rs"))
    );
    let mut too_long = Vec::new();
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        for (number, line) in (1..).zip(text.lines()) {
            if line.chars().count() > MOST_CHARACTERS {
                too_long.push(format!("{}:{number}", file.display()));
            }
        }
    }
    assert!(
        too_long.is_empty(),
        "These lines have over {MOST_CHARACTERS} characters. Name a value, or move an element into a function.\n{}",
        too_long.join("\n")
    );
}

/// The Rust files in a folder, and in the folders inside it.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_under(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}
