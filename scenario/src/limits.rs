//! How much Ringside takes. Past a limit it refuses, and names the limit. See `docs/engineers/limits.md`.

const BYTES_PER_MB: u64 = 1 << 20;

/// The largest ring: 32 KB of events, a quarter of the board's RAM.
pub const MAX_CAPACITY: usize = 4_096;
/// The longest run: a week.
pub const MAX_DURATION_US: u64 = 7 * 24 * 3_600 * 1_000_000;

/// A recording, in all its files. This leaves room for 50 MB of text that was saved again as UTF-16.
pub const RECORDING_SIZE: FileSize = FileSize {
    of: "a recording",
    megabytes: 128,
};

/// A scenario or a lesson: about a million `[[fire]]` tables.
pub const SCENARIO_SIZE: FileSize = FileSize {
    of: "a scenario or a lesson",
    megabytes: 64,
};

/// The files of one recording. A phone's app writes about a dozen.
pub const MAX_RECORDING_FILES: usize = 32;

/// The data rows of a recording: 27 hours at 50 Hz.
pub const MAX_RECORDING_ROWS: usize = 5_000_000;

/// The inputs of a scenario file. A repeating `[[fire]]` counts once.
pub const MAX_INPUTS: usize = 2_000_000;

/// The most that one kind of file may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileSize {
    of: &'static str,
    megabytes: u64,
}

impl FileSize {
    pub const fn bytes(self) -> u64 {
        self.megabytes * BYTES_PER_MB
    }

    /// Takes the file's length, so that it can be refused unread. The error is the cause, in words.
    pub fn check(self, bytes: u64) -> Result<(), String> {
        if bytes <= self.bytes() {
            return Ok(());
        }
        let Self { of, megabytes } = self;
        Err(format!(
            "the file is larger than the limit of {megabytes} MB for {of}"
        ))
    }
}
