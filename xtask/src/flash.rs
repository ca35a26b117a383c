//! `cargo xtask flash`: copies the firmware to a micro:bit's drive, and waits for its answer.

mod drive;

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use crate::error::{Explain, Result};
use crate::firmware;
use crate::native::{self, UserProgram};
use crate::project::Project;
use crate::setup::{self, Need};

/// A board's slowest answer is that the copy stalled. Its interface chip, which runs DAPLink, gives
/// up after 20 s and brings the drive back 2.5 s later. The computer then has to mount it.
const PATIENCE: Duration = Duration::from_secs(30);
const POLL: Duration = Duration::from_millis(50);

pub fn run(project: &Project, chosen: Option<PathBuf>, program: Option<UserProgram>) -> Result {
    // The board is looked for first, so that nobody waits for a build to hear that it is missing.
    let drive = chosen.map_or_else(|| drive::find(drive::mount_points()), Ok)?;
    drive::check(&drive)?;
    let tools = setup::prepare(project, &[Need::CortexM])?;
    let firmware = match program {
        Some(program) => native::build(&tools, &program)?,
        None => firmware::build(&tools)?,
    };
    eprintln!(
        "Copying the firmware to {}, and waiting up to {} s for the board's answer",
        drive.display(),
        PATIENCE.as_secs()
    );
    eprintln!("{}", flash(&drive, &firmware.hex, thread::sleep)?);
    Ok(())
}

/// The board answers by remounting the drive without the file, and with a FAIL.TXT if it failed.
fn flash(drive: &Path, hex: &str, mut sleep: impl FnMut(Duration)) -> Result<String> {
    let (file, earlier_failure) = (
        drive.join(format!("{}.hex", firmware::NAME)),
        failure(drive),
    );
    let mut handle = File::create(&file).context(format!("cannot write {}", file.display()))?;
    handle
        .write_all(hex.as_bytes())
        .context(format!("cannot write {}", file.display()))?;
    // Without this the file can sit in a cache. It may fail, if the board has already remounted.
    drop(handle.sync_all());
    drop(handle);

    let mut slept = Duration::ZERO;
    loop {
        let remounted = !file.exists() && drive::read(drive, "DETAILS.TXT").is_some();
        let waited = slept >= PATIENCE;
        match failure(drive) {
            Some(cause) if remounted || Some(&cause) != earlier_failure.as_ref() => {
                return Err(explain(&cause));
            }
            Some(cause) if waited => {
                return Err(explain(&cause)).remedy(
                    "That file was there before the copy, and the board has not replaced it.",
                );
            }
            None if remounted => return Ok("The board took the firmware.".into()),
            None if waited => {
                return Ok("Copied, but the board has not confirmed it. If it does not start, look for a FAIL.TXT on its drive.".into());
            }
            _ => sleep(POLL),
        }
        slept += POLL;
    }
}

fn failure(drive: &Path) -> Option<String> {
    let text = drive::read(drive, "FAIL.TXT")?;
    Some(text.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
}

fn explain(cause: &str) -> String {
    let mentions = |words: &[&str]| words.iter().any(|word| cause.to_lowercase().contains(word));
    let remedy = if mentions(&["504", "timed out", "timeout"]) {
        "The transfer timed out. Plug the board in directly, with no hub, and try again."
    } else if mentions(&["521", "checksum"]) {
        "The file was damaged on the way. Try again, or with another cable."
    } else if mentions(&["529", "compatible"]) {
        "The board says that the firmware is not for it. It needs a micro:bit v2."
    } else {
        "Unplug the board, plug it back in, and try again."
    };
    format!("the board's FAIL.TXT says: {cause}\n{remedy}")
}

#[cfg(test)]
mod tests {
    use super::*;

    use std::fs;

    const HEX: &str = ":00000001FF\n";

    /// Flashes a folder that plays the board, in simulated time. After `delay` its drive goes away,
    /// and 2.5 s later the drive is back without the HEX, and with `answer` as its FAIL.TXT.
    fn flash_slow_board(
        delay: Duration,
        earlier: Option<&str>,
        answer: Option<&str>,
    ) -> Result<String> {
        let drive = drive::tests::board("9904");
        let [file, fail, details] = ["ringside-microbit-v2.hex", "FAIL.TXT", "DETAILS.TXT"]
            .map(|name| drive.path().join(name));
        earlier.inspect(|text| fs::write(&fail, text).unwrap());
        let mut now = Duration::ZERO;
        flash(drive.path(), HEX, |pause| {
            now += pause;
            if now >= delay + Duration::from_millis(2_500) {
                answer.inspect(|text| fs::write(&fail, text).unwrap());
                fs::write(&details, "Unique ID: 9904").unwrap();
            } else if now >= delay && file.exists() {
                assert_eq!(fs::read_to_string(&file).unwrap(), HEX);
                for gone in [&file, &fail, &details] {
                    drop(fs::remove_file(gone));
                }
            }
        })
    }

    fn flash_board(earlier: Option<&str>, answer: Option<&str>) -> Result<String> {
        flash_slow_board(Duration::from_millis(500), earlier, answer)
    }

    #[test]
    fn a_stalled_copy_is_an_error_though_the_board_takes_20_s_to_say_so() {
        let answer = Some("error: The transfer timed out.");
        let error = flash_slow_board(Duration::from_secs(20), None, answer).unwrap_err();
        assert!(error.contains("with no hub"), "{error}");
    }

    #[test]
    fn success_is_the_drive_coming_back_clean_whatever_failed_before() {
        for earlier in [None, Some("error: The transfer timed out.")] {
            assert_eq!(
                flash_board(earlier, None).unwrap(),
                "The board took the firmware."
            );
        }
    }

    #[test]
    fn a_fail_txt_is_quoted_and_explained() {
        for (text, remedy) in [
            (
                "error: The transfer timed out.\r\ntype: transient, user\r\n",
                "with no hub",
            ),
            ("error: 521", "damaged on the way"),
            ("error: 529", "needs a micro:bit v2"),
            ("something new", "plug it back in"),
        ] {
            for earlier in [None, Some(text)] {
                let error = flash_board(earlier, Some(text)).unwrap_err();
                assert!(
                    error.contains(text.lines().next().unwrap()) && error.contains(remedy),
                    "{error}"
                );
            }
        }
    }

    #[test]
    fn silence_is_not_called_success() {
        let drive = drive::tests::board("9904");
        assert!(
            flash(drive.path(), HEX, |_| ())
                .unwrap()
                .contains("has not confirmed")
        );
        fs::write(drive.path().join("FAIL.TXT"), "error: 504").unwrap();
        assert!(
            flash(drive.path(), HEX, |_| ())
                .unwrap_err()
                .contains("there before the copy")
        );
    }
}
