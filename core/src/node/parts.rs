//! Two parts of a job, for Ringside's own code that runs a user's program in place of a wiring.
//!
//! They are hidden from the documentation, and may change in any release. A product that wants
//! rules of its own implements [`Wired`](crate::wiring::Wired), and the node then does both.

use super::Node;
use crate::names::Listener;
use crate::observer::Cursor;
use crate::trace::{Record, Trace};
use crate::wiring::{WiringSet, next_except_compass};
use crate::{Reading, Sensor, Vector};

impl<W: WiringSet> Node<W> {
    /// A raw sample with the hard-iron offset removed. A calibration under way learns from it.
    #[doc(hidden)]
    pub fn calibrated(&mut self, sensor: Sensor, raw: Vector, trace: &mut impl Trace) -> Vector {
        if sensor != Sensor::Mag {
            return raw;
        }
        if let Some(calibrator) = &mut self.calibrator {
            calibrator.add(raw);
            if let Some(hard_iron) = calibrator.hard_iron() {
                self.config.hard_iron = hard_iron;
                self.calibrator = None;
                trace.record(Record::Calibrated { hard_iron });
            }
        }
        self.config.hard_iron.correct(raw)
    }

    /// Tells the next of the display, the logger and the alarm about a reading, and returns which
    /// it told, or `None` once all have heard. Start each reading with a new cursor.
    #[doc(hidden)]
    pub fn notify_next(
        &mut self,
        cursor: &mut Cursor,
        reading: &Reading,
        trace: &mut impl Trace,
    ) -> Option<Listener> {
        let listener = next_except_compass(self.listeners.attached(cursor))?;
        // A failure is in the trace, and does not keep the others from hearing.
        let _ = self.listeners.notify(listener, reading, trace);
        Some(listener)
    }
}
