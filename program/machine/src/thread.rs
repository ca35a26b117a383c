//! The interpreter: one context, on a stack of its own.
//!
//! [`run`](crate::run) and the simulator each drive threads themselves. The checker uses a
//! [`Machine`](crate::Machine).

use crate::frame::{BAD_CODE, Fault, Frame};
use crate::instruction::STARTS_LINE;
use crate::{
    Access, Advance, Call, Code, Entry, Instruction, Link, Next, Pace, Register, Reply, Stop,
    StopKind,
};

/// What all contexts share. A method gives `None` for an address outside the statics.
pub trait Statics {
    fn load(&mut self, address: usize) -> Option<u32>;
    /// Gives the old value, which is only reported. So it need not be read atomically.
    fn store(&mut self, address: usize, value: u32) -> Option<u32>;
    /// Changes a word in one step that nothing can interrupt, and gives the old value.
    fn update(&mut self, address: usize, change: impl Fn(u32) -> u32) -> Option<u32>;
    /// Gives whether interrupts were masked before.
    fn set_masked(&mut self, masked: bool) -> bool;
}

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
                Err(fault) => break Next::Stopped(thread.stop(fault)),
            }
        };
        *self = thread;
        Advance { instructions, next }
    }

    fn is_at_line(&self, code: Code) -> bool {
        let instruction = code.instructions.get(usize::from(self.pc));
        instruction.is_some_and(|bytes| bytes[0] & STARTS_LINE != 0)
    }

    pub(crate) fn stop(&self, Fault(kind, values): Fault) -> Stop {
        Stop {
            kind,
            pc: self.pc,
            values,
        }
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
    pub(crate) fn execute(&mut self, code: Code, stack: &mut [u32]) -> Result<Option<Next>, Fault> {
        let mut frame = self.registers(stack)?;
        let mut next_pc = self.pc.wrapping_add(1);
        match self.fetch(code)? {
            Instruction::Set { to, value } => frame.set(to, frame.value(value)?)?,
            Instruction::Copy { to, from, words } => {
                frame.run(to.max(from), words)?;
                let from = usize::from(from);
                frame
                    .0
                    .copy_within(from..from + usize::from(words), to.into());
            }
            Instruction::Repeat { to, period, words } => {
                let run = frame.run(to, words)?;
                for index in usize::from(period)..run.len() {
                    run[index] = run[index - usize::from(period)];
                }
            }
            Instruction::Compute {
                operator,
                integer,
                to,
                left,
                right,
            } => {
                let left = frame.get(left)?;
                let right = frame.value(right)?;
                let result = operator.apply(integer, left, right);
                frame.set(to, result.map_err(|kind| Fault(kind, [left, right]))?)?;
            }
            Instruction::Same {
                to,
                left,
                right,
                words,
            } => {
                frame.run(left.max(right), words)?;
                let run = |first: Register| &frame.0[first.into()..][..words.into()];
                frame.set(to, (run(left) == run(right)).into())?;
            }
            Instruction::CheckIndex { index, length } => {
                let index = frame.get(index)?;
                if index >= length {
                    return Err(Fault(StopKind::BadIndex, [index, length]));
                }
            }
            Instruction::GetElement {
                to,
                first,
                words,
                offset,
            } => {
                let value = *frame.element(first, words, offset)?;
                frame.set(to, value)?;
            }
            Instruction::SetElement {
                from,
                first,
                words,
                offset,
            } => {
                *frame.element(first, words, offset)? = frame.get(from)?;
            }
            Instruction::Lookup {
                to,
                address,
                words,
                offset,
            } => {
                let table = code.tables.get(frame.address(address, offset)?..);
                let table = table
                    .and_then(|table| table.get(..words.into()))
                    .ok_or(BAD_CODE)?;
                for (register, &bytes) in frame.run(to, words)?.iter_mut().zip(table) {
                    *register = u32::from_le_bytes(bytes);
                }
            }
            Instruction::Jump { target } => next_pc = target,
            Instruction::Branch {
                comparison,
                integer,
                left,
                right,
                target,
            } => {
                if comparison.holds(integer, frame.get(left)?, frame.value(right)?) {
                    next_pc = target;
                }
            }
            Instruction::Call {
                function,
                frame: distance,
                ..
            } => {
                let function = code.function(frame.value(function)?);
                let function = function.ok_or(Fault(StopKind::BadValue, [0; 2]))?;
                if frame.run(distance, function.frame_words).is_err() {
                    return Err(Fault(StopKind::StackOverflow, [0; 2]));
                }
                frame.set(
                    distance,
                    Link {
                        pc: self.pc,
                        distance,
                    }
                    .to_word(),
                )?;
                self.frame = self.frame.checked_add(distance).ok_or(BAD_CODE)?;
                next_pc = function.start;
            }
            Instruction::Return { .. } => {
                let Some(link) = Link::from_word(frame.get(0)?) else {
                    return Ok(Some(Next::Returned(self.entry)));
                };
                self.frame = self.frame.checked_sub(link.distance).ok_or(BAD_CODE)?;
                next_pc = link.pc.wrapping_add(1);
            }
            Instruction::Stop { kind, left, right } => {
                return Err(Fault(kind, [frame.get(left)?, frame.value(right)?]));
            }
            Instruction::Serve { service, first } => {
                let call = Call::decode(service, frame.run(first, service.argument_words())?);
                let call = call.ok_or(Fault(StopKind::BadValue, [0; 2]))?;
                return Ok(Some(Next::Call(call)));
            }
            Instruction::Load { .. }
            | Instruction::Store { .. }
            | Instruction::Update { .. }
            | Instruction::Mask { .. }
            | Instruction::Unmask { .. } => return Ok(Some(Next::Access)),
        }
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
            .try_access(code, stack, statics)
            .map_err(|fault| self.stop(fault))?;
        self.go_to(self.pc.wrapping_add(1));
        Ok(access)
    }

    #[inline(always)]
    fn try_access(
        &self,
        code: Code,
        stack: &mut [u32],
        statics: &mut impl Statics,
    ) -> Result<Access, Fault> {
        let mut frame = self.registers(stack)?;
        Ok(match self.fetch(code)? {
            Instruction::Load {
                to,
                address,
                offset,
            } => {
                let address = frame.address(address, offset)?;
                let value = statics.load(address).ok_or(BAD_CODE)?;
                frame.set(to, value)?;
                Access::Load { address, value }
            }
            Instruction::Store {
                value,
                address,
                offset,
            } => {
                let address = frame.address(address, offset)?;
                let new = frame.value(value)?;
                let old = statics.store(address, new).ok_or(BAD_CODE)?;
                Access::Store { address, old, new }
            }
            Instruction::Update {
                operator,
                integer,
                to,
                address,
                offset,
                value,
            } => {
                let address = frame.address(address, offset)?;
                let value = frame.get(value)?;
                // The operators of atomics wrap, so none of them fails.
                let change = |old| operator.apply(integer, old, value).unwrap_or(old);
                let old = statics.update(address, change).ok_or(BAD_CODE)?;
                frame.set(to, old)?;
                Access::Update {
                    address,
                    old,
                    new: change(old),
                }
            }
            Instruction::Mask { saved } => {
                frame.set(saved, statics.set_masked(true).into())?;
                Access::Mask
            }
            Instruction::Unmask { saved } => {
                let still_masked = frame.value(saved)? != 0;
                statics.set_masked(still_masked);
                Access::Unmask { still_masked }
            }
            _ => return Err(BAD_CODE),
        })
    }

    /// Completes the call that [`Next::Call`] announced. If no call is next, it does nothing.
    #[inline]
    pub fn reply(&mut self, code: Code, stack: &mut [u32], reply: Reply) {
        if let Ok(Instruction::Serve { service, first }) = self.fetch(code)
            && let Ok(mut frame) = self.registers(stack)
            && let Ok(result) = frame.run(first, service.result_words())
        {
            for (register, word) in result.iter_mut().zip(reply.words()) {
                *register = word;
            }
            self.go_to(self.pc.wrapping_add(1));
        }
    }
}
