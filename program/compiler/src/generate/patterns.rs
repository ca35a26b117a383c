//! Code for patterns: in `match`, in `let` and in conditions.

use ringside_machine::{Comparison, Label, Operand, Register, StopKind};

use super::Generator;
use crate::error::{Error, Result, Span};
use crate::tree::{Arm, Expr, Node, Pattern};
use crate::types::Ty;

/// The most alternatives that an arm with a guard may have, since each gets a copy of the guard.
const MAX_ALTERNATIVES: usize = 64;

impl Generator<'_> {
    /// Jumps if whether the value fits the pattern is `when`, and otherwise goes on.
    pub(super) fn jump_on_pattern(
        &mut self,
        value: &Expr,
        pattern: &Pattern,
        when: bool,
        label: Label,
        span: Span,
    ) -> Result<()> {
        self.declare(pattern, span)?;
        let top = self.top;
        let first = match pattern {
            // `is_some` reads only the word that says which variant it is.
            Pattern::Parts { fields, .. }
                if fields.is_empty()
                    && self.types.tag(value.ty, 0).is_some()
                    && self.own_registers(value).is_none() =>
            {
                let place = self.place(value)?;
                let tag = self.reserve(1, span)?;
                self.load(place, tag, 1, value.span)?;
                tag
            }
            _ => self.registers_of(value, &[])?,
        };
        let no_fit = if when { self.label() } else { label };
        self.test_pattern(pattern, value.ty, first, no_fit, span)?;
        if when {
            self.jump(label);
            self.place_label(no_fit);
        }
        self.top = top;
        Ok(())
    }

    pub(super) fn match_arms(
        &mut self,
        value: &Expr,
        arms: &[Arm],
        to: Register,
        span: Span,
    ) -> Result<()> {
        // A guard cannot assign to a variable, so this stays as it is until an arm is chosen.
        let first = self.registers_of(value, &[])?;
        let end = self.label();
        for arm in arms {
            let top = self.top;
            let no_fit = self.label();
            self.declare(&arm.pattern, arm.span)?;
            match &arm.guard {
                Some(guard) => self.test_with_guard(arm, guard, value.ty, first, no_fit, span)?,
                None => self.test_pattern(&arm.pattern, value.ty, first, no_fit, span)?,
            }
            self.compute(&arm.body, to)?;
            self.jump(end);
            self.place_label(no_fit);
            self.top = top;
        }
        self.stop(span, StopKind::BadValue);
        self.place_label(end);
        Ok(())
    }

    /// Rust tries the guard again for each alternative that fits.
    fn test_with_guard(
        &mut self,
        arm: &Arm,
        guard: &Expr,
        ty: Ty,
        first: Register,
        no_fit: Label,
        span: Span,
    ) -> Result<()> {
        let alternatives = alternatives(&arm.pattern).ok_or_else(|| {
            Error::new(
                arm.span,
                "this pattern has too many `|` for an arm with a guard",
            )
            .help("split the arm")
        })?;
        let chosen = self.label();
        for alternative in &alternatives {
            let next = self.label();
            self.test_pattern(alternative, ty, first, next, span)?;
            self.jump_if(guard, true, chosen)?;
            self.place_label(next);
        }
        self.jump(no_fit);
        self.place_label(chosen);
        Ok(())
    }

    /// Gives registers to the variables of a pattern.
    fn declare(&mut self, pattern: &Pattern, span: Span) -> Result<()> {
        let mut locals = Vec::new();
        pattern.locals(&mut locals);
        for id in locals {
            self.registers[id] = self.reserve(self.words(self.body.locals[id].ty), span)?;
        }
        Ok(())
    }

    /// Jumps to `no_fit` unless the value at `first` fits, and copies its parts to the variables.
    fn test_pattern(
        &mut self,
        pattern: &Pattern,
        ty: Ty,
        first: Register,
        no_fit: Label,
        span: Span,
    ) -> Result<()> {
        self.check_length(span)?;
        let integer = self.types.integer(ty);
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(id, inner) => {
                self.test_pattern(inner, ty, first, no_fit, span)?;
                self.copy(span, self.registers[*id], first, self.words(ty));
            }
            Pattern::Range(Some(low), Some(high)) if low == high => {
                self.branch_on_word(span, Comparison::NotEqual, first, *low as u32, no_fit)
            }
            Pattern::Range(low, high) => {
                for (bound, beyond) in [(low, Comparison::Less), (high, Comparison::Greater)] {
                    if let Some(bound) = bound {
                        self.branch(
                            span,
                            beyond,
                            integer,
                            first,
                            Operand::Constant(*bound as u32),
                            no_fit,
                        );
                    }
                }
            }
            Pattern::Parts { variant, fields } => {
                if let Some(tag) = self.types.tag(ty, *variant) {
                    self.branch_on_word(span, Comparison::NotEqual, first, tag, no_fit);
                }
                for (index, field) in fields {
                    let (offset, field_type) = self.types.field(ty, *variant, *index);
                    self.test_pattern(field, field_type, first + offset as u16, no_fit, span)?;
                }
            }
            Pattern::Either(alternatives) => {
                let fits = self.label();
                for alternative in alternatives {
                    let next = self.label();
                    self.test_pattern(alternative, ty, first, next, span)?;
                    self.jump(fits);
                    self.place_label(next);
                }
                self.jump(no_fit);
                self.place_label(fits);
            }
        }
        Ok(())
    }

    /// Binds a pattern that always fits to a value whose registers it may keep.
    pub(super) fn bind_in_place(
        &mut self,
        pattern: &Pattern,
        ty: Ty,
        first: Register,
        span: Span,
    ) -> Result<()> {
        match pattern {
            Pattern::Any => {}
            _ if let Some(id) = pattern.as_name() => self.registers[id] = first,
            Pattern::Parts { variant, fields } => {
                for (index, field) in fields {
                    let (offset, field_type) = self.types.field(ty, *variant, *index);
                    self.bind_in_place(field, field_type, first + offset as u16, span)?;
                }
            }
            _ => {
                let end = self.label();
                self.declare(pattern, span)?;
                self.test_pattern(pattern, ty, first, end, span)?;
                self.place_label(end);
            }
        }
        Ok(())
    }

    /// The variables of a `let` keep their registers until the block ends.
    pub(super) fn statement(&mut self, statement: &Expr) -> Result<()> {
        let span = statement.span;
        match &statement.node {
            Node::Let {
                pattern,
                value: None,
                ..
            } => self.declare(pattern, span),
            Node::Let {
                pattern: Pattern::Any,
                value: Some(value),
                otherwise: None,
            } => self.compute_and_discard(value),
            Node::Let {
                pattern,
                value: Some(value),
                ..
            } if value.ty == Ty::NEVER => {
                self.compute_and_discard(value)?;
                self.declare(pattern, span)
            }
            Node::Let {
                pattern,
                value: Some(value),
                otherwise: None,
            } => {
                let first = self.temporary(value)?;
                self.bind_in_place(pattern, value.ty, first, span)
            }
            Node::Let {
                pattern,
                value: Some(value),
                otherwise: Some(otherwise),
            } => {
                let fits = self.label();
                self.jump_on_pattern(value, pattern, true, fits, span)?;
                self.compute_and_discard(otherwise)?;
                self.place_label(fits);
                Ok(())
            }
            _ => self.compute_and_discard(statement),
        }
    }
}

/// The pattern with no `|` in it, once for each way of choosing, in the order that rustc tries.
fn alternatives(pattern: &Pattern) -> Option<Vec<Pattern>> {
    let mut all = Vec::new();
    match pattern {
        Pattern::Any | Pattern::Range(..) => all.push(pattern.clone()),
        Pattern::Bind(id, inner) => all.extend(
            alternatives(inner)?
                .into_iter()
                .map(|inner| Pattern::Bind(*id, Box::new(inner))),
        ),
        Pattern::Either(choices) => {
            for choice in choices {
                all.extend(alternatives(choice)?);
            }
        }
        Pattern::Parts { variant, fields } => {
            let mut chosen = vec![Vec::new()];
            for (index, field) in fields {
                let choices = alternatives(field)?;
                if chosen.len() * choices.len() > MAX_ALTERNATIVES {
                    return None;
                }
                let extended = chosen.iter().flat_map(|earlier: &Vec<(usize, Pattern)>| {
                    choices
                        .iter()
                        .map(|choice| [&earlier[..], &[(*index, choice.clone())]].concat())
                });
                chosen = extended.collect();
            }
            all.extend(chosen.into_iter().map(|fields| Pattern::Parts {
                variant: *variant,
                fields,
            }));
        }
    }
    (all.len() <= MAX_ALTERNATIVES).then_some(all)
}
