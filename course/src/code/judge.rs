//! Tries a learner's code on each case of a lesson, with every timing.

use ringside_checker::{Checker, Choice, Failure, Verdict};
use ringside_machine::Diagnostic;

use super::build::error_on_line;
use super::orderings::{self, PlainAccess, Unordered};
use super::{CodeExercise, Compile, Trial};

/// The course's answers need a small part of this. Code that counts for ever reaches it.
const MAX_STEPS: usize = 400_000;
const STEPS_IN_A_SLICE: usize = 256;

#[derive(Clone, Debug)]
pub enum Judgement {
    /// It does not compile, breaks a rule of the lesson, or lacks an ordering.
    Refused(Vec<Diagnostic>),
    Fails(Box<Counterexample>),
    /// This case has too many states to try. That is not a pass.
    Unfinished {
        case: usize,
    },
    /// Every case holds. `first` is the first of them.
    Passes {
        states: usize,
        first: Box<Trial>,
    },
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub trial: Trial,
    pub schedule: Vec<Choice>,
    pub failure: Failure,
}

/// A check that is under way. It works in slices, so that a page can draw between them.
pub struct Judge {
    trials: Vec<Trial>,
    /// The learner's code, if its orderings are to be checked.
    ordered_code: Option<String>,
    /// How many cases hold so far.
    held: usize,
    states: usize,
    /// The work that has been done, on all the cases.
    steps: usize,
    checker: Option<Checker>,
}

impl std::fmt::Debug for Judge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Judge at case {} of {}", self.held, self.trials.len())
    }
}

impl Judge {
    pub fn new(
        exercise: &CodeExercise,
        code: &str,
        compile: Compile,
    ) -> Result<Self, Vec<Diagnostic>> {
        let trials = (0..exercise.cases.len()).map(|case| exercise.build(code, case, compile));
        let trials = trials.collect::<Result<_, _>>()?;
        // The test supplies imports and functions that will not be there on a board.
        if exercise.is_standalone {
            let alone = compile(code);
            if alone.program.is_none() {
                return Err(alone.diagnostics);
            }
        }
        Ok(Self {
            trials,
            ordered_code: exercise.checks_orderings.then(|| code.into()),
            held: 0,
            states: 0,
            steps: 0,
            checker: None,
        })
    }

    /// Does one slice of the work. Gives the judgement when there is one.
    pub fn work(&mut self) -> Option<Judgement> {
        let Some(trial) = self.trials.get(self.held) else {
            return Some(match self.missing_ordering() {
                Some(problem) => Judgement::Refused(vec![problem]),
                None => Judgement::Passes {
                    states: self.states,
                    first: Box::new(self.trials[0].clone()),
                },
            });
        };
        let checker = self.checker.get_or_insert_with(|| {
            Checker::new(&trial.program, &trial.bounds).expect("a trial's bounds fit its program")
        });
        let unfinished = Judgement::Unfinished { case: trial.case };
        self.steps += STEPS_IN_A_SLICE;
        let Some(report) = checker.work(STEPS_IN_A_SLICE) else {
            return (self.steps > MAX_STEPS).then_some(unfinished);
        };
        match report.verdict {
            Verdict::Holds => {
                self.held += 1;
                self.states += report.states;
                self.checker = None;
                None
            }
            Verdict::Fails { failure, schedule } => {
                let trial = trial.clone();
                Some(Judgement::Fails(Box::new(Counterexample {
                    trial,
                    schedule,
                    failure,
                })))
            }
            Verdict::Incomplete(_) => Some(unfinished),
        }
    }

    fn missing_ordering(&self) -> Option<Diagnostic> {
        let code = self.ordered_code.as_ref()?;
        let (trial, Unordered { earlier, later }) = self
            .trials
            .iter()
            .find_map(|trial| Some((trial, orderings::find_unordered(trial)?)))?;
        let item = trial
            .drawn_statics()
            .find(|item| trial.offset_in(item, later.address).is_some())?;
        let describe = |access: PlainAccess| {
            let verb = if access.writes { "writes" } else { "reads" };
            format!(
                "`{}` {verb} it at line {}",
                access.entry.name(),
                access.line
            )
        };
        let message = format!(
            "this works with the lines run as written, but a compiler may move the accesses to `{}`: {}, {}, and nothing keeps those two in order",
            item.name,
            describe(earlier),
            describe(later)
        );
        let mut problem = error_on_line(code, later.line, message);
        problem.help = Some("hand shared data over with an atomic. Store that with `Release` after using the data, and load it with `Acquire` before. Where masking is allowed, a critical section keeps the order too".into());
        Some(problem)
    }
}

impl CodeExercise {
    /// Does the whole check at once.
    pub fn judge(&self, code: &str, compile: Compile) -> Judgement {
        match Judge::new(self, code, compile) {
            Err(problems) => Judgement::Refused(problems),
            Ok(mut judge) => loop {
                if let Some(judgement) = judge.work() {
                    return judgement;
                }
            },
        }
    }

    /// One sentence, which starts in lower case and has no full stop.
    pub fn describe(&self, judgement: &Judgement) -> String {
        match judgement {
            Judgement::Refused(problems) => problems
                .first()
                .map_or("it does not compile".into(), |first| {
                    format!("line {}: {}", first.position.line, first.message)
                }),
            Judgement::Fails(found) => format!(
                "in the case “{}”, {}",
                self.cases[found.trial.case].name,
                found.trial.describe(&found.failure)
            ),
            Judgement::Unfinished { case } => format!(
                "the case “{}” has too many states to try. Look for a loop that counts and never ends",
                self.cases[*case].name
            ),
            Judgement::Passes { states, .. } => {
                format!("every timing of every case holds ({states} states)")
            }
        }
    }
}

impl Judgement {
    pub const fn is_pass(&self) -> bool {
        matches!(self, Self::Passes { .. })
    }
}
