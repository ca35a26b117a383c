//! The browser and its driver: from a setting, from PATH, or from Debian.

use std::path::{self, Path, PathBuf};
use std::process::Command;

use super::apt;
use crate::error::{Explain, Result};
use crate::process::{Run, find_program};
use crate::project::setting;

pub struct Program {
    title: &'static str,
    setting: &'static str,
    names: &'static [&'static str],
    /// Where installers put it on systems that leave it off PATH.
    usual_places: &'static [&'static str],
    package: &'static str,
}

pub const CHROMIUM: Program = Program {
    title: "Chromium or Google Chrome",
    setting: "RINGSIDE_CHROMIUM",
    names: &[
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
        "chrome",
    ],
    usual_places: &[
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
        r"C:\Program Files (x86)\Google\Chrome\Application\chrome.exe",
    ],
    package: "chromium",
};

pub const DRIVER: Program = Program {
    title: "the ChromeDriver that matches your browser's version",
    setting: "CHROMEDRIVER",
    names: &["chromedriver"],
    usual_places: &[],
    package: "chromium-driver",
};

impl Program {
    pub fn ensure(&self) -> Result<PathBuf> {
        if let Some(chosen) = setting(self.setting) {
            return self.chosen(Path::new(&chosen));
        }
        // An interrupted apt can leave the program unpacked without its libraries.
        if apt::is_available() && !self.find().is_some_and(|path| starts(&path)) {
            apt::ensure(&[self.package])?;
        }
        self.find().ok_or(format!(
            "cannot find {}\nInstall it, then put it on PATH (as {}) or set {} to its path.",
            self.title,
            self.names.join(", "),
            self.setting
        ))
    }

    fn chosen(&self, path: &Path) -> Result<PathBuf> {
        if path.is_file() {
            return path::absolute(path).context(format!("cannot resolve {}", self.setting));
        }
        find_program(&[&path.to_string_lossy()]).ok_or(format!(
            "{} is {}, which is not a program\nPoint it at {}, or unset it.",
            self.setting,
            path.display(),
            self.title
        ))
    }

    fn find(&self) -> Option<PathBuf> {
        find_program(self.names).or_else(|| {
            self.usual_places
                .iter()
                .map(PathBuf::from)
                .find(|path| path.is_file())
        })
    }
}

fn starts(program: &Path) -> bool {
    Command::new(program).arg("--version").read().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_setting_is_an_error_and_not_a_reason_to_look_elsewhere() {
        let error = CHROMIUM.chosen(Path::new("/absent/chrome")).unwrap_err();
        assert!(
            error.starts_with("RINGSIDE_CHROMIUM is /absent/chrome, which is not"),
            "{error}"
        );
    }
}
