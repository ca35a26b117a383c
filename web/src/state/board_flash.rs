//! One press of Flash: from finding the board to the console of the program that it then runs.

use ringside_link::daplink::{Calibration, Progress};

use super::board::{Board, Flashed, Status};
use super::board_download::Firmware;
use super::board_flash_problem::Problem;
use crate::browser::route::Route;
use crate::browser::usb::{Device, Found};

/// What the user can ask for once Flash has been pressed.
#[derive(Clone, Copy, Debug)]
pub enum FlashAction {
    TryAgain,
    ChooseAnotherBoard,
    AllowConsole,
    SkipConsole,
    ShowConsole,
    DownloadHex,
    /// Closes the dialog. Work that is under way goes on.
    Close,
}

/// What the work in the background reports.
#[derive(Clone, Debug)]
pub enum FlashEvent {
    Found(Found),
    Progress(Progress),
    Ended(Result<Calibration, Problem>),
}

#[derive(Clone, Debug)]
pub enum Stage {
    FindingBoard,
    /// The serial port is opened before the writing, so that the program's first log is not missed.
    OpeningConsole(Device),
    /// The browser will show its list of serial ports only after another click.
    AskingForConsole(Device),
    Writing {
        percent: u8,
        /// Whether this is the second attempt, which erases the calibration too.
        is_fallback: bool,
    },
    Done(Calibration),
    Failed(Problem),
}

#[derive(Debug)]
pub struct Flashing {
    pub firmware: Firmware,
    pub stage: Stage,
    /// Whether Flash has since been pressed for something else, which was not started.
    pub has_refused_another: bool,
    /// It collects the new firmware's trace until it is shown.
    pub console: Board,
}

impl Flashing {
    pub fn new(firmware: Firmware, pressed_in: Route) -> Self {
        Self {
            firmware,
            stage: Stage::FindingBoard,
            has_refused_another: false,
            console: Board::new(Status::NoPortChosen, pressed_in),
        }
    }

    /// Whether something is under way that will report back.
    pub const fn is_busy(&self) -> bool {
        matches!(
            self.stage,
            Stage::FindingBoard | Stage::OpeningConsole(_) | Stage::Writing { .. }
        )
    }

    pub fn note(&mut self, progress: Progress) {
        let Stage::Writing {
            percent,
            is_fallback,
        } = &mut self.stage
        else {
            return;
        };
        match progress {
            Progress::Sent(sent) => *percent = sent,
            Progress::StartingAgain => (*percent, *is_fallback) = (0, true),
            // All that has come so far is from the old firmware.
            Progress::Closing => {
                let old = &self.console;
                self.console = Board::new(old.status.clone(), old.opened_from.clone());
            }
        }
    }

    /// `None` unless the flash has succeeded.
    pub fn into_console(mut self) -> Option<Board> {
        let Stage::Done(calibration) = self.stage else {
            return None;
        };
        self.console.note_flash(Flashed {
            firmware: self.firmware,
            calibration,
        });
        Some(self.console)
    }
}
