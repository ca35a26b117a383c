//! Flash: find the board, open its serial port, write the HEX over WebUSB, and show the console.

use ringside_link::daplink::{self, Calibration, Progress};
use yew::Callback;
use yew::html::Scope;

use super::model::{App, Msg};
use crate::browser::route::Route;
use crate::browser::serial::{Connection, PortChoice, SerialEvent};
use crate::browser::usb::{self, Device, Found};
use crate::state::board::{Board, Status};
use crate::state::board_download::Firmware;
use crate::state::board_flash::{FlashAction, FlashEvent, Flashing, Stage};
use crate::state::board_flash_problem::Problem;
use crate::state::dialogs::Dialog;

const MAIN_BUTTON: &str = "dialog .flash .primary";

impl App {
    /// While another flash is under way, this only shows that one.
    pub(super) fn start_flash(&mut self, app: &Scope<Self>, firmware: Firmware) {
        self.dialogs.problem = None;
        self.dialogs.open = Some(Dialog::Flash);
        match &mut self.flashing {
            Some(flashing) if flashing.is_busy() => {
                flashing.has_refused_another = flashing.firmware != firmware;
            }
            _ => {
                self.flashing = Some(Flashing::new(firmware, self.route.clone()));
                self.find_board(app, false);
            }
        }
    }

    pub(super) fn act_on_flash(&mut self, app: &Scope<Self>, action: FlashAction) {
        let Some(flashing) = &self.flashing else {
            return;
        };
        match (action, flashing.stage.clone()) {
            (FlashAction::TryAgain, Stage::Failed(_)) => self.flash_again(app, false),
            (FlashAction::ChooseAnotherBoard, Stage::Failed(_)) => self.flash_again(app, true),
            (FlashAction::DownloadHex, Stage::Failed(_)) => {
                if let Some(firmware) = self.firmware_as_it_is_now() {
                    self.end_flash();
                    self.start_board_download(app, firmware);
                }
            }
            (FlashAction::AllowConsole, Stage::AskingForConsole(device)) => {
                self.open_console(app, device, PortChoice::Ask)
            }
            (
                FlashAction::SkipConsole,
                Stage::AskingForConsole(device) | Stage::OpeningConsole(device),
            ) => self.write(app, device),
            (FlashAction::ShowConsole, Stage::Done(_)) => self.show_console(),
            (FlashAction::Close, _) if flashing.is_busy() => self.dialogs.open = None,
            (FlashAction::Close, _) => self.end_flash(),
            // The second click of a double click can come after the stage has changed.
            _ => {}
        }
    }

    pub(super) fn on_flash_event(&mut self, app: &Scope<Self>, event: FlashEvent) {
        let Some(flashing) = &mut self.flashing else {
            return;
        };
        match event {
            FlashEvent::Found(found) => self.on_board_found(app, found),
            FlashEvent::Progress(progress) => flashing.note(progress),
            FlashEvent::Ended(Ok(calibration)) => {
                flashing.stage = Stage::Done(calibration);
                // A user who has closed the dialog is busy with something else.
                if self.dialogs.shows_flash() && !flashing.has_refused_another {
                    self.show_console();
                } else {
                    self.focus.move_after_drawing(MAIN_BUTTON);
                }
            }
            FlashEvent::Ended(Err(problem)) => self.enter(Stage::Failed(problem)),
        }
    }

    /// Returns whether to draw now. Bytes are drawn with the next frame.
    pub(super) fn on_serial(&mut self, app: &Scope<Self>, event: SerialEvent) -> bool {
        if let Some(board) = self.board.as_mut().filter(|board| board.is_live()) {
            board.receive(&event);
        }
        let is_status = !matches!(event, SerialEvent::Bytes(_));
        if let Some(flashing) = &mut self.flashing {
            flashing.console.receive(&event);
            if is_status && let Stage::OpeningConsole(device) = flashing.stage.clone() {
                self.focus.remember_panel();
                match event {
                    SerialEvent::NeedsClick => self.enter(Stage::AskingForConsole(device)),
                    // A port that will not open is no reason not to flash.
                    _ => self.write(app, device),
                }
            }
        }
        is_status
    }

    /// The user may have edited the program since pressing Flash.
    fn firmware_as_it_is_now(&mut self) -> Option<Firmware> {
        let flashing = self.flashing.as_ref()?;
        match flashing.firmware {
            Firmware::Compass => Some(Firmware::Compass),
            Firmware::Program(_) => self.compile_for_board(&flashing.console.opened_from.clone()),
        }
    }

    fn flash_again(&mut self, app: &Scope<Self>, must_ask: bool) {
        if let Some(firmware) = self.firmware_as_it_is_now()
            && let Some(failed) = self.flashing.take()
        {
            self.dialogs.problem = None;
            self.flashing = Some(Flashing::new(firmware, failed.console.opened_from));
            self.find_board(app, must_ask);
        }
    }

    fn find_board(&mut self, app: &Scope<Self>, must_ask: bool) {
        self.enter(Stage::FindingBoard);
        app.send_future(async move {
            Msg::Flash(match find_a_v2(must_ask).await {
                Ok(found) => FlashEvent::Found(found),
                Err(problem) => FlashEvent::Ended(Err(problem)),
            })
        });
    }

    /// The browser's list of serial ports appears only right after its list of USB devices.
    fn on_board_found(&mut self, app: &Scope<Self>, found: Found) {
        let choice = match found {
            // A serial port does not say which board it belongs to.
            Found {
                has_others: true, ..
            } => PortChoice::Ask,
            _ if self.connection.as_ref().is_some_and(Connection::is_open) => {
                self.set_console_status(Status::Connected);
                return self.write(app, found.device);
            }
            _ if found.was_chosen => PortChoice::AllowedOrAsk,
            _ => PortChoice::Allowed,
        };
        self.open_console(app, found.device, choice);
    }

    fn open_console(&mut self, app: &Scope<Self>, device: Device, choice: PortChoice) {
        self.connection = Connection::open(choice, app.callback(Msg::Serial));
        if self.connection.is_some() {
            self.set_console_status(Status::NoPortChosen);
            self.enter(Stage::OpeningConsole(device));
        } else {
            self.set_console_status(Status::Unsupported);
            self.write(app, device);
        }
    }

    fn write(&mut self, app: &Scope<Self>, device: Device) {
        let Some(firmware) = self.flashing.as_ref().map(|own| own.firmware.clone()) else {
            return;
        };
        if let Some(board) = &mut self.board {
            board.flashed = None;
        }
        self.enter(Stage::Writing {
            percent: 0,
            is_fallback: false,
        });
        let on_progress = app.callback(|progress| Msg::Flash(FlashEvent::Progress(progress)));
        app.send_future(async move {
            let result = load_and_write(&firmware, &device, on_progress).await;
            Msg::Flash(FlashEvent::Ended(result))
        });
    }

    fn show_console(&mut self) {
        self.board = self.flashing.take().and_then(Flashing::into_console);
        self.dialogs.open = None;
        if self.route != Route::Play {
            self.go(Route::Play);
        }
        self.is_new_page = true;
    }

    fn end_flash(&mut self) {
        self.flashing = None;
        self.dialogs.open = None;
        if !self.board.as_ref().is_some_and(Board::is_live) {
            self.connection = None;
        }
    }

    /// In the dialog, the focus follows, since the button that had it is gone.
    fn enter(&mut self, stage: Stage) {
        if let Some(flashing) = &mut self.flashing {
            flashing.stage = stage;
            let target = if flashing.is_busy() {
                "dialog .close"
            } else {
                MAIN_BUTTON
            };
            if self.dialogs.shows_flash() {
                self.focus.move_after_drawing(target);
            }
        }
    }

    fn set_console_status(&mut self, status: Status) {
        if let Some(flashing) = &mut self.flashing {
            flashing.console.status = status;
        }
    }
}

/// The serial number shows a v1 before the user is asked for anything more. A browser may hide
/// it, so `daplink::flash` also asks the board itself.
async fn find_a_v2(must_ask: bool) -> Result<Found, Problem> {
    let found = usb::find_board(must_ask).await?;
    if let Some(number) = found.device.serial_number().filter(|own| !own.is_empty()) {
        daplink::check_board(&number)?;
    }
    Ok(found)
}

async fn load_and_write(
    firmware: &Firmware,
    device: &Device,
    on_progress: Callback<Progress>,
) -> Result<Calibration, Problem> {
    let hex = firmware.load().await;
    let hex = hex.map_err(|cause| Problem::of_loading(&cause))?;
    let writing = usb::with_interface(device, async |interface| {
        daplink::flash(interface, &hex, |progress| on_progress.emit(progress)).await
    });
    Ok(writing.await??)
}
