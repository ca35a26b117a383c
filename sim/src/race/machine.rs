//! Runs a race with the interrupt at one arrival point.

use std::collections::BTreeMap;

use super::language::{Condition, Statement, Sum, Term};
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

#[derive(Default)]
struct Context {
    line: usize,
    registers: BTreeMap<String, i32>,
}

struct Machine<'a> {
    race: &'a Race,
    memory: Vec<Vec<i32>>,
    masked: bool,
    pending: bool,
    asleep: bool,
    steps: Vec<Step>,
}

type Fallible<T> = Result<T, String>;

pub(super) fn run(race: &Race, arrival: Option<usize>) -> RaceRun {
    let memory = race
        .memory
        .iter()
        .map(|(_, values)| values.clone())
        .collect();
    let mut machine = Machine {
        race,
        memory,
        masked: false,
        pending: false,
        asleep: false,
        steps: Vec::new(),
    };
    let failure = machine
        .run_main(arrival)
        .and_then(|()| machine.check())
        .err();
    RaceRun {
        steps: machine.steps,
        failure,
    }
}

impl Machine<'_> {
    fn run_main(&mut self, arrival: Option<usize>) -> Fallible<()> {
        let mut main = Context::default();
        for taken in 0..=MAX_STEPS {
            if arrival == Some(taken) {
                let effect = match (self.masked, self.asleep) {
                    (true, true) => {
                        "The interrupt arrives. It is masked, so it stays pending, but that wakes the CPU."
                    }
                    (true, false) => "The interrupt arrives. It is masked, so it stays pending.",
                    (false, true) => "The interrupt arrives, and wakes the CPU.",
                    (false, false) => "The interrupt arrives.",
                };
                (self.pending, self.asleep) = (true, false);
                self.note(true, None, effect.into());
            }
            if self.pending && !self.masked {
                self.pending = false;
                self.run_isr()?;
            }
            if self.asleep || main.line == self.race.main.lines.len() {
                return if self.pending {
                    Err("Interrupts were left masked, so the ISR never ran.".into())
                } else {
                    Ok(())
                };
            }
            if taken < MAX_STEPS {
                self.step(&mut main, false)?;
            }
        }
        Err(format!(
            "It is still running after {MAX_STEPS} steps: it never ends or sleeps."
        ))
    }

    fn run_isr(&mut self) -> Fallible<()> {
        let mut isr = Context::default();
        for _ in 0..MAX_STEPS {
            if isr.line == self.race.isr.lines.len() {
                self.asleep = false;
                return Ok(());
            }
            self.step(&mut isr, true)?;
        }
        Err("The ISR never returns.".into())
    }

    fn step(&mut self, context: &mut Context, in_isr: bool) -> Fallible<()> {
        let line = context.line;
        context.line += 1;
        let effect = match &(if in_isr {
            &self.race.isr
        } else {
            &self.race.main
        })
        .statements[line]
        {
            Statement::Assign(place, sum) => self.assign(place, sum, context)?,
            Statement::Goto(condition, target) => match condition
                .as_ref()
                .map(|condition| self.holds(condition, context))
                .transpose()?
            {
                Some(false) => "That is false, so it goes on.".into(),
                _ => {
                    context.line = *target;
                    format!("It jumps to line {}.", target + 1)
                }
            },
            mask @ (Statement::Mask | Statement::Unmask) => {
                self.masked = *mask == Statement::Mask;
                format!(
                    "Interrupts are {}.",
                    if self.masked { "masked" } else { "unmasked" }
                )
            }
            Statement::Sleep => {
                self.asleep = !self.pending;
                (if self.pending {
                    "An interrupt is pending, so it does not sleep."
                } else {
                    "It sleeps until an interrupt."
                })
                .into()
            }
        };
        self.note(in_isr, Some(line), effect);
        Ok(())
    }

    fn assign(&mut self, place: &Term, sum: &Sum, context: &mut Context) -> Fallible<String> {
        let value = self.total(sum, context)?;
        match place {
            Term::Cell(variable, index) => {
                let index = self.index(*variable, index, context)?;
                let old = std::mem::replace(&mut self.memory[*variable][index], value);
                let (name, values) = &self.race.memory[*variable];
                let index = if values.len() > 1 {
                    format!("[{index}]")
                } else {
                    String::new()
                };
                Ok(format!(
                    "It stores {value} in {name}{index}, which held {old}."
                ))
            }
            Term::Register(name) => {
                context.registers.insert(name.clone(), value);
                let loads = sum.iter().any(|(_, term)| matches!(term, Term::Cell(..)));
                Ok(if loads {
                    format!("It loads: its own {name} is now {value}.")
                } else {
                    format!("Its own {name} is now {value}.")
                })
            }
            Term::Number(_) => Err("A number cannot be assigned to.".into()),
        }
    }

    fn check(&self) -> Fallible<()> {
        for (condition, otherwise) in &self.race.checks {
            if !self.holds(condition, &Context::default())? {
                return Err(otherwise.clone());
            }
        }
        Ok(())
    }

    fn holds(&self, condition: &Condition, context: &Context) -> Fallible<bool> {
        Ok(
            (self.total(&condition.left, context)? == self.total(&condition.right, context)?)
                == condition.equal,
        )
    }

    fn total(&self, sum: &Sum, context: &Context) -> Fallible<i32> {
        sum.iter().try_fold(0_i32, |total, (sign, term)| {
            Ok(total.wrapping_add(self.value(term, context)?.wrapping_mul(*sign)))
        })
    }

    fn value(&self, term: &Term, context: &Context) -> Fallible<i32> {
        Ok(match term {
            Term::Number(number) => *number,
            Term::Register(name) => context.registers.get(name).copied().unwrap_or(0),
            Term::Cell(variable, index) => {
                self.memory[*variable][self.index(*variable, index, context)?]
            }
        })
    }

    fn index(&self, variable: usize, index: &Term, context: &Context) -> Fallible<usize> {
        let index = self.value(index, context)?;
        let inside = usize::try_from(index)
            .ok()
            .filter(|&index| index < self.memory[variable].len());
        inside.ok_or_else(|| format!("Index {index} is outside {}.", self.race.memory[variable].0))
    }

    fn note(&mut self, in_isr: bool, line: Option<usize>, effect: String) {
        self.steps.push(Step {
            in_isr,
            line,
            effect,
            memory: self.memory.clone(),
        });
    }
}
