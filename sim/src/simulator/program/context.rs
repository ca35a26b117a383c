//! One thread of a program, the events that it holds, and the memory that it runs in.

use ringside_core::node::Reply as DeviceReply;
use ringside_core::observer::Cursor;
use ringside_core::{Command, Event, Instant, Reading};
use ringside_machine::{Access, Call, Code, Entry, Next, Pace, Reply, Statics, Stop, Thread};
use ringside_program::board::HeldEvents;

use crate::costs;
use crate::simulator::moment::Moment;

/// The most private instructions that run in one go, so that an endless loop still lets time pass.
const FUEL: u32 = 240;

#[derive(Clone, Debug)]
pub(super) struct Context {
    pub thread: Thread,
    /// What it does once its CPU time is used up and its bus transfer has ended.
    pub todo: Todo,
    pub remaining_ns: u64,
    /// The end of its bus transfer, which goes on while it is preempted.
    pub waits_until_ns: u64,
    pub events: HeldEvents,
    /// A pause at a line does not refill this, so tracing lines changes no timing.
    fuel: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Todo {
    /// Run private instructions.
    Run,
    /// Do what they stopped in front of.
    Reached(Next),
    Call(CallStage),
    /// `main` has returned.
    Sleep,
    /// The handler's work is done. If another interrupt is pending, its handler follows at once.
    Return,
    /// The registers are restored.
    Returned,
}

/// How far a call of the prelude has got.
#[derive(Clone, Copy, Debug)]
pub(super) enum CallStage {
    /// Its CPU time is spent, and it takes effect.
    Act(Call),
    /// The bus has finished with a command.
    Transferred {
        command: Command,
        reply: DeviceReply,
        sampled_at: Instant,
    },
    Notifying {
        reading: Reading,
        cursor: Cursor,
    },
}

impl Context {
    /// `main`, or the handler of an interrupt that the program has a handler for.
    pub fn start(code: Code, interrupt: Option<Event>, memory: &mut Memory) -> Self {
        let entry = interrupt.map_or(Entry::Main, |event| Entry::Handler(event.source));
        let thread = Thread::start(code, entry, &mut memory.stacks[entry.index()]);
        Self {
            thread: thread.expect("valid code has a stack for each of its entries"),
            todo: Todo::Run,
            remaining_ns: 0,
            waits_until_ns: 0,
            events: HeldEvents::new(interrupt),
            fuel: FUEL,
        }
    }

    pub const fn after_cycles(&mut self, cycles: u64, todo: Todo) {
        self.remaining_ns = costs::cycles_to_ns(cycles);
        self.todo = todo;
    }

    pub fn run(&mut self, code: Code, memory: &mut Memory, pace: Pace) {
        let stack = &mut memory.stacks[self.thread.entry.index()];
        let advance = self.thread.advance(code, stack, pace, self.fuel);
        let mut instructions = u64::from(advance.instructions);
        if advance.next == Next::Line {
            self.fuel -= advance.instructions;
        } else {
            self.fuel = FUEL;
            // The access, call or return that comes next is an instruction too.
            instructions += 1;
        }
        self.remaining_ns = instructions * costs::PROGRAM_STEP_NS;
        self.todo = Todo::Reached(advance.next);
    }

    pub fn access(&mut self, code: Code, memory: &mut Memory) -> Result<Access, Stop> {
        let stack = &mut memory.stacks[self.thread.entry.index()];
        let mut shared = Shared {
            statics: &mut memory.statics,
            masked: &mut memory.masked,
        };
        self.thread.access(code, stack, &mut shared)
    }

    pub fn reply(&mut self, code: Code, memory: &mut Memory, reply: Reply) {
        let stack = &mut memory.stacks[self.thread.entry.index()];
        self.thread.reply(code, stack, reply);
        self.todo = Todo::Run;
    }

    pub fn begin_handling(&mut self, moment: &mut Moment) {
        self.events.begin_handling(moment.clock(), moment);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Memory {
    pub statics: Vec<u32>,
    pub masked: bool,
    /// In the order of [`Entry::ALL`].
    stacks: [Vec<u32>; Entry::ALL.len()],
}

impl Memory {
    pub fn new(code: Code) -> Self {
        Self {
            statics: code.initial_statics().collect(),
            masked: false,
            stacks: Entry::ALL.map(|entry| vec![0; code.stack_words(entry)]),
        }
    }

    pub fn stack(&self, entry: Entry) -> &[u32] {
        &self.stacks[entry.index()]
    }
}

/// The part of the memory that every context can reach.
struct Shared<'a> {
    statics: &'a mut [u32],
    masked: &'a mut bool,
}

impl Statics for Shared<'_> {
    fn load(&mut self, address: usize) -> Option<u32> {
        self.statics.get(address).copied()
    }

    fn store(&mut self, address: usize, value: u32) -> Option<u32> {
        self.update(address, |_| value)
    }

    fn update(&mut self, address: usize, change: impl Fn(u32) -> u32) -> Option<u32> {
        let word = self.statics.get_mut(address)?;
        Some(std::mem::replace(word, change(*word)))
    }

    fn set_masked(&mut self, masked: bool) -> bool {
        std::mem::replace(self.masked, masked)
    }
}
