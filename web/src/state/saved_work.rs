//! Work in progress, as it is saved in an entry of the browser's history.

use ringside_core::node::Wiring;
use ringside_scenario::Named;

use super::recording_files::RecordingFiles;
use crate::browser::history;
use crate::playback::Speed;

/// The entry is a list of texts, of which this is the first.
const FORMAT: &str = "ringside-2";
/// It lacks the last text, `flipped_from`.
const FORMAT_1: &str = "ringside-1";
/// More would take too long to write after each click.
pub const MAX_INPUTS_SAVED: usize = 50_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SavedWork {
    pub work: String,
    pub name: String,
    /// Empty if free play is untouched, or too long.
    pub moment: String,
    pub paused: bool,
    pub speed: Speed,
    /// The wiring before a switch whose explanation is open.
    pub flipped_from: Option<Wiring>,
    pub lesson: SavedLesson,
    /// It is saved beside the texts, in a format of its own.
    pub recording: Option<RecordingFiles>,
}

/// The lesson that was open, if one was.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SavedLesson {
    pub id: String,
    pub prediction: Option<usize>,
    pub hints_shown: usize,
    pub choices: Vec<usize>,
    /// The text of the teacher's own lesson file.
    pub own_file: String,
}

impl SavedWork {
    pub fn load() -> Option<Self> {
        let mut saved = Self::from_texts(history::load_texts()?)?;
        saved.recording = history::load_bytes().and_then(RecordingFiles::from_parts);
        Some(saved)
    }

    pub fn name(&self) -> Option<String> {
        Some(self.name.clone()).filter(|name| !name.is_empty())
    }

    pub fn store(self) {
        let recording = self.recording.as_ref().map(RecordingFiles::to_parts);
        history::store(self.into_texts(), &recording.unwrap_or_default());
    }

    fn into_texts(self) -> [String; 12] {
        let numbers =
            |numbers: &[usize]| numbers.iter().map(|number| format!("{number} ")).collect();
        let speed = Speed::CHOICES
            .iter()
            .find(|(speed, _)| *speed == self.speed);
        [
            FORMAT.into(),
            self.work,
            self.name,
            self.moment,
            if self.paused { "paused" } else { "playing" }.into(),
            speed.map_or("", |(_, name)| name).into(),
            self.lesson.id,
            numbers(self.lesson.prediction.as_slice()),
            numbers(&[self.lesson.hints_shown]),
            numbers(&self.lesson.choices),
            self.lesson.own_file,
            self.flipped_from.map_or("", Named::name).into(),
        ]
    }

    fn from_texts(mut texts: Vec<String>) -> Option<Self> {
        if texts.first()? == FORMAT_1 {
            texts[0] = FORMAT.into();
            texts.push(String::new());
        }
        let [
            format,
            work,
            name,
            moment,
            state,
            speed,
            id,
            prediction,
            hints,
            choices,
            own_file,
            flipped_from,
        ] = texts.try_into().ok()?;
        let numbers = |text: String| -> Vec<usize> {
            text.split(' ')
                .filter_map(|number| number.parse().ok())
                .collect()
        };
        let speed = Speed::CHOICES.iter().find(|(_, name)| *name == speed);
        (format == FORMAT).then(|| Self {
            work,
            name,
            moment,
            paused: state == "paused",
            speed: speed.map(|&(speed, _)| speed).unwrap_or_default(),
            flipped_from: Wiring::from_name(&flipped_from),
            lesson: SavedLesson {
                id,
                prediction: numbers(prediction).pop(),
                hints_shown: numbers(hints).pop().unwrap_or(0),
                choices: numbers(choices),
                own_file,
            },
            recording: None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_1_and_2_are_frozen() {
        let texts = [
            "ringside-1",
            "77",
            "a.toml",
            "moment",
            "paused",
            "Real time",
            "own/x",
            "2 ",
            "1 ",
            "0 3 ",
            "file",
        ];
        let saved = SavedWork {
            work: "77".into(),
            name: "a.toml".into(),
            moment: "moment".into(),
            paused: true,
            speed: Speed::RealTime,
            flipped_from: None,
            lesson: SavedLesson {
                id: "own/x".into(),
                prediction: Some(2),
                hints_shown: 1,
                choices: vec![0, 3],
                own_file: "file".into(),
            },
            recording: None,
        };
        assert_eq!(
            SavedWork::from_texts(texts.map(String::from).into()),
            Some(saved.clone())
        );

        let texts = [
            "ringside-2",
            "77",
            "a.toml",
            "moment",
            "paused",
            "Real time",
            "own/x",
            "2 ",
            "1 ",
            "0 3 ",
            "file",
            "mediator",
        ];
        let saved = SavedWork {
            flipped_from: Some(Wiring::Mediator),
            ..saved
        };
        assert_eq!(
            SavedWork::from_texts(texts.map(String::from).into()),
            Some(saved.clone())
        );
        assert_eq!(saved.into_texts(), texts);
        assert_eq!(
            SavedWork::from_texts(vec!["another page's".into(); 12]),
            None
        );
    }
}
