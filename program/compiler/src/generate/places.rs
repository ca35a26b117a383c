//! Code that finds, reads and writes variables, statics and their parts.

use ringside_machine::{Comparison, Instruction, Integer, Operand, Operator, Register};

use super::Generator;
use super::values::constant_word;
use crate::error::{Result, Span};
use crate::tree::{Expr, Node};
use crate::types::Kind;

/// A longer copy is made by a loop.
const LONGEST_UNROLLED: u16 = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    Registers,
    Statics,
    Tables,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub space: Space,
    /// The register or address of the first word, if the offset is 0.
    pub first: u16,
    /// A register that holds how many words further on it really is.
    pub offset: Option<Register>,
    /// The end of the whole variable.
    pub end: u16,
}

impl Place {
    pub fn new(space: Space, first: u16, words: u16) -> Self {
        Self {
            space,
            first,
            offset: None,
            end: first + words,
        }
    }

    pub fn after(self, words: u16) -> Self {
        Self {
            first: self.first + words,
            ..self
        }
    }

    pub fn is_fixed_in_registers(self) -> bool {
        self.space == Space::Registers && self.offset.is_none()
    }
}

impl Generator<'_> {
    /// The registers of a variable, or of a field of one.
    pub(super) fn own_registers(&self, expr: &Expr) -> Option<Register> {
        match &expr.node {
            Node::Local(id) => Some(self.registers[*id]),
            Node::Field(whole, index) => {
                Some(self.own_registers(whole)? + self.types.field(whole.ty, 0, *index).0 as u16)
            }
            _ => None,
        }
    }

    pub(super) fn place(&mut self, expr: &Expr) -> Result<Place> {
        self.place_before(expr, &[])
    }

    /// A place that stays where it is while `later` runs. Any other value is put in registers.
    pub(super) fn place_before(&mut self, expr: &Expr, later: &[&Expr]) -> Result<Place> {
        let words = self.words(expr.ty);
        Ok(match &expr.node {
            Node::Local(id) => Place::new(Space::Registers, self.registers[*id], words),
            Node::Static(id) => Place::new(Space::Statics, self.output.addresses[id], words),
            Node::Constant(table) | Node::Table(table) => {
                Place::new(Space::Tables, self.table(table, expr.span)?, words)
            }
            Node::Field(whole, index) => self
                .place_before(whole, later)?
                .after(self.types.field(whole.ty, 0, *index).0 as u16),
            Node::Index(array, index) => {
                let whole = self.place_before(array, &[later, &[index]].concat())?;
                let &Kind::Array(_, length) = self.types.kind(array.ty) else {
                    return Ok(whole);
                };
                if let Some(index) =
                    constant_word(self.types, index).filter(|&index| index < length)
                {
                    return Ok(whole.after(index as u16 * words));
                }
                let index = self.registers_of(index, later)?;
                self.emit(expr.span, Instruction::CheckIndex { index, length });
                if length == 0 {
                    // The check always fails, and what follows needs only to be valid.
                    return Ok(Place::new(
                        Space::Registers,
                        self.reserve(words, expr.span)?,
                        words,
                    ));
                }
                self.element(whole, index, words, expr.span)?
            }
            _ => Place::new(Space::Registers, self.temporary(expr)?, words),
        })
    }

    /// The element of an array at an index that is known to be in range.
    pub(super) fn element(
        &mut self,
        array: Place,
        index: Register,
        words: u16,
        span: Span,
    ) -> Result<Place> {
        let mut offset = index;
        if words != 1 {
            offset = self.offset_sum(
                Operator::WrappingMul,
                offset,
                Operand::Constant(words.into()),
                span,
            )?;
        }
        if let Some(outer) = array.offset {
            offset = self.offset_sum(
                Operator::WrappingAdd,
                offset,
                Operand::Register(outer),
                span,
            )?;
        }
        Ok(Place {
            offset: Some(offset),
            ..array
        })
    }

    fn offset_sum(
        &mut self,
        operator: Operator,
        left: Register,
        right: Operand,
        span: Span,
    ) -> Result<Register> {
        let to = self.reserve(1, span)?;
        self.emit(
            span,
            Instruction::Compute {
                operator,
                integer: Integer::U32,
                to,
                left,
                right,
            },
        );
        Ok(to)
    }

    /// `to` may be the register of the offset only if one word is loaded.
    pub(super) fn load(
        &mut self,
        place: Place,
        to: Register,
        words: u16,
        span: Span,
    ) -> Result<()> {
        match place.space {
            _ if words == 0 => {}
            Space::Tables => self.emit(
                span,
                Instruction::Lookup {
                    to,
                    address: place.first,
                    words,
                    offset: place.offset,
                },
            ),
            _ if place.is_fixed_in_registers() => self.copy(span, to, place.first, words),
            _ if words > LONGEST_UNROLLED => {
                // Without this, the checker could not tell that the old contents are dead.
                self.clear(span, to, words);
                self.copy_in_loop(place, Place::new(Space::Registers, to, words), words, span)?;
            }
            _ => {
                for word in 0..words {
                    self.load_word(place.after(word), to + word, span);
                }
            }
        }
        Ok(())
    }

    fn load_word(&mut self, place: Place, to: Register, span: Span) {
        let first = place.first;
        let instruction = match (place.space, place.offset) {
            (Space::Registers, Some(offset)) => Instruction::GetElement {
                to,
                first,
                words: place.end - first,
                offset,
            },
            (Space::Registers, None) => Instruction::Set {
                to,
                value: Operand::Register(first),
            },
            _ => Instruction::Load {
                to,
                address: first,
                offset: place.offset,
            },
        };
        self.emit(span, instruction);
    }

    fn store(&mut self, place: Place, from: Register, words: u16, span: Span) -> Result<()> {
        if place.is_fixed_in_registers() {
            self.copy(span, place.first, from, words);
        } else if words > LONGEST_UNROLLED {
            self.copy_in_loop(
                Place::new(Space::Registers, from, words),
                place,
                words,
                span,
            )?;
        } else {
            for word in 0..words {
                self.store_word(place.after(word), from + word, span);
            }
        }
        Ok(())
    }

    fn store_word(&mut self, place: Place, from: Register, span: Span) {
        let first = place.first;
        let instruction = match (place.space, place.offset) {
            (Space::Registers, Some(offset)) => Instruction::SetElement {
                from,
                first,
                words: place.end - first,
                offset,
            },
            (Space::Registers, None) => Instruction::Set {
                to: first,
                value: Operand::Register(from),
            },
            _ => Instruction::Store {
                value: Operand::Register(from),
                address: first,
                offset: place.offset,
            },
        };
        self.emit(span, instruction);
    }

    fn copy_in_loop(&mut self, from: Place, to: Place, words: u16, span: Span) -> Result<()> {
        let counter = self.reserve(1, span)?;
        let word = self.reserve(1, span)?;
        let again = self.label();
        self.set(span, counter, 0);
        self.place_label(again);
        let source = self.element(from, counter, 1, span)?;
        self.load_word(source, word, span);
        let target = self.element(to, counter, 1, span)?;
        self.store_word(target, word, span);
        self.step_counter(span, counter, Operator::WrappingAdd, Integer::U32);
        self.branch(
            span,
            Comparison::Less,
            Integer::U32,
            counter,
            Operand::Constant(words.into()),
            again,
        );
        Ok(())
    }

    /// Adds or subtracts 1.
    pub(super) fn step_counter(
        &mut self,
        span: Span,
        counter: Register,
        operator: Operator,
        integer: Integer,
    ) {
        self.emit(
            span,
            Instruction::Compute {
                operator,
                integer,
                to: counter,
                left: counter,
                right: Operand::Constant(1),
            },
        );
    }

    /// As in Rust, the value is worked out before the place.
    pub(super) fn assign(&mut self, target: &Expr, value: &Expr, span: Span) -> Result<()> {
        let words = self.words(target.ty);
        if let Some(to) = self
            .own_registers(target)
            .filter(|_| self.types.is_scalar(target.ty))
        {
            return self.compute(value, to);
        }
        if let (Some(word), Node::Static(_)) =
            (constant_word(self.types, value), &target.root().node)
        {
            let place = self.place(target)?;
            if place.space == Space::Statics {
                self.emit(
                    span,
                    Instruction::Store {
                        value: Operand::Constant(word),
                        address: place.first,
                        offset: place.offset,
                    },
                );
            }
            return Ok(());
        }
        let from = if target.has_assignment() {
            let from = self.reserve(words, span)?;
            self.compute(value, from)?;
            from
        } else {
            self.registers_for(value, target.ty)?
        };
        let place = self.place(target)?;
        self.store(place, from, words, span)
    }

    /// On a static, `+=` is a load, an addition and a store.
    pub(super) fn update(
        &mut self,
        target: &Expr,
        operator: Operator,
        value: &Expr,
        span: Span,
    ) -> Result<()> {
        let integer = self.types.integer(target.ty);
        let right = self.operand(value, &[target])?;
        let place = self.place(target)?;
        let to = if place.is_fixed_in_registers() {
            place.first
        } else {
            self.reserve(1, span)?
        };
        self.load(place, to, 1, span)?;
        self.emit(
            span,
            Instruction::Compute {
                operator,
                integer,
                to,
                left: to,
                right,
            },
        );
        self.store(place, to, 1, span)
    }
}
