//! Puts a program's lines and accesses in the trace, for a page to show.
//!
//! A busy loop makes millions of them a second, which nobody could follow. So each interrupt, and
//! each event that is taken, gets a limited number. After those the trace only says now and then
//! where the program is, and which statics have changed.

use ringside_core::trace::{ProgramStep, Record, Trace};
use ringside_machine::{Access, Pace};

use super::context::{Context, Memory};
use crate::simulator::moment::Moment;

const STEPS_IN_A_ROW: u32 = 600;
const STEPS_FOR_PRIVATE_WORK: u32 = 20;
/// This also bounds the work between two entries of the trace, so a reader never waits long.
const BUSY_REPORT_EVERY_NS: u64 = 25_000;

/// The default adds nothing to the trace.
#[derive(Clone, Debug, Default)]
pub(super) struct StepTrace {
    is_on: bool,
    steps_left: u32,
    next_report_ns: u64,
    /// The statics as a reader of the trace knows them. A reader starts from zeros.
    reported: Vec<u32>,
}

impl StepTrace {
    pub fn on(memory: &Memory) -> Self {
        Self {
            is_on: true,
            steps_left: STEPS_IN_A_ROW,
            next_report_ns: 0,
            reported: vec![0; memory.statics.len()],
        }
    }

    pub const fn pace(&self) -> Pace {
        if self.steps_left > 0 {
            Pace::Line
        } else {
            Pace::Access
        }
    }

    pub fn add(&mut self, step: ProgramStep, instruction: u16, moment: &mut Moment) {
        if self.steps_left == 0 {
            return;
        }
        self.steps_left -= 1;
        if let ProgramStep::Store { address, new, .. } | ProgramStep::Update { address, new, .. } =
            step
        {
            self.reported[usize::from(address)] = new;
        }
        moment.record(Record::Ran { instruction, step });
    }

    /// A loop within one line may have no steps at all, and must still come to count as busy.
    pub const fn count_private_work(&mut self) {
        self.steps_left = self.steps_left.saturating_sub(STEPS_FOR_PRIVATE_WORK);
    }

    pub fn add_access(&mut self, access: Access, instruction: u16, moment: &mut Moment) {
        let step = match access {
            Access::Load { address, value } => ProgramStep::Load {
                address: address as u16,
                value,
            },
            Access::Store { address, old, new } => ProgramStep::Store {
                address: address as u16,
                old,
                new,
            },
            Access::Update { address, old, new } => ProgramStep::Update {
                address: address as u16,
                old,
                new,
            },
            Access::Mask => ProgramStep::Mask,
            Access::Unmask { still_masked } => ProgramStep::Unmask { still_masked },
        };
        self.add(step, instruction, moment);
    }

    /// While steps are left out, says where the program is if that is due.
    pub fn report_if_due(&mut self, running: &Context, memory: &Memory, moment: &mut Moment) {
        if moment.ns >= self.next_report_ns {
            self.report_if_busy(running, memory, moment);
        }
    }

    /// Brings the reader up to date, and traces every step again.
    pub fn restart(&mut self, running: &Context, memory: &Memory, moment: &mut Moment) {
        if self.is_on {
            self.report_if_busy(running, memory, moment);
            self.steps_left = STEPS_IN_A_ROW;
        }
    }

    fn report_if_busy(&mut self, running: &Context, memory: &Memory, moment: &mut Moment) {
        if self.is_on && self.steps_left == 0 {
            self.next_report_ns = moment.ns + BUSY_REPORT_EVERY_NS;
            self.report_statics(running, memory, moment);
            let step = ProgramStep::Busy {
                masked: memory.masked,
            };
            moment.record(Record::Ran {
                instruction: running.thread.pc,
                step,
            });
        }
    }

    /// Reports each word that the reader has a wrong value for.
    pub fn report_statics(&mut self, running: &Context, memory: &Memory, moment: &mut Moment) {
        for (address, (reported, &value)) in
            self.reported.iter_mut().zip(&memory.statics).enumerate()
        {
            if std::mem::replace(reported, value) != value {
                let step = ProgramStep::Holds {
                    address: address as u16,
                    value,
                };
                moment.record(Record::Ran {
                    instruction: running.thread.pc,
                    step,
                });
            }
        }
    }
}
