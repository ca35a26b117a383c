//! File operations whose errors name the path.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::error::{Explain, Result};

pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).context(format!("cannot read {}", path.display()))
}

pub fn write(path: &Path, text: &str) -> Result {
    create_parent(path)?;
    fs::write(path, text).context(format!("cannot write {}", path.display()))
}

pub fn create_parent(path: &Path) -> Result {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).context(format!("cannot create {}", folder.display()))
}

/// The entries of a folder, sorted.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .context(format!("cannot list {}", folder.display()))?;
    paths.sort();
    Ok(paths)
}

/// Removes a folder and its contents, if it is there.
pub fn remove_folder(folder: &Path) -> Result {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome.context(format!("cannot remove {}", folder.display())),
    }
}

/// Removes a file, if it is there.
pub fn remove_file(path: &Path) -> Result {
    match fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome.context(format!("cannot remove {}", path.display())),
    }
}

/// A short, stable name for the cache entry that is built from `recipe`.
pub fn fingerprint(recipe: &str) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(recipe.as_bytes());
    format!("{:08x}", crc.sum())
}
