//! Code for conditions and `if`.

use ringside_machine::{Comparison, Instruction, Integer, Label, Operand, Register};

use super::Generator;
use super::values::constant_word;
use crate::error::{Result, Span};
use crate::tree::{Expr, Node};
use crate::types::Ty;

impl Generator<'_> {
    pub(super) fn branch(
        &mut self,
        span: Span,
        comparison: Comparison,
        integer: Integer,
        left: Register,
        right: Operand,
        label: Label,
    ) {
        self.set_position(span);
        self.output
            .assembler
            .branch(comparison, integer, left, right, label);
    }

    pub(super) fn branch_on_word(
        &mut self,
        span: Span,
        comparison: Comparison,
        left: Register,
        word: u32,
        label: Label,
    ) {
        self.branch(
            span,
            comparison,
            Integer::U32,
            left,
            Operand::Constant(word),
            label,
        );
    }

    /// `comparison` is `Equal` or `NotEqual`.
    pub(super) fn branch_on_same(
        &mut self,
        span: Span,
        comparison: Comparison,
        left: Register,
        right: Register,
        words: u16,
        label: Label,
    ) -> Result<()> {
        if words == 1 {
            self.branch(
                span,
                comparison,
                Integer::U32,
                left,
                Operand::Register(right),
                label,
            );
        } else {
            let to = self.reserve(1, span)?;
            self.emit(
                span,
                Instruction::Same {
                    to,
                    left,
                    right,
                    words,
                },
            );
            self.branch_on_word(span, comparison, to, 1, label);
        }
        Ok(())
    }

    /// Jumps if the condition has the value `when`, and otherwise goes on. The variables that it
    /// binds keep their registers.
    pub(super) fn jump_if(&mut self, condition: &Expr, when: bool, label: Label) -> Result<()> {
        let span = condition.span;
        self.check_length(span)?;
        let top = self.top;
        match &condition.node {
            Node::Not(inner) => return self.jump_if(inner, !when, label),
            Node::And(first, second) | Node::Or(first, second) => {
                // If the first has this value, so has the whole, and the second does not run.
                let deciding_value = matches!(condition.node, Node::Or(..));
                let skip = self.label();
                let when_decided = if deciding_value == when { label } else { skip };
                self.jump_if(first, deciding_value, when_decided)?;
                self.jump_if(second, when, label)?;
                self.place_label(skip);
                return Ok(());
            }
            Node::Fits(value, pattern) => {
                return self.jump_on_pattern(value, pattern, when, label, span);
            }
            Node::Compare(comparison, left, right) => {
                let comparison = if when {
                    *comparison
                } else {
                    comparison.opposite()
                };
                let first = self.registers_of(left, &[right])?;
                if self.words(left.ty) == 1 {
                    let second = self.operand(right, &[])?;
                    self.branch(
                        span,
                        comparison,
                        self.types.integer(left.ty),
                        first,
                        second,
                        label,
                    );
                } else {
                    let second = self.registers_of(right, &[])?;
                    self.branch_on_same(
                        span,
                        comparison,
                        first,
                        second,
                        self.words(left.ty),
                        label,
                    )?;
                }
            }
            _ if let Some(word) = constant_word(self.types, condition) => {
                if (word != 0) == when {
                    self.set_position(span);
                    self.jump(label);
                }
            }
            _ => {
                let value = self.registers_of(condition, &[])?;
                let comparison = if when {
                    Comparison::NotEqual
                } else {
                    Comparison::Equal
                };
                self.branch_on_word(span, comparison, value, 0, label);
            }
        }
        self.top = top;
        Ok(())
    }

    /// A condition as a value.
    pub(super) fn condition_as_value(&mut self, condition: &Expr, to: Register) -> Result<()> {
        let is_false = self.label();
        let end = self.label();
        self.jump_if(condition, false, is_false)?;
        self.set(condition.span, to, 1);
        self.jump(end);
        self.place_label(is_false);
        self.set(condition.span, to, 0);
        self.place_label(end);
        Ok(())
    }

    pub(super) fn if_else(
        &mut self,
        condition: &Expr,
        then: &Expr,
        otherwise: Option<&Expr>,
        to: Register,
    ) -> Result<()> {
        let is_false = self.label();
        let end = self.label();
        let top = self.top;
        self.jump_if(condition, false, is_false)?;
        self.compute(then, to)?;
        self.top = top;
        if otherwise.is_some() && then.ty != Ty::NEVER {
            self.jump(end);
        }
        self.place_label(is_false);
        if let Some(otherwise) = otherwise {
            self.compute(otherwise, to)?;
        }
        self.place_label(end);
        Ok(())
    }
}
