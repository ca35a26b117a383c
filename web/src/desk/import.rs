//! A recording being read, and what came of that.

use ringside_sim::Scenario;
use ringside_sim::recording::{Assumption, Options, Reader, Remedy, Setting};

const BYTES_IN_A_SLICE: usize = 32 * 1024;

pub struct Import {
    pub name: String,
    pub options: Options,
    /// Zero until it has been read once.
    pub rows: usize,
    pub assumptions: Vec<Assumption>,
    /// Why it cannot be read as it stands, and the setting that would put that right.
    pub problem: Option<(String, Option<Setting>)>,
    reader: Reader,
    is_reading: bool,
}

impl Import {
    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self {
            name,
            options: Options::default(),
            rows: 0,
            assumptions: Vec::new(),
            problem: None,
            reader: Reader::new(bytes, Options::default()),
            is_reading: true,
        }
    }

    pub fn read_again(&mut self) {
        self.reader.restart(self.options.clone());
        (self.is_reading, self.problem) = (true, None);
    }

    pub(super) const fn stop(&mut self) {
        self.is_reading = false;
    }

    pub const fn is_reading(&self) -> bool {
        self.is_reading
    }

    pub fn columns(&self) -> &[String] {
        self.reader.columns()
    }

    pub(super) fn progress(&self) -> Option<(String, f64)> {
        self.is_reading.then(|| {
            (
                format!("Reading {}", self.name),
                f64::from(self.reader.percent()) / 100.0,
            )
        })
    }

    /// Does a slice. Returns the recording's scenario, once there is one.
    pub fn advance(&mut self) -> Option<Scenario> {
        let read = self.reader.advance(BYTES_IN_A_SLICE).transpose()?;
        self.is_reading = false;
        match read {
            Ok(recording) => {
                (self.rows, self.assumptions) =
                    (recording.samples().len(), recording.assumptions().into());
                Some(recording.scenario())
            }
            Err(error) => {
                let setting = if let Remedy::Choose(setting) = error.remedy {
                    Some(setting)
                } else {
                    None
                };
                self.problem = Some((format!("{}, {error}.", self.name), setting));
                self.assumptions.clear();
                None
            }
        }
    }
}
