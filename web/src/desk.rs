//! What is laid over the page: a dialog, a notice, and files on their way in or out.

mod download;
mod export;
mod import;
mod kind;

pub use download::Download;
pub use export::{Export, Product};
pub use import::Import;
pub use kind::FileKind;

use ringside_sim::recording::Options;
use ringside_sim::share::LinkError;

#[derive(Default)]
pub struct Desk {
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    /// The last recording, which is kept so that it can be read again with other settings.
    pub import: Option<Import>,
    /// The recording before it, until the new one has played.
    earlier: Option<Import>,
    pub export: Option<Export>,
    /// Whether a file is being dragged over the page.
    pub is_hovered: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Dialog {
    Menu,
    Share {
        link: Result<String, LinkError>,
        copied: bool,
    },
    Recording,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    Problem(String),
    /// What was assumed about the recording.
    Assumptions,
}

#[derive(Clone, Debug)]
pub enum Errand {
    Show(Option<Dialog>),
    Dismiss,
    CopyLink,
    Copied(bool),
    SaveScenario,
    Export(Product),
    SetOptions(Box<Options>),
    ReadAgain,
    Cancel,
}

impl Desk {
    pub fn complain(&mut self, problem: String) {
        (self.notice, self.dialog) = (Some(Notice::Problem(problem)), None);
    }

    pub fn start_import(&mut self, import: Import) {
        self.give_up_import();
        (self.earlier, self.dialog, self.notice) = (self.import.replace(import), None, None);
    }

    /// Stops any reading, and goes back to the last recording that played.
    pub fn give_up_import(&mut self) {
        match &mut self.import {
            Some(import) if import.rows > 0 => import.stop(),
            import => *import = self.earlier.take(),
        }
    }

    pub fn note_import_played(&mut self) {
        (self.earlier, self.notice) = (None, Some(Notice::Assumptions));
    }

    /// What is being worked on, and how far it has got from 0 to 1.
    pub fn progress(&self) -> Option<(String, f64)> {
        let reading = self.import.as_ref().and_then(Import::progress);
        reading.or_else(|| self.export.as_ref().map(Export::progress))
    }
}
