//! A virtualenv in the cache, one for each version of `tests/requirements.txt`.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::announce::announce;
use super::apt;
use crate::error::{Explain, Result};
use crate::files;
use crate::process::{Run, find_program};
use crate::project::{Project, setting};

const REQUIREMENTS: &str = "tests/requirements.txt";
const SUITABILITY_CHECK: &str =
    "import sys, venv, ensurepip; sys.exit(0 if sys.version_info >= (3, 11) else sys.version)";

/// Returns the virtualenv's interpreter.
pub fn ensure(project: &Project) -> Result<PathBuf> {
    let requirements = project.root.join(REQUIREMENTS);
    let pins = files::read(&requirements)?;
    let venv = project.cache.join("python").join(files::fingerprint(&pins));
    let python = venv.join(if cfg!(windows) {
        "Scripts/python.exe"
    } else {
        "bin/python"
    });
    // A virtualenv cannot be renamed into place, so a file written last marks it complete. That
    // file sits among the packages, so it also goes missing when Python is upgraded.
    if stamp(&python)
        .and_then(|stamp| files::read(&stamp))
        .is_ok_and(|built| built == pins)
    {
        return Ok(python);
    }

    let base = base_interpreter()?;
    announce(format!("Installing {REQUIREMENTS} into {}", venv.display()));
    files::remove_folder(&venv)?;
    Command::new(base).words("-m venv").arg(&venv).run()?;
    Command::new(&python)
        .words("-m pip install --disable-pip-version-check --requirement")
        .arg(requirements)
        .run()
        .remedy("See pip's message above, and check that it can reach its package index.")?;
    files::write(&stamp(&python)?, &pins)?;
    Ok(python)
}

fn stamp(python: &Path) -> Result<PathBuf> {
    let script = "import sysconfig; print(sysconfig.get_path('purelib'))";
    let packages = Command::new(python)
        .args(["-X", "utf8", "-c", script])
        .read()?;
    Ok(Path::new(&packages).join("ringside-requirements.txt"))
}

fn base_interpreter() -> Result<PathBuf> {
    let check = |python: &Path| Command::new(python).args(["-c", SUITABILITY_CHECK]).read();
    if let Some(chosen) = setting("RINGSIDE_PYTHON").map(PathBuf::from) {
        check(&chosen).remedy("Point RINGSIDE_PYTHON at Python 3.11 or later, with venv.")?;
        return Ok(chosen);
    }
    let find = || {
        let mut found = ["python3", "python", "py"]
            .iter()
            .filter_map(|name| find_program(&[name]));
        found.find(|python| check(python).is_ok())
    };
    if find().is_none() && apt::is_available() {
        apt::ensure(&["python3-venv"])?;
    }
    find().ok_or_else(|| {
        "cannot find Python 3.11 or later with its venv module\n\
         Install it, then put it on PATH or set RINGSIDE_PYTHON to its path."
            .into()
    })
}
