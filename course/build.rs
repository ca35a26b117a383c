//! Lists the files in `lessons/`, so that adding a lesson takes no Rust.

use std::path::Path;
use std::{env, fs};

fn main() {
    let folder =
        Path::new(&env::var_os("CARGO_MANIFEST_DIR").expect("Cargo sets it")).join("../lessons");
    println!("cargo::rerun-if-changed={}", folder.display());

    let entries = fs::read_dir(&folder).expect("lessons/ is beside course/");
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "toml")
    });
    paths.sort();

    let rows = paths.iter().map(|path| {
        format!(
            "({:?}, include_bytes!({path:?})),\n",
            path.file_name().unwrap_or_default()
        )
    });
    let list = Path::new(&env::var_os("OUT_DIR").expect("Cargo sets it")).join("course.rs");
    fs::write(list, format!("&[{}]", rows.collect::<String>())).expect("OUT_DIR is writable");
}
