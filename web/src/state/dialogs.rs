//! What is shown on top of the page: at most one dialog and one notice of a problem.

use ringside_sim::share::ShareError;

use super::all_wirings::AllWirings;
use super::board_download::BoardDownload;
use super::drafts::Draft;

#[derive(Default)]
pub struct Dialogs {
    pub open: Option<Dialog>,
    pub problem: Option<String>,
    /// What [`Dialog::AllWirings`] shows.
    pub all_wirings: Option<AllWirings>,
    /// Whether a file is being dragged over the page.
    pub is_dragging_a_file: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Dialog {
    Menu,
    Share {
        url: Result<String, ShareError>,
        is_copied: bool,
    },
    RecordingSettings,
    /// The programs to start from, which include these earlier ones.
    Starters(Vec<Draft>),
    AllWirings,
    /// How to get the HEX that has just been saved onto a board.
    BoardSteps(BoardDownload),
}

impl Dialogs {
    /// Also closes the dialog, which would cover the notice.
    pub fn show_problem(&mut self, problem: String) {
        self.problem = Some(problem);
        self.open = None;
    }

    /// The table of all wirings, if its dialog is open and it is still being worked out.
    pub fn unfinished_table(&mut self) -> Option<&mut AllWirings> {
        let is_open = self.open == Some(Dialog::AllWirings);
        self.all_wirings
            .as_mut()
            .filter(|all| is_open && all.table.is_none())
    }

    pub fn close_all(&mut self) {
        self.open = None;
        self.problem = None;
    }
}
