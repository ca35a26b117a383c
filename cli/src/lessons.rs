//! `ringside lessons`: lists the course, checks it or a teacher's own files, and marks answers.

mod marking;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use ringside_course::{COURSE, Check, Lesson, wins};
use ringside_scenario::limits::SCENARIO_SIZE;
use serde::Serialize;

use crate::user_file;

#[derive(clap::Args)]
pub struct Args {
    /// Lesson files. Without any, the built-in course. With --judge, the learners' .rs files
    files: Vec<PathBuf>,
    /// Verify that each lesson starts unsolved, that its answers win, and that its wrong answers lose
    #[arg(long)]
    check: bool,
    /// Show what every combination of options scores, to help with setting a goal
    #[arg(long, conflicts_with_all = ["check", "json"])]
    routes: bool,
    /// Judge each file as an answer to this lesson, which is an id of the course or a lesson file
    #[arg(long, value_name = "LESSON", requires = "files", conflicts_with_all = ["check", "routes"])]
    judge: Option<PathBuf>,
    /// Print the code that this lesson starts with, to hand out
    #[arg(long, value_name = "LESSON", conflicts_with_all = ["files", "check", "routes", "judge", "json"])]
    start: Option<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row<'a> {
    id: &'a str,
    chapter: &'a str,
    title: &'a str,
    /// Whether it is won by writing code.
    writes: bool,
    #[serde(flatten)]
    check: Option<CheckRow>,
}

#[derive(Serialize)]
struct CheckRow {
    starts_solved: bool,
    solution_passes: bool,
    problems: Vec<String>,
}

impl From<Check> for CheckRow {
    fn from(check: Check) -> Self {
        Self {
            starts_solved: check.starts_solved,
            solution_passes: check.solution_passes,
            problems: check.problems,
        }
    }
}

pub fn run(args: &Args) -> io::Result<()> {
    if let Some(lesson) = &args.judge {
        return marking::judge(lesson, &args.files, args.json);
    }
    if let Some(lesson) = &args.start {
        return marking::print_start(lesson);
    }
    let own = args.files.iter().map(|path| {
        Ok((
            path.display().to_string(),
            user_file::read(path, SCENARIO_SIZE)?,
        ))
    });
    let mut files = own.collect::<io::Result<Vec<_>>>()?;
    if files.is_empty() {
        files.extend(
            COURSE
                .iter()
                .map(|&(name, bytes)| (name.into(), bytes.into())),
        );
    }
    let lessons = files.iter().map(|(name, bytes)| {
        Ok((
            name,
            Lesson::from_bytes(bytes).map_err(user_file::located(name))?,
        ))
    });
    let lessons = lessons.collect::<io::Result<Vec<_>>>()?;

    let mut out = BufWriter::new(io::stdout().lock());
    let mut rows = Vec::new();
    for (name, lesson) in &lessons {
        let check = args
            .check
            .then(|| {
                lesson
                    .check(&mut ringside_compiler::compile)
                    .map(CheckRow::from)
            })
            .transpose()
            .map_err(user_file::located(name))?;
        if !args.json {
            let verdict = match &check {
                None => lesson.title.clone(),
                Some(check) if check.problems.is_empty() => "ok".into(),
                Some(check) => check.problems.join("; "),
            };
            writeln!(out, "{:<22} {}", lesson.id, printable(&verdict))?;
        }
        if args.routes && lesson.code.is_none() {
            write_routes(&mut out, name, lesson)?;
        }
        rows.push(Row {
            id: &lesson.id,
            chapter: &lesson.chapter,
            title: &lesson.title,
            writes: lesson.code.is_some(),
            check,
        });
    }
    if args.json {
        serde_json::to_writer_pretty(&mut out, &rows)?;
        writeln!(out)?;
    }
    out.flush()?;

    let problem = lessons.iter().zip(&rows).find_map(|((name, _), row)| {
        Some(format!(
            "{name}: {}",
            printable(row.check.as_ref()?.problems.first()?)
        ))
    });
    problem.map_or(Ok(()), |problem| Err(io::Error::other(problem)))
}

fn write_routes(out: &mut impl Write, name: &str, lesson: &Lesson) -> io::Result<()> {
    for route in lesson.routes() {
        let options = lesson.labels(&route);
        let marks = lesson
            .play(&lesson.solution.with_choices(route))
            .map_err(user_file::located(name))?;
        let values: Vec<String> = marks
            .iter()
            .map(|mark| {
                format!(
                    "{}{}",
                    mark.value.as_deref().unwrap_or("none"),
                    if mark.met { "" } else { " ✗" }
                )
            })
            .collect();
        writeln!(
            out,
            "  {:<5} {}: {}",
            if wins(&marks) { "wins" } else { "" },
            printable(&options.join("; ")),
            values.join(", ")
        )?;
    }
    Ok(())
}

/// Removes control characters, with which a lesson's text could send commands to the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
