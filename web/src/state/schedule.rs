//! One order of a program's steps and interrupts: a failure that the checker found, or the user's own.

use std::rc::Rc;

use ringside_checker::{Bounds, BoundsError, Choice, Run, Step};
use ringside_course::code::{Line, Transcript, Trial};
use ringside_machine::Program;

use super::stepper::Stepper;

/// A failure can take thousands of steps. Playing starts this many before its end.
const STEPS_PLAYED: usize = 40;
/// A lesson's run plays faster if it would take longer than this.
const LESSON_MS: f64 = 9_000.0;
/// A test that never takes a step worth showing must not hang the page.
const MOST_UNSEEN_STEPS: usize = 2_000;

#[derive(Debug)]
pub struct Schedule {
    pub program: Program,
    /// The program after the steps that are shown.
    pub run: Run,
    pub steps: Vec<Step>,
    /// Those steps in words. In a lesson, it has the calls too.
    pub transcript: Transcript,
    /// Call [`Self::catch_up`] after moving it.
    pub stepper: Stepper,
    pub is_by_hand: bool,
    /// In a lesson, it says which steps are only the test's bookkeeping. Those are not shown.
    pub trial: Option<Rc<Trial>>,
    start: Run,
    /// The steps before the first that is shown.
    lead_in: Vec<Choice>,
    moves: Vec<Move>,
}

/// A step that is shown, and those after it that are not.
#[derive(Debug)]
struct Move {
    choice: Choice,
    unseen: Vec<Choice>,
}

impl Schedule {
    pub fn empty(program: &Program, bounds: &Bounds) -> Result<Self, BoundsError> {
        Ok(Self::starting_at(program, Run::new(program, bounds)?, None))
    }

    pub fn playing(
        program: &Program,
        bounds: &Bounds,
        choices: Vec<Choice>,
    ) -> Result<Self, BoundsError> {
        let mut schedule = Self::empty(program, bounds)?;
        schedule.play(&choices);
        schedule.stepper.shown =
            (schedule.stepper.shown).max(choices.len().saturating_sub(STEPS_PLAYED));
        schedule.catch_up();
        Ok(schedule)
    }

    /// A lesson's run. It plays the choices, or without any it waits to be built by hand.
    pub fn of_trial(trial: &Rc<Trial>, choices: Option<&[Choice]>) -> Self {
        let mut schedule =
            Self::starting_at(&trial.program, trial.start.clone(), Some(trial.clone()));
        if let Some(choices) = choices {
            schedule.play(choices);
            schedule.stepper = schedule.stepper.within(LESSON_MS);
        } else {
            schedule.lead_in = schedule.unseen_steps(trial.start.clone());
        }
        schedule.rewind();
        schedule.catch_up();
        schedule
    }

    fn starting_at(program: &Program, start: Run, trial: Option<Rc<Trial>>) -> Self {
        Self {
            program: program.clone(),
            run: start.clone(),
            steps: Vec::new(),
            transcript: Transcript::default(),
            stepper: Stepper::default(),
            is_by_hand: true,
            trial,
            start,
            lead_in: Vec::new(),
            moves: Vec::new(),
        }
    }

    fn play(&mut self, choices: &[Choice]) {
        let mut run = self.start.clone();
        for &choice in choices {
            match (self.take_unseen(&mut run, choice), self.moves.last_mut()) {
                (false, _) => self.moves.push(Move {
                    choice,
                    unseen: Vec::new(),
                }),
                (true, Some(last)) => last.unseen.push(choice),
                (true, None) => self.lead_in.push(choice),
            }
        }
        self.stepper = Stepper::play(self.moves.len());
        self.is_by_hand = false;
    }

    /// Takes the choice, and returns whether it was a step that is not shown.
    fn take_unseen(&self, run: &mut Run, choice: Choice) -> bool {
        let before = run.machine().running();
        let step = run.choose(choice);
        step.zip(self.trial.as_ref()).is_some_and(|(step, trial)| {
            !trial.shows(before, &step) || trial.joins_the_step_before(before, &step)
        })
    }

    /// The steps from `run` up to the next that is shown.
    fn unseen_steps(&self, mut run: Run) -> Vec<Choice> {
        let steps = std::iter::repeat_n(Choice::Step, MOST_UNSEEN_STEPS);
        steps
            .take_while(|&step| self.take_unseen(&mut run, step))
            .collect()
    }

    /// A choice that differs from the schedule's next one replaces all that came after it.
    pub fn choose(&mut self, choice: Choice) {
        self.catch_up();
        let mut after = self.run.clone();
        if after.choose(choice).is_none() {
            return;
        }
        let shown = self.stepper.shown;
        if self.moves.get(shown).map(|next| next.choice) != Some(choice) {
            self.moves.truncate(shown);
            self.moves.push(Move {
                choice,
                unseen: self.unseen_steps(after),
            });
            self.stepper.total = self.moves.len();
            self.is_by_hand = true;
        }
        self.stepper.step(1);
        self.catch_up();
    }

    /// At the end of what has been chosen, the running code takes its next step.
    pub fn step(&mut self) {
        let next = self.moves.get(self.stepper.shown);
        self.choose(next.map_or(Choice::Step, |next| next.choice));
    }

    /// Brings the run to where the stepper is. Returns whether it had to move.
    pub fn catch_up(&mut self) -> bool {
        let shown = self.stepper.shown;
        let must_move = shown != self.steps.len();
        if shown < self.steps.len() {
            self.rewind();
        }
        for index in self.steps.len()..shown {
            let step = self.take(self.moves[index].choice);
            self.steps.extend(step);
            for choice in self.moves[index].unseen.clone() {
                self.take(choice);
            }
        }
        must_move
    }

    fn rewind(&mut self) {
        self.run = self.start.clone();
        self.steps.clear();
        self.transcript = self
            .trial
            .as_deref()
            .map(Transcript::new)
            .unwrap_or_default();
        for choice in self.lead_in.clone() {
            self.take(choice);
        }
    }

    fn take(&mut self, choice: Choice) -> Option<Step> {
        if let Some(trial) = &self.trial {
            return self.transcript.follow(trial, &mut self.run, choice);
        }
        let step = self.run.choose(choice)?;
        self.transcript.lines.push(Line::of_step(&step));
        Some(step)
    }
}
