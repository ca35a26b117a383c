//! Finds every crate under a folder, whichever workspace it is in.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Crate {
    /// The folder that has its `Cargo.toml`.
    pub package: PathBuf,
    /// Its first file, such as `src/lib.rs`.
    pub root: PathBuf,
}

/// Each library, program, example, test and build script.
pub fn crates_under(folder: &Path) -> BTreeSet<Crate> {
    let mut crates = BTreeSet::new();
    let mut folders = vec![folder.to_owned()];
    while let Some(folder) = folders.pop() {
        let is_known = crates.iter().any(|known: &Crate| known.package == folder);
        if !is_known && folder.join("Cargo.toml").is_file() {
            crates.extend(crates_in_workspace(&folder));
        }
        let entries = fs::read_dir(&folder).unwrap();
        let paths = entries.map(|entry| entry.unwrap().path());
        folders.extend(paths.filter(|path| holds_source(path)));
    }
    crates
}

fn holds_source(path: &Path) -> bool {
    let name = path.file_name().unwrap().to_string_lossy();
    path.is_dir() && !name.starts_with('.') && name != "target" && name != "out"
}

fn crates_in_workspace(folder: &Path) -> Vec<Crate> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--offline", "--format-version=1"])
        .arg("--manifest-path")
        .arg(folder.join("Cargo.toml"))
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");

    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let path = |value: &Value| PathBuf::from(value.as_str().unwrap());
    let mut crates = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        for target in package["targets"].as_array().unwrap() {
            crates.push(Crate {
                package: path(&package["manifest_path"]).parent().unwrap().into(),
                root: path(&target["src_path"]),
            });
        }
    }
    crates
}
