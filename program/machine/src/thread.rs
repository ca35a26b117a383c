//! One context, on a stack of its own, which pauses wherever an interrupt could be noticed.
//!
//! The simulator drives threads itself. The checker uses a [`Machine`](crate::Machine).

use crate::execute::Flow;
use crate::frame::{BAD_CODE, Fault, Frame};
use crate::instruction::STARTS_LINE;
use crate::{Access, Advance, Code, Entry, Instruction, Next, Pace, Reply, Statics, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thread {
    pub entry: Entry,
    /// The next instruction.
    pub pc: u16,
    /// Where in the stack the running function's registers start.
    pub frame: u16,
    /// `Next::Line` has been given for the next instruction.
    line_announced: bool,
}

impl Thread {
    /// A thread at the start of an entry, or `None` if the program has no such function. Give it the
    /// same `stack` at every later call, of [`Code::stack_words`] words.
    #[inline]
    pub fn start(code: Code, entry: Entry, stack: &mut [u32]) -> Option<Self> {
        let function = code.entry(entry)?;
        *stack.first_mut()? = 0;
        Some(Self::at(entry, function.start, 0))
    }

    /// A thread that was put aside, and whose stack is as it was then.
    #[inline]
    pub const fn at(entry: Entry, pc: u16, frame: u16) -> Self {
        Self {
            entry,
            pc,
            frame,
            line_announced: false,
        }
    }

    /// Runs at most `fuel` private instructions, which no other context can observe.
    #[inline]
    pub fn advance(&mut self, code: Code, stack: &mut [u32], pace: Pace, fuel: u32) -> Advance {
        // A copy, so that it can live in the CPU's registers.
        let mut thread = *self;
        let mut instructions = 0;
        let next = loop {
            if instructions == fuel {
                break Next::OutOfFuel;
            }
            if pace == Pace::Line && !thread.line_announced && thread.is_at_line(code) {
                thread.line_announced = true;
                break Next::Line;
            }
            match thread.execute(code, stack) {
                Ok(None) => instructions += 1,
                Ok(Some(next)) => break next,
                Err(fault) => break Next::Stopped(fault.at(thread.pc)),
            }
        };
        *self = thread;
        Advance { instructions, next }
    }

    fn is_at_line(&self, code: Code) -> bool {
        let instruction = code.instructions.get(usize::from(self.pc));
        instruction.is_some_and(|bytes| bytes[0] & STARTS_LINE != 0)
    }

    #[inline(always)]
    fn fetch(&self, code: Code) -> Result<Instruction, Fault> {
        let bytes = code
            .instructions
            .get(usize::from(self.pc))
            .ok_or(BAD_CODE)?;
        Instruction::decode(bytes).ok_or(BAD_CODE)
    }

    #[inline(always)]
    fn registers<'a>(&self, stack: &'a mut [u32]) -> Result<Frame<'a>, Fault> {
        stack
            .get_mut(usize::from(self.frame)..)
            .map(Frame)
            .ok_or(BAD_CODE)
    }

    #[inline(always)]
    fn go_to(&mut self, pc: u16) {
        self.pc = pc;
        self.line_announced = false;
    }

    /// Runs one private instruction, or says why it cannot.
    #[inline(always)]
    fn execute(&mut self, code: Code, stack: &mut [u32]) -> Result<Option<Next>, Fault> {
        let mut frame = self.registers(stack)?;
        let next_pc = match frame.execute(&code, self.fetch(code)?, self.pc)? {
            Flow::Next => self.pc.wrapping_add(1),
            Flow::Jump(target) => target,
            Flow::Enter { start, distance } => {
                self.frame = self.frame.checked_add(distance).ok_or(BAD_CODE)?;
                start
            }
            Flow::Return(link) => {
                self.frame = self.frame.checked_sub(link.distance).ok_or(BAD_CODE)?;
                link.pc.wrapping_add(1)
            }
            Flow::End => return Ok(Some(Next::Returned(self.entry))),
            Flow::Serve { service, first } => {
                return Ok(Some(Next::Call(frame.call(service, first)?)));
            }
            Flow::Access => return Ok(Some(Next::Access)),
        };
        self.go_to(next_pc);
        Ok(None)
    }

    /// Carries out the access that [`Next::Access`] announced.
    #[inline]
    pub fn access(
        &mut self,
        code: Code,
        stack: &mut [u32],
        statics: &mut impl Statics,
    ) -> Result<Access, Stop> {
        let access = self
            .registers(stack)
            .and_then(|mut frame| frame.access(self.fetch(code)?, statics))
            .map_err(|fault| fault.at(self.pc))?;
        self.go_to(self.pc.wrapping_add(1));
        Ok(access)
    }

    /// Completes the call that [`Next::Call`] announced. If no call is next, it does nothing.
    #[inline]
    pub fn reply(&mut self, code: Code, stack: &mut [u32], reply: Reply) {
        if let Ok(Instruction::Serve { service, first }) = self.fetch(code)
            && let Ok(mut frame) = self.registers(stack)
            && frame.reply(service, first, reply).is_ok()
        {
            self.go_to(self.pc.wrapping_add(1));
        }
    }
}
