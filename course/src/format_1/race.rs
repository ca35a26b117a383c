//! A lesson's `[race]`: two small programs that share memory, one of which interrupts the other.
//!
//! Each line is one step, with at most one load or store, and the interrupt can arrive before any
//! step.

mod language;
mod playback;

pub(super) use language::Program;
pub(super) use playback::ISR;

use ringside_scenario::file::{Field, Result, Schema, Table};

use language::Condition;

/// The bound on a run. A program that goes on for longer is taken never to stop.
pub(super) const MAX_STEPS: usize = 200;

pub(super) const SCHEMA: Schema = &[
    (
        "",
        &["memory", "main_name", "main", "isr_name", "isr", "check"],
    ),
    ("memory", &["name", "values"]),
    ("check", &["holds", "otherwise"]),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Race {
    /// Each shared variable and what it starts as. One value is a plain variable, and more an array.
    pub memory: Vec<(String, Vec<i32>)>,
    /// The code that is interrupted.
    pub main: Program,
    pub isr: Program,
    /// What must hold at the end, and what it means if it does not.
    checks: Vec<(Condition, String)>,
}

pub(super) fn read(table: Table) -> Result<Race> {
    let variable = |table: Table| {
        let values = table.list("values", |field| field.integer(-9_999..=9_999))?;
        if values.is_empty() {
            return Err(table.error("this `memory` needs `values`, such as [0]".into()));
        }
        Ok((table.require("name")?.string()?, values))
    };
    let memory = table
        .tables("memory")?
        .into_iter()
        .map(variable)
        .collect::<Result<Vec<_>>>()?;
    let program = |key, name_key, default: &str| {
        let name = table
            .get(name_key)
            .map_or(Ok(default.into()), Field::string)?;
        let field = table.require(key)?;
        Program::parse(name, &field.string()?, &memory)
            .map_err(|(line, cause)| field.error_at(line, cause))
    };
    let check = |table: Table| {
        let field = table.require("holds")?;
        let condition =
            Condition::parse(&field.string()?, &memory).map_err(|cause| field.error(cause))?;
        Ok((condition, table.require("otherwise")?.string()?))
    };
    table.require("check")?;
    let main = program("main", "main_name", "Main loop")?;
    let isr = program("isr", "isr_name", "ISR")?;
    let checks = table.tables("check")?.into_iter().map(check);
    let checks = checks.collect::<Result<Vec<_>>>()?;
    Ok(Race {
        memory,
        main,
        isr,
        checks,
    })
}
