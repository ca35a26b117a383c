//! What the page says after a successful flash.

use ringside_link::daplink::Calibration;

pub const HEADLINE: &str = "Flashed";
pub const UNTRIED: &str = "Flashing has been tested against a model of the board's USB chip, and \
    the firmware in an emulator. Neither has been tried on a physical board yet.";

pub const fn calibration(calibration: Calibration) -> &'static str {
    match calibration {
        Calibration::Kept => "The compass's calibration was kept.",
        Calibration::Erased => {
            "The compass's calibration was erased, because the board could be written only after \
             erasing its whole flash."
        }
        Calibration::Absent => "The board had no compass calibration to keep.",
        Calibration::Unreadable => {
            "The board's flash could not be read, so all of it was erased, with any compass \
             calibration."
        }
    }
}
