//! What `ringside check` prints. The names of the fields are its JSON keys.

use std::collections::BTreeMap;
use std::io::{self, Write};

use ringside_checker::{Bounds, BoundsError, Choice, Run, Verdict, assumptions};
use ringside_core::Source;
use ringside_scenario::Named;
use serde::Serialize;

use crate::program_file::Loaded;

/// Of a longer schedule, the text shows this many steps from each end.
const STEPS_AT_EACH_END: usize = 50;

#[derive(Serialize)]
pub struct Report {
    verdict: &'static str,
    states: usize,
    bounds: Limits,
    assumptions: Vec<String>,
    pub failure: Option<Failure>,
    schedule: Vec<Step>,
}

#[derive(Serialize)]
struct Limits {
    fire: BTreeMap<&'static str, u8>,
    priority: BTreeMap<&'static str, u8>,
    capacity: usize,
    overflow: &'static str,
    clock_start_us: u32,
    clock_step_us: u32,
    memory_mb: usize,
}

#[derive(Serialize)]
pub struct Failure {
    /// `stops` or `never-rests`.
    kind: &'static str,
    pub message: String,
    pub line: u32,
    pub column: u32,
    /// Each static's value at the end.
    statics: BTreeMap<String, String>,
}

#[derive(Serialize)]
struct Step {
    context: &'static str,
    /// The source that is raised, if this step is an interrupt's coming.
    interrupt: Option<&'static str>,
    line: Option<u32>,
    column: Option<u32>,
    does: String,
    #[serde(skip)]
    code: String,
}

impl Report {
    pub fn new(
        loaded: &Loaded,
        bounds: &Bounds,
        found: &ringside_checker::Report,
    ) -> Result<Self, BoundsError> {
        let program = &loaded.program;
        let fired = || {
            Source::ALL
                .iter()
                .copied()
                .filter(|&source| bounds.times(source) > 0)
        };
        let mut report = Self {
            verdict: found.verdict.name(),
            states: found.states,
            bounds: Limits {
                fire: fired()
                    .map(|source| (source.name(), bounds.times(source)))
                    .collect(),
                priority: fired()
                    .map(|source| (source.name(), bounds.priority(source)))
                    .collect(),
                capacity: bounds.ring_capacity,
                overflow: bounds.overflow.name(),
                clock_start_us: bounds.clock_start_us,
                clock_step_us: bounds.clock_step_us,
                memory_mb: bounds.memory_limit_bytes >> 20,
            },
            assumptions: assumptions(program, bounds),
            failure: None,
            schedule: Vec::new(),
        };
        if let Verdict::Fails { failure, schedule } = &found.verdict {
            let lines: Vec<&str> = loaded.source.lines().collect();
            let mut run = Run::new(program, bounds)?;
            report.schedule = schedule
                .iter()
                .map_while(|&choice| Step::take(&mut run, choice, &lines))
                .collect();
            let position = program.code().position(failure.pc());
            report.failure = Some(Failure {
                kind: match failure {
                    ringside_checker::Failure::Stopped(_) => "stops",
                    ringside_checker::Failure::NeverRests { .. } => "never-rests",
                },
                message: failure.describe(program),
                line: position.line,
                column: position.column,
                statics: program
                    .statics(run.machine().statics())
                    .map(|item| (item.name.into(), item.value))
                    .collect(),
            });
        }
        Ok(report)
    }

    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let states = format!(
            "{} state{}",
            self.states,
            if self.states == 1 { "" } else { "s" }
        );
        match &self.failure {
            Some(failure) => {
                writeln!(out, "fails at line {}: {}", failure.line, failure.message)?;
                self.write_schedule(out, &states)?;
                for (name, value) in &failure.statics {
                    writeln!(out, "At the end, {name} is {value}.")?;
                }
            }
            None if self.verdict == Verdict::Holds.name() => {
                writeln!(
                    out,
                    "holds: no timing stops the program, and each comes to rest. It tried {states}."
                )?;
            }
            None => {
                writeln!(
                    out,
                    "incomplete: it reached the limit of {} MB after {states}. This is not a pass.",
                    self.bounds.memory_mb
                )?;
                writeln!(
                    out,
                    "Fire fewer interrupts, or allow more with --memory. A loop that counts, or that reads the clock, makes new states for ever."
                )?;
            }
        }
        writeln!(out, "\nWhat was tried:")?;
        self.assumptions
            .iter()
            .try_for_each(|sentence| writeln!(out, "- {sentence}"))
    }

    fn write_schedule(&self, out: &mut impl Write, states: &str) -> io::Result<()> {
        if self.schedule.is_empty() {
            return writeln!(
                out,
                "It fails before it touches anything shared, so timing is not the cause."
            );
        }
        writeln!(out, "\nA shortest schedule, found after {states}:")?;
        let hidden = STEPS_AT_EACH_END..self.schedule.len().saturating_sub(STEPS_AT_EACH_END);
        for (index, step) in self.schedule.iter().enumerate() {
            if hidden.contains(&index) {
                if index == hidden.start {
                    writeln!(out, "      … {} more, which --json lists", hidden.len())?;
                }
                continue;
            }
            let action = format!("{} {}", step.context, step.does);
            match step.line {
                Some(line) => writeln!(
                    out,
                    "{:>4}. {action:<48} line {line}: {}",
                    index + 1,
                    step.code
                )?,
                None => writeln!(out, "{:>4}. {action}", index + 1)?,
            }
        }
        writeln!(out)
    }
}

impl Step {
    fn take(run: &mut Run, choice: Choice, lines: &[&str]) -> Option<Self> {
        const LONGEST_CODE: usize = 60;
        let step = run.choose(choice)?;
        let line = step
            .position
            .and_then(|position| lines.get(position.line as usize - 1));
        let code = line.copied().unwrap_or_default().trim().chars();
        Some(Self {
            context: step.entry.name(),
            interrupt: match choice {
                Choice::Raise(source) => Some(source.name()),
                _ => None,
            },
            line: step.position.map(|position| position.line),
            column: step.position.map(|position| position.column),
            does: step.text,
            code: code
                .filter(|letter| !letter.is_control())
                .take(LONGEST_CODE)
                .collect(),
        })
    }
}
