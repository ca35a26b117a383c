//! The CPU: tasks with a stack of ISRs on top, each running the core a step at a time.
//!
//! A step takes effect at once, and the CPU is then busy for as long as that step costs. Only the
//! running context uses up time, so a preempted one resumes with the time that it still needed.

use ringside_core::Command;
use ringside_core::node::{Adjustment, Job, Listener, Node, Step};
use ringside_core::trace::{Record, Task, Trace};
use ringside_scenario::Scenario;

use super::context::{Context, Next};
use super::hardware::Hardware;
use super::kernel::{Demand, Kernel};
use super::moment::{Moment, NEVER};
use super::nvic::Nvic;
use super::queue::Queue;
use crate::costs;

const TASKS: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Cpu {
    /// When it next does something, unless it is interrupted first.
    pub due_ns: u64,
    node: Node,
    ring: Queue,
    kernel: Kernel,
    /// The tasks in the order of [`Task`]'s variants, then the ISRs with the innermost last.
    contexts: Vec<Context>,
    /// The index of the one that has the CPU.
    top: usize,
    asleep: bool,
    /// The time up to which the top context's use of the CPU has been counted.
    counted_until_ns: u64,
    slowed: Vec<Listener>,
}

/// Passes the core's records on, and adds up what they cost.
struct CycleCounter<'a, 'b> {
    moment: &'a mut Moment<'b>,
    kernel: &'a mut Kernel,
    slowed: &'a [Listener],
    cycles: u64,
}

impl Trace for CycleCounter<'_, '_> {
    fn record(&mut self, record: Record) {
        self.cycles += costs::cycles_for(&record);
        match record {
            Record::Notified { listener, .. } if self.slowed.contains(&listener) => {
                self.cycles += costs::SLOW_OBSERVER_CYCLES
            }
            Record::Deferred { .. } => self.kernel.on_work_queued(self.moment.ns),
            _ => {}
        }
        self.moment.record(record);
    }
}

impl Cpu {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            due_ns: NEVER,
            node: Node::new(scenario.node),
            ring: Queue::new(scenario),
            kernel: Kernel::new(scenario),
            contexts: vec![Context::IDLE; TASKS],
            top: Task::Events as usize,
            asleep: false,
            counted_until_ns: 0,
            slowed: Vec::new(),
        }
    }

    pub fn start(&mut self, moment: &mut Moment) {
        while !self.asleep {
            self.schedule(moment);
        }
    }

    pub fn calibrate(&mut self, moment: &mut Moment) {
        self.node.calibrate(moment);
    }

    pub fn adjust(&mut self, listener: Listener, adjustment: Adjustment, moment: &mut Moment) {
        if let Adjustment::Slow(slow) = adjustment {
            self.slowed.retain(|&other| other != listener);
            if slow {
                self.slowed.push(listener);
            }
        }
        self.node.adjust(listener, adjustment, moment);
    }

    pub fn unfinished_events(&self) -> usize {
        let holding = self.contexts.iter().filter(|own| own.holds_an_event());
        self.ring.depth() + holding.count()
    }

    /// Does everything that the CPU does at this instant.
    pub fn run(&mut self, nvic: &mut Nvic, hardware: &mut Hardware, moment: &mut Moment) {
        let now_ns = moment.ns;
        let top = &mut self.contexts[self.top];
        top.remaining_ns = top
            .remaining_ns
            .saturating_sub(now_ns - self.counted_until_ns);
        self.counted_until_ns = now_ns;

        loop {
            if nvic.can_preempt() {
                self.enter(nvic, moment);
                continue;
            }
            // The scheduler has the lowest priority of all, so it waits for every ISR.
            let preempts_ns = match self.kernel.preempts_at_ns {
                Some(at_ns) if self.top < TASKS => at_ns,
                _ => NEVER,
            };
            let top = &self.contexts[self.top];
            let ready_ns = if self.asleep {
                NEVER
            } else {
                top.waits_until_ns.max(now_ns + top.remaining_ns)
            };
            if preempts_ns <= now_ns {
                self.wake(moment);
                self.schedule(moment);
            } else if ready_ns <= now_ns {
                self.advance(nvic, hardware, moment);
            } else {
                self.due_ns = ready_ns.min(preempts_ns);
                return;
            }
        }
    }

    fn wake(&mut self, moment: &mut Moment) {
        if std::mem::take(&mut self.asleep) {
            moment.record(Record::Woke);
            // A bare main loop checks its ring when it wakes, unless the ISRs never post to it.
            if !self.kernel.is_rtos() && !self.node.wiring().dispatches_in_isr() {
                self.contexts[self.top].after(costs::TAKE_CYCLES, Next::Choose);
            }
        }
    }

    fn enter(&mut self, nvic: &mut Nvic, moment: &mut Moment) {
        self.wake(moment);
        let (event, entry_cycles) = nvic.enter(moment);
        self.top = self.contexts.len();
        self.contexts.push(Context::IDLE);
        let isr = &mut self.contexts[self.top];
        isr.event = event;
        if self.node.wiring().dispatches_in_isr() {
            isr.after(entry_cycles, Next::Begin);
        } else {
            isr.after(entry_cycles + self.kernel.post_cycles(), Next::Post);
        }
    }

    fn leave(&mut self, nvic: &mut Nvic, moment: &mut Moment) {
        nvic.leave(moment);
        self.contexts.truncate(self.top);
        self.top = match self.top {
            TASKS => self.kernel.running as usize,
            nested => nested - 1,
        };
    }

    fn advance(&mut self, nvic: &mut Nvic, hardware: &mut Hardware, moment: &mut Moment) {
        let top = &mut self.contexts[self.top];
        let mut counter = CycleCounter {
            moment,
            kernel: &mut self.kernel,
            slowed: &self.slowed,
            cycles: 0,
        };
        match top.next {
            Next::Choose => self.schedule(moment),
            Next::Post => {
                self.ring.post(top.event, moment);
                self.kernel.on_post(moment.ns);
                top.next = Next::Return;
            }
            Next::Begin | Next::Step => {
                if let Next::Begin = top.next {
                    top.job = Job::new(top.event, counter.moment.clock());
                }
                match self.node.step(&mut top.job, &mut counter) {
                    Step::Worked => top.after(counter.cycles, Next::Step),
                    Step::Run(command) => top.after(costs::DRIVER_CYCLES, Next::Start(command)),
                    Step::Done if self.top < TASKS => {
                        top.after(self.kernel.take_cycles(), Next::Choose);
                    }
                    Step::Done => top.next = Next::Return,
                }
            }
            Next::Start(command) => {
                if let Command::Read(sensor) = command {
                    self.node
                        .date_sample(sensor, hardware.sensing.written_at(sensor));
                }
                let (reply, waits_until_ns) = hardware.start(command, moment);
                top.next = Next::Reply(reply);
                top.waits_until_ns = waits_until_ns;
            }
            Next::Reply(reply) => {
                self.node.reply(&mut top.job, reply, &mut counter);
                top.after(counter.cycles, Next::Step);
            }
            Next::Return => top.after(nvic.begin_return(), Next::Returned),
            Next::Returned => self.leave(nvic, moment),
        }
    }

    /// Switches to the task that should run or, if that is running and free, gives it its next work.
    fn schedule(&mut self, moment: &mut Moment) {
        let is_unfinished = |task: Task| self.contexts[task as usize].is_unfinished();
        let demand = Demand {
            events: is_unfinished(Task::Events) || self.ring.depth() > 0,
            work_queued: self.node.has_work(),
            work_unfinished: is_unfinished(Task::Worker),
        };
        let task = self.kernel.choose(demand, moment.ns);
        self.top = task as usize;
        let top = &mut self.contexts[self.top];
        if std::mem::replace(&mut self.kernel.running, task) != task {
            moment.record(Record::Switched { task });
            if self.kernel.is_rtos() && task != Task::Idle {
                let unblocking = if top.is_unfinished() {
                    0
                } else {
                    costs::RTOS_TAKE_CYCLES
                };
                top.remaining_ns += costs::cycles_to_ns(costs::RTOS_SWITCH_CYCLES + unblocking);
            }
        } else if !top.is_unfinished() {
            self.start_task(task, moment);
        }
    }

    fn start_task(&mut self, task: Task, moment: &mut Moment) {
        let top = &mut self.contexts[self.top];
        match task {
            Task::Events => match self.ring.take_or_sleep(moment) {
                Some(event) => {
                    top.event = event;
                    top.next = Next::Begin;
                }
                None => self.asleep = true,
            },
            Task::Worker => {
                let mut counter = CycleCounter {
                    moment,
                    kernel: &mut self.kernel,
                    slowed: &self.slowed,
                    cycles: 0,
                };
                self.node.work(&mut counter);
                top.after(counter.cycles + self.kernel.take_cycles(), Next::Choose);
            }
            _ => {
                moment.record(Record::Slept);
                self.asleep = true;
            }
        }
    }
}
