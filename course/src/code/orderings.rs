//! Finds a plain static that two contexts use with nothing to keep their accesses in order.
//!
//! The checker runs every line as it is written, so it would accept `Relaxed` everywhere. A
//! compiler keeps the order only where a `Release` store meets an `Acquire` load, or round a
//! critical section. This follows those through a few schedules, with a vector clock for each
//! context. A missing ordering shows in almost any schedule where both sides run, but finding none
//! is not a proof.

use std::collections::BTreeMap;

use ringside_checker::Step;
use ringside_machine::symbols::AtomicAccess;
use ringside_machine::{Access, Entry, Instruction, Service};

use super::Trial;

/// In each schedule that is tried, an interrupt comes after this many steps.
const GAPS: [usize; 7] = [1, 2, 3, 5, 8, 13, 21];

/// For each context, the last of its steps that is certain to have happened already.
#[derive(Clone, Copy, Default)]
struct Clock([u32; Entry::ALL.len()]);

impl Clock {
    fn include(&mut self, other: Self) {
        for (own, theirs) in self.0.iter_mut().zip(other.0) {
            *own = theirs.max(*own);
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct PlainAccess {
    pub entry: Entry,
    pub line: u32,
    pub address: usize,
    pub writes: bool,
    step: u32,
}

/// Two accesses to one word, of which at least one writes.
pub(super) struct Unordered {
    pub earlier: PlainAccess,
    pub later: PlainAccess,
}

#[derive(Default)]
struct History {
    contexts: [Clock; Entry::ALL.len()],
    /// What an `Acquire` of each atomic would learn.
    atomics: BTreeMap<usize, Clock>,
    /// What has happened up to the end of any critical section.
    sections: Clock,
    /// What has happened in any handler.
    handlers: Clock,
    accesses: Vec<PlainAccess>,
}

pub(super) fn find_unordered(trial: &Trial) -> Option<Unordered> {
    for gap in GAPS {
        let mut run = trial.start.clone();
        let mut history = History::default();
        for choice in trial.schedule_with_gaps(&[], gap) {
            let before = run.machine().running();
            let step = run.choose(choice)?;
            if let Some(found) = before.and_then(|context| history.add(trial, context.pc, &step)) {
                return Some(found);
            }
        }
    }
    None
}

impl History {
    fn add(&mut self, trial: &Trial, pc: u16, step: &Step) -> Option<Unordered> {
        let line = step.position?.line;
        if line > trial.own_lines || step.entry == Entry::AtRest {
            return None;
        }
        let own = step.entry.index();
        let mut clock = self.contexts[own];
        clock.0[own] += 1;

        // A handler cannot start inside a section, so it is wholly before or wholly after each.
        let is_handler = matches!(step.entry, Entry::Handler(_));
        if is_handler {
            clock.include(self.sections);
        }
        // The prelude's ring has a critical section inside it.
        let uses_the_ring = matches!(
            trial.program.code().instruction(pc),
            Some(Instruction::Serve {
                service: Service::Post | Service::Take | Service::TakeOrSleep,
                ..
            })
        );
        if uses_the_ring || matches!(step.access, Some(Access::Mask | Access::Unmask { .. })) {
            clock.include(self.sections);
            clock.include(self.handlers);
            self.sections = clock;
        }

        let mut found = None;
        if let Some(access) = step.access
            && let Some(address) = access.address()
        {
            let atomic = trial
                .program
                .symbols()
                .atomics
                .iter()
                .find(|atomic| atomic.pc == pc);
            if let Some(atomic) = atomic {
                self.add_atomic(atomic, access, address, &mut clock);
            }
            if atomic.is_none_or(|atomic| is_only_data(trial, atomic, access)) {
                let writes = !matches!(access, Access::Load { .. });
                let later = PlainAccess {
                    entry: step.entry,
                    line,
                    address,
                    writes,
                    step: clock.0[own],
                };
                found = self.add_plain(later, clock);
            }
        }
        if is_handler {
            self.handlers.include(clock);
        }
        self.contexts[own] = clock;
        found
    }

    fn add_atomic(
        &mut self,
        atomic: &AtomicAccess,
        access: Access,
        address: usize,
        clock: &mut Clock,
    ) {
        let released = self.atomics.entry(address).or_default();
        if matches!(access, Access::Store { .. }) {
            *released = Clock::default();
        } else if atomic.acquires {
            clock.include(*released);
        }
        if atomic.releases && !matches!(access, Access::Load { .. }) {
            released.include(*clock);
        }
    }

    fn add_plain(&mut self, later: PlainAccess, clock: Clock) -> Option<Unordered> {
        let is_unordered = |earlier: &&PlainAccess| {
            earlier.address == later.address
                && (earlier.writes || later.writes)
                && earlier.step > clock.0[earlier.entry.index()]
        };
        let earlier = self.accesses.iter().find(is_unordered).copied();
        self.accesses.push(later);
        Some(Unordered {
            earlier: earlier?,
            later,
        })
    }
}

/// A ring whose slots are `Relaxed` atomics needs its indexes ordered just as much as a plain one.
fn is_only_data(trial: &Trial, atomic: &AtomicAccess, access: Access) -> bool {
    let is_in_an_array = |address| trial.is_in_an_array(address);
    !matches!(access, Access::Update { .. })
        && !atomic.acquires
        && !atomic.releases
        && access.address().is_some_and(is_in_an_array)
}
