//! What to say when a sensor is not found.

use ringside_core::Sensor;

use super::candidate::Candidate;
use super::claim::Claim;
use super::survey::{Section, Survey};
use crate::error::{Notes, list};
use crate::sensor::noun;
use crate::{Error, Options, Remedy, Setting};

const RECORD_IT: &str = "record x, y and z of the accelerometer";

/// Why no series can be this sensor. It suggests choosing columns only if there are some to choose.
pub fn error(sensor: Sensor, surveys: &[Survey], options: &Options) -> Error {
    let name = noun(sensor);
    for (file, survey) in surveys.iter().enumerate() {
        let is_meant =
            |claim: Claim| claim.is(sensor) || claim == Claim::Plain && sensor == Sensor::Accel;
        let empty = survey.series.iter().find(|series| {
            let is_wanted = match options.sensor(sensor).columns {
                Some(_) => series.is_chosen[sensor as usize],
                None => is_meant(series.claim),
            };
            is_wanted && !series.has_sample
        });
        let remedy = Remedy::Edit("record all three axes in each row");
        if let Some(series) = empty {
            let cause = format!("no row has all three of the {name}'s cells");
            return Error::new(series.line, cause, remedy).in_file(file);
        }
        if let Some(line) = survey.empty_header_line {
            let cause = "there are no rows below the header";
            return Error::new(line, cause, Remedy::Edit(RECORD_IT)).in_file(file);
        }
    }

    let tables = surveys
        .iter()
        .enumerate()
        .filter_map(|(file, survey)| Some((file, survey, survey.main_section()?)));
    let Some((file, survey, section)) = tables
        .rev()
        .max_by_key(|(_, survey, section)| spare_columns(survey, section, &[]))
    else {
        let cause = "the file has no accelerometer, since no line has three separate numbers";
        return Error::new(1, cause, Remedy::Edit(RECORD_IT));
    };
    let header = &section.header;
    let refuse = |cause: String, remedy| Error::new(header.line, cause, remedy).in_file(file);
    let names = list(&header.names[..header.named_width]);
    let has_magnetometer = |survey: &Survey| {
        survey.file_claim.is(Sensor::Mag)
            || survey.series.iter().any(|own| own.claim.is(Sensor::Mag))
    };

    if let Some(chosen) = &options.sensor(sensor).columns {
        let absent = chosen.iter().find(|own| survey.find(header, own).is_none());
        let absent = absent.unwrap_or(&chosen[0]);
        survey
            .no_such_column(absent, Setting::Columns(sensor))
            .in_file(file)
    } else if spare_columns(survey, section, &[]) >= 3 {
        let cause = format!("no name says which of {names} are the accelerometer's x, y and z");
        refuse(cause, Remedy::Choose(Setting::Columns(sensor)))
    } else if surveys.iter().any(has_magnetometer) {
        let remedy = Remedy::Edit("open it together with the accelerometer's file");
        refuse(
            "this is a magnetometer, with no accelerometer".into(),
            remedy,
        )
    } else {
        let cause = format!("there is no accelerometer's x, y and z among {names}");
        refuse(cause, Remedy::Edit(RECORD_IT))
    }
}

pub fn note_no_magnetometer(accel: &Candidate, surveys: &[Survey], notes: &mut Notes) {
    let mut has_spare_columns = false;
    let mut lone_axes: Vec<&str> = Vec::new();
    for (file, survey) in surveys.iter().enumerate() {
        let Some(section) = survey.main_section() else {
            continue;
        };
        let taken = section
            .columns_of(accel.index)
            .filter(|_| file == accel.file);
        has_spare_columns |= spare_columns(survey, section, taken.as_slice().as_flattened()) >= 3;
        let header = &section.header;
        for (label, name) in header.labels.iter().zip(&header.names) {
            if label.axis().is_some_and(|axis| axis.sensor == Sensor::Mag) {
                lone_axes.push(name);
            }
        }
    }
    let setting = has_spare_columns.then_some(Setting::Columns(Sensor::Mag));
    if !lone_axes.is_empty() {
        let text = format!(
            "No row has all three axes of the magnetometer. There is only {}.",
            list(&lone_axes)
        );
        notes.warn(text, setting);
    }
    let text = "No magnetometer was found, so there is no heading. \
                The accelerometer alone still drives the ring, the observers and the alarm.";
    notes.note(text, setting);
}

/// How many columns hold numbers, and are not `taken` or named as a time or as something else.
fn spare_columns(survey: &Survey, section: &Section, taken: &[usize]) -> usize {
    let header = &section.header;
    let mut taken = taken.to_vec();
    for &triple in &header.triples {
        let claim = match Claim::of_columns(triple.map(|column| &header.labels[column])) {
            Claim::Plain if header.triples.len() == 1 => survey.file_claim,
            claim => claim,
        };
        if matches!(claim, Claim::Sensor(..) | Claim::Other) {
            taken.extend(triple);
        }
    }
    let numbers = (0..header.named_width).filter(|&column| section.has_numbers[column]);
    let is_spare = |own: &usize| !taken.contains(own) && header.labels[*own].time().is_none();
    numbers.filter(is_spare).count()
}
