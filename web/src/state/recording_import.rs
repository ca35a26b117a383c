//! A recording that is being read, or whose settings are being changed.
//!
//! This is the only part of the page that runs the reader. Files and options go in. A preview and a
//! scenario come out, and both are plain data.

use std::rc::Rc;

use ringside_recording::{Error, Options, Preview, Reader, Recording, Remedy, Setting};
use ringside_scenario::Scenario;

use super::recording_files::RecordingFiles;
use super::transfer_progress::TransferProgress;

const BYTES_IN_A_SLICE: usize = 32 * 1024;

pub struct RecordingImport {
    /// Its preview is that of the last settings that could be read.
    pub recording: RecordingFiles,
    pub purpose: Purpose,
    pub status: Status,
    reader: Reader,
}

/// What happens once the files have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Play,
    /// The dialog shows them, and the run on show is left alone.
    Preview,
    /// The run on show came from them before a reload, and needs its preview back.
    Restore,
}

pub enum Status {
    Reading,
    Read(Box<Recording>),
    Failed(Problem),
}

/// Why a recording cannot be read with its present settings.
pub struct Problem {
    pub text: String,
    /// The setting that would put it right, if there is one.
    pub setting: Option<Setting>,
}

impl RecordingImport {
    pub fn new(recording: RecordingFiles, purpose: Purpose) -> Self {
        Self {
            reader: Reader::new(recording.files.clone(), recording.options.clone()),
            recording,
            purpose,
            status: Status::Reading,
        }
    }

    pub fn read_with(&mut self, options: Options) {
        self.reader.restart(options.clone());
        self.recording.options = options;
        self.status = Status::Reading;
    }

    pub const fn is_reading(&self) -> bool {
        matches!(self.status, Status::Reading)
    }

    pub const fn problem(&self) -> Option<&Problem> {
        match &self.status {
            Status::Failed(problem) => Some(problem),
            _ => None,
        }
    }

    pub fn preview(&self) -> Option<&Rc<Preview>> {
        (self.recording.preview.as_ref()).filter(|_| self.problem().is_none())
    }

    pub fn scenario(&self) -> Option<Scenario> {
        match &self.status {
            Status::Read(recording) => Some(recording.scenario()),
            _ => None,
        }
    }

    /// The names that the user can choose from.
    pub fn columns(&self) -> &[String] {
        self.reader.columns()
    }

    pub fn progress(&self) -> Option<TransferProgress> {
        self.is_reading().then(|| TransferProgress {
            label: format!("Reading {}", self.recording.name),
            share: f64::from(self.reader.percent()) / 100.0,
        })
    }

    /// Does one slice of the reading.
    pub fn advance(&mut self) {
        match self.reader.advance(BYTES_IN_A_SLICE) {
            Ok(None) => {}
            Ok(Some(recording)) => {
                self.recording.preview = Some(Rc::new(recording.preview()));
                self.status = Status::Read(Box::new(recording));
            }
            Err(error) => self.status = Status::Failed(self.describe(&error)),
        }
    }

    fn describe(&self, error: &Error) -> Problem {
        Problem {
            text: format!("{}, {error}.", self.recording.files[error.file].name),
            setting: match error.remedy {
                Remedy::Choose(setting) => Some(setting),
                _ => None,
            },
        }
    }
}
