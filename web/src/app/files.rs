//! Opening, saving and exporting.

use ringside_recording::File;
use ringside_scenario::limits::MAX_INPUTS;
use ringside_scenario::{FileError, Scenario, board_file};
use yew::html::Scope;

use super::model::{App, Msg};
use crate::browser::download::Download;
use crate::browser::route::Route;
use crate::browser::time_slices;
use crate::pages::FileAction;
use crate::state::board::Board;
use crate::state::course::Course;
use crate::state::export::Export;
use crate::state::file_kind::{self, FileContents, FileKind};
use crate::state::simulation::Simulation;
use crate::text::words;

pub(super) const REFUSED: &str = "The browser would not save the file.";

pub(super) fn file_name_of_lesson(id: &str) -> String {
    id.replace('/', "-")
}

impl App {
    pub(super) fn act_on_file(&mut self, app: &Scope<Self>, action: FileAction) {
        match action {
            FileAction::Open(file, kind) => app.send_future(async move {
                Msg::FileRead {
                    name: file.name(),
                    contents: file_kind::read(&file, kind).await,
                }
            }),
            FileAction::OpenAll(files) => match <[_; 1]>::try_from(files) {
                Ok([file]) => self.act_on_file(app, FileAction::Open(file, None)),
                Err(files) => app.send_future(async move {
                    Msg::RecordingRead(file_kind::read_recording(&files).await)
                }),
            },
            FileAction::SaveScenario => {
                self.dialogs.open = None;
                if let Err(problem) = self.save_scenario() {
                    self.dialogs.show_problem(problem);
                }
            }
            FileAction::SaveProgram => {
                if self.save_program().is_none() {
                    self.dialogs.show_problem(REFUSED.into());
                }
            }
            FileAction::SaveForBoard => {
                if let Some(firmware) = self.compile_for_board(&self.route.clone()) {
                    self.start_board_download(app, firmware);
                }
            }
            FileAction::Export(kind) => {
                self.dialogs.open = None;
                self.transfers.export = self
                    .simulation_on_show()
                    .map(|simulation| Export::new(kind, simulation, self.name_on_show()));
            }
            FileAction::CancelTransfer => self.transfers.cancel(),
        }
    }

    /// A file that cannot be opened changes nothing.
    pub(super) fn open(&mut self, name: &str, contents: Result<FileContents, String>) {
        self.dialogs.is_dragging_a_file = false;
        let opened = match contents {
            Ok(contents) => self.open_contents(name, contents),
            Err(cause) => Err(format!("{name}: {cause}")),
        };
        if let Err(problem) = opened {
            self.dialogs.show_problem(problem);
        }
    }

    pub(super) fn open_several(&mut self, files: Result<Vec<File>, String>) {
        self.dialogs.is_dragging_a_file = false;
        match files {
            Ok(files) => self.open_recording(files),
            Err(problem) => self.dialogs.show_problem(problem),
        }
    }

    /// Each kind is read and checked in full before anything on show is replaced.
    fn open_contents(
        &mut self,
        name: &str,
        FileContents { kind, bytes }: FileContents,
    ) -> Result<(), String> {
        let at_line = |error: FileError| format!("{name}, {error}");
        let in_file = |cause: String| format!("{name}: {cause}");
        match kind {
            FileKind::Scenario => {
                let mut simulation =
                    Simulation::of_file(Scenario::from_bytes(&bytes).map_err(at_line)?);
                simulation.say(format!("This is {name}, from its start."));
                self.start_work(simulation, Some(name.into()));
            }
            FileKind::Program => {
                let source = ringside_scenario::file::decode(&bytes).map_err(at_line)?;
                self.start_work(Simulation::of_source(&source), Some(name.into()));
            }
            FileKind::BoardFile => {
                let hex = ringside_scenario::file::decode(&bytes).map_err(at_line)?;
                let scenario = board_file::read(&hex).map_err(in_file)?;
                self.start_work(Simulation::of_program(scenario), Some(name.into()));
            }
            FileKind::Lesson => {
                let lesson = Course::read_own(&bytes).map_err(at_line)?;
                let session = Course::prepare_own(lesson).map_err(in_file)?;
                self.go(Route::Lesson(session.lesson.id.clone()));
                self.course.start_own(session);
            }
            FileKind::Recording => self.open_recording(vec![File::new(name, bytes)]),
            FileKind::Capture => {
                let board = Board::from_capture(name.into(), bytes).map_err(in_file)?;
                self.go(Route::Play);
                self.leave_board();
                self.board = Some(board);
                self.is_new_page = true;
            }
        }
        Ok(())
    }

    fn name_on_show(&self) -> Option<String> {
        match &self.route {
            Route::Lesson(id) => Some(file_name_of_lesson(id)),
            _ => self.free_play.current.name.clone(),
        }
    }

    fn save_program(&self) -> Option<()> {
        let mut download = Download::default();
        download.append(self.simulation_on_show()?.source()?);
        download.save(
            Some(self.name_on_show().as_deref().unwrap_or("program")),
            ".rs",
        )
    }

    fn save_scenario(&self) -> Result<(), String> {
        let simulation = self
            .simulation_on_show()
            .ok_or("There is no scenario here to save.")?;
        if simulation.inputs().list().len() > MAX_INPUTS {
            return Err(format!(
                "This run has more than the limit of {} inputs for a scenario file.",
                words::count(MAX_INPUTS as u64)
            ));
        }
        let mut download = Download::default();
        download.append(&simulation.whole_scenario().to_toml());
        download
            .save(self.name_on_show().as_deref(), ".toml")
            .ok_or(REFUSED.into())
    }

    /// Does one frame's worth of reading, exporting or comparing. Returns whether there was any to do.
    pub(super) fn advance_transfers(&mut self) -> bool {
        if self.advance_import() {
            return true;
        }
        if let Some(all) = self.dialogs.unfinished_table() {
            time_slices::for_a_frame(|| all.advance());
            return true;
        }
        let Some(export) = self.transfers.export.take() else {
            return false;
        };
        self.advance_export(export);
        true
    }

    fn advance_export(&mut self, mut export: Export) {
        let mut has_more = Ok(true);
        time_slices::for_a_frame(|| {
            has_more = export.advance();
            has_more == Ok(true)
        });
        match has_more {
            Ok(true) => self.transfers.export = Some(export),
            Ok(false) => {
                if export.save().is_none() {
                    self.dialogs.show_problem(REFUSED.into());
                }
            }
            Err(problem) => self.dialogs.show_problem(problem),
        }
    }
}
