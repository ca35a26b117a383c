//! The CPU: tasks with a stack of ISRs on top, each running the core a step at a time.
//!
//! A step takes effect at once, and its cost is then paid in time. Only the top context pays, so a
//! preempted one resumes with what it still owed.

use ringside_core::node::{Adjustment, Job, Listener, Node, Step};
use ringside_core::trace::{Record, Task, Trace};
use ringside_core::{Command, Event};

use super::Moment;
use super::context::{Context, Next};
use super::hardware::Hardware;
use super::kernel::{Demand, Kernel};
use super::nvic::Nvic;
use super::queue::Queue;
use crate::{Scenario, costs};

#[derive(Clone, Debug)]
pub(super) struct Cpu {
    node: Node,
    ring: Queue,
    kernel: Kernel,
    /// In the order of [`Task`]'s variants.
    tasks: [Context; 3],
    /// Innermost last.
    isrs: Vec<(Event, Context)>,
    asleep: bool,
    /// The time up to which the top context has been credited.
    paid_until_ns: u64,
    slowed: Vec<Listener>,
}

/// Passes the core's records on, and adds up what they cost.
struct Meter<'a, 'b> {
    moment: &'a mut Moment<'b>,
    kernel: &'a mut Kernel,
    slowed: &'a [Listener],
    cycles: u64,
}

impl Trace for Meter<'_, '_> {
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
            node: Node::new(scenario.node),
            ring: Queue::new(scenario),
            kernel: Kernel::new(scenario),
            tasks: Default::default(),
            isrs: Vec::new(),
            asleep: false,
            paid_until_ns: 0,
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
            self.slowed.extend(slow.then_some(listener));
        }
        self.node.adjust(listener, adjustment, moment);
    }

    pub fn next_ns(&self) -> Option<u64> {
        super::earliest([self.top_ready_ns(), self.preempts_at_ns()])
    }

    pub fn unfinished_events(&self) -> usize {
        let contexts = self.isrs.iter().map(|(_, isr)| isr).chain(&self.tasks);
        self.ring.depth() + contexts.filter(|context| context.holds_an_event()).count()
    }

    /// Does everything that the CPU does at this instant.
    pub fn run(&mut self, nvic: &mut Nvic, hardware: &mut Hardware, moment: &mut Moment) {
        let elapsed_ns = moment.ns - std::mem::replace(&mut self.paid_until_ns, moment.ns);
        let top = self.top();
        top.owed_ns = top.owed_ns.saturating_sub(elapsed_ns);

        loop {
            let now_ns = moment.ns;
            let is_due = |at_ns: Option<u64>| at_ns.is_some_and(|at_ns| at_ns <= now_ns);
            if let Some(event) = nvic.accept(self.isrs.last().map(|&(event, _)| event)) {
                self.enter(event, costs::ISR_ENTRY_CYCLES, moment);
            } else if is_due(self.preempts_at_ns()) {
                self.wake(moment);
                self.schedule(moment);
            } else if is_due(self.top_ready_ns()) {
                self.advance(nvic, hardware, moment);
            } else {
                return;
            }
        }
    }

    fn top_ready_ns(&self) -> Option<u64> {
        let top = self
            .isrs
            .last()
            .map_or(&self.tasks[self.kernel.running as usize], |(_, isr)| isr);
        (!self.asleep).then_some(top.waits_until_ns.max(self.paid_until_ns + top.owed_ns))
    }

    /// The scheduler has the lowest priority of all, so it waits for every ISR.
    fn preempts_at_ns(&self) -> Option<u64> {
        self.kernel.preempts_at_ns.filter(|_| self.isrs.is_empty())
    }

    fn wake(&mut self, moment: &mut Moment) {
        if std::mem::take(&mut self.asleep) {
            moment.record(Record::Woke);
            // A main loop that is never posted to has no ring to check.
            if !self.kernel.is_rtos() && !self.node.wiring().dispatches_in_isr() {
                *self.top() = Context::after(costs::TAKE_CYCLES, Next::Choose);
            }
        }
    }

    fn enter(&mut self, event: Event, entry_cycles: u64, moment: &mut Moment) {
        self.wake(moment);
        moment.record(Record::Entered { event });
        let isr = if self.node.wiring().dispatches_in_isr() {
            Context::after(entry_cycles, Next::Begin(event))
        } else {
            Context::after(entry_cycles + self.kernel.post_cycles(), Next::Post(event))
        };
        self.isrs.push((event, isr));
    }

    fn advance(&mut self, nvic: &mut Nvic, hardware: &mut Hardware, moment: &mut Moment) {
        *self.top() = match std::mem::take(&mut self.top().next) {
            Next::Choose => return self.schedule(moment),
            Next::Post(event) => {
                self.ring.post(event, moment);
                self.kernel.on_post(moment.ns);
                Context::after(0, Next::Return)
            }
            Next::Begin(event) => self.step(Job::new(event, moment.clock), moment),
            Next::Step(job) => self.step(job, moment),
            Next::Start(job, command) => {
                if let Command::Read(sensor) = command {
                    self.node
                        .date_sample(sensor, hardware.sensing.written_at(sensor));
                }
                let (reply, waits_until_ns) = hardware.start(command, moment);
                Context {
                    next: Next::Reply(job, reply),
                    owed_ns: 0,
                    waits_until_ns,
                }
            }
            Next::Reply(mut job, reply) => {
                let ((), cycles) =
                    self.metered(moment, |node, meter| node.reply(&mut job, reply, meter));
                Context::after(cycles, Next::Step(job))
            }
            Next::Return => {
                match nvic.accept(self.isrs.iter().nth_back(1).map(|&(event, _)| event)) {
                    Some(event) => {
                        self.leave(moment);
                        return self.enter(event, costs::TAIL_CHAIN_CYCLES, moment);
                    }
                    None => Context::after(costs::ISR_EXIT_CYCLES, Next::Returned),
                }
            }
            Next::Returned => return self.leave(moment),
        };
    }

    /// Switches to the task that should run or, if that is running and free, gives it its next work.
    fn schedule(&mut self, moment: &mut Moment) {
        let [events, worker, _] = &self.tasks;
        let demand = Demand {
            events: events.is_unfinished() || self.ring.depth() > 0,
            work_queued: self.node.has_work(),
            work_unfinished: worker.is_unfinished(),
        };
        let task = self.kernel.choose(demand, moment.ns);
        if std::mem::replace(&mut self.kernel.running, task) != task {
            moment.record(Record::Switched { task });
            if self.kernel.is_rtos() && task != Task::Idle {
                let unblocking = if self.top().is_unfinished() {
                    0
                } else {
                    costs::RTOS_TAKE_CYCLES
                };
                self.top().owed_ns += costs::cycles_to_ns(costs::RTOS_SWITCH_CYCLES + unblocking);
            }
        } else if !self.top().is_unfinished() {
            *self.top() = self.start_task(task, moment);
        }
    }

    fn start_task(&mut self, task: Task, moment: &mut Moment) -> Context {
        match task {
            Task::Events => {
                let event = self.ring.take_or_sleep(moment);
                self.asleep = event.is_none();
                Context::after(0, event.map_or(Next::Choose, Next::Begin))
            }
            Task::Worker => {
                let ((), cycles) = self.metered(moment, |node, meter| node.work(meter));
                Context::after(cycles + self.kernel.take_cycles(), Next::Choose)
            }
            _ => {
                moment.record(Record::Slept);
                self.asleep = true;
                Context::default()
            }
        }
    }

    fn step(&mut self, mut job: Job, moment: &mut Moment) -> Context {
        match self.metered(moment, |node, meter| node.step(&mut job, meter)) {
            (Step::Worked, cycles) => Context::after(cycles, Next::Step(job)),
            (Step::Run(command), _) => {
                Context::after(costs::DRIVER_CYCLES, Next::Start(job, command))
            }
            (Step::Done, _) if self.isrs.is_empty() => {
                Context::after(self.kernel.take_cycles(), Next::Choose)
            }
            (Step::Done, _) => Context::after(0, Next::Return),
        }
    }

    fn metered<R>(
        &mut self,
        moment: &mut Moment,
        call: impl FnOnce(&mut Node, &mut Meter) -> R,
    ) -> (R, u64) {
        let mut meter = Meter {
            moment,
            kernel: &mut self.kernel,
            slowed: &self.slowed,
            cycles: 0,
        };
        (call(&mut self.node, &mut meter), meter.cycles)
    }

    fn leave(&mut self, moment: &mut Moment) {
        if let Some((event, _)) = self.isrs.pop() {
            moment.record(Record::Left { event });
        }
    }

    fn top(&mut self) -> &mut Context {
        self.isrs
            .last_mut()
            .map_or(&mut self.tasks[self.kernel.running as usize], |(_, isr)| {
                isr
            })
    }
}
