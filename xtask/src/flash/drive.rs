//! Finding the drive that a micro:bit's USB interface chip presents, and telling v1 from v2.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::files;

/// Everywhere that a removable drive may be mounted on this system.
pub fn mount_points() -> Vec<PathBuf> {
    let list = |folder: &str| files::list(Path::new(folder)).unwrap_or_default();
    match std::env::consts::OS {
        "windows" => ('C'..='Z')
            .map(|letter| format!(r"{letter}:\").into())
            .collect(),
        "macos" => list("/Volumes"),
        _ => {
            let mut points =
                removable_mounts(&fs::read_to_string("/proc/mounts").unwrap_or_default());
            // Where desktops and ChromeOS put a drive, whatever its file system is said to be.
            let users = list("/media").into_iter().chain(list("/run/media"));
            points.extend(users.flat_map(|user| files::list(&user).unwrap_or_default()));
            points.extend(
                list("/media")
                    .into_iter()
                    .chain(list("/mnt/chromeos/removable")),
            );
            points
        }
    }
}

/// Network mounts are left alone, because looking into a dead one hangs.
fn removable_mounts(table: &str) -> Vec<PathBuf> {
    let point = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [_, point, "vfat" | "msdos" | "drvfs" | "9p", ..] => {
            Some(point.replace(r"\040", " ").into())
        }
        _ => None,
    };
    table.lines().filter_map(point).collect()
}

pub fn find(mut points: Vec<PathBuf>) -> Result<PathBuf> {
    points.sort();
    points.dedup();
    let is_microbit = |point: &&PathBuf| {
        read(point, "MICROBIT.HTM").is_some()
            || board_id(point).is_some_and(|id| id.starts_with("99"))
    };
    match points.iter().filter(is_microbit).collect::<Vec<_>>()[..] {
        [drive] => Ok(drive.clone()),
        [] => Err("no micro:bit was found\nPlug it in with a USB cable that carries data, and wait for the MICROBIT drive to \
            be mounted. If it is mounted somewhere unusual, pass --drive PATH."
            .into()),
        ref several => {
            let names: Vec<_> = several.iter().map(|drive| drive.display().to_string()).collect();
            Err(format!("several micro:bits were found: {}\nChoose one with --drive PATH.", names.join(", ")))
        }
    }
}

/// A v1 takes a v2's firmware without complaint and then does nothing, so it is refused here.
pub fn check(drive: &Path) -> Result {
    let name = drive.display();
    if !drive.is_dir() {
        return Err(format!(
            "there is no drive at {name}\nPlug the micro:bit in, and wait for its drive to be mounted."
        ));
    }
    if read(drive, "DETAILS.TXT")
        .is_some_and(|details| details.contains("Daplink Mode: Bootloader"))
    {
        return Err(format!(
            "the board at {name} is in maintenance mode\nPlug it in again without holding its reset button."
        ));
    }
    match board_id(drive).as_deref() {
        Some("9900" | "9901") => Err(format!(
            "the board at {name} is a micro:bit v1\nThis firmware needs a v2, which has a speaker on its back."
        )),
        Some(id) if !id.starts_with("99") => Err(format!(
            "the board at {name} is not a micro:bit: its board ID is {id}"
        )),
        Some(_) => Ok(()),
        None => {
            eprintln!(
                "warning: {name} gives no board ID, so it is taken on trust to be a micro:bit v2"
            );
            Ok(())
        }
    }
}

/// The first four digits of the unique ID. An early v1 has them only in its web page's address.
fn board_id(drive: &Path) -> Option<String> {
    let after = |file, label| {
        Some(
            read(drive, file)?
                .split_once(label)?
                .1
                .trim_start()
                .get(..4)?
                .to_owned(),
        )
    };
    after("DETAILS.TXT", "Unique ID:").or_else(|| after("MICROBIT.HTM", "?id="))
}

/// Some mounts show these names in lower case.
pub fn read(drive: &Path, name: &str) -> Option<String> {
    let bytes = fs::read(drive.join(name)).or_else(|_| fs::read(drive.join(name.to_lowercase())));
    Some(String::from_utf8_lossy(&bytes.ok()?).into_owned())
}

#[cfg(test)]
pub mod tests {
    use tempfile::TempDir;

    use super::*;

    pub fn board(id: &str) -> TempDir {
        let drive = TempDir::new().unwrap();
        let details = format!(
            "# DAPLink Firmware\r\nUnique ID: {id}360259994e45\r\nDaplink Mode: Interface\r\n"
        );
        fs::write(drive.path().join("DETAILS.TXT"), details).unwrap();
        drive
    }

    #[test]
    fn exactly_one_microbit_is_found_among_the_drives() {
        let (first, second, other_board, stick) = (
            board("9904"),
            board("9906"),
            board("0240"),
            TempDir::new().unwrap(),
        );
        let among =
            |drives: &[&TempDir]| find(drives.iter().map(|drive| drive.path().into()).collect());
        assert_eq!(
            among(&[&stick, &first, &other_board, &first]).unwrap(),
            first.path()
        );
        assert!(
            among(&[&stick, &other_board])
                .unwrap_err()
                .starts_with("no micro:bit was found")
        );
        assert!(
            among(&[&first, &second])
                .unwrap_err()
                .starts_with("several micro:bits")
        );
    }

    #[test]
    fn only_a_v2_passes() {
        for id in ["9903", "9904", "9905", "9906"] {
            assert_eq!(check(board(id).path()), Ok(()));
        }
        for (id, cause) in [
            ("9900", "micro:bit v1"),
            ("9901", "micro:bit v1"),
            ("0240", "not a micro:bit"),
        ] {
            assert!(check(board(id).path()).unwrap_err().contains(cause), "{id}");
        }
        let early = TempDir::new().unwrap();
        fs::write(
            early.path().join("microbit.htm"),
            "location.replace('/device/?id=9900&v=0234')",
        )
        .unwrap();
        assert!(check(early.path()).unwrap_err().contains("micro:bit v1"));
        fs::write(early.path().join("DETAILS.TXT"), "Daplink Mode: Bootloader").unwrap();
        assert!(
            check(early.path())
                .unwrap_err()
                .contains("maintenance mode")
        );
    }

    #[test]
    fn the_mount_table_gives_only_removable_drives() {
        let table = "/dev/sda1 / ext4 rw 0 0\n/dev/sdb /mnt/my\\040bit vfat rw 0 0\nhost:/x /net nfs rw 0 0\n";
        assert_eq!(removable_mounts(table), [PathBuf::from("/mnt/my bit")]);
    }
}
