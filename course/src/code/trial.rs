//! A learner's code joined to one case of the test, and what of it is worth showing.

use std::collections::BTreeMap;
use std::ops::Range;

use ringside_checker::{Bounds, Choice, Failure, Run, Step};
use ringside_core::Source;
use ringside_machine::symbols::{Shape, Static, TypeId};
use ringside_machine::{Access, Context, Entry, Instruction, Link, Program, Service};

use super::Drawing;

/// A run that is made up to be watched is cut off here.
const LONGEST_SCHEDULE: usize = 20_000;
const STEPS_BETWEEN_INTERRUPTS: usize = 6;

#[derive(Clone, Debug)]
pub struct Trial {
    pub case: usize,
    pub program: Program,
    pub bounds: Bounds,
    /// The program before its first step.
    pub start: Run,
    /// The lines after these are the test's.
    pub own_lines: u32,
    /// For the lines of the test's `pub` functions, the name of the function.
    pub(super) test_functions: BTreeMap<u32, String>,
    /// For each static of the program, whether it is drawn.
    pub(super) drawn: Vec<bool>,
    pub(super) drawing: Drawing,
    /// The statics that a waveform shows, so that the test's stores to them need no words.
    pub(super) plotted: Vec<String>,
}

impl Trial {
    /// Whether a step is more than the test's own bookkeeping. `before` is what ran just before it.
    pub fn shows(&self, before: Option<Context>, step: &Step) -> bool {
        let Some(position) = step.position else {
            return step.entry != Entry::AtRest;
        };
        if position.line <= self.own_lines {
            return !self.is_a_dull_load(step);
        }
        match step.access {
            Some(Access::Store { address, old, new } | Access::Update { address, old, new }) => {
                old != new
                    && self
                        .drawn_statics()
                        .any(|item| self.offset_in(item, address).is_some())
            }
            _ => {
                step.entry != Entry::AtRest
                    && matches!(
                        self.next_service(before),
                        Some(Service::BusyUs | Service::Read)
                    )
            }
        }
    }

    /// Whether a step only goes on with a value that the step before began to copy, in a place
    /// where the learner has no reason to stop between the two.
    pub fn joins_the_step_before(&self, before: Option<Context>, step: &Step) -> bool {
        let Some(position) = step.position else {
            return false;
        };
        self.is_copying_a_later_word(before)
            && (position.line > self.own_lines || !self.has_interrupts())
    }

    /// A value of several words is copied by a row of instructions from one place in the source.
    pub(super) fn is_copying_a_later_word(&self, running: Option<Context>) -> bool {
        let Some(pc) = running.map(|context| context.pc).filter(|&pc| pc > 0) else {
            return false;
        };
        let code = self.program.code();
        match (code.instruction(pc - 1), code.instruction(pc)) {
            (
                Some(Instruction::Load {
                    address: earlier, ..
                }),
                Some(Instruction::Load { address, .. }),
            )
            | (
                Some(Instruction::Store {
                    address: earlier, ..
                }),
                Some(Instruction::Store { address, .. }),
            ) => address == earlier + 1 && code.position(pc - 1) == code.position(pc),
            _ => false,
        }
    }

    /// The name and the type of the static, or the element of one, that has just these words.
    pub(super) fn value_at(&self, addresses: &Range<usize>) -> Option<(String, TypeId)> {
        let types = &self.program.symbols().types;
        let (item, offset) = self
            .drawn_statics()
            .find_map(|item| Some((item, self.offset_in(item, addresses.start)?)))?;
        let words = addresses.len();
        match types[item.type_id].shape {
            Shape::Array { element, .. }
                if types[element].words == words && offset % words == 0 =>
            {
                Some((format!("{}[{}]", item.name, offset / words), element))
            }
            _ if offset == 0 && types[item.type_id].words == words => {
                Some((item.name.clone(), item.type_id))
            }
            _ => None,
        }
    }

    pub fn has_interrupts(&self) -> bool {
        Source::ALL
            .iter()
            .any(|&source| self.bounds.times(source) > 0)
    }

    pub(super) fn is_said_by_a_waveform(&self, step: &Step) -> bool {
        let (Some(position), Some(Access::Store { address, .. })) = (step.position, step.access)
        else {
            return false;
        };
        position.line > self.own_lines
            && self
                .drawn_statics()
                .any(|item| item.address == address && self.plotted.contains(&item.name))
    }

    /// Why a run failed. A test's `assert_eq!` has what happened first, and what should have second.
    pub fn describe(&self, failure: &Failure) -> String {
        let stop = match failure {
            Failure::Stopped(stop) => stop,
            Failure::NeverRests { entry, .. } => return never_rests(*entry),
        };
        let line = self.program.code().position(stop.pc).line;
        if line <= self.own_lines {
            return format!("at line {line}, {}", self.program.describe_stop(stop));
        }
        let Some((message, compared)) = self.program.message_of(stop) else {
            return self.program.describe_stop(stop);
        };
        // The compiler stores these words as part of each assertion's message.
        let message = message.trim_start_matches("assertion failed: ");
        match compared {
            Some([found, wanted]) => format!("{message} (it is {found}, and should be {wanted})"),
            None => message.into(),
        }
    }

    /// A whole schedule that follows `wanted` as far as this program can. That shows a fix meeting
    /// the timing that broke the code before.
    pub fn schedule_like(&self, wanted: &[Choice]) -> Vec<Choice> {
        self.schedule_with_gaps(wanted, STEPS_BETWEEN_INTERRUPTS)
    }

    /// After the `wanted` choices, an interrupt comes whenever `gap` steps have gone by without one.
    pub(super) fn schedule_with_gaps(&self, wanted: &[Choice], gap: usize) -> Vec<Choice> {
        let mut run = self.start.clone();
        for &choice in wanted {
            run.choose(choice);
        }
        // The other interrupts come during slow work, when nothing runs, or when a loop polls.
        let mut steps_in_a_row = 0;
        let mut was_slow = false;
        while run.schedule().len() < LONGEST_SCHEDULE {
            let choices = run.choices();
            let is_time_to_raise = was_slow || steps_in_a_row >= gap;
            let Some(&choice) = (if is_time_to_raise {
                choices.last()
            } else {
                choices.first()
            }) else {
                break;
            };
            let is_a_step = choice == Choice::Step;
            steps_in_a_row = if is_a_step { steps_in_a_row + 1 } else { 0 };
            was_slow =
                is_a_step && self.next_service(run.machine().running()) == Some(Service::BusyUs);
            run.choose(choice);
        }
        run.schedule().to_vec()
    }

    /// Where a step happened, in words.
    pub fn place(&self, line: u32) -> String {
        match self.test_functions.get(&line) {
            _ if line <= self.own_lines => format!("line {line}"),
            Some(function) => format!("in {function}"),
            None => "the test".into(),
        }
    }

    /// If the run is inside a function of the test, the learner's line that called it.
    pub fn calling_line(&self, run: &Run) -> Option<u32> {
        let code = self.program.code();
        let thread = run.machine().threads().last()?;
        if code.position(thread.pc).line <= self.own_lines {
            return None;
        }
        let stack = run.machine().stack(thread.entry);
        let mut frame = usize::from(thread.frame);
        loop {
            let link = Link::from_word(*stack.get(frame)?)?;
            let line = code.position(link.pc).line;
            if line <= self.own_lines {
                return Some(line);
            }
            frame = frame.checked_sub(link.distance.max(1).into())?;
        }
    }

    fn next_service(&self, running: Option<Context>) -> Option<Service> {
        match self.program.code().instruction(running?.pc)? {
            Instruction::Serve { service, .. } => Some(service),
            _ => None,
        }
    }

    /// With no interrupt to come, only a load from an array says anything: which slot was used.
    fn is_a_dull_load(&self, step: &Step) -> bool {
        let Some(Access::Load { address, .. }) = step.access else {
            return false;
        };
        (!self.has_interrupts() || step.entry == Entry::AtRest) && !self.is_in_an_array(address)
    }

    pub(super) fn is_in_an_array(&self, address: usize) -> bool {
        let types = &self.program.symbols().types;
        self.drawn_statics().any(|item| {
            matches!(types[item.type_id].shape, Shape::Array { .. })
                && self.offset_in(item, address).is_some()
        })
    }

    pub(super) fn drawn_statics(&self) -> impl Iterator<Item = &Static> {
        let statics = self.program.symbols().statics.iter().zip(&self.drawn);
        statics
            .filter(|(_, is_drawn)| **is_drawn)
            .map(|(item, _)| item)
    }

    pub(super) fn offset_in(&self, item: &Static, address: usize) -> Option<usize> {
        let words = self.program.symbols().types[item.type_id].words;
        address
            .checked_sub(item.address)
            .filter(|&offset| offset < words)
    }
}

fn never_rests(entry: Entry) -> String {
    match entry {
        Entry::Handler(_) => format!(
            "`{}` repeats the same steps for ever. It never returns, so less urgent code never runs again",
            entry.name()
        ),
        _ => "`main` repeats the same steps for ever, and never sleeps or returns".into(),
    }
}
