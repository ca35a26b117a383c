//! One function's part of a stack. Every access to it is checked.

use core::cell::Cell;

use crate::{Call, Operand, Register, Reply, Service, Stop, StopKind};

/// The way back to a caller, which register 0 of each frame holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The caller's `Call` instruction.
    pub pc: u16,
    /// How far below this frame the caller's starts.
    pub distance: u16,
}

impl Link {
    /// `None` for the first frame of a thread, whose register 0 is zero.
    #[inline]
    pub const fn from_word(word: u32) -> Option<Self> {
        if word == 0 {
            return None;
        }
        Some(Self {
            pc: word as u16,
            distance: (word >> 16) as u16,
        })
    }

    #[inline]
    pub(crate) const fn to_word(self) -> u32 {
        self.pc as u32 | (self.distance as u32) << 16
    }
}

/// A stop that does not know its place yet.
pub(crate) struct Fault(pub StopKind, pub [u32; 2]);

impl Fault {
    pub fn at(self, pc: u16) -> Stop {
        let Self(kind, values) = self;
        Stop { kind, pc, values }
    }
}

pub(crate) const BAD_CODE: Fault = Fault(StopKind::BadCode, [0; 2]);

/// The running function's registers.
pub(crate) struct Frame<'a>(pub &'a mut [u32]);

impl Frame<'_> {
    #[inline(always)]
    pub fn get(&self, register: Register) -> Result<u32, Fault> {
        self.0.get(usize::from(register)).copied().ok_or(BAD_CODE)
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, value: u32) -> Result<(), Fault> {
        *self.0.get_mut(usize::from(register)).ok_or(BAD_CODE)? = value;
        Ok(())
    }

    #[inline(always)]
    pub fn value(&self, operand: Operand) -> Result<u32, Fault> {
        match operand {
            Operand::Register(register) => self.get(register),
            Operand::Constant(value) => Ok(value),
        }
    }

    #[inline(always)]
    pub fn run(&mut self, first: Register, words: u16) -> Result<&mut [u32], Fault> {
        let first = usize::from(first);
        self.0
            .get_mut(first..first + usize::from(words))
            .ok_or(BAD_CODE)
    }

    /// The two runs may overlap. Most are a few words, and for those `memmove` is far slower.
    #[inline(always)]
    pub fn copy(&mut self, to: Register, from: Register, words: u16) -> Result<(), Fault> {
        let all = Cell::from_mut(self.0).as_slice_of_cells();
        let run = |first: Register| {
            let first = usize::from(first);
            all.get(first..first + usize::from(words)).ok_or(BAD_CODE)
        };
        let pairs = run(to)?.iter().zip(run(from)?);
        let copy_one = |(to, from): (&Cell<u32>, &Cell<u32>)| to.set(from.get());
        if to < from {
            pairs.for_each(copy_one);
        } else {
            pairs.rev().for_each(copy_one);
        }
        Ok(())
    }

    /// The call whose arguments start at `first`.
    #[inline(always)]
    pub fn call(&mut self, service: Service, first: Register) -> Result<Call, Fault> {
        let call = Call::decode(service, self.run(first, service.argument_words())?);
        call.ok_or(Fault(StopKind::BadValue, [0; 2]))
    }

    /// Puts a call's result where its arguments were.
    #[inline(always)]
    pub fn reply(&mut self, service: Service, first: Register, reply: Reply) -> Result<(), Fault> {
        let result = self.run(first, service.result_words())?;
        for (register, word) in result.iter_mut().zip(reply.words()) {
            *register = word;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn element(
        &mut self,
        first: Register,
        words: u16,
        offset: Register,
    ) -> Result<&mut u32, Fault> {
        let offset = self.get(offset)? as usize;
        self.run(first, words)?.get_mut(offset).ok_or(BAD_CODE)
    }

    #[inline(always)]
    pub fn address(&self, address: u16, offset: Option<Register>) -> Result<usize, Fault> {
        let offset = offset.map_or(Ok(0), |offset| self.get(offset))?;
        Ok(usize::from(address).saturating_add(offset as usize))
    }
}
