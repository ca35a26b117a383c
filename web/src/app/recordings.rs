//! Reading a recording, changing its settings, and playing it.

use ringside_recording::File;

use super::model::App;
use crate::browser::route::Route;
use crate::browser::time_slices;
use crate::components::recording::Action;
use crate::playback::Speed;
use crate::state::dialogs::Dialog;
use crate::state::editor::{EditorAction, EditorTab};
use crate::state::recording_files::RecordingFiles;
use crate::state::recording_import::{Purpose, RecordingImport, Status};
use crate::state::view_options::SettingsTab;

impl App {
    pub(super) fn open_recording(&mut self, files: Vec<File>) {
        let mut recording = RecordingFiles::new(files);
        // The same name again is most likely the same file, or a newer log from the same board.
        if let Some(last) = &self.free_play.current.recording
            && last.name == recording.name
        {
            recording.options = last.options.clone();
        }
        self.transfers.import = Some(RecordingImport::new(recording, Purpose::Play));
        self.dialogs.close_all();
    }

    /// After a reload the run is back at once, but its files must be read again for their plot.
    pub(super) fn restore_recording(&mut self) {
        let recording = self.free_play.current.recording.as_ref();
        let unread = recording.filter(|own| own.preview.is_none() && !own.files.is_empty());
        self.transfers.import =
            unread.map(|own| RecordingImport::new(own.clone(), Purpose::Restore));
    }

    pub(super) fn act_on_recording(&mut self, action: Action) {
        let is_in_dialog = self.dialogs.shows_recording_settings();
        let has_started = is_in_dialog && self.transfers.import.is_some();
        if !has_started && !self.start_reading_again() {
            return;
        }
        let Some(import) = &mut self.transfers.import else {
            return;
        };
        match action {
            Action::ShowSettings => self.dialogs.open = Some(Dialog::RecordingSettings),
            Action::SetOptions(options) => {
                import.read_with(*options);
                import.purpose = if is_in_dialog {
                    Purpose::Preview
                } else {
                    Purpose::Play
                };
            }
            Action::Play if import.problem().is_some() => {}
            Action::Play => import.purpose = Purpose::Play,
        }
    }

    /// Does one frame's worth of reading. Returns whether there was anything to do.
    pub(super) fn advance_import(&mut self) -> bool {
        let Some(mut import) = self.transfers.import.take() else {
            return false;
        };
        let is_in_dialog = self.dialogs.shows_recording_settings();
        let was_reading = import.is_reading();
        if import.purpose == Purpose::Preview && !is_in_dialog {
            // The dialog was closed without playing, so what was tried in it is dropped.
            return true;
        }
        if was_reading {
            time_slices::for_a_frame(|| {
                import.advance();
                import.is_reading()
            });
        }
        match (&import.status, import.purpose) {
            (Status::Reading, _) | (_, Purpose::Preview) => self.transfers.import = Some(import),
            (Status::Read(_), Purpose::Play) => {
                self.play_recording(import);
                return true;
            }
            (Status::Read(_), Purpose::Restore) => {
                self.free_play.current.recording = Some(import.recording)
            }
            // Settings that were kept from an earlier file can be the cause too.
            (Status::Failed(problem), _)
                if problem.setting.is_some()
                    || is_in_dialog
                    || import.recording.has_chosen_columns() =>
            {
                import.purpose = Purpose::Preview;
                self.transfers.import = Some(import);
                self.dialogs.open = Some(Dialog::RecordingSettings);
            }
            (Status::Failed(problem), _) => self.dialogs.show_problem(problem.text.clone()),
        }
        was_reading
    }

    /// Starts on the files of the run in free play. Returns whether it has any.
    fn start_reading_again(&mut self) -> bool {
        let Some(recording) = self.free_play.current.recording.clone() else {
            return false;
        };
        if recording.files.is_empty() {
            self.dialogs.show_problem(format!(
                "{} was too large to keep over a reload. Open it again, and it will have the same settings.",
                recording.name
            ));
            return false;
        }
        self.transfers.import = Some(RecordingImport::new(recording, Purpose::Preview));
        true
    }

    /// The recording plays through the wirings that are set up in free play.
    fn play_recording(&mut self, import: RecordingImport) {
        let Some(scenario) = import.scenario() else {
            return;
        };
        let recording = import.recording;
        let last = &self.free_play.current;
        let last_files = last.recording.as_ref().map(|last| &last.files);
        let is_same_page = last_files == Some(&recording.files) && self.is_free_play_on_show();

        let mut simulation = last.simulation.with_file(scenario);
        simulation.player.speed = Speed::RealTime;
        simulation.say(recording.introduction());
        self.start_work(simulation, Some(recording.name.clone()));
        self.free_play.current.recording = Some(recording);
        self.options.settings = SettingsTab::Board;
        // That tab has the card that says how the recording was read.
        self.act_on_editor(EditorAction::Show(EditorTab::Settings));
        // A new page takes the focus, and would take it from the list that was just used.
        self.is_new_page = !is_same_page;
    }

    fn is_free_play_on_show(&self) -> bool {
        self.route == Route::Write || (self.route == Route::Play && self.board.is_none())
    }
}
