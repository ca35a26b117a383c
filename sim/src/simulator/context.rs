//! One thread of execution: an ISR, or a task.

use ringside_core::node::{Job, Reply};
use ringside_core::{Command, Event, Instant, Source};

use crate::costs;

#[derive(Clone, Debug)]
pub(super) struct Context {
    /// What it does when it owes nothing and waits for nothing.
    pub next: Next,
    /// The event that it took or was entered for, and how far it has got with that. Both are stale
    /// when it holds no event. They stay in place, since a step is too short to pay for moving them.
    pub event: Event,
    pub job: Job,
    pub owed_ns: u64,
    /// The end of its bus transfer, which goes on while it is preempted.
    pub waits_until_ns: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Next {
    /// A task is between two pieces of work, and the kernel chooses.
    Choose,
    Post,
    Begin,
    Step,
    Start(Command),
    Reply(Reply),
    /// The handler's work is done. It tail-chains if it can.
    Return,
    /// The registers are restored.
    Returned,
}

impl Context {
    pub const IDLE: Self = {
        let event = Event::new(Source::Timer, 0, Instant::from_micros(0));
        Self {
            next: Next::Choose,
            event,
            job: Job::new(event, event.at),
            owed_ns: 0,
            waits_until_ns: 0,
        }
    };

    pub const fn after(&mut self, cycles: u64, next: Next) {
        (self.next, self.owed_ns) = (next, costs::cycles_to_ns(cycles));
    }

    pub const fn holds_an_event(&self) -> bool {
        !matches!(self.next, Next::Choose | Next::Return | Next::Returned)
    }

    pub const fn is_unfinished(&self) -> bool {
        self.holds_an_event() || self.owed_ns > 0
    }
}
