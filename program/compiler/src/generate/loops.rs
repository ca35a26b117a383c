//! Code for loops, critical sections, and leaving them.

use ringside_machine::{Comparison, Instruction, Integer, Label, Operand, Operator, Register};

use super::places::{Place, Space};
use super::{Exits, Generator};
use crate::error::{Result, Span};
use crate::tree::{Expr, Node, Pattern, ScopeId, Sequence};
use crate::types::{Kind, Ty};

/// The state of a `for`: it runs for each value of `counter` up to `last`, or down to it.
struct Counting {
    counter: Register,
    last: Operand,
    integer: Integer,
    step: Operator,
}

impl Generator<'_> {
    fn open_scope(&mut self, scope: ScopeId, result: Register) -> Exits {
        let exits = Exits {
            leave: self.label(),
            again: self.label(),
            result,
        };
        self.exits.insert(scope, exits);
        exits
    }

    pub(super) fn leave(&mut self, scope: ScopeId, value: Option<&Expr>, span: Span) -> Result<()> {
        let exits = self.exits[&scope];
        if let Some(value) = value {
            self.compute(value, exits.result)?;
        }
        self.written_jump(span, exits.leave);
        Ok(())
    }

    pub(super) fn critical_section(
        &mut self,
        scope: ScopeId,
        body: &Expr,
        to: Register,
        span: Span,
    ) -> Result<()> {
        let saved = self.reserve(1, span)?;
        let exits = self.open_scope(scope, to);
        self.emit(span, Instruction::Mask { saved });
        self.compute(body, to)?;
        self.place_label(exits.leave);
        let closing_bracket = Span {
            start: span.end.saturating_sub(1),
            end: span.end,
        };
        self.emit(
            closing_bracket,
            Instruction::Unmask {
                saved: Operand::Register(saved),
            },
        );
        Ok(())
    }

    pub(super) fn repeat_while(
        &mut self,
        scope: ScopeId,
        condition: Option<&Expr>,
        body: &Expr,
        to: Register,
        span: Span,
    ) -> Result<()> {
        let exits = self.open_scope(scope, to);
        self.place_label(exits.again);
        if let Some(condition) = condition {
            self.jump_if(condition, false, exits.leave)?;
        }
        self.compute_and_discard(body)?;
        self.set_position(span);
        self.jump(exits.again);
        self.place_label(exits.leave);
        Ok(())
    }

    pub(super) fn for_each(
        &mut self,
        scope: ScopeId,
        pattern: &Pattern,
        over: &Sequence,
        body: &Expr,
        span: Span,
    ) -> Result<()> {
        let exits = self.open_scope(scope, 0);
        let next_turn = self.label();
        let counting = match over {
            Sequence::Range {
                start,
                end,
                is_inclusive,
                is_reversed,
            } => {
                let counting =
                    self.start_range(start, end, *is_inclusive, *is_reversed, exits.leave, span)?;
                self.place_label(next_turn);
                self.bind_item(
                    pattern,
                    start.ty,
                    Place::new(Space::Registers, counting.counter, 1),
                    span,
                )?;
                counting
            }
            Sequence::Array(array) => {
                let &Kind::Array(element, length @ 1..) = self.types.kind(array.ty) else {
                    return self.compute_and_discard(array);
                };
                // A `for` goes over a copy, unless the array can never change.
                let whole = match array.root().node {
                    Node::Constant(_) | Node::Table(_) => self.place_before(array, &[body])?,
                    _ => Place::new(
                        Space::Registers,
                        self.registers_of(array, &[body])?,
                        self.words(array.ty),
                    ),
                };
                let counter = self.reserve(1, span)?;
                self.set(span, counter, 0);
                self.place_label(next_turn);
                let item = self.element(whole, counter, self.words(element), span)?;
                self.bind_item(pattern, element, item, span)?;
                Counting {
                    counter,
                    last: Operand::Constant(length - 1),
                    integer: Integer::U32,
                    step: Operator::WrappingAdd,
                }
            }
        };
        self.compute_and_discard(body)?;
        self.place_label(exits.again);
        self.branch(
            span,
            Comparison::Equal,
            counting.integer,
            counting.counter,
            counting.last,
            exits.leave,
        );
        self.step_counter(span, counting.counter, counting.step, counting.integer);
        self.jump(next_turn);
        self.place_label(exits.leave);
        Ok(())
    }

    fn start_range(
        &mut self,
        start: &Expr,
        end: &Expr,
        is_inclusive: bool,
        is_reversed: bool,
        if_empty: Label,
        span: Span,
    ) -> Result<Counting> {
        let integer = self.types.integer(start.ty);
        let low = self.temporary(start)?;
        let high = self.temporary(end)?;
        let is_empty = if is_inclusive {
            Comparison::Greater
        } else {
            Comparison::GreaterOrEqual
        };
        self.branch(
            span,
            is_empty,
            integer,
            low,
            Operand::Register(high),
            if_empty,
        );
        if !is_inclusive {
            self.step_counter(span, high, Operator::WrappingSub, integer);
        }
        Ok(if is_reversed {
            Counting {
                counter: high,
                last: Operand::Register(low),
                integer,
                step: Operator::WrappingSub,
            }
        } else {
            Counting {
                counter: low,
                last: Operand::Register(high),
                integer,
                step: Operator::WrappingAdd,
            }
        })
    }

    fn bind_item(&mut self, pattern: &Pattern, ty: Ty, item: Place, span: Span) -> Result<()> {
        let mut locals = Vec::new();
        pattern.locals(&mut locals);
        let is_only_read = locals.iter().all(|&id| !self.body.locals[id].is_assigned);
        if is_only_read && item.is_fixed_in_registers() {
            return self.bind_in_place(pattern, ty, item.first, span);
        }
        let copy = self.reserve(self.words(ty), span)?;
        self.load(item, copy, self.words(ty), span)?;
        self.bind_in_place(pattern, ty, copy, span)
    }
}
