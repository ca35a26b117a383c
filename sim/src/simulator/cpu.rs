//! The CPU: a main loop with a stack of ISRs on top, each running the core a step at a time.
//!
//! A step takes effect at once, and its cost is then paid in time. Only the top context pays, so a
//! preempted one resumes with what it still owed.

use ringside_core::node::{Job, Node, Reply, Step};
use ringside_core::ring::Ring;
use ringside_core::trace::{Record, Trace};
use ringside_core::{Command, Event};

use super::Moment;
use super::hardware::Hardware;
use super::nvic::Nvic;
use crate::scenario::MAX_CAPACITY;
use crate::{Scenario, costs};

#[derive(Clone, Debug)]
pub(super) struct Cpu {
    node: Node,
    ring: Box<Ring<Event, MAX_CAPACITY>>,
    main: Context,
    /// Innermost last.
    isrs: Vec<(Event, Context)>,
    /// The time up to which the top context has been credited.
    paid_until_ns: u64,
}

#[derive(Clone, Debug)]
struct Context {
    /// What it does when it owes nothing and waits for nothing.
    next: Task,
    owed_ns: u64,
    /// The end of its bus transfer, which goes on while it is preempted.
    waits_until_ns: u64,
}

#[derive(Clone, Debug)]
enum Task {
    Sleep,
    Take,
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
    const fn after(cycles: u64, next: Task) -> Self {
        Self {
            next,
            owed_ns: costs::cycles_to_ns(cycles),
            waits_until_ns: 0,
        }
    }
}

impl Cpu {
    pub fn new(scenario: &Scenario) -> Self {
        let ring = Ring::with_capacity(scenario.capacity.clamp(1, MAX_CAPACITY), scenario.overflow);
        Self {
            node: Node::new(scenario.node),
            ring: Box::new(ring.expect("the capacity was clamped")),
            main: Context::after(0, Task::Sleep),
            isrs: Vec::new(),
            paid_until_ns: 0,
        }
    }

    pub fn start(&mut self, moment: &mut Moment) {
        let (capacity, overflow) = (self.ring.capacity() as u16, self.ring.overflow());
        moment.record(Record::Started {
            wiring: self.node.wiring(),
            capacity,
            overflow,
        });
        self.main = self.take(moment);
    }

    pub fn calibrate(&mut self, moment: &mut Moment) {
        self.node.calibrate(moment);
    }

    pub fn next_ns(&self) -> Option<u64> {
        let top = self.isrs.last().map_or(&self.main, |(_, isr)| isr);
        let ready_ns = top.waits_until_ns.max(self.paid_until_ns + top.owed_ns);
        (!matches!(top.next, Task::Sleep)).then_some(ready_ns)
    }

    pub fn unfinished_events(&self) -> usize {
        let contexts = self.isrs.iter().map(|(_, isr)| isr).chain([&self.main]);
        let working = |context: &&Context| {
            !matches!(
                context.next,
                Task::Sleep | Task::Take | Task::Return | Task::Returned
            )
        };
        usize::from(self.ring.level().depth) + contexts.filter(working).count()
    }

    /// Does everything that the CPU does at this instant.
    pub fn run(&mut self, nvic: &mut Nvic, hardware: &mut Hardware, moment: &mut Moment) {
        let elapsed_ns = moment.ns - std::mem::replace(&mut self.paid_until_ns, moment.ns);
        let top = self.top();
        top.owed_ns = top.owed_ns.saturating_sub(elapsed_ns);

        loop {
            if let Some(event) = nvic.accept(self.isrs.last().map(|&(event, _)| event)) {
                self.enter(event, costs::ISR_ENTRY_CYCLES, moment);
            } else if self.next_ns().is_some_and(|ready_ns| ready_ns <= moment.ns) {
                self.advance(nvic, hardware, moment);
            } else {
                return;
            }
        }
    }

    fn enter(&mut self, event: Event, entry_cycles: u64, moment: &mut Moment) {
        let in_isr = self.node.wiring().dispatches_in_isr();
        if matches!(self.main.next, Task::Sleep) {
            moment.record(Record::Woke);
            // A main loop that is never posted to has no ring to check.
            self.main = Context::after(if in_isr { 0 } else { costs::TAKE_CYCLES }, Task::Take);
        }
        moment.record(Record::Entered { event });
        let isr = if in_isr {
            Context::after(entry_cycles, Task::Begin(event))
        } else {
            Context::after(entry_cycles + costs::POST_CYCLES, Task::Post(event))
        };
        self.isrs.push((event, isr));
    }

    fn advance(&mut self, nvic: &mut Nvic, hardware: &mut Hardware, moment: &mut Moment) {
        *self.top() = match std::mem::replace(&mut self.top().next, Task::Sleep) {
            Task::Sleep => return,
            Task::Take => self.take(moment),
            Task::Post(event) => {
                self.ring.post_traced(event, moment);
                Context::after(0, Task::Return)
            }
            Task::Begin(event) => self.step(Job::new(event, moment.clock), moment),
            Task::Step(job) => self.step(job, moment),
            Task::Start(job, command) => {
                let (reply, waits_until_ns) = hardware.start(command, moment);
                Context {
                    next: Task::Reply(job, reply),
                    owed_ns: 0,
                    waits_until_ns,
                }
            }
            Task::Reply(mut job, reply) => {
                self.node.reply(&mut job, reply, moment);
                Context::after(0, Task::Step(job))
            }
            Task::Return => {
                match nvic.accept(self.isrs.iter().nth_back(1).map(|&(event, _)| event)) {
                    Some(event) => {
                        self.leave(moment);
                        return self.enter(event, costs::TAIL_CHAIN_CYCLES, moment);
                    }
                    None => Context::after(costs::ISR_EXIT_CYCLES, Task::Returned),
                }
            }
            Task::Returned => return self.leave(moment),
        };
    }

    fn take(&mut self, moment: &mut Moment) -> Context {
        // Sleeping is all in the model: with no event, the main loop's next task is `Sleep`.
        let event = self.ring.take_or_sleep_traced(|| (), moment);
        Context::after(0, event.map_or(Task::Sleep, Task::Begin))
    }

    fn step(&mut self, mut job: Job, moment: &mut Moment) -> Context {
        let mut cycles = 0;
        let step = self.node.step(&mut job, &mut |record| {
            cycles += costs::cycles_for(&record);
            moment.record(record);
        });
        match step {
            Step::Worked => Context::after(cycles, Task::Step(job)),
            Step::Run(command) => Context::after(costs::DRIVER_CYCLES, Task::Start(job, command)),
            Step::Done if self.isrs.is_empty() => Context::after(costs::TAKE_CYCLES, Task::Take),
            Step::Done => Context::after(0, Task::Return),
        }
    }

    fn leave(&mut self, moment: &mut Moment) {
        if let Some((event, _)) = self.isrs.pop() {
            moment.record(Record::Left { event });
        }
    }

    fn top(&mut self) -> &mut Context {
        self.isrs.last_mut().map_or(&mut self.main, |(_, isr)| isr)
    }
}
