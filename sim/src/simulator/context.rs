//! One thread of execution: an ISR, or a task.

use ringside_core::node::{Job, Reply};
use ringside_core::{Command, Event};

use crate::costs;

#[derive(Clone, Debug, Default)]
pub(super) struct Context {
    /// What it does when it owes nothing and waits for nothing.
    pub next: Next,
    pub owed_ns: u64,
    /// The end of its bus transfer, which goes on while it is preempted.
    pub waits_until_ns: u64,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Next {
    /// A task is between two pieces of work, and the kernel chooses.
    #[default]
    Choose,
    Post(Event),
    Begin(Event),
    Step(Job),
    Start(Job, Command),
    Reply(Job, Reply),
    /// The handler's work is done. It tail-chains if it can.
    Return,
    /// The registers are restored.
    Returned,
}

impl Context {
    pub const fn after(cycles: u64, next: Next) -> Self {
        Self {
            next,
            owed_ns: costs::cycles_to_ns(cycles),
            waits_until_ns: 0,
        }
    }

    pub const fn holds_an_event(&self) -> bool {
        !matches!(self.next, Next::Choose | Next::Return | Next::Returned)
    }

    pub const fn is_unfinished(&self) -> bool {
        self.holds_an_event() || self.owed_ns > 0
    }
}
