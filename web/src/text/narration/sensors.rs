//! Sentences for what a sensor answers, which are true whatever code has asked it.

use ringside_core::trace::Record;
use ringside_core::{Command, Sensor};

use crate::text::words;

pub(super) fn sentence(record: &Record) -> Option<String> {
    Some(match *record {
        Record::Sampled { sensor, raw } => {
            let [x, y, z] = raw.map(words::signed);
            let unit = if sensor == Sensor::Accel { "mg" } else { "nT" };
            let name = words::sensor(sensor);
            format!("The {name} answers with x {x}, y {y} and z {z} {unit}.")
        }
        Record::Failed {
            command: Command::Read(sensor) | Command::Request(sensor),
            fault,
        } => {
            let name = words::sensor(sensor);
            format!("Talking to the {name} failed, because {fault}.")
        }
        _ => return None,
    })
}
