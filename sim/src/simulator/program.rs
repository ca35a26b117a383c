//! A CPU that runs a user's program: `main`, with a stack of handlers on top.
//!
//! A context runs its private instructions at once, since no interrupt can observe them, and is
//! then busy for as long as they take. Only after that does it touch a static or call the prelude.
//! So an interrupt lands between the same two accesses as it would on a real CPU.

mod context;
mod prelude;
mod spin;
mod step_trace;

use ringside_core::Source;
use ringside_core::trace::{ProgramStep, Record, Trace};
use ringside_machine::{Access, Call, Code, Entry, Next, Program, Reply, Stop};
use ringside_scenario::Scenario;

use super::hardware::Hardware;
use super::moment::{Moment, NEVER};
use super::nvic::Nvic;
use context::{Context, Memory, Todo};
use prelude::{Outcome, Prelude};
use spin::SpinDetector;
use step_trace::StepTrace;

#[derive(Clone, Debug)]
pub(super) struct ProgramCpu {
    /// When it next does something, unless it is interrupted first.
    pub due_ns: u64,
    pub program: Program,
    state: State,
}

/// All that changes. It is apart from the program, so that its methods can borrow the code.
#[derive(Clone, Debug)]
struct State {
    /// The one that has the CPU.
    top: Context,
    /// The preempted contexts, with `main` first.
    waiting: Vec<Context>,
    memory: Memory,
    mode: Mode,
    /// The time up to which the top context's use of the CPU has been counted.
    counted_until_ns: u64,
    prelude: Prelude,
    spin: SpinDetector,
    /// How many requests were pending when it last looked.
    requests_seen: usize,
    steps: StepTrace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Running,
    Asleep,
    /// Awake in a loop that changes nothing. It is not run again until there is a new request.
    Spinning,
    Stopped(Stop),
}

impl ProgramCpu {
    pub fn new(scenario: &Scenario, program: Program) -> Self {
        let code = program.code();
        let mut memory = Memory::new(code);
        let state = State {
            top: Context::start(code, None, &mut memory),
            waiting: Vec::new(),
            memory,
            mode: Mode::Running,
            counted_until_ns: 0,
            prelude: Prelude::new(scenario),
            spin: SpinDetector::default(),
            requests_seen: 0,
            steps: StepTrace::default(),
        };
        Self {
            due_ns: 0,
            program,
            state,
        }
    }

    pub fn trace_steps(&mut self) {
        self.state.steps = StepTrace::on(&self.state.memory);
    }

    pub fn start(&mut self, moment: &mut Moment) {
        let State {
            steps, top, memory, ..
        } = &mut self.state;
        steps.report_statics(top, memory, moment);
    }

    pub const fn stop(&self) -> Option<Stop> {
        match self.state.mode {
            Mode::Stopped(stop) => Some(stop),
            _ => None,
        }
    }

    pub const fn prelude(&mut self) -> &mut Prelude {
        &mut self.state.prelude
    }

    pub fn accepts(&mut self, source: Source, moment: &Moment) -> bool {
        if source == Source::Timer {
            self.state.prelude.timer_ticked_ns = moment.ns;
        }
        self.program.code().has(Entry::Handler(source))
    }

    pub fn unfinished_events(&self) -> usize {
        let contexts = self.state.waiting.iter().chain([&self.state.top]);
        self.state.prelude.ring.depth()
            + contexts
                .map(|context| context.events.count())
                .sum::<usize>()
    }

    pub fn run(&mut self, nvic: &mut Nvic, hardware: &mut Hardware, moment: &mut Moment) {
        self.due_ns = self.state.run(self.program.code(), nvic, hardware, moment);
    }
}

impl State {
    /// Does everything that happens at this instant, and returns when the CPU is next due.
    fn run(
        &mut self,
        code: Code,
        nvic: &mut Nvic,
        hardware: &mut Hardware,
        moment: &mut Moment,
    ) -> u64 {
        let elapsed_ns = moment.ns - self.counted_until_ns;
        self.top.remaining_ns = self.top.remaining_ns.saturating_sub(elapsed_ns);
        self.counted_until_ns = moment.ns;

        loop {
            let has_new_request = nvic.pending_count() > self.requests_seen;
            self.requests_seen = nvic.pending_count();
            if has_new_request {
                self.spin.reset();
            }
            match self.mode {
                Mode::Running => {}
                // As on a Cortex-M, a request wakes the CPU even while interrupts are masked.
                Mode::Asleep if nvic.can_preempt() => moment.record(Record::Woke),
                Mode::Spinning if has_new_request => {}
                _ => return NEVER,
            }
            self.mode = Mode::Running;
            if !self.memory.masked && nvic.can_preempt() {
                self.enter(code, nvic, moment);
                continue;
            }
            let ready_ns = (self.top.waits_until_ns).max(moment.ns + self.top.remaining_ns);
            if ready_ns > moment.ns {
                return ready_ns;
            }
            self.advance(code, nvic, hardware, moment);
        }
    }

    fn enter(&mut self, code: Code, nvic: &mut Nvic, moment: &mut Moment) {
        self.restart_tracing(moment);
        let (event, entry_cycles) = nvic.enter(moment);
        let mut handler = Context::start(code, Some(event), &mut self.memory);
        handler.after_cycles(entry_cycles, Todo::Run);
        self.waiting.push(std::mem::replace(&mut self.top, handler));
    }

    fn leave(&mut self, nvic: &mut Nvic, moment: &mut Moment) {
        self.restart_tracing(moment);
        nvic.leave(moment);
        if let Some(preempted) = self.waiting.pop() {
            self.top = preempted;
        }
    }

    /// Something has happened that a person would want to follow line by line. It also means that
    /// the program is not spinning.
    fn restart_tracing(&mut self, moment: &mut Moment) {
        self.spin.reset();
        self.steps.restart(&self.top, &self.memory, moment);
    }

    /// Does the next thing that the top context has to do.
    fn advance(
        &mut self,
        code: Code,
        nvic: &mut Nvic,
        hardware: &mut Hardware,
        moment: &mut Moment,
    ) {
        match self.top.todo {
            Todo::Run => self.top.run(code, &mut self.memory, self.steps.pace()),
            Todo::Reached(Next::Line) => {
                self.steps
                    .add(ProgramStep::Line, self.top.thread.pc, moment);
                self.top.todo = Todo::Run;
            }
            Todo::Reached(next) => self.carry_out(code, next, moment),
            Todo::Call(stage) => {
                match self
                    .prelude
                    .continue_call(stage, &mut self.top, nvic, hardware, moment)
                {
                    Outcome::Unfinished => {}
                    Outcome::Replies(reply) => self.reply(code, reply, moment),
                    Outcome::Sleeps(reply) => {
                        self.sleep(nvic, moment);
                        self.reply(code, reply, moment);
                    }
                }
            }
            Todo::Sleep => self.sleep(nvic, moment),
            Todo::Return => self.top.after_cycles(nvic.begin_return(), Todo::Returned),
            Todo::Returned => self.leave(nvic, moment),
        }
    }

    /// Does what the private instructions have led up to.
    fn carry_out(&mut self, code: Code, next: Next, moment: &mut Moment) {
        let pc = self.top.thread.pc;
        if self
            .spin
            .has_been_here(self.top.thread, self.memory.stack(self.top.thread.entry))
        {
            self.restart_tracing(moment);
            self.top.begin_handling(moment);
            self.steps.add(ProgramStep::Spinning, pc, moment);
            self.mode = Mode::Spinning;
            return;
        }
        self.steps.report_if_due(&self.top, &self.memory, moment);
        self.top.todo = Todo::Run;
        match next {
            Next::Access => match self.top.access(code, &mut self.memory) {
                Ok(access) => self.note_access(access, pc, moment),
                Err(stop) => self.halt(code, stop, moment),
            },
            Next::Call(call) => {
                if !matches!(
                    call,
                    Call::Take | Call::TakeOrSleep | Call::Wfi | Call::IsPending(_)
                ) {
                    self.spin.reset();
                }
                self.steps.add(ProgramStep::Call, pc, moment);
                Prelude::begin(call, &mut self.top, moment);
            }
            Next::Returned(Entry::Main) => {
                self.top.events.finish_taken_event(moment);
                self.restart_tracing(moment);
                self.steps.add(ProgramStep::Ended, pc, moment);
                self.top.todo = Todo::Sleep;
            }
            Next::Returned(_) => {
                self.top.events.finish_interrupt(moment.clock(), moment);
                self.top.todo = Todo::Return;
            }
            Next::Stopped(stop) => self.halt(code, stop, moment),
            // A handler that computes for this long is doing the work itself.
            Next::OutOfFuel => {
                self.top.begin_handling(moment);
                self.steps.count_private_work();
            }
            Next::Line | Next::Idle => {}
        }
    }

    fn note_access(&mut self, access: Access, pc: u16, moment: &mut Moment) {
        if let Access::Store { old, new, .. } | Access::Update { old, new, .. } = access
            && old != new
        {
            self.spin.reset();
        }
        self.steps.add_access(access, pc, moment);
    }

    fn reply(&mut self, code: Code, reply: Reply, moment: &mut Moment) {
        if let Reply::Source(Some(_)) = reply {
            self.restart_tracing(moment);
        }
        self.top.reply(code, &mut self.memory, reply);
    }

    /// The CPU does not sleep if a request that would wake it is pending already.
    fn sleep(&mut self, nvic: &Nvic, moment: &mut Moment) {
        if !nvic.can_preempt() {
            self.restart_tracing(moment);
            moment.record(Record::Slept);
            self.mode = Mode::Asleep;
        }
    }

    fn halt(&mut self, code: Code, stop: Stop, moment: &mut Moment) {
        self.restart_tracing(moment);
        let position = code.position(stop.pc);
        moment.record(Record::Stopped {
            line: position.line as u16,
            column: position.column as u16,
        });
        self.mode = Mode::Stopped(stop);
    }
}
