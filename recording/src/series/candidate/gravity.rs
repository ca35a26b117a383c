//! Noticing acceleration that has had gravity removed.

use ringside_core::Sensor;

use super::{Candidate, Reason, UnitSource};
use crate::{Error, Quantity, Remedy, Setting};

impl Candidate<'_> {
    /// The user's own choice of columns or of unit stands, with a warning.
    pub(super) fn set_lacks_gravity(&mut self) {
        self.lacks_gravity = true;
        if self.reason != Reason::User && self.unit_source != UnitSource::User {
            self.units = Err(self.no_gravity_error());
        }
    }

    pub(super) fn shows_no_gravity(&self) -> bool {
        let behaviour = &self.behaviour;
        let is_linear = self.series.qualifiers.is_linear;
        let Ok([unit, ..]) = self.units else {
            // `size` is still in the file's numbers. Gravity is 1 or more in every unit.
            return behaviour.size < 0.25 || behaviour.size < 4.0 && behaviour.swings_about_zero();
        };
        if self.unit_source != UnitSource::Size {
            let signs = [
                is_linear,
                behaviour.swings_about_zero(),
                behaviour.size < 0.25,
            ];
            return signs.iter().filter(|&&sign| sign).count() >= 2;
        }
        // The unit was chosen to make the size fit, so the size proves little. Values in mg come from
        // a bare sensor, which never removes gravity.
        let is_in_mg = unit == Quantity::Acceleration.default_unit();
        if is_in_mg {
            return false;
        }
        let is_in_g = unit.symbol() == "g";
        if is_linear {
            let is_unlike_gravity =
                behaviour.size < 0.7 || is_in_g && behaviour.unlikeness_to_gravity() > 0.3;
            return is_unlike_gravity || behaviour.swings_about_zero();
        }
        // A board that is shaken as it tumbles swings about zero too, but at about 1 g in m/s².
        behaviour.swings_about_zero() && (is_in_g || behaviour.size < 0.8)
    }

    fn no_gravity_error(&self) -> Error {
        let columns = self.column_list();
        let line = self.series.line;
        // Values this small give no heading in any unit, so playing them can mislead nobody.
        if self.series.largest < 0.05 {
            let cause = format!(
                "{columns} hold no gravity, as when it has been removed or the board is in orbit"
            );
            return Error::new(line, cause, Remedy::Choose(Setting::Unit(Sensor::Accel)));
        }
        let cause = format!(
            "{columns} seem to hold acceleration with gravity removed, which cannot show which way is down"
        );
        let remedy = Remedy::Edit(
            "record the acceleration with gravity, or add the file that has it, such as TotalAcceleration.csv or Gravity.csv",
        );
        Error::new(line, cause, remedy)
    }
}
