//! Checks that a lesson can be won, and cannot be won by doing nothing or by doing the wrong thing.

use ringside_scenario::FileError;

use crate::code::{CodeExercise, Compile, Judgement};
use crate::{Attempt, Lesson, wins};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    pub starts_solved: bool,
    pub solution_passes: bool,
    /// All that is wrong with the lesson, in words.
    pub problems: Vec<String>,
}

const STARTS_SOLVED: &str = "it is solved before the learner does anything";

impl Lesson {
    pub fn check(&self, compile: Compile) -> Result<Check, FileError> {
        if let Some(exercise) = &self.code {
            return Ok(check_code(exercise, compile));
        }
        let starts_solved = wins(&self.play(&Attempt::default())?);
        let solution_passes = wins(&self.play(&self.solution)?);
        let mut problems = Vec::new();
        if starts_solved {
            problems.push(STARTS_SOLVED.into());
        }
        if !solution_passes {
            problems.push("its solution does not meet its goals".into());
        }
        if !self.outcomes.is_empty() {
            for route in self.routes() {
                let marks = self.play(&self.solution.with_choices(route.clone()))?;
                if self.outcome(&route, &marks).is_none() {
                    let result = if wins(&marks) { "wins" } else { "loses" };
                    problems.push(format!(
                        "no [[outcome]] says why “{}” {result}",
                        self.labels(&route).join("; ")
                    ));
                }
            }
        }
        if let Some(cases) = &self.new_cases {
            problems.extend(cases.problems(&self.source)?);
        }
        Ok(Check {
            starts_solved,
            solution_passes,
            problems,
        })
    }
}

fn check_code(exercise: &CodeExercise, compile: Compile) -> Check {
    let mut problems = Vec::new();
    let start = exercise.judge(&exercise.start, compile);
    match &start {
        Judgement::Passes { .. } => problems.push(STARTS_SOLVED.into()),
        Judgement::Fails(found) if found.trial.case == 0 => {}
        other => problems.push(format!(
            "its start must run, and fail the first case; but {}",
            exercise.describe(other)
        )),
    }

    let mut solution_passes = true;
    for (number, answer) in (1..).zip(&exercise.right_answers) {
        let judgement = exercise.judge(answer, compile);
        if !judgement.is_pass() {
            solution_passes = false;
            problems.push(format!(
                "its right answer {number} loses: {}",
                exercise.describe(&judgement)
            ));
        }
    }
    let first = &exercise.right_answers[0];
    if exercise.right_answers.iter().all(|answer| answer == first) {
        problems.push(
            "it needs two different right answers, to show that it judges only behaviour".into(),
        );
    }

    let empty_programs = [
        String::new(),
        "fn main() {}".into(),
        with_empty_functions(&exercise.start),
    ];
    if empty_programs
        .iter()
        .any(|empty| exercise.judge(empty, compile).is_pass())
    {
        problems.push("a program that does nothing wins it".into());
    }
    for wrong in &exercise.wrong_answers {
        let judgement = exercise.judge(&wrong.code, compile);
        let said = exercise.describe(&judgement);
        if judgement.is_pass() {
            problems.push(format!("its wrong answer “{}” wins", wrong.idea));
        } else if !said.contains(&wrong.fails_with) {
            problems.push(format!(
                "its wrong answer “{}” loses for another reason: {said}",
                wrong.idea
            ));
        }
    }
    Check {
        starts_solved: start.is_pass(),
        solution_passes,
        problems,
    }
}

/// Empties each function that starts at the left margin and gives no value.
fn with_empty_functions(code: &str) -> String {
    let mut is_inside = false;
    let mut emptied = String::new();
    for line in code.lines() {
        if line == "}" {
            is_inside = false;
        }
        if !is_inside {
            emptied += line;
            emptied.push('\n');
        }
        if line.starts_with("fn ") && line.ends_with(") {") && !line.contains("->") {
            is_inside = true;
        }
    }
    emptied
}
