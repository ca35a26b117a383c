//! The course: which lessons there are, which have been won, and the one being played.

use std::cell::OnceCell;
use std::rc::Rc;

use ringside_course::{COURSE, Lesson};
use ringside_scenario::FileError;

use super::lesson_session::LessonSession;
use super::progress::Progress;
use super::saved_work::SavedLesson;

/// Keeps a teacher's lesson apart from a built-in one with the same id.
const OWN_PREFIX: &str = "own/";

#[derive(Debug)]
pub struct Course {
    /// Parsed when first needed, so that free play opens at once.
    built_in: OnceCell<Vec<Rc<Lesson>>>,
    own: Option<Rc<Lesson>>,
    progress: Progress,
    pub session: Option<LessonSession>,
    /// Why a lesson could not be opened.
    pub problem: Option<String>,
}

impl Course {
    pub fn new() -> Self {
        Self {
            built_in: OnceCell::new(),
            own: None,
            progress: Progress::load(),
            session: None,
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
            .session
            .as_ref()
            .is_some_and(|session| session.lesson.id == id)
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
        match lesson.ok_or_else(missing).and_then(LessonSession::new) {
            Ok(session) => {
                self.session = Some(session);
                self.problem = None;
            }
            Err(problem) => {
                self.session = None;
                self.problem = Some(problem);
            }
        }
    }

    pub fn read_own(bytes: &[u8]) -> Result<Lesson, FileError> {
        let mut lesson = Lesson::from_bytes(bytes)?;
        lesson.id.insert_str(0, OWN_PREFIX);
        Ok(lesson)
    }

    /// Makes a teacher's lesson ready to play, without changing the course.
    pub fn prepare_own(lesson: Lesson) -> Result<LessonSession, String> {
        LessonSession::new(Rc::new(lesson))
    }

    pub fn start_own(&mut self, session: LessonSession) {
        self.own = Some(Rc::clone(&session.lesson));
        self.session = Some(session);
        self.problem = None;
    }

    fn add_own(&mut self, lesson: Lesson) {
        self.own = Some(Rc::new(lesson));
        self.session = None;
    }

    pub fn saved(&self) -> SavedLesson {
        let own_file = self
            .own
            .as_ref()
            .map(|own| own.source().into())
            .unwrap_or_default();
        match &self.session {
            Some(session) => SavedLesson {
                id: session.lesson.id.clone(),
                prediction: session.prediction,
                hints_shown: session.hints_shown,
                choices: session.choices.clone(),
                own_file,
            },
            None => SavedLesson {
                own_file,
                ..SavedLesson::default()
            },
        }
    }

    /// After a reload, or on going back to a lesson. If that is open already, it is newer than what was saved.
    pub fn restore(&mut self, saved: &SavedLesson, is_wanted: bool) {
        let now = self.saved();
        let is_elsewhere = is_wanted
            && (now.id != saved.id
                || (saved.id.starts_with(OWN_PREFIX) && now.own_file != saved.own_file));
        if now != SavedLesson::default() && !is_elsewhere {
            return;
        }
        if let Ok(lesson) = Self::read_own(saved.own_file.as_bytes()) {
            self.add_own(lesson);
        }
        if !saved.id.is_empty() {
            self.open(&saved.id);
            if let Some(session) = &mut self.session {
                session.resume(saved);
            }
        }
    }

    pub fn note_any_win(&mut self) {
        if let Some(session) = self.session.as_ref().filter(|session| session.is_won()) {
            self.progress.add(&session.lesson.id);
        }
    }
}
