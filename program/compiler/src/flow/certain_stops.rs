//! Refuses an overflow, a division by zero or a bad index that is certain, as rustc does.
//!
//! rustc's lints `arithmetic_overflow` and `unconditional_panic` follow constants through local
//! variables. This must know every value that they know. It skips a branch only where they do too.

mod branches;

use std::collections::{BTreeMap, BTreeSet};

use ringside_machine::{Integer, Operator, StopKind};

use crate::error::{Error, Result, Span};
use crate::tree::{Body, Expr, Local, LocalId, Node, Pattern, ScopeId};
use crate::types::{Kind, Ty, Types};

/// The words of a value that are known, by their offsets.
type Known = BTreeMap<usize, u32>;

struct Walk<'a> {
    types: &'a Types,
    locals: &'a [Local],
    /// Locals that are given a value once.
    fixed: BTreeMap<LocalId, Known>,
    /// Other locals. rustc forgets these at each call and branch.
    recent: BTreeMap<LocalId, Known>,
    /// The fixed locals whose values rustc is sure to know too. At a branch that it cannot decide,
    /// it may follow one way to the end of the function first, and forget them all.
    sure: BTreeSet<LocalId>,
    /// The values that leave each loop.
    exits: BTreeMap<ScopeId, Vec<Known>>,
}

pub fn check_certain_stops(types: &Types, body: &Body) -> Result<()> {
    let mut pieces = vec![&body.value];
    body.value
        .walk(&mut |expr| pieces.extend(checked_apart(types, expr)));
    for piece in pieces {
        let mut walk = Walk {
            types,
            locals: &body.locals,
            fixed: BTreeMap::new(),
            recent: BTreeMap::new(),
            sure: BTreeSet::new(),
            exits: BTreeMap::new(),
        };
        walk.visit(piece)?;
    }
    Ok(())
}

/// The parts of an expression that rustc checks by themselves, even in a branch that never runs.
/// Those are a closure, and a constant that it takes a reference to.
fn checked_apart<'a>(types: &Types, expr: &'a Expr) -> Vec<&'a Expr> {
    let takes_references = match &expr.node {
        Node::CriticalSection(_, closure) => return vec![closure],
        Node::AssertCompare { .. } | Node::Length(_) => true,
        Node::Compare(_, left, _) => !types.is_scalar(left.ty),
        // This is what `is_some` and `is_none` become.
        Node::Fits(_, Pattern::Parts { fields, .. }) => fields.is_empty(),
        _ => false,
    };
    if !takes_references {
        return Vec::new();
    }
    let mut operands = expr.children();
    operands.retain(|operand| is_constant(operand));
    operands
}

fn is_constant(expr: &Expr) -> bool {
    let is_variable = matches!(
        expr.node,
        Node::Local(_) | Node::Static(_) | Node::Call(..) | Node::Serve(..)
    );
    !is_variable && expr.children().into_iter().all(is_constant)
}

fn scalar(word: Option<u32>) -> Known {
    word.map(|word| (0, word)).into_iter().collect()
}

fn slice(known: &Known, offset: usize, words: usize) -> Known {
    known
        .range(offset..offset + words)
        .map(|(at, &word)| (at - offset, word))
        .collect()
}

fn splice(known: &mut Known, offset: usize, words: usize, part: Known) {
    for at in offset..offset + words {
        known.remove(&at);
    }
    known.extend(part.into_iter().map(|(at, word)| (at + offset, word)));
}

impl Walk<'_> {
    fn word(&mut self, expr: &Expr) -> Result<Option<u32>> {
        Ok(self.visit(expr)?.get(&0).copied())
    }

    fn visit(&mut self, expr: &Expr) -> Result<Known> {
        let types = self.types;
        Ok(match &expr.node {
            Node::Literal(number) => scalar(Some(*number as u32)),
            Node::Constant(words)
                if words.len() <= 2 && !matches!(types.kind(expr.ty), Kind::Array(..)) =>
            {
                words.iter().copied().enumerate().collect()
            }
            Node::Constant(_) | Node::Table(_) | Node::Static(_) => Known::new(),
            Node::Local(id) => self
                .recent
                .get(id)
                .or(self.fixed.get(id))
                .cloned()
                .unwrap_or_default(),
            Node::Field(whole, index) => slice(
                &self.visit(whole)?,
                types.field(whole.ty, 0, *index).0,
                types.words(expr.ty),
            ),
            Node::Index(array, index) => self.index(expr, array, index)?,
            Node::Build {
                variant,
                fields,
                base,
            } => self.build(expr.ty, *variant, fields, base.as_deref())?,
            Node::Compute {
                operator,
                left,
                right,
                is_method: false,
            } => {
                let a = self.word(left)?;
                let b = right
                    .as_ref()
                    .map_or(Ok(Some(0)), |right| self.word(right))?;
                scalar(compute(*operator, types.integer(left.ty), a, b, expr.span)?)
            }
            Node::Not(value) if types.resolve(expr.ty) == Ty::BOOL => {
                scalar(self.word(value)?.map(|word| word ^ 1))
            }
            Node::Not(value) => scalar(
                self.word(value)?
                    .map(|word| types.integer(expr.ty).wrap(!word)),
            ),
            Node::Cast(value) => scalar(
                self.word(value)?
                    .map(|word| types.integer(expr.ty).wrap(word)),
            ),
            Node::Compare(comparison, left, right) if types.is_scalar(left.ty) => {
                let both = self.word(left)?.zip(self.word(right)?);
                scalar(both.map(|(a, b)| comparison.holds(types.integer(left.ty), a, b).into()))
            }
            Node::Assign {
                place,
                operator,
                value,
            } => self.assign(place, *operator, value, expr.span)?,
            Node::Fits(value, pattern)
            | Node::Let {
                pattern,
                value: Some(value),
                ..
            } => self.bind_value(expr, pattern, value)?,
            Node::Block(statements, last) => {
                for statement in statements {
                    self.visit(statement)?;
                    if self.always_leaves(statement)? {
                        return Ok(Known::new());
                    }
                }
                last.as_ref()
                    .map_or(Ok(Known::new()), |last| self.visit(last))?
            }
            Node::Let { .. } => Known::new(),
            _ => {
                let known = self.visit_branches(expr)?;
                self.recent.clear();
                known
            }
        })
    }

    fn is_sure(&self, expr: &Expr) -> bool {
        let is_sure = match &expr.node {
            Node::Literal(_) | Node::Constant(_) => true,
            Node::Local(id) => self.sure.contains(id),
            Node::Compute {
                is_method: false, ..
            }
            | Node::Not(_)
            | Node::Cast(_)
            | Node::Compare(..) => expr.children().into_iter().all(|child| self.is_sure(child)),
            _ => false,
        };
        is_sure && self.types.is_scalar(expr.ty)
    }

    fn index(&mut self, expr: &Expr, array: &Expr, index: &Expr) -> Result<Known> {
        let known = self.visit(array)?;
        let (Some(index), &Kind::Array(_, length)) = (self.word(index)?, self.types.kind(array.ty))
        else {
            return Ok(Known::new());
        };
        if index >= length {
            return Err(Error::new(
                expr.span,
                format!("this index is {index}, but the array's length is {length}"),
            )
            .help("the first element is number 0"));
        }
        let words = self.types.words(expr.ty);
        Ok(slice(&known, index as usize * words, words))
    }

    fn build(
        &mut self,
        ty: Ty,
        variant: usize,
        fields: &[(usize, Expr)],
        base: Option<&Expr>,
    ) -> Result<Known> {
        let mut values = Vec::new();
        for (index, field) in fields {
            values.push((self.types.field(ty, variant, *index), self.visit(field)?));
        }
        let mut known = base.map_or(Ok(scalar(self.types.tag(ty, variant))), |base| {
            self.visit(base)
        })?;
        for ((offset, field), value) in values {
            splice(&mut known, offset, self.types.words(field), value);
        }
        Ok(known)
    }

    fn bind_value(&mut self, expr: &Expr, pattern: &Pattern, value: &Expr) -> Result<Known> {
        let known = self.visit(value)?;
        if let Node::Let {
            otherwise: Some(otherwise),
            ..
        } = &expr.node
        {
            self.sure.clear();
            let recent = std::mem::take(&mut self.recent);
            self.visit(otherwise)?;
            self.recent = recent;
        }
        self.bind(pattern, value.ty, &known);
        if let (Node::Let { .. }, Pattern::Bind(id, _)) = (&expr.node, pattern)
            && !(self.locals[*id].is_assigned || self.locals[*id].is_borrowed)
            && self.is_sure(value)
        {
            self.sure.insert(*id);
        }
        Ok(Known::new())
    }

    fn bind(&mut self, pattern: &Pattern, ty: Ty, known: &Known) {
        match pattern {
            Pattern::Bind(id, inner) => {
                let map = if self.locals[*id].is_assigned {
                    &mut self.recent
                } else {
                    &mut self.fixed
                };
                map.insert(*id, known.clone());
                self.bind(inner, ty, known);
            }
            // rustc does not look inside an enum, unless it has only one variant.
            Pattern::Parts { variant, fields } if self.types.variant(ty, 1).is_none() => {
                for (index, field) in fields {
                    let (offset, field_type) = self.types.field(ty, *variant, *index);
                    self.bind(
                        field,
                        field_type,
                        &slice(known, offset, self.types.words(field_type)),
                    );
                }
            }
            _ => {}
        }
    }

    fn assign(
        &mut self,
        place: &Expr,
        operator: Option<Operator>,
        value: &Expr,
        span: Span,
    ) -> Result<Known> {
        let mut new = self.visit(value)?;
        let old = self.word(place)?;
        if let Some(operator) = operator {
            new = scalar(compute(
                operator,
                self.types.integer(place.ty),
                old,
                new.get(&0).copied(),
                span,
            )?);
        }
        let Node::Local(id) = place.root().node else {
            return Ok(Known::new());
        };
        match self.offset(place) {
            Some(offset) => splice(
                self.recent.entry(id).or_default(),
                offset,
                self.types.words(place.ty),
                new,
            ),
            None => drop(self.recent.remove(&id)),
        }
        // `let x; x = 1;` is one assignment, if there is no other.
        if self.locals[id].is_deferred {
            let known = self
                .recent
                .get(&id)
                .filter(|_| !self.fixed.contains_key(&id));
            self.fixed.insert(id, known.cloned().unwrap_or_default());
        }
        Ok(Known::new())
    }

    /// Where a place is in its variable, if no index is on the way.
    fn offset(&self, place: &Expr) -> Option<usize> {
        match &place.node {
            Node::Field(whole, index) => {
                Some(self.offset(whole)? + self.types.field(whole.ty, 0, *index).0)
            }
            Node::Local(_) => Some(0),
            _ => None,
        }
    }
}

fn compute(
    operator: Operator,
    integer: Integer,
    left: Option<u32>,
    right: Option<u32>,
    span: Span,
) -> Result<Option<u32>> {
    let Some(right) = right else { return Ok(None) };
    // A zero divisor or a long shift stops the program whatever is on the left.
    let right_decides = matches!(
        operator,
        Operator::Div | Operator::Rem | Operator::Shl | Operator::Shr
    );
    if left.is_none() && !right_decides {
        return Ok(None);
    }
    match operator.apply(integer, left.unwrap_or(0), right) {
        Ok(result) => Ok(left.map(|_| result)),
        Err(StopKind::DivisionByZero) => Err(Error::new(span, "this always divides by zero")),
        Err(_) if matches!(operator, Operator::Shl | Operator::Shr) => Err(Error::new(
            span,
            format!(
                "a number of {} bits cannot be shifted by {}",
                integer.bits(),
                right.cast_signed()
            ),
        )),
        Err(_) => Err(Error::new(
            span,
            format!(
                "this always overflows: its type holds {} to {}",
                integer.min(),
                integer.max()
            ),
        )
        .help("use a wider type. If it is meant to wrap, use `wrapping_add` or the like")),
    }
}
