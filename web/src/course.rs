//! The course: which lessons there are, which have been won, and the one being played.

mod explorer;
mod progress;
mod stepper;
mod study;

pub use explorer::Explorer;
pub use stepper::Stepper;
pub use study::{Bench, Move, Study};

use std::cell::OnceCell;
use std::rc::Rc;

use ringside_sim::FileError;
use ringside_sim::lesson::{COURSE, Lesson};

use crate::kept::KeptStudy;
use progress::Progress;

/// Keeps a teacher's lesson apart from a built-in one with the same id.
const OWN_PREFIX: &str = "own/";

#[derive(Debug)]
pub struct Course {
    /// Parsed when first needed, so that free play opens at once.
    built_in: OnceCell<Vec<Rc<Lesson>>>,
    own: Option<Rc<Lesson>>,
    progress: Progress,
    pub study: Option<Study>,
    /// Why a lesson could not be opened.
    pub problem: Option<String>,
}

impl Course {
    pub fn new() -> Self {
        Self {
            built_in: OnceCell::new(),
            own: None,
            progress: Progress::load(),
            study: None,
            problem: None,
        }
    }

    pub fn lessons(&self) -> &[Rc<Lesson>] {
        self.built_in.get_or_init(|| {
            COURSE
                .iter()
                .filter_map(|(_, bytes)| Lesson::from_bytes(bytes).ok())
                .map(Rc::new)
                .collect()
        })
    }

    pub fn has_won(&self, id: &str) -> bool {
        self.progress.has(id)
    }

    pub fn is_untouched(&self) -> bool {
        self.progress.is_empty()
    }

    /// Its place in the course, from 0.
    pub fn place_of(&self, id: &str) -> Option<usize> {
        self.lessons().iter().position(|lesson| lesson.id == id)
    }

    /// Carries on with the lesson if it is open already.
    pub fn open(&mut self, id: &str) {
        if self
            .study
            .as_ref()
            .is_some_and(|study| study.lesson.id == id)
        {
            return;
        }
        let lesson = self
            .lessons()
            .iter()
            .chain(&self.own)
            .find(|lesson| lesson.id == id)
            .cloned();
        let missing = || match id.starts_with(OWN_PREFIX) {
            true => "That link is for a lesson file. Open the file again below.".into(),
            false => format!("There is no lesson “{id}”."),
        };
        match lesson.ok_or_else(missing).and_then(Study::new) {
            Ok(study) => (self.study, self.problem) = (Some(study), None),
            Err(problem) => (self.study, self.problem) = (None, Some(problem)),
        }
    }

    pub fn read_own(bytes: &[u8]) -> Result<Lesson, FileError> {
        let mut lesson = Lesson::from_bytes(bytes)?;
        lesson.id.insert_str(0, OWN_PREFIX);
        Ok(lesson)
    }

    pub fn add_own(&mut self, lesson: Lesson) {
        (self.own, self.study) = (Some(Rc::new(lesson)), None);
    }

    pub fn kept(&self) -> KeptStudy {
        let own_file = self
            .own
            .as_ref()
            .map(|own| own.source().into())
            .unwrap_or_default();
        match &self.study {
            Some(study) => KeptStudy {
                id: study.lesson.id.clone(),
                prediction: study.prediction,
                hints_shown: study.hints_shown,
                choices: study.attempt.choices.clone(),
                own_file,
            },
            None => KeptStudy {
                own_file,
                ..KeptStudy::default()
            },
        }
    }

    /// After a reload, or on going back to a lesson. If that is open already, it is newer than what was kept.
    pub fn restore(&mut self, kept: &KeptStudy, is_wanted: bool) {
        let now = self.kept();
        let is_elsewhere = is_wanted
            && (now.id != kept.id
                || (kept.id.starts_with(OWN_PREFIX) && now.own_file != kept.own_file));
        if now != KeptStudy::default() && !is_elsewhere {
            return;
        }
        if let Ok(lesson) = Self::read_own(kept.own_file.as_bytes()) {
            self.add_own(lesson);
        }
        if !kept.id.is_empty() {
            self.open(&kept.id);
            self.study.iter_mut().for_each(|study| study.resume(kept));
        }
    }

    pub fn note_any_win(&mut self) {
        if let Some(study) = self.study.as_ref().filter(|study| study.is_won()) {
            self.progress.add(&study.lesson.id);
        }
    }
}
