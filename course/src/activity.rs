//! What a learner works on in a lesson with no code to write, and the options that change it.

use ringside_scenario::file::{self, Field, Result, Schema, Table};
use ringside_scenario::{Scenario, document};

use crate::format_1;

/// A lesson's run must be short, because the page simulates all of it at once to judge the goals.
const MAX_DURATION_US: u64 = 10_000_000;

const CONTROL_SCHEMA: Schema = &[
    ("control", &["label", "option"]),
    ("option", &["label", "set"]),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Activity {
    Node(Box<Scenario>),
    Format1(Box<format_1::Exercise>),
}

/// A choice. A lesson starts with the first option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Control {
    pub label: String,
    pub options: Vec<String>,
}

impl Activity {
    /// Reads the activity's table in a lesson file, with each chosen option's `set` merged into it.
    pub(crate) fn read(text: &str, choices: &[usize]) -> Result<Self> {
        let document = file::parse(text)?;
        let root = Table::root(text, CONTROL_SCHEMA, &document, 0);
        let (key, field) = format_1::activity_table(root)?;
        let mut merged = field.entries()?.clone();
        for (index, control) in root.tables("control")?.into_iter().enumerate() {
            let options = control.tables("option")?;
            let chosen = options.get(choices.get(index).copied().unwrap_or(0));
            if let Some(set) = chosen.and_then(|option| option.get("set")) {
                file::merge(&mut merged, set.entries()?);
            }
        }
        let table = |schema| Table::root(text, schema, &merged, field.offset()).check_keys();
        Ok(match key {
            "scenario" => Self::Node(Box::new(read_scenario(field, table(document::schema())?)?)),
            _ => Self::Format1(Box::new(format_1::Exercise::read(key, table)?)),
        })
    }
}

/// `field` is where the file has the scenario's `table`.
pub(crate) fn read_scenario(field: Field, table: Table) -> Result<Scenario> {
    let scenario = document::read(table)?;
    if scenario.duration_us > MAX_DURATION_US {
        return Err(field.error(format!(
            "a lesson's `duration_us` is at most {MAX_DURATION_US}"
        )));
    }
    Ok(scenario)
}
