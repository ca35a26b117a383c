//! The inside of a user's program: where each context is, and what its statics hold.

use std::collections::VecDeque;

use ringside_core::Source;
use ringside_core::trace::{ProgramStep, Record};
use ringside_machine::{Access, Entry, Program};

const LOG_KEPT: usize = 32;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProgramScene {
    /// The trace has only numbers for lines and statics. This turns them into words.
    pub compiled: Option<Program>,
    /// `main`'s instruction. It is `None` before `main` starts, and after it has returned.
    pub main_at: Option<u16>,
    /// The running handlers, innermost last.
    pub handlers: Vec<Handler>,
    /// Words past its end are zero.
    pub statics: Vec<u32>,
    pub masked: bool,
    /// The latest step of the context that has the CPU.
    pub last_step: Option<ProgramStep>,
    /// The steps since the last interrupt, sleep or event.
    pub steps_in_a_row: u32,
    /// The last few values that were logged, oldest first.
    pub log: VecDeque<i32>,
    pub logged: u64,
    /// The line that the program has stopped at.
    pub stopped_at_line: Option<u16>,
    /// Which handlers a board says that it has. Its trace comes with no `compiled` program.
    pub(super) handles_on_board: [bool; 6],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Handler {
    pub source: Source,
    /// Its instruction, or `None` before its first line.
    pub at: Option<u16>,
}

impl ProgramScene {
    /// Whether the CPU is awake, but the trace has no lines to show for it.
    pub const fn is_looping(&self) -> bool {
        matches!(
            self.last_step,
            Some(ProgramStep::Busy { .. } | ProgramStep::Spinning)
        )
    }

    pub fn has_handler(&self, source: Source) -> bool {
        match &self.compiled {
            Some(program) => program.code().has(Entry::Handler(source)),
            None => self.handles_on_board[source as usize],
        }
    }

    pub fn line_of(&self, instruction: u16) -> Option<u32> {
        Some(self.compiled.as_ref()?.code().position(instruction).line)
    }

    /// Such as "loads 3 from COUNT". `None` if the step is not an access.
    pub fn describe_access(&self, step: ProgramStep) -> Option<String> {
        let access = match step {
            ProgramStep::Load { address, value } => Access::Load {
                address: address.into(),
                value,
            },
            ProgramStep::Store { address, old, new } => Access::Store {
                address: address.into(),
                old,
                new,
            },
            ProgramStep::Update { address, old, new } => Access::Update {
                address: address.into(),
                old,
                new,
            },
            ProgramStep::Mask => Access::Mask,
            ProgramStep::Unmask { still_masked } => Access::Unmask { still_masked },
            _ => return None,
        };
        Some(self.compiled.as_ref()?.describe_access(&access))
    }

    pub(super) fn add(&mut self, record: &Record) {
        match *record {
            Record::Entered { event } => {
                self.handlers.push(Handler {
                    source: event.source,
                    at: None,
                });
                self.start_afresh();
            }
            Record::Left { .. } => {
                self.handlers.pop();
                self.start_afresh();
            }
            Record::Slept | Record::Taken { .. } => self.start_afresh(),
            Record::Logged { value } => {
                if self.log.len() == LOG_KEPT {
                    self.log.pop_front();
                }
                self.log.push_back(value);
                self.logged += 1;
            }
            Record::Stopped { line, .. } => self.stopped_at_line = Some(line),
            Record::Ran { instruction, step } => self.add_step(instruction, step),
            _ => {}
        }
    }

    const fn start_afresh(&mut self) {
        self.last_step = None;
        self.steps_in_a_row = 0;
    }

    fn add_step(&mut self, instruction: u16, step: ProgramStep) {
        match step {
            ProgramStep::Holds { address, value } => return self.set_word(address, value),
            ProgramStep::Store { address, new, .. } | ProgramStep::Update { address, new, .. } => {
                self.set_word(address, new);
            }
            ProgramStep::Mask => self.masked = true,
            ProgramStep::Unmask {
                still_masked: masked,
            }
            | ProgramStep::Busy { masked } => self.masked = masked,
            _ => {}
        }
        self.last_step = Some(step);
        self.steps_in_a_row = self.steps_in_a_row.saturating_add(1);
        match self.handlers.last_mut() {
            Some(handler) => handler.at = Some(instruction),
            None if step == ProgramStep::Ended => self.main_at = None,
            None => self.main_at = Some(instruction),
        }
    }

    fn set_word(&mut self, address: u16, value: u32) {
        let address = usize::from(address);
        if self.statics.len() <= address {
            self.statics.resize(address + 1, 0);
        }
        self.statics[address] = value;
    }
}
