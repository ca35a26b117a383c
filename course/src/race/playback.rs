//! Runs a race a line at a time, with the interrupt at one arrival point, and says what each did.

use ringside_machine::{Access, Code, Entry, Machine, Next, Pace, Reply, Stop, StopKind};

use super::compile::{ISR, OUTCOME, address};
use super::language::{Program, Statement, Term};
use super::{MAX_STEPS, Race};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    pub in_isr: bool,
    /// The line that ran, or `None` for the interrupt's arrival.
    pub line: Option<usize>,
    /// What it did, in words.
    pub effect: String,
    /// Shared memory afterwards.
    pub memory: Vec<Vec<i32>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RaceRun {
    pub steps: Vec<Step>,
    pub failure: Option<String>,
}

/// The error is why the run fails, in words.
type Fallible<T> = Result<T, String>;

struct Playback<'a> {
    race: &'a Race,
    code: Code<'a>,
    machine: Machine<Vec<u32>>,
    is_pending: bool,
    is_asleep: bool,
    steps: Vec<Step>,
}

pub(super) fn run(race: &Race, arrival: Option<usize>) -> RaceRun {
    let program = &race.compiled.program;
    let mut playback = Playback {
        race,
        code: program.code(),
        machine: program.machine(),
        is_pending: false,
        is_asleep: false,
        steps: Vec::new(),
    };
    let outcome = playback
        .run_main(arrival)
        .and_then(|()| playback.run_checks());
    RaceRun {
        steps: playback.steps,
        failure: outcome.err(),
    }
}

impl Playback<'_> {
    fn run_main(&mut self, arrival: Option<usize>) -> Fallible<()> {
        self.run_to_next_line()?;
        for taken in 0..=MAX_STEPS {
            if arrival == Some(taken) {
                self.raise();
            }
            if self.is_pending && !self.machine.is_masked() {
                self.is_pending = false;
                self.run_isr()?;
            }
            if self.is_asleep || self.line() == self.race.main.lines.len() {
                if self.is_pending {
                    return Err("Interrupts were left masked, so the ISR never ran.".into());
                }
                return Ok(());
            }
            if taken < MAX_STEPS {
                self.step(Entry::Main, &self.race.main)?;
            }
        }
        Err(format!(
            "It is still running after {MAX_STEPS} steps: it never ends or sleeps."
        ))
    }

    fn raise(&mut self) {
        let effect = match (self.machine.is_masked(), self.is_asleep) {
            (true, true) => {
                "The interrupt arrives. It is masked, so it stays pending, but that wakes the CPU."
            }
            (true, false) => "The interrupt arrives. It is masked, so it stays pending.",
            (false, true) => "The interrupt arrives, and wakes the CPU.",
            (false, false) => "The interrupt arrives.",
        };
        self.is_pending = true;
        self.is_asleep = false;
        self.note(ISR, None, effect.into());
    }

    fn run_isr(&mut self) -> Fallible<()> {
        self.machine.enter(self.code, ISR);
        self.run_to_next_line()?;
        for _ in 0..MAX_STEPS {
            if self.line() == self.race.isr.lines.len() {
                self.is_asleep = false;
                return self.run_to_next_line().map(drop);
            }
            self.step(ISR, &self.race.isr)?;
        }
        Err("The ISR never returns.".into())
    }

    fn run_checks(&mut self) -> Fallible<()> {
        self.machine.enter(self.code, Entry::AtRest);
        while self
            .machine
            .running()
            .is_some_and(|context| context.entry == Entry::AtRest)
        {
            self.run_to_next_line()?;
        }
        Ok(())
    }

    /// The index of the line that is next in the running code.
    fn line(&self) -> usize {
        let pc = self.machine.running().map_or(0, |context| context.pc);
        self.code.position(pc).line as usize - 1
    }

    /// Stops at the start of a line, or at a return. Gives the last access on the way.
    fn run_to_next_line(&mut self) -> Fallible<Option<Access>> {
        let mut access = None;
        loop {
            match self.machine.advance(self.code, Pace::Line, u32::MAX).next {
                Next::Access => access = self.machine.access(self.code).ok(),
                Next::Call(_) => {
                    self.is_asleep = !self.is_pending;
                    self.machine.reply(self.code, Reply::Done);
                }
                Next::Stopped(stop) => return Err(self.describe_stop(stop)),
                Next::Line | Next::Returned(_) | Next::OutOfFuel | Next::Idle => return Ok(access),
            }
        }
    }

    fn describe_stop(&self, stop: Stop) -> String {
        let [index, check] = stop.values;
        match (stop.kind, self.race.compiled.indexed.get(&stop.pc)) {
            (StopKind::Assertion, _) => self.race.check_failures[check as usize].clone(),
            (_, Some(&variable)) => format!(
                "Index {} is outside {}.",
                index.cast_signed(),
                self.race.memory[variable].0
            ),
            (_, None) => self.race.compiled.program.describe_stop(&stop),
        }
    }

    fn step(&mut self, entry: Entry, program: &Program) -> Fallible<()> {
        let line = self.line();
        let access = self.run_to_next_line()?;
        let outcome = self.machine.stack(entry)[usize::from(OUTCOME)].cast_signed();
        let effect = match (&program.statements[line], access) {
            (
                &Statement::Assign(Term::Cell(variable, _), _),
                Some(Access::Store {
                    address: stored,
                    old,
                    ..
                }),
            ) => {
                let (name, values) = &self.race.memory[variable];
                let index = match values.len() {
                    1 => String::new(),
                    _ => format!("[{}]", stored - address(&self.race.memory, variable)),
                };
                format!(
                    "It stores {outcome} in {name}{index}, which held {}.",
                    old.cast_signed()
                )
            }
            (Statement::Assign(Term::Register(name), _), Some(_)) => {
                format!("It loads: its own {name} is now {outcome}.")
            }
            (Statement::Assign(Term::Register(name), _), None) => {
                format!("Its own {name} is now {outcome}.")
            }
            (Statement::Assign(..), _) => {
                unreachable!("the parser lets only registers and memory be assigned to")
            }
            (Statement::Goto(Some(_), _), _) if outcome == 0 => {
                "That is false, so it goes on.".into()
            }
            (Statement::Goto(_, target), _) => format!("It jumps to line {}.", target + 1),
            (Statement::Mask, _) => "Interrupts are masked.".into(),
            (Statement::Unmask, _) => "Interrupts are unmasked.".into(),
            (Statement::Sleep, _) if self.is_pending => {
                "An interrupt is pending, so it does not sleep.".into()
            }
            (Statement::Sleep, _) => "It sleeps until an interrupt.".into(),
        };
        self.note(entry, Some(line), effect);
        Ok(())
    }

    fn note(&mut self, entry: Entry, line: Option<usize>, effect: String) {
        let mut words = self.machine.statics().iter().map(|word| word.cast_signed());
        let memory = (self.race.memory.iter())
            .map(|(_, values)| words.by_ref().take(values.len()).collect());
        self.steps.push(Step {
            in_isr: entry == ISR,
            line,
            effect,
            memory: memory.collect(),
        });
    }
}
