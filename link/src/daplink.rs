//! Writes a HEX to a micro:bit v2 through DAPLink, the firmware of the board's USB interface chip.
//!
//! DAPLink parses the HEX and programs the flash itself, so the host only sends it the text. The
//! caller supplies the [`Transport`], which is WebUSB in the page.
//!
//! The protocol follows DAPLink's source. It has not been tried on a physical board.

mod commands;
mod memory;
mod outcome;

pub use commands::Transport;
pub use outcome::{Calibration, Cause, Changed, ErrorKind, Failure, Progress, Status};

use ringside_core::fusion::HardIron;

use commands::{Commands, Erase};

/// The last page of the flash, where the firmware saves the compass's calibration.
const CALIBRATION_ADDRESS: u32 = 0x7_F000;
const END_OF_FILE: &str = ":00000001FF";

/// Refuses anything but a micro:bit v2. `id` is DAPLink's unique id, or the USB serial number,
/// which is the same text.
pub fn check_board(id: &str) -> Result<(), Cause> {
    match id.get(..4) {
        Some("9903" | "9904" | "9905" | "9906") => Ok(()),
        Some("9900" | "9901") => Err(Cause::MicrobitV1),
        _ => Err(Cause::OtherBoard),
    }
}

/// Writes `hex` and starts it. It succeeds only if DAPLink has confirmed every part and the close.
///
/// If the board holds a calibration, which only Ringside's firmware writes, then only the pages
/// that `hex` covers are erased. What stays in the other pages cannot change what runs: the
/// firmware reads nothing there but a program's image, which every program's HEX replaces, and
/// whose header says where it ends. That holds for another tool's leftovers too. The processor
/// starts from the first page, which every HEX replaces, so no old bootloader is reached.
///
/// If contact is lost, DAPLink can be left with its stream open, and set to erase single pages.
/// The next call mends that, as does cutting the board's power.
pub async fn flash(
    transport: &mut impl Transport,
    hex: &str,
    on_progress: impl FnMut(Progress),
) -> Result<Calibration, Failure> {
    let mut flasher = Flasher {
        commands: Commands(transport),
        // DAPLink refuses anything after the last record, even a line break.
        hex: hex.trim_end(),
        on_progress,
        changed: Changed::Nothing,
    };
    let result = flasher.run().await;
    let changed = flasher.changed;
    result.map_err(|cause| Failure { cause, changed })
}

struct Flasher<'a, T, F> {
    commands: Commands<'a, T>,
    hex: &'a str,
    on_progress: F,
    changed: Changed,
}

impl<T: Transport, F: FnMut(Progress)> Flasher<'_, T, F> {
    async fn run(&mut self) -> Result<Calibration, Cause> {
        // DAPLink would report success for a file that was cut short.
        if !(self.hex.starts_with(':') && self.hex.ends_with(END_OF_FILE)) {
            return Err(Cause::NotAHex);
        }
        check_board(&self.commands.board_id().await?)?;

        let result = self.write_and_try_to_keep_the_calibration().await;
        if !result.is_err_and(Cause::is_lost_contact) {
            // The outcome is known by now, and a failure here does not change it.
            self.commands.finish().await.ok();
        }
        result
    }

    async fn write_and_try_to_keep_the_calibration(&mut self) -> Result<Calibration, Cause> {
        let stored = memory::read(&mut self.commands, CALIBRATION_ADDRESS).await?;
        let calibration = match stored.map(HardIron::from_stored) {
            None => Calibration::Unreadable,
            Some(None) => Calibration::Absent,
            Some(Some(_)) => match self.write(Erase::Pages).await {
                Ok(()) => return Ok(Calibration::Kept),
                // Some chips refuse to erase a page until they have been erased whole. But that
                // would not mend a bad file, and would cost the calibration.
                Err(Cause::Status(status)) if !status.blames_the_hex() => {
                    (self.on_progress)(Progress::StartingAgain);
                    Calibration::Erased
                }
                Err(cause) => return Err(cause),
            },
        };
        self.write(Erase::Chip).await?;
        Ok(calibration)
    }

    async fn write(&mut self, erase: Erase) -> Result<(), Cause> {
        self.commands.select_erase(erase).await?;
        self.commands.open_stream().await?;
        // DAPLink erases nothing until the first records arrive.
        self.changed = match erase {
            Erase::Pages => Changed::Program,
            Erase::Chip => Changed::Everything,
        };
        let result = self.send_hex().await;
        if result.is_err_and(|cause| !cause.is_lost_contact()) {
            // A stream that is left open would also block copying a file to the board's drive.
            self.commands.abandon_stream().await?;
        }
        result
    }

    async fn send_hex(&mut self) -> Result<(), Cause> {
        let total = self.hex.len();
        let mut sent = 0;
        for part in commands::parts(self.hex.as_bytes()) {
            let percent_before = sent * 100 / total;
            sent += part.len();
            self.commands.write_stream(part, sent == total).await?;
            let percent = sent * 100 / total;
            if percent != percent_before {
                (self.on_progress)(Progress::Sent(percent as u8));
            }
        }
        (self.on_progress)(Progress::Closing);
        self.commands.close_stream().await
    }
}
