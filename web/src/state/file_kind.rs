//! Telling what a file is, so that any of them can be dropped anywhere.

use ringside_link::Link;
use ringside_recording as recording;
use ringside_scenario::limits::RECORDING_SIZE;
use web_sys::File;

use super::board_stream::MAX_CAPTURE_MB;
use crate::browser::files;

/// TOML is parsed in one go, and more than this would hold the page up for seconds.
const MAX_TOML_MB: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Scenario,
    Program,
    /// A HEX for the board, with a program in it.
    BoardFile,
    Lesson,
    Recording,
    Capture,
}

#[derive(Clone, Debug)]
pub struct FileContents {
    pub kind: FileKind,
    pub bytes: Vec<u8>,
}

/// Reads a file, unless it is too large. Without a `kind`, its name and its start say what it is.
/// An error is its cause, in words.
pub async fn read(file: &File, kind: Option<FileKind>) -> Result<FileContents, String> {
    const START_BYTES: i32 = 16 * 1024;
    let start = files::read_start(file, START_BYTES).await?;
    let kind = kind.unwrap_or_else(|| FileKind::of(&file.name(), &start));
    kind.check_size(file.size() as u64)?;
    let bytes = files::read_all(file).await?;
    Ok(FileContents { kind, bytes })
}

/// Reads files that came together, which only a recording's do. An error is a whole sentence.
pub async fn read_recording(files: &[File]) -> Result<Vec<recording::File>, String> {
    let all = format!("{} files", files.len());
    let total_bytes = files.iter().map(|file| file.size() as u64).sum();
    RECORDING_SIZE
        .check(total_bytes)
        .map_err(|cause| format!("{all}: {cause}"))?;
    let mut read_files = Vec::new();
    for file in files {
        let name = file.name();
        let contents = read(file, None)
            .await
            .map_err(|cause| format!("{name}: {cause}"))?;
        if contents.kind != FileKind::Recording {
            return Err(format!(
                "{all}: only a recording can have several files, and {name} is not part of one. Open it by itself."
            ));
        }
        read_files.push(recording::File::new(name, contents.bytes));
    }
    Ok(read_files)
}

impl FileKind {
    /// `top` is the start of the file. The name is not enough, since some editors add `.txt`.
    pub fn of(name: &str, top: &[u8]) -> Self {
        // Leaving out zero bytes and the byte order mark turns UTF-16 into ASCII.
        let letters = top
            .iter()
            .filter(|byte| (1..128).contains(*byte) && !b" \t\"".contains(byte));
        let text: String = letters.map(|&byte| char::from(byte)).collect();
        let has_line = |start: &str| text.lines().any(|line| line.starts_with(start));
        let has_a_frame = Link::new()
            .push(top)
            .iter()
            .any(|item| item.sequence.is_some());

        let extension = name
            .rsplit('.')
            .next()
            .unwrap_or_default()
            .to_ascii_lowercase();
        match extension.as_str() {
            "csv" | "tsv" | "htm" | "xls" | "xlsx" | "ods" | "zip" => Self::Recording,
            "rs" => Self::Program,
            "hex" => Self::BoardFile,
            "bin" => Self::Capture,
            _ if text.starts_with(":02000004") => Self::BoardFile,
            _ if has_a_frame => Self::Capture,
            _ if ["takeaway=", "[predict]", "[[goal]]"]
                .into_iter()
                .any(has_line) =>
            {
                Self::Lesson
            }
            _ if extension == "toml" || has_line("format=") => Self::Scenario,
            _ if has_line("useringside_program") || has_line("fnmain(") => Self::Program,
            _ => Self::Recording,
        }
    }

    /// The error is the cause, in words.
    pub fn check_size(self, bytes: u64) -> Result<(), String> {
        let (limit_mb, of) = match self {
            Self::Recording => return RECORDING_SIZE.check(bytes),
            // The compiler's own limit is lower. A longer text still opens, to be shortened.
            Self::Program => (1, "a program's file"),
            // A HEX from MakeCode has nearly 2 MB, and deserves to hear what is wrong with it.
            Self::BoardFile => (4, "a HEX"),
            Self::Capture => (MAX_CAPTURE_MB, "a capture"),
            Self::Scenario | Self::Lesson => (MAX_TOML_MB, "a scenario or a lesson on the page"),
        };
        if bytes > (limit_mb as u64) << 20 {
            return Err(format!(
                "the file is larger than the limit of {limit_mb} MB for {of}"
            ));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use ringside_course::COURSE;

    use super::FileKind;

    #[test]
    fn a_file_is_known_by_its_contents_whatever_its_name_or_encoding() {
        let scenario = include_str!("../../../scenarios/two-presses.toml");
        let utf16: Vec<u8> = format!("\u{feff}{scenario}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let files: [(&[u8], _); 8] = [
            (b":020000040000FA\n:00000001FF\n", FileKind::BoardFile),
            (
                ringside_catalog::STARTERS[0].source.as_bytes(),
                FileKind::Program,
            ),
            (
                include_bytes!("../../../scenario/tests/fixtures/format-2.toml"),
                FileKind::Scenario,
            ),
            (scenario.as_bytes(), FileKind::Scenario),
            (&utf16, FileKind::Scenario),
            (COURSE[0].1, FileKind::Lesson),
            (b"time,ax,ay,az\n0,0,0,-1000\n", FileKind::Recording),
            (
                include_bytes!("../../../link/tests/fixtures/emulated-1.bin"),
                FileKind::Capture,
            ),
        ];
        for (bytes, kind) in files {
            assert_eq!(
                ["mine", "mine.txt"].map(|name| FileKind::of(name, bytes)),
                [kind; 2]
            );
        }
        assert_eq!(FileKind::of("typo.TOML", b"formt = 1"), FileKind::Scenario);
    }
}
