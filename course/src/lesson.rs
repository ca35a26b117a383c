//! A lesson, and a learner's attempt at it.

use ringside_core::Source;
use ringside_scenario::{Action, FileError, Input, Scenario};

use crate::code::CodeExercise;
use crate::outcome::Outcome;
use crate::signals::Row;
use crate::{Activity, Control, Facts, Goal, Mark, NewCases, ScriptedRun, scripted};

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

/// A part of free play that a lesson shows beside the diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Panel {
    Timeline,
    Fusion,
    Metrics,
    Code,
}

/// All that a learner did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attempt {
    /// An option for each control. A control that is left out has its first.
    pub choices: Vec<usize>,
    pub presses: Vec<Source>,
    /// In a race of format 1, where they put the interrupt in the faulty code: before this line, counted from 1.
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
    /// The file's text.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The activity with these options. It can fail, because two valid options may contradict each other.
    pub fn build(&self, choices: &[usize]) -> Result<Activity, FileError> {
        Activity::read(&self.source, choices)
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
            Activity::Format1(mut exercise) => {
                if let Activity::Format1(unfixed) = self.build(&[])? {
                    exercise.play_after(*unfixed, attempt.gap);
                }
                self.judge(Facts::Format1(&exercise))
            }
        })
    }

    pub fn run(&self, scenario: &Scenario) -> ScriptedRun {
        scripted::run(scenario, &self.goals, &self.picture)
    }

    /// `None` if its new cases have no scenario.
    pub fn run_new_case(&self, case: usize) -> Result<Option<ScriptedRun>, FileError> {
        let cases = self.new_cases.as_ref();
        cases.map_or(Ok(None), |cases| cases.run(case, &self.source))
    }

    /// The words of the first outcome that fits these choices and marks.
    pub fn outcome(&self, choices: &[usize], marks: &[Mark]) -> Option<String> {
        let mut outcomes = self.outcomes.iter();
        outcomes.find_map(|outcome| outcome.words_for(choices, marks))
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
