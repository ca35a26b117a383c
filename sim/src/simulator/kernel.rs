//! Who gets the CPU outside the ISRs: a bare main loop's order, or an RTOS's scheduler.

use ringside_core::flags::{EventFlags, Wait};
use ringside_core::trace::Task;
use ringside_scenario::{RtosSetup, Runtime, Scenario};

use crate::costs;

/// The event flag that the worker task blocks on.
const WORK_QUEUED: u32 = 1;

#[derive(Clone, Debug)]
pub(super) struct Kernel {
    /// `None` on bare metal, where nothing but an ISR preempts and a switch is free.
    rtos: Option<RtosSetup>,
    pub running: Task,
    /// When the scheduler will next notice a task that has become ready.
    pub preempts_at_ns: Option<u64>,
    flags: EventFlags,
    worker_awake: bool,
}

/// Which tasks have something to do.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub events: bool,
    pub work_queued: bool,
    pub work_unfinished: bool,
}

impl Kernel {
    pub fn new(scenario: &Scenario) -> Self {
        let rtos = (scenario.runtime == Runtime::Rtos).then_some(scenario.rtos);
        Self {
            rtos,
            running: Task::Events,
            preempts_at_ns: None,
            flags: EventFlags::new(),
            worker_awake: false,
        }
    }

    pub const fn is_rtos(&self) -> bool {
        self.rtos.is_some()
    }

    pub const fn post_cycles(&self) -> u64 {
        if self.is_rtos() {
            costs::RTOS_POST_CYCLES
        } else {
            costs::POST_CYCLES
        }
    }

    pub const fn take_cycles(&self) -> u64 {
        if self.is_rtos() {
            costs::RTOS_TAKE_CYCLES
        } else {
            costs::TAKE_CYCLES
        }
    }

    /// An ISR has posted. Unless it yields, the task that it woke waits for the next tick.
    pub fn on_post(&mut self, now_ns: u64) {
        if let Some(rtos) = self.rtos {
            let at_ns = if rtos.yield_from_isr {
                now_ns
            } else {
                now_ns.next_multiple_of(costs::RTOS_TICK_NS)
            };
            self.preempts_at_ns.get_or_insert(at_ns);
        }
    }

    pub fn on_work_queued(&mut self, now_ns: u64) {
        self.flags.set(WORK_QUEUED);
        if self.is_rtos() {
            self.preempts_at_ns = Some(now_ns);
        }
    }

    pub fn choose(&mut self, demand: Demand, now_ns: u64) -> Task {
        let noticed = self.preempts_at_ns.is_none_or(|at_ns| at_ns <= now_ns);
        if self.running == Task::Idle && !noticed {
            return Task::Idle;
        }
        self.preempts_at_ns = None;
        let flag = Wait::any(WORK_QUEUED).clear_on_exit();
        if self.flags.try_wait(flag).is_some() {
            self.worker_awake = true;
        }
        if !demand.work_queued {
            self.worker_awake = false;
        }

        match (
            demand.events,
            self.worker_awake || demand.work_unfinished,
            self.rtos,
        ) {
            (true, true, Some(rtos)) => match rtos.worker_priority.cmp(&rtos.event_priority) {
                std::cmp::Ordering::Greater => Task::Worker,
                std::cmp::Ordering::Equal if self.running == Task::Worker => Task::Worker,
                _ => Task::Events,
            },
            (false, true, _) => Task::Worker,
            (false, false, Some(_)) => Task::Idle,
            // A bare main loop sleeps in its own `take_or_sleep`.
            _ => Task::Events,
        }
    }
}
