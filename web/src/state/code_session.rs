//! A code lesson being played: the learner's text, its check, and the run that is on show.

use std::rc::Rc;

use ringside_checker::Choice;
use ringside_course::code::{CodeExercise, Compile, Judge, Judgement, Trial};
use ringside_machine::{Compilation, Diagnostic, Entry};

use super::compiler::Compiler;
use super::editor::CaretJump;
use super::saved_answers;
use super::schedule::Schedule;
use crate::browser::time_slices::{self, now_ms};

/// A word that is half typed is always an error, so the compiler waits for a pause.
const PAUSE_MS: f64 = 700.0;
/// After this many harmless timings, the learner may watch one that fails, and then copy it.
const TRIES_BEFORE_HELP: usize = 2;
const MOST_FINAL_STEPS: usize = 200;

#[derive(Clone, Debug)]
pub enum CodeAction {
    Type(String),
    Check,
    /// Go back to the code that the lesson starts with, or undo that.
    Reset,
    Show(CodeTab),
    GoToByte(usize),
    Choose(Choice),
    /// Take the run on show back to its start, to build a timing by hand.
    NewTiming,
    WatchAFailure,
    SkipToTheEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CodeTab {
    #[default]
    Rust,
    C,
    Test,
}

#[derive(Debug)]
pub struct CodeSession {
    pub exercise: CodeExercise,
    pub text: Rc<str>,
    pub tab: CodeTab,
    pub caret_jump: Option<CaretJump>,
    /// What is wrong with the text as it is now, if it has been compiled.
    pub problems: Vec<Diagnostic>,
    /// Of the text as it is now.
    pub judgement: Option<Judgement>,
    pub shown: Option<Shown>,
    pub has_seen_failure: bool,
    pub is_won: bool,
    /// Whether the learner wrote something here before, which the prediction will bring back.
    pub has_earlier_answer: bool,
    pub before_reset: Option<Rc<str>>,
    id: String,
    /// What waits for the compiler.
    job: Option<Job>,
    judge: Option<Judge>,
    has_begun: bool,
    timings_tried: usize,
    /// In a race, a timing that broke the first case. A fix is shown meeting it.
    breaking: Vec<Choice>,
}

#[derive(Debug)]
pub struct Shown {
    pub trial: Rc<Trial>,
    pub schedule: Schedule,
    /// The learner's text that it runs.
    pub text: Rc<str>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Job {
    ShowTheStart,
    Check,
    Compile { at_ms: f64 },
}

impl CodeSession {
    pub fn new(id: &str, exercise: &CodeExercise) -> Self {
        Self {
            exercise: exercise.clone(),
            text: exercise.start.as_str().into(),
            tab: CodeTab::Rust,
            caret_jump: None,
            problems: Vec::new(),
            judgement: None,
            shown: None,
            has_seen_failure: false,
            is_won: false,
            has_earlier_answer: earlier_answer(id, exercise).is_some(),
            before_reset: None,
            id: id.into(),
            job: Some(Job::ShowTheStart),
            judge: None,
            has_begun: false,
            timings_tried: 0,
            breaking: Vec::new(),
        }
    }

    /// Call this after the prediction. Someone who has written here before carries on from there.
    pub fn begin(&mut self) {
        self.has_begun = true;
        if let Some(text) = earlier_answer(&self.id, &self.exercise) {
            self.text = text.into();
            self.has_seen_failure = true;
            self.job = Some(Job::Check);
        } else if !self.exercise.is_by_hand {
            self.job = Some(Job::Check);
        }
    }

    pub fn passes(&self) -> bool {
        self.judgement.as_ref().is_some_and(Judgement::is_pass)
    }

    pub fn is_checking(&self) -> bool {
        self.judge.is_some() || self.job == Some(Job::Check)
    }

    pub fn is_looking_for_the_race(&self) -> bool {
        self.has_begun && self.exercise.is_by_hand && !self.has_seen_failure
    }

    /// Whether the player's Step button has nothing to replay, and so takes a new step.
    pub fn is_at_a_choice(&self) -> bool {
        let is_waiting =
            |shown: &Shown| shown.schedule.is_by_hand && shown.schedule.stepper.is_done();
        self.is_looking_for_the_race() && self.shown.as_ref().is_some_and(is_waiting)
    }

    pub fn may_watch_a_failure(&self) -> bool {
        self.is_looking_for_the_race() && self.timings_tried >= TRIES_BEFORE_HELP
    }

    pub fn act(&mut self, action: CodeAction) {
        let schedule = self.shown.as_mut().map(|shown| &mut shown.schedule);
        match (action, schedule) {
            (CodeAction::Show(tab), _) => self.tab = tab,
            (CodeAction::GoToByte(byte), _) => {
                self.caret_jump = Some(CaretJump::after(self.caret_jump, byte))
            }
            (CodeAction::Type(text), _) if self.has_seen_failure => {
                self.before_reset = None;
                self.set_text(text.into());
            }
            (CodeAction::Reset, _) if self.has_seen_failure => match self.before_reset.take() {
                Some(text) => self.set_text(text),
                None => {
                    self.before_reset = Some(self.text.clone());
                    self.set_text(self.exercise.start.as_str().into());
                }
            },
            (CodeAction::Check, _) if self.has_seen_failure => self.job = Some(Job::Check),
            (CodeAction::WatchAFailure, _) => self.job = Some(Job::Check),
            (CodeAction::Choose(choice), Some(schedule)) => {
                schedule.choose(choice);
                finish_the_final_check(schedule);
            }
            (CodeAction::SkipToTheEnd, Some(schedule)) => schedule.stepper.step(isize::MAX),
            (CodeAction::NewTiming, Some(schedule)) => {
                if !schedule.steps.is_empty() {
                    self.timings_tried += 1;
                }
                if let Some(shown) = &mut self.shown {
                    shown.schedule = Schedule::of_trial(&shown.trial, None);
                }
            }
            _ => {}
        }
        self.advance(0.0);
    }

    fn set_text(&mut self, text: Rc<str>) {
        saved_answers::store(&self.id, &text);
        if let Some(shown) = &mut self.shown {
            shown.schedule.stepper.playing = false;
        }
        self.text = text;
        self.problems.clear();
        self.judgement = None;
        self.judge = None;
        self.job = Some(Job::Compile {
            at_ms: now_ms() + PAUSE_MS,
        });
    }

    /// Does the job that waits for the compiler, if it can. Returns whether it did.
    pub fn use_compiler(&mut self, compiler: &mut Compiler) -> bool {
        let is_due = !matches!(self.job, Some(Job::Compile { at_ms }) if now_ms() < at_ms);
        let Some(job) = self
            .job
            .filter(|_| is_due && matches!(compiler, Compiler::Ready(_)))
        else {
            return false;
        };
        // A compiler that broke down on one case has said so, and is not there for the next.
        let nothing = || Compilation {
            program: None,
            diagnostics: Vec::new(),
        };
        self.do_job(job, &mut |source| {
            compiler.compile(source).unwrap_or_else(nothing)
        });
        true
    }

    fn do_job(&mut self, job: Job, compile: Compile) {
        self.job = None;
        let result = match job {
            Job::ShowTheStart => self
                .exercise
                .build(&self.text, 0, compile)
                .map(|trial| self.show(trial, None)),
            Job::Compile { .. } => self.exercise.build(&self.text, 0, compile).map(drop),
            Job::Check => Judge::new(&self.exercise, &self.text, compile)
                .map(|judge| self.judge = Some(judge)),
        };
        self.problems = result.err().unwrap_or_default();
        if let Some(first) = self
            .problems
            .first()
            .filter(|_| !matches!(job, Job::Compile { .. }))
        {
            self.tab = CodeTab::Rust;
            self.caret_jump = Some(CaretJump::after(self.caret_jump, first.start));
            // A teacher's start that does not compile has no run to watch.
            self.has_seen_failure = true;
        }
    }

    /// Returns whether anything changed.
    pub fn advance(&mut self, wall_ms: f64) -> bool {
        let was_judging = self.judge.is_some();
        if let Some(judge) = &mut self.judge {
            let mut judgement = None;
            time_slices::for_a_frame(|| {
                judgement = judge.work();
                judgement.is_none()
            });
            if let Some(judgement) = judgement {
                self.take_judgement(judgement);
            }
        }
        let passes = self.passes();
        let Some(Shown {
            schedule, trial, ..
        }) = &mut self.shown
        else {
            return was_judging;
        };
        let was_playing = schedule.stepper.playing;
        schedule.stepper.advance(wall_ms);
        let has_moved = schedule.catch_up();
        if has_moved || was_playing || !self.has_seen_failure {
            let has_failed = matches!(schedule.run.outcome(), Some(Err(_)));
            if has_failed && trial.case == 0 && self.exercise.is_by_hand {
                self.breaking = schedule.run.schedule().to_vec();
            }
            self.has_seen_failure |=
                has_failed && (schedule.is_by_hand || !self.exercise.is_by_hand);
        }
        let has_just_won = passes && schedule.stepper.is_done() && !self.is_won;
        self.is_won |= has_just_won;
        was_judging || was_playing || has_moved || has_just_won
    }

    fn take_judgement(&mut self, judgement: Judgement) {
        self.judge = None;
        match &judgement {
            Judgement::Fails(found) => self.show(found.trial.clone(), Some(&found.schedule)),
            Judgement::Passes { first, .. } => self.show(
                (**first).clone(),
                Some(&first.schedule_like(&self.breaking)),
            ),
            Judgement::Refused(problems) => {
                self.problems.clone_from(problems);
                self.tab = CodeTab::Rust;
                self.has_seen_failure = true;
            }
            Judgement::Unfinished { .. } => self.has_seen_failure = true,
        }
        self.judgement = Some(judgement);
    }

    fn show(&mut self, trial: Trial, choices: Option<&[Choice]>) {
        let trial = Rc::new(trial);
        self.shown = Some(Shown {
            schedule: Schedule::of_trial(&trial, choices),
            trial,
            text: self.text.clone(),
        });
    }
}

/// No interrupt is left by then, so there is nothing more for the learner to choose.
fn finish_the_final_check(schedule: &mut Schedule) {
    for _ in 0..MOST_FINAL_STEPS {
        let running = schedule.run.machine().running();
        if running.is_none_or(|context| context.entry != Entry::AtRest)
            || schedule.run.outcome().is_some()
        {
            break;
        }
        schedule.choose(Choice::Step);
    }
}

fn earlier_answer(id: &str, exercise: &CodeExercise) -> Option<String> {
    saved_answers::load(id).filter(|text| *text != exercise.start)
}
