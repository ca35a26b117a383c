//! What to tell the user about the series that was chosen for a sensor.

use ringside_core::Sensor;

use super::{Candidate, Reason, UnitSource};
use crate::error::Notes;
use crate::sensor::{expected, noun};
use crate::{Options, Setting};

impl Candidate<'_> {
    /// Says that this series was chosen, over the others in `all`, and in which unit.
    pub fn add_notes(&self, all: &[Self], notes: &mut Notes) {
        self.note_columns(all, notes);
        match self.sensor {
            Sensor::Accel => self.check_acceleration(notes),
            Sensor::Mag => self.check_field(notes),
        }
        let (name, like) = (noun(self.sensor), expected(self.sensor).name);
        let why = match self.unit_source {
            UnitSource::User | UnitSource::Nothing => return,
            UnitSource::Header => "as the header says".into(),
            UnitSource::Device => "as is usual for the device".into(),
            UnitSource::Size => format!("since that makes them the size of {like}"),
        };
        for unit in self.units.iter().flatten() {
            let text = format!("The {name}'s values are in {}, {why}.", unit.symbol());
            notes.note(text, Some(Setting::Unit(self.sensor)));
        }
    }

    fn note_columns(&self, all: &[Self], notes: &mut Notes) {
        let (name, like) = (noun(self.sensor), expected(self.sensor).name);
        let columns = self.column_list();
        let setting = Setting::Columns(self.sensor);
        let guess = format!(
            "No name says where the {name} is. It was taken to be {columns}, whose values behave like {like}."
        );
        match self.reason {
            Reason::User if self.is_named_as_another() => {
                let text = format!("The names {columns} say that they are not the {name}.");
                notes.warn(text, Some(setting));
            }
            Reason::User => {}
            Reason::Values if self.sensor == Sensor::Mag => {
                let text = format!("{guess} If they are something else, there is no heading.");
                notes.doubt(text, setting, Options::NO_COLUMNS);
            }
            Reason::Values => notes.warn(guess, Some(setting)),
            _ => notes.note(format!("The {name} is in {columns}."), Some(setting)),
        }
        for other in all.iter().filter(|other| !std::ptr::eq(*other, self)) {
            let mut others = other.column_list();
            if other.file != self.file {
                others += &format!(" of `{}`", other.survey.name);
            }
            let is_side_by_side = other.file != self.file || other.series.line == self.series.line;
            if (other.lacks_gravity || other.behaves_worse_than(self)) && !other.is_guess() {
                let text = format!(
                    "The values in {others} were passed over, since they behave less like gravity."
                );
                notes.note(text, Some(setting));
            } else if is_side_by_side && other.rank(all) == self.rank(all) {
                let text = format!("The {name} could just as well be in {others} as in {columns}.");
                let names = other.series.names.iter();
                let names = Vec::from_iter(names.map(|name| other.survey.qualified(name)));
                notes.doubt(text, setting, &names.join("\t"));
            }
        }
    }

    fn check_acceleration(&self, notes: &mut Notes) {
        let columns = Some(Setting::Columns(Sensor::Accel));
        let size = self.behaviour.size;
        // A unit that was guessed from the size can make motion, or raw counts, look like gravity.
        let is_in_g = matches!(self.units, Ok([unit, ..]) if unit.symbol() == "g");
        let is_far_from_gravity = match self.unit_source {
            UnitSource::Size => {
                !(0.6..1.6).contains(&size) || is_in_g && self.behaviour.is_unsteady()
            }
            _ => !(0.33..3.0).contains(&size),
        };
        if self.lacks_gravity {
            let text = "The acceleration seems to have gravity removed, so the tilt and the headings mean nothing.";
            notes.warn(text, columns);
        } else if is_far_from_gravity {
            let text = "The acceleration's strength is far from a steady 1 g. Its unit may be wrong. \
                        If gravity has been removed, the tilt and the headings mean nothing.";
            notes.warn(text, Some(Setting::Unit(Sensor::Accel)));
        } else if self.series.qualifiers.is_gravity {
            let text = "This is gravity alone, so it has the tilt but none of the shakes.";
            notes.warn(text, columns);
        }
    }

    fn check_field(&self, notes: &mut Notes) {
        let columns = Some(Setting::Columns(Sensor::Mag));
        if self.series.qualifiers.is_uncalibrated {
            let text =
                "The field is uncalibrated, so the device's own field may skew the headings.";
            notes.warn(text, columns);
        }
        if !(0.33..3.0).contains(&self.behaviour.size) {
            let text = "The magnetometer's field is mostly far from the Earth's: \
                        its unit may be wrong, or a magnet near.";
            notes.warn(text, Some(Setting::Unit(Sensor::Mag)));
        }
        if self.series.vectors.kept.len() >= 3 && !self.behaviour.has_steady_size() {
            let text = "The magnetometer's values do not behave like the Earth's field, \
                        which is as strong in every pose. They may be another sensor's, \
                        or the magnetometer may need calibrating. Do not trust the headings.";
            notes.warn(text, columns);
        }
    }
}
