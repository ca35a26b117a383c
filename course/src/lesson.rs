//! A lesson, and a learner's attempt at it.

use ringside_core::Source;
use ringside_scenario::file::{self, FileError};
use ringside_scenario::{Action, Input, Scenario};

use crate::code::CodeExercise;
use crate::observer_demo::ObserverDemo;
use crate::outcome::Outcome;
use crate::race::Race;
use crate::signals::Row;
use crate::{Facts, Goal, Mark, NewCases, parse};

/// A lesson's run must be short, because the page simulates all of it at once to judge the goals.
pub const MAX_DURATION_US: u64 = 10_000_000;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lesson {
    pub id: String,
    pub title: String,
    pub chapter: String,
    pub text: String,
    pub prediction: Prediction,
    /// If there is code to write, there are no controls, goals or solution.
    pub code: Option<CodeExercise>,
    pub controls: Vec<Control>,
    /// The interrupts that the learner fires. If there are any, goals are judged while the run goes on.
    pub buttons: Vec<Source>,
    pub panels: Vec<Panel>,
    /// The rows of its own picture of the run. If there are none, it shows the diagram.
    pub picture: Vec<Row>,
    /// Whether the run is too long to watch in slow motion.
    pub real_time: bool,
    pub goals: Vec<Goal>,
    /// If there are any, one must be answered after the fix has been seen to work.
    pub new_cases: Option<NewCases>,
    pub hints: Vec<String>,
    pub takeaway: String,
    /// Shown with the takeaway.
    pub further_reading: Vec<Reference>,
    pub solution: Attempt,
    pub(crate) outcomes: Vec<Outcome>,
    /// The file, from which each combination of options is built.
    pub(crate) source: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prediction {
    pub question: String,
    pub options: Vec<String>,
    pub answer: usize,
    pub because: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    pub text: String,
    /// It starts with `https://`, so a lesson file cannot use it to run a script.
    pub url: String,
}

/// A choice. A lesson starts with the first option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Control {
    pub label: String,
    pub options: Vec<String>,
}

/// A part of free play that a lesson shows beside the diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Panel {
    Timeline,
    Fusion,
    Metrics,
    Code,
}

/// What a learner works on, in a lesson with no code to write.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Activity {
    Node(Box<Scenario>),
    ObserverDemo(ObserverDemo),
    Race(Race),
}

/// All that a learner did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attempt {
    /// An option for each control. A control that is left out has its first.
    pub choices: Vec<usize>,
    pub presses: Vec<Source>,
    /// In a race, where they put the interrupt in the faulty code: before this line, counted from 1.
    pub gap: Option<usize>,
}

impl Attempt {
    /// The same presses and gap, with other options.
    #[must_use]
    pub fn with_choices(&self, choices: Vec<usize>) -> Self {
        Self {
            choices,
            ..self.clone()
        }
    }
}

impl Lesson {
    /// Reads a lesson file in UTF-8 or UTF-16.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        parse::lesson(&file::decode(bytes)?)
    }

    /// The file's text.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The activity with these options. It can fail, because two valid options may contradict each other.
    pub fn build(&self, choices: &[usize]) -> Result<Activity, FileError> {
        parse::activity(&self.source, choices)
    }

    pub fn judge(&self, facts: Facts) -> Vec<Mark> {
        self.goals.iter().map(|goal| goal.judge(facts)).collect()
    }

    /// Plays an attempt to its end, and judges it.
    pub fn play(&self, attempt: &Attempt) -> Result<Vec<Mark>, FileError> {
        Ok(match self.build(&attempt.choices)? {
            Activity::Node(mut scenario) => {
                const PRESS_EVERY_US: u64 = 2_000;
                let presses = (1..).zip(&attempt.presses);
                scenario.inputs.extend(presses.map(|(nth, &source)| Input {
                    at_us: nth * PRESS_EVERY_US,
                    action: Action::fire(source),
                }));
                self.run(&scenario).marks
            }
            Activity::ObserverDemo(demo) => self.judge(Facts::ObserverDemo(&demo.run())),
            Activity::Race(race) => {
                let broken = match (
                    self.build(&[])?,
                    attempt.gap.and_then(|line| line.checked_sub(1)),
                ) {
                    (Activity::Race(unfixed), Some(line)) => unfixed
                        .arrival_before(line)
                        .is_some_and(|at| unfixed.run(at).failure.is_some()),
                    _ => false,
                };
                let failing = (0..race.timings())
                    .filter(|&at| race.run(at).failure.is_some())
                    .count();
                self.judge(Facts::Race {
                    broken,
                    failing: Some(failing),
                })
            }
        })
    }

    /// The label of each option that is chosen.
    pub fn labels(&self, choices: &[usize]) -> Vec<&str> {
        let chosen = self.controls.iter().zip(choices);
        chosen
            .map(|(control, &option)| control.options[option].as_str())
            .collect()
    }

    /// Every combination of options.
    pub fn routes(&self) -> Vec<Vec<usize>> {
        let mut routes = vec![Vec::new()];
        for control in &self.controls {
            let mut longer = Vec::new();
            for route in &routes {
                for option in 0..control.options.len() {
                    longer.push([&route[..], &[option]].concat());
                }
            }
            routes = longer;
        }
        routes
    }
}

pub fn wins(marks: &[Mark]) -> bool {
    !marks.is_empty() && marks.iter().all(|mark| mark.met)
}
