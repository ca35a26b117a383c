//! What is shown on top of the page: at most one dialog and one notice of a problem.

use ringside_scenario::share::ShareError;

use super::all_wirings::AllWirings;
use super::board_download::Firmware;
use super::drafts::Draft;

#[derive(Default)]
pub struct Dialogs {
    pub open: Option<Dialog>,
    pub problem: Option<String>,
    /// Whether a file is being dragged over the page.
    pub is_dragging_a_file: bool,
}

pub enum Dialog {
    Menu,
    Share {
        url: Result<String, ShareError>,
        is_copied: bool,
    },
    RecordingSettings,
    /// The programs to start from, which include these earlier ones.
    Starters(Vec<Draft>),
    AllWirings(Box<AllWirings>),
    /// How to get the HEX that has just been saved onto a board.
    BoardSteps(Firmware),
    /// How the flash is going.
    Flash,
}

impl Dialogs {
    /// Also closes the dialog, which would cover the notice.
    pub fn show_problem(&mut self, problem: String) {
        self.problem = Some(problem);
        self.open = None;
    }

    /// The table of all wirings, if its dialog is open and it is still being worked out.
    pub fn unfinished_table(&mut self) -> Option<&mut AllWirings> {
        match &mut self.open {
            Some(Dialog::AllWirings(all)) if all.table.is_none() => Some(all),
            _ => None,
        }
    }

    pub const fn shows_recording_settings(&self) -> bool {
        matches!(self.open, Some(Dialog::RecordingSettings))
    }

    pub const fn shows_flash(&self) -> bool {
        matches!(self.open, Some(Dialog::Flash))
    }

    pub fn close_all(&mut self) {
        self.open = None;
        self.problem = None;
    }
}
