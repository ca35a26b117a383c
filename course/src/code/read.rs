//! Reads a lesson's `[code]` table.

use ringside_checker::Bounds;
use ringside_core::Source;
use ringside_scenario::Named;
use ringside_scenario::file::{Field, Result, Schema, Table};

use super::{Case, CodeExercise, Cursor, Drawing, Forbidden, Labels, WrongAnswer};

const MAX_CASES: usize = 16;
const SOURCES: &[&str] = &[
    "accel",
    "mag",
    "timer",
    "radio-done",
    "button-a",
    "button-b",
];

#[rustfmt::skip]
pub const SCHEMA: Schema = &[
    ("", &["goal", "start", "test", "by_hand", "standalone", "without", "show", "cursors", "ring",
           "labels", "plot", "plot_against", "plot_marks", "check_orderings", "start_in_c", "answer_in_c", "case", "right", "wrong"]),
    ("case", &["name", "with", "fire", "priority", "clock_start_us", "clock_step_us"]),
    ("fire", SOURCES),
    ("priority", SOURCES),
    ("cursors", &["name", "of"]),
    ("labels", &["of", "columns", "rows"]),
    ("right", &["code"]),
    ("wrong", &["idea", "code", "fails_with"]),
];

impl Named for Forbidden {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::CriticalSection, "critical_section"),
        (Self::TakeOrSleep, "take_or_sleep"),
    ];
}

pub fn read(table: Table) -> Result<CodeExercise> {
    let cases = each(table, "case", case)?;
    if !(1..=MAX_CASES).contains(&cases.len()) {
        return Err(table.error(format!(
            "a code lesson has 1 to {MAX_CASES} of [[code.case]]"
        )));
    }
    let right_answers = each(table, "right", |right| code(right.require("code")?))?;
    if right_answers.is_empty() {
        return Err(table.error("a code lesson needs an answer, in [[code.right]]".into()));
    }
    let flag = |key| table.get(key).map_or(Ok(false), Field::boolean);
    Ok(CodeExercise {
        goal: table.require("goal")?.string()?,
        start: code(table.require("start")?)?,
        test: code(table.require("test")?)?,
        cases,
        is_by_hand: flag("by_hand")?,
        is_standalone: flag("standalone")?,
        start_in_c: table.get("start_in_c").map(code).transpose()?,
        answer_in_c: table.get("answer_in_c").map(code).transpose()?,
        right_answers,
        wrong_answers: each(table, "wrong", wrong_answer)?,
        shown: table.list("show", Field::string)?,
        drawing: Drawing {
            cursors: each(table, "cursors", cursor)?,
            ring: table.get("ring").map(Field::string).transpose()?,
            plot_marks: table.get("plot_marks").map(Field::string).transpose()?,
            labels: each(table, "labels", labels)?,
        },
        checks_orderings: flag("check_orderings")?,
        plotted: table.list("plot", Field::string)?,
        plotted_against: table.get("plot_against").map(Field::string).transpose()?,
        forbidden: table.list("without", Field::choice)?,
    })
}

fn each<T>(table: Table, key: &'static str, read: fn(Table) -> Result<T>) -> Result<Vec<T>> {
    table.tables(key)?.into_iter().map(read).collect()
}

fn code(field: Field) -> Result<String> {
    Ok(field.string()? + "\n")
}

fn case(table: Table) -> Result<Case> {
    let mut bounds = Bounds::default();
    let fire = table.get("fire").map(Field::table).transpose()?;
    let priority = table.get("priority").map(Field::table).transpose()?;
    for source in Source::all() {
        if let Some(times) = fire.and_then(|fire| fire.get(source.name())) {
            bounds.set_times(source, times.integer(0..=16)?);
        }
        if let Some(number) = priority.and_then(|priority| priority.get(source.name())) {
            bounds.set_priority(source, number.integer(0..=7)?);
        }
    }
    if let Some(start) = table.get("clock_start_us") {
        bounds.clock_start_us = start.integer(0..=u32::MAX)?;
    }
    if let Some(step) = table.get("clock_step_us") {
        bounds.clock_step_us = step.integer(0..=u32::MAX)?;
    }
    Ok(Case {
        name: table.require("name")?.string()?,
        with: table.get("with").map_or(Ok(String::new()), code)?,
        bounds,
    })
}

fn wrong_answer(table: Table) -> Result<WrongAnswer> {
    Ok(WrongAnswer {
        idea: table.require("idea")?.string()?,
        code: code(table.require("code")?)?,
        fails_with: table.require("fails_with")?.string()?,
    })
}

fn labels(table: Table) -> Result<Labels> {
    Ok(Labels {
        array: table.require("of")?.string()?,
        columns: table.list("columns", Field::string)?,
        rows: table.list("rows", Field::string)?,
    })
}

fn cursor(table: Table) -> Result<Cursor> {
    Ok(Cursor {
        name: table.require("name")?.string()?,
        array: table.require("of")?.string()?,
    })
}
