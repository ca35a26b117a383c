//! Reads and writes a whole scenario file: the format's number, the settings, and then the inputs.

mod input_tables;
mod key;
mod program;
mod settings;
mod writer;

use std::sync::LazyLock;

use ringside_core::node::Wiring;

use crate::file::{self, FORMAT_KEY, Result, Schema, Table};
use crate::limits::MAX_DURATION_US;
use crate::{Input, Runtime, Scenario};
use input_tables::input_tables;
use settings::{Settings, sections};
use writer::Writer;

/// The version of the file format, for a scenario without a program.
pub const FORMAT: i64 = 1;
/// Format 2 is format 1 with a `[program]` table.
pub const FORMAT_WITH_PROGRAM: i64 = 2;

/// If the file gives no duration, the run goes on for at least this long after its last input.
const SETTLE_US: u64 = 100_000;

impl Scenario {
    /// Reads the text of a scenario file.
    pub fn parse(text: &str) -> Result<Self> {
        parse(text.strip_prefix('\u{feff}').unwrap_or(text))
    }

    /// Reads a scenario file in UTF-8 or UTF-16.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::parse(&file::decode(bytes)?)
    }

    /// The text of a file that reads back as this scenario.
    pub fn to_toml(&self) -> String {
        write(self)
    }
}

/// The keys that each table may have.
pub fn schema() -> Schema {
    static SCHEMA: LazyLock<Schema> = LazyLock::new(|| build_schema(FORMAT));
    *SCHEMA
}

fn schema_with_program() -> Schema {
    static SCHEMA: LazyLock<Schema> = LazyLock::new(|| build_schema(FORMAT_WITH_PROGRAM));
    *SCHEMA
}

/// It runs once for each format, and the schema lives as long as the program does. So it may leak its lists.
fn build_schema(format: i64) -> Schema {
    let mut top_level = vec![FORMAT_KEY];
    let mut tables: Vec<(&str, &[&str])> = Vec::new();
    for section in sections() {
        let keys: Vec<_> = section.keys.iter().map(|key| key.name).collect();
        if section.name.is_empty() {
            top_level.extend(keys);
        } else {
            tables.push((section.name, keys.leak()));
        }
    }
    for table in input_tables() {
        tables.push((table.name, table.keys.leak()));
    }
    if format == FORMAT_WITH_PROGRAM {
        tables.push((program::TABLE, program::KEYS));
    }
    top_level.extend(tables.iter().map(|&(name, _)| name));
    tables.insert(0, ("", top_level.leak()));
    tables.leak()
}

fn parse(text: &str) -> Result<Scenario> {
    let document = file::parse(text)?;
    let root = Table::root(text, schema(), &document, 0);
    let format = root
        .get(FORMAT_KEY)
        .and_then(|field| field.integer(0..=i64::MAX).ok());
    match (format, root.get(program::TABLE)) {
        (Some(FORMAT_WITH_PROGRAM), Some(_)) => {
            read_with_program(Table::root(text, schema_with_program(), &document, 0))
        }
        (Some(FORMAT), Some(table)) => Err(table.error(format!(
            "a scenario with a program must start with `format = {FORMAT_WITH_PROGRAM}`"
        ))),
        (Some(FORMAT_WITH_PROGRAM), None) => Err(root.require(FORMAT_KEY)?.error(format!(
            "scenario format {FORMAT_WITH_PROGRAM} needs a [program] table; without one, write `format = {FORMAT}`"
        ))),
        (Some(later @ FORMAT_WITH_PROGRAM..), _) => Err(root.require(FORMAT_KEY)?.error(format!(
            "this is scenario format {later}, and this release reads formats {FORMAT} and {FORMAT_WITH_PROGRAM}"
        ))),
        _ => {
            file::check_format(root, "scenario", FORMAT)?;
            read(root)
        }
    }
}

/// The program is the wiring, unless the file names another.
fn read_with_program(root: Table) -> Result<Scenario> {
    let mut scenario = read_settings_and_inputs(root.check_keys()?)?;
    scenario.program = Some(program::read(root.require(program::TABLE)?)?);
    if root.get("wiring").is_none() {
        scenario.node.wiring = Wiring::Program;
    }
    if scenario.node.wiring == Wiring::Program && scenario.runtime == Runtime::Rtos {
        let cause = "a program runs on bare metal; remove this, or name another `wiring`";
        return Err(root.require("runtime")?.error(cause.into()));
    }
    Ok(scenario)
}

/// Reads a scenario without a program, from the top level of its own file or a table in a lesson.
pub fn read(root: Table) -> Result<Scenario> {
    let scenario = read_settings_and_inputs(root)?;
    if scenario.node.wiring == Wiring::Program {
        return Err(root.require("wiring")?.error(format!(
            "the \"program\" wiring needs a scenario file with `format = {FORMAT_WITH_PROGRAM}` and a [program] table"
        )));
    }
    Ok(scenario)
}

fn read_settings_and_inputs(root: Table) -> Result<Scenario> {
    let mut settings = Settings::default();
    for section in sections() {
        let table = match root.get(section.name) {
            _ if section.name.is_empty() => root,
            Some(field) => field.table()?,
            None => continue,
        };
        for key in &section.keys {
            key.read(table, &mut settings)?;
        }
    }
    let inputs = input_tables::read(root, &settings)?;
    Ok(Scenario {
        duration_us: (settings.duration_us).unwrap_or_else(|| duration_for(&inputs)),
        inputs,
        ..settings.scenario
    })
}

fn duration_for(inputs: &[Input]) -> u64 {
    let last_input_us = inputs.iter().map(Input::ends_at_us).max().unwrap_or(0);
    let settled_us = last_input_us.saturating_add(SETTLE_US);
    settled_us.clamp(Scenario::default().duration_us, MAX_DURATION_US)
}

/// Keys that have their default value are left out.
fn write(scenario: &Scenario) -> String {
    let mut out = Writer::default();
    match scenario.program {
        Some(_) => out.put(FORMAT_KEY, FORMAT_WITH_PROGRAM),
        None => out.put(FORMAT_KEY, FORMAT),
    }

    let mut wanted = Settings::of(scenario);
    let mut so_far = Settings::default();
    for section in sections() {
        if !section.name.is_empty() {
            out.start_table(section.name);
        }
        for key in &section.keys {
            if let Some(value) = key.value_to_write(&mut wanted, &mut so_far) {
                out.put(key.name, value);
            }
        }
    }
    if let Some(program) = &scenario.program {
        program::write(program, &mut out);
    }
    for input in &scenario.inputs {
        input_tables::write(input, &mut out);
    }
    out.text
}
