//! Reading the scenario that a command was given.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use ringside_sim::Scenario;

/// About a million `[[fire]]` tables.
const MAX_FILE_MB: u64 = 64;

pub fn load(path: &Path) -> io::Result<Scenario> {
    let name = path.display();
    let bytes =
        read(path).map_err(|error| io::Error::other(format!("{name}: cannot read it: {error}")))?;
    let scenario = Scenario::from_bytes(&bytes)
        .map_err(|error| io::Error::other(format!("{name}:{}: {}", error.line, error.cause)))?;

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

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let limit = MAX_FILE_MB << 20;
    if File::open(path)?.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(io::Error::other(format!(
            "it is larger than the limit of {MAX_FILE_MB} MB"
        )));
    }
    Ok(bytes)
}
