//! Follows known values through branches and loops, as far as rustc does.

use super::{Known, Walk};
use crate::error::Result;
use crate::tree::{Arm, Expr, Node, Pattern};
use crate::types::Ty;

/// The value, if only one path gives one.
fn only_value(mut values: Vec<Known>) -> Known {
    values
        .pop()
        .filter(|_| values.is_empty())
        .unwrap_or_default()
}

impl Walk<'_> {
    /// Everything that ends one of rustc's basic blocks.
    pub(super) fn visit_branches(&mut self, expr: &Expr) -> Result<Known> {
        let mut values = Vec::new();
        match &expr.node {
            Node::And(first, second) | Node::Or(first, second) => {
                if self.decision(first)? != Some(matches!(expr.node, Node::Or(..))) {
                    self.visit(second)?;
                }
            }
            Node::If {
                condition,
                then,
                otherwise,
            } => {
                let decision = self.decision(condition)?;
                let is_certain = self.has_no_test(condition);
                let otherwise = otherwise.as_ref().filter(|_| !is_certain);
                for (branch, is_taken_if) in [(Some(then), true), (otherwise, false)] {
                    let Some(branch) = branch else { continue };
                    if !is_certain {
                        self.recent.clear();
                    }
                    let is_skipped = decision == Some(!is_taken_if);
                    let value = if is_skipped {
                        Known::new()
                    } else {
                        self.visit(branch)?
                    };
                    values.extend((branch.ty != Ty::NEVER).then_some(value));
                }
            }
            Node::Match(value, arms) => {
                let known = self.visit(value)?;
                // rustc drops the arms after one that takes every value.
                let takes_all =
                    |arm: &Arm| arm.guard.is_none() && self.always_fits(&arm.pattern, value.ty);
                let reached = arms
                    .iter()
                    .position(takes_all)
                    .map_or(arms.len(), |last| last + 1);
                for arm in &arms[..reached] {
                    self.sure.clear();
                    if reached > 1 {
                        self.recent.clear();
                    }
                    self.bind(&arm.pattern, value.ty, &known);
                    if let Some(guard) = &arm.guard {
                        self.decision(guard)?;
                    }
                    let value = self.visit(&arm.body)?;
                    values.extend((arm.body.ty != Ty::NEVER).then_some(value));
                }
            }
            Node::Loop {
                scope,
                condition,
                body,
            } => {
                // rustc joins a loop that never goes round to the block before it.
                if condition.is_some() || body.ty != Ty::NEVER {
                    self.recent.clear();
                }
                if condition
                    .as_ref()
                    .map_or(Ok(None), |condition| self.decision(condition))?
                    != Some(false)
                {
                    self.visit(body)?;
                }
                values = self.exits.remove(scope).unwrap_or_default();
            }
            Node::Leave(scope, Some(value)) => {
                let value = self.visit(value)?;
                self.exits.entry(*scope).or_default().push(value);
            }
            // Its closure is checked by itself.
            Node::CriticalSection(..) => {}
            _ => {
                for child in expr.children() {
                    if matches!(&expr.node, Node::For { body, .. } if std::ptr::eq(child, &**body))
                    {
                        self.sure.clear();
                        self.recent.clear();
                    }
                    self.visit(child)?;
                }
            }
        }
        Ok(only_value(values))
    }

    /// Visits a condition, and gives its value if rustc is sure to know it.
    fn decision(&mut self, condition: &Expr) -> Result<Option<bool>> {
        if let Node::And(first, second) | Node::Or(first, second) = &condition.node {
            // If either side has this value, so has the whole.
            let deciding = Some(matches!(condition.node, Node::Or(..)));
            let first = self.decision(first)?;
            if first == deciding {
                return Ok(deciding);
            }
            let second = self.decision(second)?;
            return Ok(if first.is_some() || second == deciding {
                second
            } else {
                None
            });
        }
        let word = self.word(condition)?;
        if !matches!(condition.node, Node::Fits(..)) {
            self.recent.clear();
        }
        let word = word.filter(|_| self.is_sure(condition));
        if word.is_none() {
            self.sure.clear();
        }
        Ok(word.map(|word| word != 0))
    }

    /// Whether rustc knows that nothing after this statement runs, as with `if SIZE == 0 { return; }`.
    pub(super) fn always_leaves(&mut self, statement: &Expr) -> Result<bool> {
        match &statement.node {
            Node::If {
                condition, then, ..
            } if then.ty == Ty::NEVER && self.is_sure(condition) => {
                Ok(self.word(condition)? == Some(1))
            }
            _ => Ok(false),
        }
    }

    fn has_no_test(&self, condition: &Expr) -> bool {
        match &condition.node {
            Node::Fits(value, pattern) => self.always_fits(pattern, value.ty),
            Node::And(first, second) => self.has_no_test(first) && self.has_no_test(second),
            _ => false,
        }
    }

    /// Whether it is plain, without looking at the value, that the pattern fits.
    fn always_fits(&self, pattern: &Pattern, ty: Ty) -> bool {
        match pattern {
            Pattern::Any => true,
            Pattern::Bind(_, inner) => self.always_fits(inner, ty),
            Pattern::Either(choices) => choices.iter().any(|choice| self.always_fits(choice, ty)),
            Pattern::Range(low, high) => {
                let integer = self.types.integer(ty);
                let is_whole = low.is_none_or(|low| low == integer.min())
                    && high.is_none_or(|high| high == integer.max());
                is_whole && self.types.resolve(ty) != Ty::USIZE
            }
            Pattern::Parts { variant, fields } => {
                let field_fits = |(index, field): &(usize, Pattern)| {
                    self.always_fits(field, self.types.field(ty, *variant, *index).1)
                };
                self.types.variant(ty, 1).is_none() && fields.iter().all(field_fits)
            }
        }
    }
}
