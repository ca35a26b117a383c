//! Reading the file that a command was given.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use ringside_scenario::limits::{FileSize, SCENARIO_SIZE};
use ringside_scenario::{FileError, Scenario};

pub fn read(path: &Path, limit: FileSize) -> io::Result<Vec<u8>> {
    read_within_limit(path, limit)
        .map_err(|error| io::Error::other(format!("{}: cannot read it: {error}", path.display())))
}

pub fn located(name: impl Display) -> impl Fn(FileError) -> io::Error {
    move |error| io::Error::other(format!("{name}:{}: {}", error.line, error.cause))
}

pub fn scenario(path: &Path) -> io::Result<Scenario> {
    let name = path.display();
    let scenario = Scenario::from_bytes(&read(path, SCENARIO_SIZE)?).map_err(located(&name))?;

    let end = scenario.duration_us;
    let late = scenario
        .inputs
        .iter()
        .filter(|input| input.ends_at_us() > end)
        .count();
    if late > 0 {
        crate::warn(format_args!(
            "note: {name}: the run ends at duration_us = {end}, before {late} of its inputs"
        ));
    }
    Ok(scenario)
}

fn read_within_limit(path: &Path, limit: FileSize) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    limit.check(length).map_err(io::Error::other)?;
    // A pipe has no length until it has been read.
    let mut bytes = Vec::with_capacity(length as usize);
    let length = file.take(limit.bytes() + 1).read_to_end(&mut bytes)?;
    limit.check(length as u64).map_err(io::Error::other)?;
    Ok(bytes)
}
