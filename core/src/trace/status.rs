//! What a board shows the person who holds it.

use serde::{Deserialize, Serialize};

use crate::fusion::Progress;
use crate::leds::Leds;

/// The state of a board's calibration, and its LEDs. No decision of the node depends on it.
// The fields' order is their order in a stored trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Status {
    /// The compass's calibration.
    pub calibration: Calibration,
    /// A picture that the board shows in place of the node's, such as a fault's letter.
    pub picture: Option<Leds>,
}

/// The state of a board's calibration.
// A variant's position is its tag in a stored trace: add at the end, and never change one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Calibration {
    /// The board has no calibration, so it gives no heading. It is guiding its user through one.
    First(Progress),
    /// The board is guiding its user through a new calibration, and uses the old one meanwhile.
    Again(Progress),
    /// The board is calibrated, and the result is in flash.
    Saved,
    /// The board is calibrated, but could not write the result to flash. A reset will lose it.
    NotSaved,
    /// The board runs a program that has not used the magnetometer.
    NotNeeded,
}

impl Status {
    /// A status.
    pub const fn new(calibration: Calibration, picture: Option<Leds>) -> Self {
        Self {
            calibration,
            picture,
        }
    }
}

impl Calibration {
    /// The progress of the calibration that is under way, if one is.
    pub const fn progress(self) -> Option<Progress> {
        match self {
            Self::First(progress) | Self::Again(progress) => Some(progress),
            Self::Saved | Self::NotSaved | Self::NotNeeded => None,
        }
    }
}
