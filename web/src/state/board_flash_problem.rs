//! Each way that flashing can fail, in words, with what to do about it.

use ringside_link::daplink::{Cause, Changed, ErrorKind, Failure, Status};

use crate::browser::usb::{PATIENCE_S, UsbError};

/// DAPLink can be left in the middle of a file. Until it loses power, it then refuses a copied one.
const PLUG_IN_AGAIN: &str = "Unplug the board and any battery, and plug it in again. \
    Then try again, or download the HEX.";
const RELOAD: &str = "Reload the page, and try again.";
const USE_A_V2: &str = "Plug in a v2, which has a speaker on its back and a notched gold edge.";

#[derive(Clone, Debug)]
pub struct Problem {
    /// What happened.
    pub what: String,
    pub advice: &'static str,
    pub remedy: Remedy,
    pub changed: Changed,
}

/// The button that is most likely to help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    TryAgain,
    ChooseAnotherBoard,
    DownloadHex,
}

impl Problem {
    pub fn of_loading(cause: &str) -> Self {
        let what = format!("The firmware could not be loaded, because {cause}.");
        Self::new(what, "Check your connection, and try again.")
    }

    /// What state the board is left in.
    pub const fn consequence(&self) -> &'static str {
        match self.changed {
            Changed::Nothing => "This attempt changed nothing on the board.",
            Changed::Program => {
                "The board may not work until it is flashed again. \
                 Its calibration has not been erased."
            }
            Changed::Everything => {
                "The board may not work until it is flashed again. \
                 If it had a calibration, that may have been erased."
            }
        }
    }

    fn new(what: impl Into<String>, advice: &'static str) -> Self {
        Self {
            what: what.into(),
            advice,
            remedy: Remedy::TryAgain,
            changed: Changed::Nothing,
        }
    }

    fn with(self, remedy: Remedy) -> Self {
        Self { remedy, ..self }
    }
}

impl From<UsbError> for Problem {
    fn from(error: UsbError) -> Self {
        match error {
            UsbError::Unsupported => Self::new(
                "This browser cannot flash a board from this page, because it offers no WebUSB.",
                "Download the HEX, and copy it to the board's MICROBIT drive. \
                 Or open this page in Chrome or Edge, over HTTPS.",
            )
            .with(Remedy::DownloadHex),
            UsbError::NoneChosen => Self::new(
                "No board was chosen.",
                "If the list was empty, plug the board in with a USB cable that carries data.",
            ),
            UsbError::Blocked(message) => Self::new(
                format!("The browser would not list its USB devices. It said: {message}"),
                "If this page is inside another, open it in a tab of its own.",
            ),
            UsbError::Denied => Self::new(
                "The computer would not let the browser open the board.",
                "Close any other program that is using it, and try again. \
                 On Linux, the browser needs a udev rule for the USB device 0d28:0204.",
            ),
            UsbError::Held => Self::new(
                "Another tab or program is using the board.",
                "Close it, or unplug the board and plug it in again. MakeCode and the Python \
                 editor hold the board for as long as they are connected to it.",
            ),
            UsbError::Board(cause) => cause.into(),
        }
    }
}

impl From<Failure> for Problem {
    fn from(Failure { cause, changed }: Failure) -> Self {
        Self {
            changed,
            ..cause.into()
        }
    }
}

impl From<Cause> for Problem {
    fn from(cause: Cause) -> Self {
        match cause {
            Cause::NotAHex => Self::of_loading("what arrived from the server is not the firmware"),
            Cause::MicrobitV1 => {
                Self::new("This is a micro:bit v1, and Ringside needs a v2.", USE_A_V2)
                    .with(Remedy::ChooseAnotherBoard)
            }
            Cause::OtherBoard => Self::new("This board is not a micro:bit v2.", USE_A_V2)
                .with(Remedy::ChooseAnotherBoard),
            Cause::Disconnected => Self::new(
                "The connection to the board was lost. The cable may have been pulled.",
                PLUG_IN_AGAIN,
            ),
            Cause::TimedOut => Self::new(
                format!("The board did not answer for {PATIENCE_S} seconds."),
                PLUG_IN_AGAIN,
            ),
            Cause::WrongReplies => Self::new(
                "The board's answers did not match what it was asked.",
                PLUG_IN_AGAIN,
            ),
            Cause::Status(status) => status.into(),
        }
    }
}

impl From<Status> for Problem {
    fn from(status: Status) -> Self {
        let (what, advice) = match status.kind() {
            ErrorKind::NoControl => (
                "The board's USB chip could not take control of the processor",
                PLUG_IN_AGAIN,
            ),
            ErrorKind::Locked => ("The board's processor is locked", PLUG_IN_AGAIN),
            ErrorKind::Erase => ("The board could not erase its flash", PLUG_IN_AGAIN),
            ErrorKind::Write => ("The board could not write to its flash", PLUG_IN_AGAIN),
            ErrorKind::Verify => (
                "The board's flash does not hold what was written to it",
                PLUG_IN_AGAIN,
            ),
            ErrorKind::DamagedHex => ("The firmware was damaged when it reached the board", RELOAD),
            ErrorKind::Incompatible => ("The board says that this firmware is not for it", RELOAD),
            ErrorKind::Internal => ("The board's USB chip reported a fault", PLUG_IN_AGAIN),
        };
        Self::new(format!("{what} (DAPLink error {}).", status.0), advice)
    }
}
