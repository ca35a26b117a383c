//! Runs a race a line at a time, with the interrupt at one arrival point, and says what each did.

use std::collections::BTreeMap;

use ringside_core::Source;
use ringside_machine::Entry;

use super::language::{Condition, Program, Statement, Sum, Term};
use super::{MAX_STEPS, Race};
use crate::code::{Line, LineKind};
use crate::format_1::run::{Effect, Run, Store};

/// The ISR has the timer's column and colour in a transcript.
pub const ISR: Entry = Entry::Handler(Source::Timer);

/// The error is why the run fails, in words.
type Fallible<T> = Result<T, String>;

struct Playback<'a> {
    race: &'a Race,
    /// The values of each shared variable.
    memory: Vec<Vec<i32>>,
    is_masked: bool,
    is_pending: bool,
    is_asleep: bool,
    run: Run,
}

/// What the main code and the ISR each have of their own.
#[derive(Default)]
struct Context<'a> {
    /// The index of the line that is next.
    line: usize,
    registers: BTreeMap<&'a str, i32>,
}

impl Race {
    /// Runs it with one interrupt, which arrives after the main code has taken `arrival` steps.
    /// With no `arrival`, the main code is undisturbed.
    pub fn run(&self, arrival: Option<usize>) -> Run {
        let mut playback = Playback {
            race: self,
            memory: self
                .memory
                .iter()
                .map(|(_, values)| values.clone())
                .collect(),
            is_masked: false,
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

impl<'a> Playback<'a> {
    fn run_main(&mut self, arrival: Option<usize>) -> Fallible<()> {
        let mut main = Context::default();
        for taken in 0..=MAX_STEPS {
            if arrival == Some(taken) {
                self.raise();
            }
            if self.is_pending && !self.is_masked {
                self.is_pending = false;
                self.run_isr()?;
            }
            if self.is_asleep || main.line == self.race.main.lines.len() {
                if self.is_pending {
                    return Err("Interrupts were left masked, so the ISR never ran.".into());
                }
                return Ok(());
            }
            if taken < MAX_STEPS {
                self.step(Entry::Main, &self.race.main, &mut main)?;
            }
        }
        Err(format!(
            "It is still running after {MAX_STEPS} steps: it never ends or sleeps."
        ))
    }

    fn raise(&mut self) {
        let text = match (self.is_masked, self.is_asleep) {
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
        let mut isr = Context::default();
        for _ in 0..MAX_STEPS {
            if isr.line == self.race.isr.lines.len() {
                self.is_asleep = false;
                return Ok(());
            }
            self.step(ISR, &self.race.isr, &mut isr)?;
        }
        Err("The ISR never returns.".into())
    }

    fn run_checks(&self) -> Fallible<()> {
        for (condition, otherwise) in &self.race.checks {
            if !self.holds(condition, &Context::default())? {
                return Err(otherwise.clone());
            }
        }
        Ok(())
    }

    /// Runs the next line of `program`.
    fn step(&mut self, entry: Entry, program: &'a Program, own: &mut Context<'a>) -> Fallible<()> {
        let line = own.line;
        own.line += 1;
        let mut store = None;
        let text = match &program.statements[line] {
            Statement::Assign(Term::Cell(variable, index), sum) => {
                let (variable, value) = (*variable, self.add_up(sum, own)?);
                let index = self.index_into(variable, index, own)?;
                let old = std::mem::replace(&mut self.memory[variable][index], value);
                store = Some(Store {
                    variable,
                    index,
                    value,
                });
                let place = match &self.race.memory[variable] {
                    (name, values) if values.len() == 1 => name.clone(),
                    (name, _) => format!("{name}[{index}]"),
                };
                format!("stores {value} in {place}, which held {old}")
            }
            Statement::Assign(Term::Register(name), sum) => {
                let value = self.add_up(sum, own)?;
                own.registers.insert(name, value);
                match sum.iter().any(|(_, term)| matches!(term, Term::Cell(..))) {
                    true => format!("loads, and its own {name} is now {value}"),
                    false => format!("sets its own {name} to {value}"),
                }
            }
            Statement::Assign(Term::Number(_), _) => unreachable!("the parser refuses this"),
            Statement::Goto(Some(condition), _) if !self.holds(condition, own)? => {
                "finds the condition false, and goes on".into()
            }
            Statement::Goto(_, target) => {
                own.line = *target;
                format!("jumps to line {}", target + 1)
            }
            Statement::Mask => {
                self.is_masked = true;
                "masks interrupts".into()
            }
            Statement::Unmask => {
                self.is_masked = false;
                "unmasks interrupts".into()
            }
            Statement::Sleep if self.is_pending => {
                "does not sleep, because an interrupt is pending".into()
            }
            Statement::Sleep => {
                self.is_asleep = true;
                "sleeps until an interrupt".into()
            }
        };
        let code_line = Some(line);
        self.note(entry, text, Effect { code_line, store });
        Ok(())
    }

    fn holds(&self, condition: &Condition, own: &Context) -> Fallible<bool> {
        let is_equal = self.add_up(&condition.left, own)? == self.add_up(&condition.right, own)?;
        Ok(is_equal == condition.equal)
    }

    fn add_up(&self, sum: &Sum, own: &Context) -> Fallible<i32> {
        sum.iter().try_fold(0_i32, |total, (sign, term)| {
            Ok(total.wrapping_add(self.value_of(term, own)?.wrapping_mul(*sign)))
        })
    }

    fn value_of(&self, term: &Term, own: &Context) -> Fallible<i32> {
        Ok(match term {
            Term::Number(number) => *number,
            Term::Register(name) => own.registers.get(name.as_str()).copied().unwrap_or(0),
            Term::Cell(variable, index) => {
                self.memory[*variable][self.index_into(*variable, index, own)?]
            }
        })
    }

    fn index_into(&self, variable: usize, index: &Term, own: &Context) -> Fallible<usize> {
        let index = self.value_of(index, own)?;
        let (name, values) = &self.race.memory[variable];
        match usize::try_from(index) {
            Ok(index) if index < values.len() => Ok(index),
            _ => Err(format!("Index {index} is outside {name}.")),
        }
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
