//! Code that computes a value into registers.

use ringside_machine::{Comparison, Instruction, Operand, Operator, Register, StopKind};

use super::Generator;
use crate::error::{Result, Span};
use crate::tree::{Expr, Node};
use crate::types::{Kind, Ty, Types};

/// The value of a one-word expression that needs no code.
pub fn constant_word(types: &Types, expr: &Expr) -> Option<u32> {
    match &expr.node {
        Node::Literal(number) => Some(*number as u32),
        Node::Constant(words) | Node::Table(words) if words.len() == 1 => Some(words[0]),
        Node::Build {
            variant, fields, ..
        } if fields.is_empty() && types.words(expr.ty) == 1 => types.tag(expr.ty, *variant),
        Node::Block(statements, Some(last)) if statements.is_empty() => constant_word(types, last),
        Node::Cast(value) => Some(types.integer(expr.ty).wrap(constant_word(types, value)?)),
        Node::Compute {
            operator,
            left,
            right: Some(right),
            ..
        } => {
            let right = constant_word(types, right)?;
            operator
                .apply(types.integer(left.ty), constant_word(types, left)?, right)
                .ok()
        }
        _ => None,
    }
}

impl Generator<'_> {
    /// Puts the value at `to`. A value of one word is written there last, so `to` may be a variable
    /// that the expression reads.
    pub(super) fn compute(&mut self, expr: &Expr, to: Register) -> Result<()> {
        self.check_length(expr.span)?;
        let top = self.top;
        match constant_word(self.types, expr) {
            Some(word) => self.set(expr.span, to, word),
            None => self.compute_node(expr, to)?,
        }
        self.top = top;
        Ok(())
    }

    fn compute_node(&mut self, expr: &Expr, to: Register) -> Result<()> {
        let span = expr.span;
        match &expr.node {
            Node::Literal(_)
            | Node::Constant(_)
            | Node::Table(_)
            | Node::Local(_)
            | Node::Static(_)
            | Node::Field(..)
            | Node::Index(..) => {
                let place = self.place(expr)?;
                self.load(place, to, self.words(expr.ty), span)
            }
            Node::Build {
                variant,
                fields,
                base,
            } => self.build(expr, *variant, fields, base.as_deref(), to),
            Node::Repeat(element) => self.repeat(expr, element, to),
            Node::Compute {
                operator,
                left,
                right,
                ..
            } => self.arithmetic(*operator, left, right.as_deref(), to, span),
            Node::Not(value) => self.not(expr, value, to),
            Node::Cast(value) => self.cast(expr, value, to),
            Node::Length(array) => {
                self.place(array)?;
                if let Kind::Array(_, length) = *self.types.kind(array.ty) {
                    self.set(span, to, length);
                }
                Ok(())
            }
            Node::Compare(..) | Node::And(..) | Node::Or(..) | Node::Fits(..) => {
                self.condition_as_value(expr, to)
            }
            Node::Unwrap(option, default) => self.unwrap(expr, option, default.as_deref(), to),
            Node::Assign {
                place,
                operator: None,
                value,
            } => self.assign(place, value, span),
            Node::Assign {
                place,
                operator: Some(operator),
                value,
            } => self.update(place, *operator, value, span),
            Node::Atomic {
                place,
                action,
                value,
                ordering,
            } => self.atomic(expr, place, *action, *ordering, value.as_deref(), to),
            Node::Call(function, arguments) => self.call(expr, function, arguments, to),
            Node::Serve(service, arguments) => self.serve(*service, arguments, to, span),
            Node::Let { .. } => self.statement(expr),
            Node::Block(statements, last) => {
                for statement in statements {
                    self.statement(statement)?;
                }
                last.as_ref().map_or(Ok(()), |last| self.compute(last, to))
            }
            Node::If {
                condition,
                then,
                otherwise,
            } => self.if_else(condition, then, otherwise.as_deref(), to),
            Node::Match(value, arms) => self.match_arms(value, arms, to, span),
            Node::Loop {
                scope,
                condition,
                body,
            } => self.repeat_while(*scope, condition.as_deref(), body, to, span),
            Node::For {
                scope,
                pattern,
                over,
                body,
            } => self.for_each(*scope, pattern, over, body, span),
            Node::CriticalSection(scope, body) => self.critical_section(*scope, body, to, span),
            Node::Leave(scope, value) => self.leave(*scope, value.as_deref(), span),
            Node::Continue(scope) => {
                self.written_jump(span, self.exits[scope].again);
                Ok(())
            }
            Node::Stop(kind, message) => {
                self.explain_stop(message, None);
                self.stop(span, *kind);
                Ok(())
            }
            Node::AssertCompare {
                comparison,
                left,
                right,
                message,
            } => self.assert_compare(*comparison, left, right, message, span),
        }
    }

    /// Registers that hold the value, and still will once `later` has run. They may be a
    /// variable's own, so they must not be written.
    pub(super) fn registers_of(&mut self, expr: &Expr, later: &[&Expr]) -> Result<Register> {
        match self.own_registers(expr) {
            Some(first) if !later.iter().any(|later| later.has_assignment()) => Ok(first),
            _ => self.temporary(expr),
        }
    }

    pub(super) fn operand(&mut self, expr: &Expr, later: &[&Expr]) -> Result<Operand> {
        Ok(match constant_word(self.types, expr) {
            Some(word) => Operand::Constant(word),
            None => Operand::Register(self.registers_of(expr, later)?),
        })
    }

    fn arithmetic(
        &mut self,
        operator: Operator,
        left: &Expr,
        right: Option<&Expr>,
        to: Register,
        span: Span,
    ) -> Result<()> {
        let integer = self.types.integer(left.ty);
        let left = self.registers_of(left, right.as_slice())?;
        let right = right.map_or(Ok(Operand::Constant(0)), |right| self.operand(right, &[]))?;
        self.emit(
            span,
            Instruction::Compute {
                operator,
                integer,
                to,
                left,
                right,
            },
        );
        Ok(())
    }

    fn not(&mut self, expr: &Expr, value: &Expr, to: Register) -> Result<()> {
        let integer = self.types.integer(expr.ty);
        let all_bits = if self.types.resolve(expr.ty) == Ty::BOOL {
            1
        } else {
            integer.wrap(u32::MAX)
        };
        let left = self.registers_of(value, &[])?;
        let flip = Instruction::Compute {
            operator: Operator::Xor,
            integer,
            to,
            left,
            right: Operand::Constant(all_bits),
        };
        self.emit(expr.span, flip);
        Ok(())
    }

    fn cast(&mut self, expr: &Expr, value: &Expr, to: Register) -> Result<()> {
        let integer = self.types.integer(expr.ty);
        // Every word is a valid 32-bit value already.
        if integer.bits() == 32 {
            return self.compute(value, to);
        }
        let left = self.registers_of(value, &[])?;
        self.emit(
            expr.span,
            Instruction::Compute {
                operator: Operator::Replace,
                integer,
                to,
                left,
                right: Operand::Register(left),
            },
        );
        Ok(())
    }

    /// The words that a variant does not use are zero, so that equal values have equal words.
    fn build(
        &mut self,
        expr: &Expr,
        variant: usize,
        fields: &[(usize, Expr)],
        base: Option<&Expr>,
        to: Register,
    ) -> Result<()> {
        for (index, field) in fields {
            self.compute(
                field,
                to + self.types.field(expr.ty, variant, *index).0 as u16,
            )?;
        }
        if let Some(tag) = self.types.tag(expr.ty, variant) {
            let used = 1
                + (0..fields.len())
                    .map(|index| self.words(self.types.field(expr.ty, variant, index).1))
                    .sum::<u16>();
            self.set(expr.span, to, tag);
            self.clear(expr.span, to + used, self.words(expr.ty) - used);
        }
        if let Some(base) = base {
            let place = self.place(base)?;
            let count = self
                .types
                .variant(expr.ty, 0)
                .map_or(0, |variant| variant.fields.len());
            for index in (0..count).filter(|&index| fields.iter().all(|&(given, _)| given != index))
            {
                let (offset, ty) = self.types.field(expr.ty, 0, index);
                self.load(
                    place.after(offset as u16),
                    to + offset as u16,
                    self.words(ty),
                    base.span,
                )?;
            }
        }
        Ok(())
    }

    fn repeat(&mut self, expr: &Expr, element: &Expr, to: Register) -> Result<()> {
        let words = self.words(expr.ty);
        let (_, element_type) = self.types.field(expr.ty, 0, 0);
        if words == 0 {
            return self.compute_and_discard(element);
        }
        self.compute(element, to)?;
        self.emit(
            expr.span,
            Instruction::Repeat {
                to,
                period: self.words(element_type),
                words,
            },
        );
        Ok(())
    }

    fn unwrap(
        &mut self,
        expr: &Expr,
        option: &Expr,
        default: Option<&Expr>,
        to: Register,
    ) -> Result<()> {
        let words = self.words(expr.ty);
        let first = self.registers_of(option, default.as_slice())?;
        let default = default
            .map(|default| self.registers_for(default, expr.ty))
            .transpose()?;
        let is_some = self.label();
        let end = self.label();
        self.branch_on_word(expr.span, Comparison::NotEqual, first, 0, is_some);
        match default {
            Some(default) => {
                self.copy(expr.span, to, default, words);
                self.jump(end);
            }
            None => self.stop(expr.span, StopKind::UnwrapOfNone),
        }
        self.place_label(is_some);
        self.copy(expr.span, to, first + 1, words);
        self.place_label(end);
        Ok(())
    }

    /// As `registers_of`, where the expression may be a `return` that stands in for a `ty`.
    pub(super) fn registers_for(&mut self, expr: &Expr, ty: Ty) -> Result<Register> {
        if let Some(first) = self.own_registers(expr) {
            return Ok(first);
        }
        let to = self.reserve(self.words(ty), expr.span)?;
        self.compute(expr, to)?;
        Ok(to)
    }

    fn assert_compare(
        &mut self,
        comparison: Comparison,
        left: &Expr,
        right: &Expr,
        message: &str,
        span: Span,
    ) -> Result<()> {
        let passed = self.label();
        let a = self.registers_of(left, &[])?;
        let b = self.registers_of(right, &[])?;
        let words = self.words(left.ty);
        self.branch_on_same(span, comparison, a, b, words, passed)?;
        // The message shows the two values only if each is one word.
        let (left_value, right_value) = if words == 1 { (a, b) } else { (0, 0) };
        self.explain_stop(message, (words == 1).then_some(left.ty));
        self.emit(
            span,
            Instruction::Stop {
                kind: StopKind::Assertion,
                left: left_value,
                right: Operand::Register(right_value),
            },
        );
        self.place_label(passed);
        Ok(())
    }
}
