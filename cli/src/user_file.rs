//! Reading the file that a command was given.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use ringside_sim::{FileError, Scenario};

/// About a million `[[fire]]` tables.
const MAX_FILE_MB: u64 = 64;

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    read_within_limit(path)
        .map_err(|error| io::Error::other(format!("{}: cannot read it: {error}", path.display())))
}

pub fn located(name: impl Display) -> impl Fn(FileError) -> io::Error {
    move |error| io::Error::other(format!("{name}:{}: {}", error.line, error.cause))
}

pub fn scenario(path: &Path) -> io::Result<Scenario> {
    let name = path.display();
    let scenario = Scenario::from_bytes(&read(path)?).map_err(located(&name))?;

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

fn read_within_limit(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let limit = MAX_FILE_MB << 20;
    if File::open(path)?.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(io::Error::other(format!(
            "it is larger than the limit of {MAX_FILE_MB} MB"
        )));
    }
    Ok(bytes)
}
