//! Runs a race a line at a time, with the interrupt at one arrival point, and says what each did.

use std::collections::BTreeMap;

use ringside_machine::{Access, Code, Entry, Machine, Next, Pace, Reply, Stop, StopKind};

use super::compile::{ISR, OUTCOME, address};
use super::language::{Program, Statement, Term};
use super::{MAX_STEPS, Race};
use crate::code::{Line, LineKind};
use crate::format_1::run::{Effect, Run, Store};

/// The error is why the run fails, in words.
type Fallible<T> = Result<T, String>;

struct Playback<'a> {
    race: &'a Race,
    code: Code<'a>,
    machine: Machine<Vec<u32>>,
    is_pending: bool,
    is_asleep: bool,
    run: Run,
}

impl Race {
    /// Runs it with one interrupt, which arrives after the main code has taken `arrival` steps.
    /// With no `arrival`, the main code is undisturbed.
    pub fn run(&self, arrival: Option<usize>) -> Run {
        let program = &self.compiled.program;
        let mut playback = Playback {
            race: self,
            code: program.code(),
            machine: program.machine(),
            is_pending: false,
            is_asleep: false,
            run: Run::new(self.memory.clone()),
        };
        let outcome = playback.run_main(arrival);
        playback.run.failure = outcome.and_then(|()| playback.run_checks()).err();
        playback.run
    }

    /// How many arrival points there are: before each step of an undisturbed run, and after it.
    pub fn timings(&self) -> usize {
        self.run(None).lines.len() + 1
    }

    /// For each line of the main code that an undisturbed run reaches, the arrival point just before
    /// it first runs. The line after the one that ran last stands for the end of the run.
    pub fn first_arrivals(&self) -> BTreeMap<usize, usize> {
        let run = self.run(None);
        let mut lines: Vec<usize> = (0..run.lines.len())
            .filter_map(|step| run.code_line(step))
            .collect();
        lines.push(lines.last().map_or(0, |last| last + 1));
        let mut arrivals = BTreeMap::new();
        for (arrival, line) in lines.into_iter().enumerate() {
            arrivals.entry(line).or_insert(arrival);
        }
        arrivals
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
        let text = match (self.machine.is_masked(), self.is_asleep) {
            (true, true) => "wakes the CPU, but is pending, because interrupts are masked",
            (true, false) => "is pending, because interrupts are masked",
            (false, true) => "wakes the CPU, and starts",
            (false, false) => "arrives, and starts",
        };
        self.is_pending = true;
        self.is_asleep = false;
        self.note(ISR, text.into(), Effect::default());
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
        let mut store = None;
        let text = match (&program.statements[line], access) {
            (
                &Statement::Assign(Term::Cell(variable, _), _),
                Some(Access::Store {
                    address: stored,
                    old,
                    ..
                }),
            ) => {
                let index = stored - address(&self.race.memory, variable);
                store = Some(Store {
                    variable,
                    index,
                    value: outcome,
                });
                let place = match &self.race.memory[variable] {
                    (name, values) if values.len() == 1 => name.clone(),
                    (name, _) => format!("{name}[{index}]"),
                };
                let old = old.cast_signed();
                format!("stores {outcome} in {place}, which held {old}")
            }
            (Statement::Assign(Term::Register(name), _), Some(_)) => {
                format!("loads, and its own {name} is now {outcome}")
            }
            (Statement::Assign(Term::Register(name), _), None) => {
                format!("sets its own {name} to {outcome}")
            }
            (Statement::Assign(..), _) => {
                unreachable!("the parser lets only registers and memory be assigned to")
            }
            (Statement::Goto(Some(_), _), _) if outcome == 0 => {
                "finds the condition false, and goes on".into()
            }
            (Statement::Goto(_, target), _) => format!("jumps to line {}", target + 1),
            (Statement::Mask, _) => "masks interrupts".into(),
            (Statement::Unmask, _) => "unmasks interrupts".into(),
            (Statement::Sleep, _) if self.is_pending => {
                "does not sleep, because an interrupt is pending".into()
            }
            (Statement::Sleep, _) => "sleeps until an interrupt".into(),
        };
        let code_line = Some(line);
        self.note(entry, text, Effect { code_line, store });
        Ok(())
    }

    fn note(&mut self, entry: Entry, text: String, effect: Effect) {
        let line = Line {
            entry,
            kind: match effect.code_line {
                Some(_) => LineKind::Step,
                None => LineKind::Interrupt,
            },
            depth: 0,
            text,
            place: effect.code_line.map(|line| format!("line {}", line + 1)),
        };
        self.run.push(line, effect);
    }
}
