//! The sensors' interrupt line. A sensor holds it low from its sample until that is read.

use ringside_core::Sensor;

use crate::scenario::Line;

#[derive(Clone, Debug)]
pub(super) struct SensorLine {
    kind: Line,
    holding: [bool; 2],
    /// Samples that came while the line was low already, and made no edge.
    unannounced: [bool; 2],
}

pub(super) enum Effect {
    Interrupts,
    Missed,
    /// It will interrupt after the other is read, because the line is still low then.
    Waits,
}

impl SensorLine {
    pub const fn new(kind: Line) -> Self {
        Self {
            kind,
            holding: [false; 2],
            unannounced: [false; 2],
        }
    }

    pub fn on_sample(&mut self, sensor: Sensor) -> Effect {
        let was_low = self.holding.contains(&true);
        let was_holding = std::mem::replace(&mut self.holding[sensor as usize], true);
        match self.kind {
            Line::SharedEdge if was_low => Effect::Missed,
            Line::SharedLevel if was_low => {
                self.unannounced[sensor as usize] |= !was_holding;
                Effect::Waits
            }
            _ => Effect::Interrupts,
        }
    }

    pub const fn on_read(&mut self, sensor: Sensor) {
        (
            self.holding[sensor as usize],
            self.unannounced[sensor as usize],
        ) = (false, false);
    }

    /// A level-triggered line interrupts again once no sample that was announced is still unread.
    pub fn take_unannounced(&mut self) -> Option<Sensor> {
        if self.holding != self.unannounced {
            return None;
        }
        [Sensor::Accel, Sensor::Mag]
            .into_iter()
            .find(|&sensor| std::mem::take(&mut self.unannounced[sensor as usize]))
    }
}
