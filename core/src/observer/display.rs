//! An observer that draws on a 5×5 LED matrix.

use serde::{Deserialize, Serialize};

use super::Observer;
use crate::fusion::{self, Angle};
use crate::{Reading, Sensor, Vector};

/// A picture for the matrix. Row 0 is the forward edge, and column 0 the left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Leds([u8; 5]);

impl Leds {
    pub(crate) const LETTER_A: Self = Self([0b01100, 0b10010, 0b11110, 0b10010, 0b10010]);
    pub(crate) const LETTER_B: Self = Self([0b11100, 0b10010, 0b11100, 0b10010, 0b11100]);

    /// A picture from five rows of five bits, so that a binary literal looks like its row.
    pub const fn from_rows(rows: [u8; 5]) -> Self {
        Self(rows)
    }

    /// Whether one LED is lit. Outside the matrix, none is.
    pub fn is_lit(self, row: usize, column: usize) -> bool {
        column < 5
            && self
                .0
                .get(row)
                .is_some_and(|bits| bits & (0b10000 >> column) != 0)
    }

    /// Lights the LED nearest to a point measured from the centre.
    fn light(&mut self, forward: f32, right: f32) {
        let cell = |offset: f32| (offset.clamp(-2.0, 2.0) + 2.5) as usize;
        if let Some(bits) = self.0.get_mut(cell(-forward)) {
            *bits |= 0b10000 >> cell(right);
        }
    }
}

/// Shows a needle that points north or, while there is no heading, a spirit level's bubble.
#[derive(Clone, Debug, Default)]
pub struct Display {
    pub(crate) accel: Option<Vector>,
    pub(crate) mag: Option<Vector>,
    leds: Leds,
}

impl Display {
    /// A dark display.
    pub const fn new() -> Self {
        Self {
            accel: None,
            mag: None,
            leds: Leds([0; 5]),
        }
    }

    /// The picture to show.
    pub const fn leds(&self) -> Leds {
        self.leds
    }

    /// Shows another picture until the next reading.
    pub(crate) const fn show(&mut self, leds: Leds) {
        self.leds = leds;
    }
}

impl Observer<Reading> for Display {
    fn notify(&mut self, reading: &Reading) {
        match reading.sensor {
            Sensor::Accel => self.accel = Some(reading.value),
            Sensor::Mag => self.mag = Some(reading.value),
        }
        let Some(accel) = self.accel else { return };
        self.leds = match self.mag.and_then(|mag| fusion::heading(accel, mag)) {
            Some(heading) => needle(heading),
            None => bubble(accel),
        };
    }
}

/// A line from the centre to one of the 16 LEDs on the rim.
fn needle(heading: Angle) -> Leds {
    /// How far forward each LED on the rim is, clockwise from the front.
    const RIM: [i8; 16] = [2, 2, 2, 1, 0, -1, -2, -2, -2, -2, -2, -1, 0, 1, 2, 2];
    let rim = |step: usize| f32::from(RIM.get(step % 16).copied().unwrap_or(0));

    // North is as far anticlockwise from the front as the front is clockwise from north.
    let step = ((360.0 - heading.degrees()) / 22.5 + 0.5) as usize;
    let (forward, right) = (rim(step), rim(step.wrapping_add(12)));
    let mut leds = Leds::default();
    for along in [0.0, 0.45, 1.0] {
        leds.light(forward * along, right * along);
    }
    leds
}

/// One LED, which rises to the high side.
fn bubble([forward, right, _]: Vector) -> Leds {
    const MG_PER_LED: f32 = 250.0;
    let mut leds = Leds::default();
    leds.light(forward as f32 / MG_PER_LED, right as f32 / MG_PER_LED);
    leds
}
