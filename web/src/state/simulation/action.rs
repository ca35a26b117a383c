//! What a user can do to the simulated node.

use ringside_core::Source;
use ringside_core::node::{Adjustment, Listener};
use ringside_core::ring::Overflow;
use ringside_core::wiring::{Policy, Wiring};
use ringside_scenario::units::duration_us;
use ringside_scenario::{Named, Outage, Pose, Runtime, Scenario};
use ringside_sim::history::Target;

use crate::text::words;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeAction {
    Fire(Source),
    Burst,
    Storm,
    Knock,
    Move(Pose),
    SetRate(Source, u32),
    Adjust(Listener, Adjustment),
    NotifyEarlier(Listener),
    SetOutage(Outage, bool),
    SetWiring { track: usize, wiring: Wiring },
    SetRuntime { track: usize, runtime: Runtime },
    Compare(bool),
    DismissFlip,
    Set(Setting),
    Travel(Travel),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Travel {
    Back,
    ToStep(u64),
    ToTime(u64),
    Move {
        input: usize,
        to_us: u64,
    },
    Undo,
    Follow {
        track: usize,
        target: Target,
    },
    /// Follow the interrupt before or after the one that is followed, or else the cursor.
    FollowNext {
        later: bool,
    },
    Unfollow,
    /// Give up a long run, and keep as much of it as has been worked out.
    Stop,
}

/// A change to how both nodes were built, after which the same inputs run again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    Capacity(usize),
    Overflow(Overflow),
    Answering(bool),
    Priority(Source, u8),
    Policy(Policy),
    WorkerFirst(bool),
    Yielding(bool),
    SkewLimit(u32),
    ObserverSkewLimit(Option<u32>),
    ObserverWorker(bool),
    RadioTimeout(u32),
}

impl Setting {
    pub(super) fn apply(self, scenario: &mut Scenario) {
        match self {
            Self::Capacity(capacity) => scenario.capacity = capacity,
            Self::Overflow(overflow) => scenario.overflow = overflow,
            Self::Answering(answer) => scenario.sensors.answer = answer,
            Self::Priority(source, priority) => scenario.priorities.set(source, priority),
            Self::Policy(policy) => scenario.node.policy = policy,
            Self::WorkerFirst(first) => scenario.rtos.worker_priority = if first { 3 } else { 1 },
            Self::Yielding(yielding) => scenario.rtos.yield_from_isr = yielding,
            Self::SkewLimit(us) => scenario.node.mediator.skew_limit_us = us,
            Self::ObserverSkewLimit(us) => scenario.node.observer.skew_limit_us = us,
            Self::ObserverWorker(worker) => scenario.node.observer.worker = worker,
            Self::RadioTimeout(us) => scenario.node.mediator.radio_timeout_us = us,
        }
    }

    /// Whether it changes the hardware or the ring, which a user's program runs on too.
    pub(super) const fn applies_to_a_program(self) -> bool {
        matches!(
            self,
            Self::Capacity(_) | Self::Overflow(_) | Self::Answering(_) | Self::Priority(..)
        )
    }

    /// Words that follow "with".
    pub(super) fn describe(self) -> String {
        match self {
            Self::Capacity(capacity) => format!("a ring of {capacity}"),
            Self::Overflow(overflow) => format!("a ring that will {} when full", overflow.name()),
            Self::Answering(true) => "sensors that answer".into(),
            Self::Answering(false) => "sensors that do not answer".into(),
            Self::Priority(source, priority) => {
                format!("the {} at priority {priority}", words::source(source))
            }
            Self::Policy(policy) => format!("the {} policy", policy.name()),
            Self::WorkerFirst(first) => format!(
                "the worker {} the event task",
                if first { "above" } else { "below" }
            ),
            Self::Yielding(true) => "ISRs that yield".into(),
            Self::Yielding(false) => "ISRs that do not yield".into(),
            Self::SkewLimit(us) => format!("a skew limit of {}", duration_us(us)),
            Self::ObserverSkewLimit(Some(us)) => {
                format!("a skew limit of {} for the observer", duration_us(us))
            }
            Self::ObserverSkewLimit(None) => "no skew limit for the observer".into(),
            Self::ObserverWorker(true) => "a worker for the observer".into(),
            Self::ObserverWorker(false) => "no worker for the observer".into(),
            Self::RadioTimeout(us) => format!("a radio time-out of {}", duration_us(us)),
        }
    }
}

pub(super) fn describe_adjustment(listener: Listener, adjustment: Adjustment) -> String {
    let change = match adjustment {
        Adjustment::Attach => "is attached, after all the others",
        Adjustment::Detach => "is detached, and will hear of no more samples",
        Adjustment::Slow(true) => "now takes 2 ms for each sample",
        Adjustment::Failing(Some(_)) => "will now fail each time that it is notified",
        _ => "is back to normal",
    };
    format!("The {} {change}.", words::listener(listener))
}

pub(super) fn describe_outage(outage: Outage, active: bool) -> String {
    match (outage, active) {
        (Outage::DeadSensor(sensor), true) => format!(
            "The {} is dead: it takes no samples, and does not answer.",
            words::sensor(sensor)
        ),
        (Outage::DeadSensor(sensor), false) => {
            format!("The {} works again.", words::sensor(sensor))
        }
        (_, true) => "The radio is busy, and will refuse every packet.".into(),
        (_, false) => "The radio is free again.".into(),
    }
}

pub(super) fn describe_rate(source: Source, hz: u32) -> String {
    let name = words::capitalised(&words::the_source(source));
    match hz {
        0 => format!("{name} no longer interrupts by itself."),
        1 => format!("{name} now interrupts once a second."),
        _ => format!(
            "{name} now interrupts {} times a second.",
            words::count(hz.into())
        ),
    }
}
