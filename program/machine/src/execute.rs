//! What each instruction does. A [`Thread`](crate::Thread) pauses between them, and
//! [`run`](crate::run) does not.

use core::cell::Cell;

use crate::frame::{BAD_CODE, Fault, Frame};
use crate::{Access, Code, Instruction, Link, Operand, Register, Service, StopKind};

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

/// What follows an instruction.
// At 8 bytes or less the compiler packs this into one number, by way of memory, which is slow.
#[repr(u64)]
pub(crate) enum Flow {
    Next,
    Jump(u16),
    /// A call. The new frame starts `distance` words into this one.
    Enter {
        start: u16,
        distance: u16,
    },
    Return(Link),
    /// The entry's own function returns.
    End,
    /// Nothing is done yet. The instruction calls the prelude.
    Serve {
        service: Service,
        first: Register,
    },
    /// Nothing is done yet. The instruction is for [`Frame::access`].
    Access,
}

impl Frame<'_> {
    /// Does as much of the instruction at `pc` as no other context can observe.
    #[inline(always)]
    pub fn execute(
        &mut self,
        code: &Code,
        instruction: Instruction,
        pc: u16,
    ) -> Result<Flow, Fault> {
        match instruction {
            Instruction::Set {
                to,
                value: Operand::Constant(value),
            } => self.set(to, value)?,
            Instruction::Set {
                to,
                value: Operand::Register(from),
            } => self.set(to, self.get(from)?)?,
            Instruction::Copy { to, from, words } => self.copy(to, from, words)?,
            Instruction::Repeat { to, period, words } => {
                let run = Cell::from_mut(self.run(to, words)?).as_slice_of_cells();
                for (word, earlier) in run.iter().skip(period.into()).zip(run) {
                    word.set(earlier.get());
                }
            }
            Instruction::Compute {
                operator,
                integer,
                to,
                left,
                right,
            } => {
                let left = self.get(left)?;
                let right = self.value(right)?;
                let result = operator.apply(integer, left, right);
                self.set(to, result.map_err(|kind| Fault(kind, [left, right]))?)?;
            }
            Instruction::Same {
                to,
                left,
                right,
                words,
            } => {
                self.run(left.max(right), words)?;
                let run = |first: Register| &self.0[first.into()..][..words.into()];
                self.set(to, (run(left) == run(right)).into())?;
            }
            Instruction::CheckIndex { index, length } => {
                let index = self.get(index)?;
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
                let value = *self.element(first, words, offset)?;
                self.set(to, value)?;
            }
            Instruction::SetElement {
                from,
                first,
                words,
                offset,
            } => {
                *self.element(first, words, offset)? = self.get(from)?;
            }
            Instruction::Lookup {
                to,
                address,
                words,
                offset,
            } => {
                let table = code.tables.get(self.address(address, offset)?..);
                let table = table
                    .and_then(|table| table.get(..words.into()))
                    .ok_or(BAD_CODE)?;
                for (register, &bytes) in self.run(to, words)?.iter_mut().zip(table) {
                    *register = u32::from_le_bytes(bytes);
                }
            }
            Instruction::Jump { target } => return Ok(Flow::Jump(target)),
            Instruction::Branch {
                comparison,
                integer,
                left,
                right,
                target,
            } => {
                if comparison.holds(integer, self.get(left)?, self.value(right)?) {
                    return Ok(Flow::Jump(target));
                }
            }
            Instruction::Call {
                function,
                frame: distance,
                ..
            } => {
                let function = code.function(self.value(function)?);
                let function = function.ok_or(Fault(StopKind::BadValue, [0; 2]))?;
                if self.run(distance, function.frame_words).is_err() {
                    return Err(Fault(StopKind::StackOverflow, [0; 2]));
                }
                self.set(distance, Link { pc, distance }.to_word())?;
                return Ok(Flow::Enter {
                    start: function.start,
                    distance,
                });
            }
            Instruction::Return { .. } => {
                return Ok(Link::from_word(self.get(0)?).map_or(Flow::End, Flow::Return));
            }
            Instruction::Stop { kind, left, right } => {
                return Err(Fault(kind, [self.get(left)?, self.value(right)?]));
            }
            Instruction::Serve { service, first } => return Ok(Flow::Serve { service, first }),
            Instruction::Load { .. }
            | Instruction::Store { .. }
            | Instruction::Update { .. }
            | Instruction::Mask { .. }
            | Instruction::Unmask { .. } => return Ok(Flow::Access),
        }
        Ok(Flow::Next)
    }

    /// Carries out an instruction that touches what the contexts share.
    #[inline(always)]
    pub fn access(
        &mut self,
        instruction: Instruction,
        statics: &mut impl Statics,
    ) -> Result<Access, Fault> {
        Ok(match instruction {
            Instruction::Load {
                to,
                address,
                offset,
            } => {
                let address = self.address(address, offset)?;
                let value = statics.load(address).ok_or(BAD_CODE)?;
                self.set(to, value)?;
                Access::Load { address, value }
            }
            Instruction::Store {
                value,
                address,
                offset,
            } => {
                let address = self.address(address, offset)?;
                let new = self.value(value)?;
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
                let address = self.address(address, offset)?;
                let value = self.get(value)?;
                // The operators of atomics wrap, so none of them fails.
                let change = |old| operator.apply(integer, old, value).unwrap_or(old);
                let old = statics.update(address, change).ok_or(BAD_CODE)?;
                self.set(to, old)?;
                Access::Update {
                    address,
                    old,
                    new: change(old),
                }
            }
            Instruction::Mask { saved } => {
                self.set(saved, statics.set_masked(true).into())?;
                Access::Mask
            }
            Instruction::Unmask { saved } => {
                let still_masked = self.value(saved)? != 0;
                statics.set_masked(still_masked);
                Access::Unmask { still_masked }
            }
            _ => return Err(BAD_CODE),
        })
    }
}
