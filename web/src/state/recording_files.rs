//! The files that a run came from, with their settings, and how those are kept over a reload.

use std::rc::Rc;

use ringside_recording::{File, Options, Preview, Setting};
use ringside_scenario::Named;

/// The first of the saved parts.
const FORMAT: &str = "recording-1";
/// More would take too long to write after each click. Past this, only the settings are kept.
const MAX_MB_SAVED: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct RecordingFiles {
    pub name: String,
    /// Empty after a reload, if they or their run were too large to keep.
    pub files: Vec<File>,
    pub options: Options,
    /// `None` until they have been read.
    pub preview: Option<Rc<Preview>>,
}

impl RecordingFiles {
    pub fn new(files: Vec<File>) -> Self {
        let name = match &files[..] {
            [only] => only.name.clone(),
            [first, second] => format!("{} and {}", first.name, second.name),
            _ => format!("{} files", files.len()),
        };
        Self {
            name,
            files,
            options: Options::default(),
            preview: None,
        }
    }

    pub fn without_files(mut self) -> Self {
        self.files.clear();
        self
    }

    pub fn has_chosen_columns(&self) -> bool {
        let options = &self.options;
        options.accel.columns.is_some()
            || options.mag.columns.is_some()
            || options.time_column.is_some()
    }

    /// What the narration says as it starts to play.
    pub fn introduction(&self) -> String {
        let more = match self.preview.as_deref() {
            Some(preview) if preview.assumptions.iter().any(|own| own.is_warning) => {
                "It may have been misread: see the warning under Recording."
            }
            Some(Preview { mag: None, .. }) => {
                "It has no magnetometer, so there is no heading and no packet is sent."
            }
            _ => "Choose a slower speed to follow each sample.",
        };
        format!("This is {}, in real time. {more}", self.name)
    }

    /// The format, the name, a `name=value` line for each setting, then each file's name and bytes.
    pub fn to_parts(&self) -> Vec<Vec<u8>> {
        let settings = Setting::all().filter_map(|setting| {
            let value = self.options.get(setting)?;
            Some(format!("{}={value}\n", setting.name()))
        });
        let settings: String = settings.collect();
        let mut parts = vec![FORMAT.into(), self.name.clone().into(), settings.into()];
        let bytes: usize = self.files.iter().map(|file| file.bytes.len()).sum();
        if bytes <= MAX_MB_SAVED << 20 {
            for file in &self.files {
                parts.extend([file.name.clone().into(), file.bytes.to_vec()]);
            }
        }
        parts
    }

    pub fn from_parts(parts: Vec<Vec<u8>>) -> Option<Self> {
        let mut parts = parts.into_iter();
        let mut next_text = || String::from_utf8(parts.next()?).ok();
        next_text().filter(|format| format == FORMAT)?;
        let name = next_text()?;
        let mut options = Options::default();
        for line in next_text()?.lines() {
            let (setting, value) = line.split_once('=')?;
            options.set(Setting::from_name(setting)?, value);
        }
        let mut files = Vec::new();
        while let Some(file_name) = parts.next() {
            files.push(File::new(String::from_utf8(file_name).ok()?, parts.next()?));
        }
        Some(Self {
            name,
            files,
            options,
            preview: None,
        })
    }
}

#[cfg(test)]
mod tests {
    use ringside_core::Sensor;

    use super::*;

    fn two_files(accel_bytes: Vec<u8>) -> RecordingFiles {
        let files = vec![
            File::new("a.csv", accel_bytes),
            File::new("m.csv", b"\xFF".into()),
        ];
        let mut recording = RecordingFiles::new(files);
        recording.options.set(Setting::Device, "android");
        recording
            .options
            .set(Setting::Columns(Sensor::Mag), "x=1\ty\tz");
        recording.options.set(Setting::Rate, "12.5");
        recording
    }

    #[test]
    fn format_1_is_frozen() {
        let parts: [&[u8]; 7] = [
            b"recording-1",
            b"a.csv and m.csv",
            b"device=android\nmag-columns=x=1\ty\tz\nrate-hz=12.5\n",
            b"a.csv",
            b"x,y,z",
            b"m.csv",
            b"\xFF",
        ];
        let recording = two_files(b"x,y,z".into());
        assert_eq!(recording.to_parts(), parts);
        assert_eq!(
            RecordingFiles::from_parts(parts.map(Vec::from).into()),
            Some(recording)
        );
        assert_eq!(RecordingFiles::from_parts(Vec::new()), None);
    }

    #[test]
    fn large_files_leave_only_their_settings() {
        let recording = two_files(vec![0; MAX_MB_SAVED << 20]);
        let kept = RecordingFiles::from_parts(recording.to_parts()).unwrap();
        assert_eq!((kept.options, kept.files), (recording.options, Vec::new()));
    }
}
