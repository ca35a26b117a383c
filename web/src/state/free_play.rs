//! The run in free play, and a few earlier ones that Back can return to.

use ringside_scenario::share::Moment;

use super::drafts::{self, Draft};
use super::editor::Editor;
use super::recording_files::RecordingFiles;
use super::saved_work::{MAX_INPUTS_SAVED, SavedLesson, SavedWork};
use super::simulation::Simulation;
use crate::text::words;

/// An entry of the browser's history cannot be written once the user has left it. So the last few
/// runs stay in memory, where they are newer than what the history has.
const EARLIER_RUNS_KEPT: usize = 3;

pub struct FreePlay {
    pub current: Work,
    /// Newest first.
    earlier: Vec<Work>,
}

/// One run, with what identifies it in the browser's history.
pub struct Work {
    pub simulation: Simulation,
    /// Only a run with a program has one.
    pub editor: Option<Editor>,
    /// The file that it came from.
    pub name: Option<String>,
    /// Its files and their settings, if it came from a recording.
    pub recording: Option<RecordingFiles>,
    id: String,
}

impl Work {
    pub fn new(simulation: Simulation, name: Option<String>) -> Self {
        let id = ((js_sys::Math::random() * 1e15) as u64).to_string();
        Self::with_id(simulation, name, id)
    }

    fn with_id(simulation: Simulation, name: Option<String>, id: String) -> Self {
        Self {
            editor: simulation.source().map(Editor::new),
            simulation,
            name,
            recording: None,
            id,
        }
    }

    /// Keeps what has been typed where it outlives this tab.
    pub fn keep_draft(&mut self) {
        if let Some(editor) = &mut self.editor
            && std::mem::take(&mut editor.has_unsaved_text)
        {
            drafts::keep(Draft {
                work: self.id.clone(),
                saved_at_ms: js_sys::Date::now() as u64,
                text: editor.text.to_string(),
            });
        }
    }

    fn is_too_long_to_save(&self) -> bool {
        self.simulation.inputs().list().len() > MAX_INPUTS_SAVED
    }
}

impl FreePlay {
    pub fn new() -> Self {
        Self {
            current: Work::new(Simulation::new(), None),
            earlier: Vec::new(),
        }
    }

    /// The run that the editor shows, or would show if the user went back to it.
    pub fn latest_with_program(&self) -> Option<&Work> {
        let mut runs = std::iter::once(&self.current).chain(&self.earlier);
        runs.find(|work| work.editor.is_some())
    }

    /// Makes the latest run with a program, or the latest without one, the current run.
    pub fn switch_to(&mut self, has_program: bool, otherwise: impl FnOnce() -> Simulation) {
        let fits = |work: &Work| work.editor.is_some() == has_program;
        if fits(&self.current) {
            return;
        }
        let work = match self.earlier.iter().position(fits) {
            Some(index) => self.earlier.remove(index),
            None => Work::new(otherwise(), None),
        };
        self.replace(work);
    }

    pub fn replace(&mut self, work: Work) {
        self.current.keep_draft();
        // A search can hold hundreds of megabytes.
        if let Some(editor) = &mut self.current.editor {
            editor.prover.cancel();
        }
        // A long recording can take hundreds of megabytes, so at most one is kept.
        self.earlier.retain(|old| !old.is_too_long_to_save());
        self.earlier.truncate(EARLIER_RUNS_KEPT - 1);
        self.earlier
            .insert(0, std::mem::replace(&mut self.current, work));
    }

    /// Whether an entry of the history holds a different run from the current one.
    pub fn differs_from(&self, saved: &SavedWork) -> bool {
        !saved.work.is_empty() && saved.work != self.current.id
    }

    /// The run that an entry of the history holds. The error says why it could not be kept.
    pub fn recall(&mut self, saved: &SavedWork) -> Result<Work, String> {
        if let Some(index) = self.earlier.iter().position(|work| work.id == saved.work) {
            return Ok(self.earlier.remove(index));
        }
        let mut simulation = match (Moment::from_text(&saved.moment), saved.name()) {
            (Ok(mut moment), _) => {
                // Only a paused run stops between two steps of the same instant.
                if !saved.paused {
                    moment.view.steps = 0;
                }
                let mut simulation = Simulation::at_after_flip(moment, saved.flipped_from);
                simulation.say("This is where you left off.");
                simulation
            }
            (Err(_), Some(name)) => {
                let limit = words::count(MAX_INPUTS_SAVED as u64);
                return Err(format!(
                    "{name} was not kept, because it has more than the limit of {limit} inputs. Open it again."
                ));
            }
            (Err(_), None) => Simulation::new(),
        };
        simulation.player.paused = saved.paused;
        simulation.player.speed = saved.speed;
        let mut work = Work::with_id(simulation, saved.name(), saved.work.clone());
        work.recording = saved.recording.clone();
        Ok(work)
    }

    pub fn saved(&self, lesson: SavedLesson) -> SavedWork {
        let Work {
            simulation,
            name,
            recording,
            id,
            ..
        } = &self.current;
        let is_too_long = self.current.is_too_long_to_save();
        let name = match name {
            Some(name) => name.clone(),
            // A name without a moment is how a reload knows that something was too long to keep.
            None if is_too_long => "The run".into(),
            None => String::new(),
        };
        let moment = if is_too_long || simulation.is_untouched() {
            String::new()
        } else {
            simulation.moment().to_text()
        };
        SavedWork {
            work: id.clone(),
            name,
            moment,
            paused: simulation.player.paused,
            speed: simulation.player.speed,
            flipped_from: simulation.flipped_from(),
            lesson,
            recording: recording.clone(),
        }
    }
}
