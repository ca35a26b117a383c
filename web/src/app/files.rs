//! Opening, saving and exporting.

use ringside_sim::Scenario;
use ringside_sim::limits::MAX_INPUTS;
use yew::Context;

use super::{App, Msg, browser};
use crate::board::Board;
use crate::course::Course;
use crate::desk::{Dialog, Download, Errand, Export, FileKind, Import, Notice};
use crate::playback::Speed;
use crate::playground::Playground;
use crate::route::Route;
use crate::{slices, words};

const REFUSED: &str = "The browser would not save the file.";

impl App {
    /// A file that cannot be opened changes nothing.
    pub(super) fn open(&mut self, name: String, read: Result<(FileKind, Vec<u8>), String>) {
        self.desk.is_hovered = false;
        let opened = read
            .map_err(|cause| format!(": {cause}"))
            .and_then(|(kind, bytes)| {
                self.open_as(kind, &name, bytes)
                    .map_err(|error| format!(", {error}"))
            });
        if let Err(problem) = opened {
            self.desk.complain(format!("{name}{problem}"));
        }
    }

    fn open_as(
        &mut self,
        kind: FileKind,
        name: &str,
        bytes: Vec<u8>,
    ) -> Result<(), ringside_sim::FileError> {
        match kind {
            FileKind::Scenario => {
                self.start_work(
                    Playground::of_file(Scenario::from_bytes(&bytes)?),
                    Some(name.into()),
                );
                self.playground
                    .say(format!("This is {name}, from its start."));
            }
            FileKind::Lesson => {
                let lesson = Course::read_own(&bytes)?;
                let id = lesson.id.clone();
                self.go(Route::Lesson(id.clone()));
                self.course.add_own(lesson);
                self.course.open(&id);
            }
            FileKind::Recording => self.desk.start_import(Import::new(name.into(), bytes)),
            FileKind::Capture => {
                self.go(Route::Play);
                (self.board, self.connection) =
                    (Some(Board::from_capture(name.into(), bytes)), None);
            }
        }
        Ok(())
    }

    pub(super) fn run_errand(&mut self, ctx: &Context<Self>, errand: Errand) {
        let desk = &mut self.desk;
        match (errand, &mut desk.dialog, &mut desk.import) {
            (Errand::Show(shown), dialog, _) => *dialog = shown,
            (Errand::Dismiss, ..) => desk.notice = None,
            (Errand::CopyLink, Some(Dialog::Share { link: Ok(link), .. }), _) => {
                let copy = browser::copy(link.clone());
                ctx.link()
                    .send_future(async { Msg::Errand(Errand::Copied(copy.await)) });
            }
            (Errand::Copied(worked), Some(Dialog::Share { copied, .. }), _) => *copied = worked,
            (Errand::SaveScenario, ..) => {
                self.desk.dialog = None;
                self.save_scenario()
                    .unwrap_or_else(|problem| self.desk.complain(problem));
            }
            (Errand::Export(product), ..) => {
                let export = self
                    .node_on_show()
                    .map(|node| Export::new(product, node, self.name_on_show()));
                (self.desk.export, self.desk.dialog) = (export, None);
            }
            (Errand::SetOptions(options), _, Some(import)) => import.options = *options,
            (Errand::ReadAgain, dialog, Some(import)) => {
                import.read_again();
                (*dialog, desk.notice) = (None, None);
            }
            (Errand::Cancel, _, Some(import)) if import.is_reading() => desk.give_up_import(),
            (Errand::Cancel, ..) => desk.export = None,
            _ => {}
        }
    }

    fn name_on_show(&self) -> Option<String> {
        match &self.route {
            Route::Lesson(id) => Some(id.replace('/', "-")),
            _ => self.work.name.clone(),
        }
    }

    fn save_scenario(&self) -> Result<(), String> {
        let node = self
            .node_on_show()
            .ok_or("There is no scenario here to save.")?;
        if node.inputs.list().len() > MAX_INPUTS {
            return Err(format!(
                "This run has more than the limit of {} inputs for a scenario file.",
                words::count(MAX_INPUTS as u64)
            ));
        }
        let mut download = Download::default();
        download.append(&node.whole_scenario().to_toml());
        download
            .save(self.name_on_show().as_deref(), ".toml")
            .ok_or(REFUSED.into())
    }

    /// Returns whether there was anything to do.
    pub(super) fn advance_errands(&mut self) -> bool {
        if let Some(import) = self
            .desk
            .import
            .as_mut()
            .filter(|import| import.is_reading())
        {
            let mut scenario = None;
            slices::for_a_frame(|| {
                scenario = import.advance();
                import.is_reading()
            });
            match (scenario, &import.problem) {
                (Some(scenario), _) => {
                    let name = import.name.clone();
                    self.play_recording(scenario, name);
                }
                (_, Some((_, Some(_)))) => self.desk.dialog = Some(Dialog::Recording),
                (_, Some((problem, None))) => {
                    self.desk.notice = Some(Notice::Problem(problem.clone()));
                    self.desk.give_up_import();
                }
                (None, None) => {}
            }
        } else if let Some(mut export) = self.desk.export.take() {
            let mut state = Ok(true);
            slices::for_a_frame(|| {
                state = export.advance();
                state == Ok(true)
            });
            match state {
                Ok(true) => self.desk.export = Some(export),
                Ok(false) => export
                    .save()
                    .unwrap_or_else(|| self.desk.complain(REFUSED.into())),
                Err(problem) => self.desk.complain(problem),
            }
        } else {
            return false;
        }
        true
    }

    /// It flows through the wirings that were on show.
    fn play_recording(&mut self, scenario: Scenario, name: String) {
        let mut playground = self.playground.with_file(scenario);
        playground.player.speed = Speed::RealTime;
        playground.say(format!(
            "This is {name}, in real time. Choose a slower speed to follow each sample."
        ));
        self.start_work(playground, Some(name));
        self.desk.note_import_played();
    }
}
