//! Finding a series' unit: from the user, the header, the size of its values or the device.

use ringside_core::Sensor;

use super::{Candidate, UnitSource};
use crate::sensor::{expected, noun};
use crate::{Error, Options, Quantity, Remedy, Setting, Unit};

impl Candidate<'_> {
    /// `size` is the usual length of a vector, as the file's numbers stand.
    pub(super) fn find_units(&mut self, size: f64, options: &Options) -> Result<[Unit; 3], Error> {
        let sensor = self.sensor;
        let (name, like) = (noun(sensor), expected(sensor).name);
        let by_size = Quantity::from(sensor).unit_for_size(size);
        let stated = self.series.stated_units[sensor as usize];
        if let Some(unit) = options.sensor(sensor).unit {
            self.unit_source = UnitSource::User;
            return Ok([unit; 3]);
        }
        if let Some(first) = stated.into_iter().flatten().next() {
            self.unit_source = UnitSource::Header;
            // Values that are far too small would round to nothing. Too large is caught cell by cell.
            if let Some(likelier) =
                by_size.filter(|_| size * first.size() < expected(sensor).least_size())
            {
                return Err(self.unit_error(format!(
                    "the header gives the {name}'s unit as {}, but the values are the size of {like} in {}",
                    first.symbol(),
                    likelier.symbol()
                )));
            }
            return Ok(stated.map(|unit| unit.unwrap_or(first)));
        }
        if self.series.vectors.kept.is_empty() {
            return self.units.clone();
        }
        if let Some(device) = options.device {
            // A spreadsheet may have converted the values, and then their size shows it clearly.
            let is_clear =
                |unit: Unit| (0.8..1.25).contains(&(size * unit.size() / expected(sensor).size));
            let fitting = by_size
                .filter(|&unit| is_clear(unit) || device.units(sensor).any(|own| own == unit));
            if let Some(usual) = device.units(sensor).next().filter(|_| fitting.is_none()) {
                self.unit_source = UnitSource::Device;
                return Ok([usual; 3]);
            }
        }
        self.unit_source = UnitSource::Size;
        by_size.map(|unit| [unit; 3]).ok_or_else(|| {
            self.unit_error(format!(
                "the header gives no unit for the {name}, and the values are not the size of {like} in any"
            ))
        })
    }

    fn unit_error(&self, cause: String) -> Error {
        let remedy = match (self.some_unit_fits(), self.sensor) {
            (true, _) => Remedy::Choose(Setting::Unit(self.sensor)),
            (false, Sensor::Accel) => Remedy::Edit("convert the values to mg, g or m/s²"),
            (false, Sensor::Mag) => Remedy::Edit("convert the values to nT or µT"),
        };
        Error::new(self.series.line, cause, remedy)
    }
}
