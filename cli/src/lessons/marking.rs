//! Handing out a code lesson, and marking the answers that come back.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use ringside_course::code::{CodeExercise, Judgement};
use ringside_course::{COURSE, Lesson};
use ringside_scenario::limits::SCENARIO_SIZE;
use serde::Serialize;

use crate::user_file;

#[derive(Serialize)]
struct Row {
    file: String,
    /// `passes`, `fails`, `refused`, `incomplete` or `unreadable`.
    verdict: &'static str,
    reason: String,
    /// The name of the case that did not hold.
    case: Option<String>,
}

pub fn print_start(lesson: &Path) -> io::Result<()> {
    let start = exercise(lesson)?.start;
    let is_a_command = |letter: char| letter.is_control() && !matches!(letter, '\n' | '\t');
    io::stdout().write_all(start.replace(is_a_command, " ").as_bytes())
}

/// One bad file does not stop the others from being marked.
pub fn judge(lesson: &Path, answers: &[PathBuf], as_json: bool) -> io::Result<()> {
    let exercise = exercise(lesson)?;
    let rows: Vec<Row> = answers.iter().map(|path| mark(&exercise, path)).collect();
    let mut out = BufWriter::new(io::stdout().lock());
    if as_json {
        serde_json::to_writer_pretty(&mut out, &rows)?;
        writeln!(out)?;
    } else {
        for row in &rows {
            let line = format!("{}: {}: {}", row.file, row.verdict, row.reason);
            writeln!(out, "{}", line.replace(char::is_control, " "))?;
        }
    }
    out.flush()?;
    match rows.iter().filter(|row| row.verdict != "passes").count() {
        0 => Ok(()),
        count => Err(io::Error::other(format!(
            "{count} of {} did not pass",
            rows.len()
        ))),
    }
}

fn mark(exercise: &CodeExercise, path: &Path) -> Row {
    let file = path.display().to_string();
    let read = user_file::read(path, SCENARIO_SIZE).and_then(|bytes| {
        ringside_scenario::file::decode(&bytes).map_err(user_file::located(&file))
    });
    let code = match read {
        Ok(code) => code,
        Err(error) => {
            return Row {
                file,
                verdict: "unreadable",
                reason: error.to_string(),
                case: None,
            };
        }
    };
    let judgement = exercise.judge(&code, &mut ringside_compiler::compile);
    let (verdict, case) = match &judgement {
        Judgement::Passes { .. } => ("passes", None),
        Judgement::Fails(found) => ("fails", Some(found.trial.case)),
        Judgement::Refused(_) => ("refused", None),
        Judgement::Unfinished { case } => ("incomplete", Some(*case)),
    };
    let case = case.map(|case| exercise.cases[case].name.clone());
    Row {
        file,
        verdict,
        reason: exercise.describe(&judgement),
        case,
    }
}

/// `wanted` is the id of a lesson of the course, or else a file.
fn exercise(wanted: &Path) -> io::Result<CodeExercise> {
    let name = wanted.display().to_string();
    let mut course = COURSE
        .iter()
        .filter_map(|(_, bytes)| Lesson::from_bytes(bytes).ok());
    let lesson = match course.find(|lesson| lesson.id == name) {
        Some(lesson) => lesson,
        None if !wanted.exists() => {
            return Err(io::Error::other(format!(
                "{name} is not a file, and not an id that `ringside lessons` lists"
            )));
        }
        None => Lesson::from_bytes(&user_file::read(wanted, SCENARIO_SIZE)?)
            .map_err(user_file::located(&name))?,
    };
    lesson
        .code
        .ok_or_else(|| io::Error::other(format!("{name} is not won by writing code")))
}
