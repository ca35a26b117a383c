//! The keys of a format 1 file, outside its `[race]` or `[lab]`.

use ringside_scenario::file::{FORMAT_KEY, Field, Result, Schema, Table};

use super::race::MAX_STEPS;

#[rustfmt::skip]
pub(crate) const SCHEMA: Schema = &[
    ("", &["format", "id", "title", "chapter", "text", "buttons", "show", "real_time", "hints", "takeaway",
           "predict", "scenario", "lab", "race", "control", "goal", "solution"]),
    ("predict", &["question", "options", "answer", "because"]),
    ("control", &["label", "option"]),
    ("option", &["label", "set"]),
    ("goal", &["text", "measure", "of", "at_least", "at_most"]),
    ("solution", &["choose", "press", "gap"]),
];

pub(crate) fn is_format_of(root: Table) -> bool {
    let version = root.get(FORMAT_KEY);
    version.is_some_and(|version| version.integer(1..=1).is_ok())
}

/// The table that the learner works on, and its key. Format 1 has two kinds besides `[scenario]`.
pub(crate) fn activity_table(root: Table<'_>) -> Result<(&'static str, Field<'_>)> {
    let keys = ["scenario", "lab", "race"].into_iter();
    let mut found = keys.filter_map(|key| Some((key, root.get(key)?)));
    match (found.next(), found.next()) {
        (Some(only), None) => Ok(only),
        (None, _) => Err(root.error("a lesson needs a [scenario], a [lab] or a [race]".into())),
        (_, Some((_, second))) => {
            Err(second.error("a lesson has only one of [scenario], [lab] and [race]".into()))
        }
    }
}

/// The line of a race, counted from 1, before which its `[solution]` puts the interrupt.
pub(crate) fn solution_gap(solution: Table) -> Result<Option<usize>> {
    let gap = solution.get("gap");
    gap.map(|field| field.integer(1..=MAX_STEPS)).transpose()
}
