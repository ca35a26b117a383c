//! Loops, and what `break`, `continue` and `return` leave.

use super::control::Join;
use super::operators::without_brackets;
use super::{Checker, Expect, span_of};
use crate::error::{Error, Result, Span};
use crate::syntax::words::is_name;
use crate::tree::{Expr, Node, ScopeId, Sequence};
use crate::types::{Kind, Ty};

#[derive(Clone, Copy, PartialEq)]
pub enum ScopeKind {
    Function,
    Closure,
    Loop,
    /// A `while` or a `for`, which gives no value.
    WhileOrFor,
    /// A `while`, during its condition.
    Condition,
}

pub struct Scope {
    id: ScopeId,
    kind: ScopeKind,
    label: Option<String>,
    join: Join,
    /// A `break` or a `return` leaves it.
    pub is_left: bool,
}

impl Scope {
    pub fn new(id: ScopeId, kind: ScopeKind, join: Join) -> Self {
        Self {
            id,
            kind,
            label: None,
            join,
            is_left: false,
        }
    }

    fn is_loop(&self) -> bool {
        !matches!(self.kind, ScopeKind::Function | ScopeKind::Closure)
    }
}

impl Checker<'_, '_> {
    pub(super) fn open_scope(
        &mut self,
        kind: ScopeKind,
        label: Option<&syn::Label>,
        join: Join,
    ) -> Result<ScopeId> {
        self.last_scope += 1;
        let mut scope = Scope::new(self.last_scope, kind, join);
        if let Some(label) = label {
            let name = label.name.ident.to_string();
            if !is_name(&name) {
                return Err(Error::new(label.name.span(), "a keyword cannot be a label"));
            }
            scope.label = Some(name);
        }
        self.scopes.push(scope);
        Ok(self.last_scope)
    }

    pub(super) fn close_scope(&mut self) -> Scope {
        self.scopes.pop().expect("a scope is open")
    }

    pub(super) fn endless_loop(
        &mut self,
        written: &syn::ExprLoop,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let scope = self.open_scope(ScopeKind::Loop, written.label.as_ref(), Join::to(expect))?;
        let body = Box::new(self.block(&written.body, Expect::Type(Ty::UNIT))?);
        let closed = self.close_scope();
        let ty = if closed.is_left {
            closed.join.found.unwrap_or(Ty::UNIT)
        } else {
            Ty::NEVER
        };
        let node = Node::Loop {
            scope,
            condition: None,
            body,
        };
        Ok(Expr::new(node, ty, span))
    }

    pub(super) fn while_loop(&mut self, written: &syn::ExprWhile, span: Span) -> Result<Expr> {
        let scope = self.open_scope(
            ScopeKind::Condition,
            written.label.as_ref(),
            Join::to(Expect::Anything),
        )?;
        let outer = self.in_scope.len();
        let condition = Some(Box::new(self.condition(&written.cond)?));
        if let Some(open) = self.scopes.last_mut() {
            open.kind = ScopeKind::WhileOrFor;
        }
        let body = Box::new(self.block(&written.body, Expect::Type(Ty::UNIT))?);
        self.in_scope.truncate(outer);
        self.close_scope();
        let node = Node::Loop {
            scope,
            condition,
            body,
        };
        Ok(Expr::new(node, Ty::UNIT, span))
    }

    pub(super) fn for_loop(&mut self, written: &syn::ExprForLoop, span: Span) -> Result<Expr> {
        self.not_in_constant(span)?;
        let (over, item) = self.sequence(&written.expr)?;
        let outer = self.in_scope.len();
        let pattern = self.pattern(&written.pat, item)?;
        self.must_always_fit(&pattern, item, &written.pat);
        let scope = self.open_scope(
            ScopeKind::WhileOrFor,
            written.label.as_ref(),
            Join::to(Expect::Anything),
        )?;
        let body = Box::new(self.block(&written.body, Expect::Type(Ty::UNIT))?);
        self.close_scope();
        self.in_scope.truncate(outer);
        let node = Node::For {
            scope,
            pattern,
            over: Box::new(over),
            body,
        };
        Ok(Expr::new(node, Ty::UNIT, span))
    }

    /// What a `for` goes over, and the type of each item.
    fn sequence(&mut self, written: &syn::Expr) -> Result<(Sequence, Ty)> {
        let (inner, is_reversed) = match without_brackets(written) {
            syn::Expr::MethodCall(call)
                if call.method == "rev" && call.args.is_empty() && call.turbofish.is_none() =>
            {
                (without_brackets(&call.receiver), true)
            }
            other => (other, false),
        };
        let not_a_sequence = || {
            Error::new(span_of(written), "a `for` goes over a range or an array")
                .help("write `for i in 0..10`, `for i in (0..=9).rev()` or `for item in array`")
        };
        if let syn::Expr::Reference(reference) = inner {
            return Err(Error::reference(reference.and_token.span).help("leave out the `&`"));
        }
        let syn::Expr::Range(range) = inner else {
            let array = self.known_value(written, Expect::Anything)?;
            return match *self.types().kind(array.ty) {
                Kind::Array(element, _) => Ok((Sequence::Array(array), element)),
                _ => Err(not_a_sequence()),
            };
        };
        if range.end.is_none() {
            let instead = "give it an end, or write `loop` and count in a variable";
            return Err(Error::outside(
                span_of(inner),
                "ranges with no end",
                instead,
            ));
        }
        let (Some(start), Some(end)) = (&range.start, &range.end) else {
            return Err(not_a_sequence());
        };
        let start = self.known_value(start, Expect::Anything)?;
        let ty = start.ty;
        let end = self.typed(end, ty)?;
        if !self.types().is_integer(ty) {
            return Err(not_a_sequence());
        }
        let is_inclusive = matches!(range.limits, syn::RangeLimits::Closed(_));
        Ok((
            Sequence::Range {
                start,
                end,
                is_inclusive,
                is_reversed,
            },
            ty,
        ))
    }

    /// The index in `scopes` of the loop that a `break` or a `continue` means.
    fn find_loop(&self, label: Option<&syn::Lifetime>, span: Span) -> Result<usize> {
        let is_meant = |scope: &Scope| {
            scope.is_loop()
                && label
                    .is_none_or(|label| scope.label.as_ref().is_some_and(|own| label.ident == own))
        };
        let Some(index) = self.scopes.iter().rposition(is_meant) else {
            let message = if label.is_some() {
                "no loop round this has that label"
            } else {
                "this is not inside a loop"
            };
            return Err(Error::new(span, message));
        };
        if !self.scopes[index..].iter().all(Scope::is_loop) {
            return Err(
                Error::new(span, "this cannot leave the closure that it is in")
                    .help("have the closure give a `bool`, and test that outside it"),
            );
        }
        if self.scopes[index].kind == ScopeKind::Condition {
            return Err(Error::new(
                span,
                "this cannot go in the condition of a `while`",
            ));
        }
        Ok(index)
    }

    pub(super) fn break_out(&mut self, written: &syn::ExprBreak, span: Span) -> Result<Expr> {
        let index = self.find_loop(written.label.as_ref(), span)?;
        if written.expr.is_some() && self.scopes[index].kind != ScopeKind::Loop {
            return Err(Error::new(
                span,
                "only a `loop` can give a value with `break`",
            ));
        }
        self.leave(index, written.expr.as_deref(), span)
    }

    pub(super) fn continue_loop(
        &mut self,
        written: &syn::ExprContinue,
        span: Span,
    ) -> Result<Expr> {
        let index = self.find_loop(written.label.as_ref(), span)?;
        Ok(Expr::new(
            Node::Continue(self.scopes[index].id),
            Ty::NEVER,
            span,
        ))
    }

    pub(super) fn return_from(&mut self, written: &syn::ExprReturn, span: Span) -> Result<Expr> {
        self.not_in_constant(span)?;
        let index = self
            .scopes
            .iter()
            .rposition(|scope| !scope.is_loop())
            .unwrap_or(0);
        self.leave(index, written.expr.as_deref(), span)
    }

    fn leave(&mut self, index: usize, written: Option<&syn::Expr>, span: Span) -> Result<Expr> {
        let value = written
            .map(|value| self.value(value, self.scopes[index].join.expect))
            .transpose()?;
        let nothing = Expr::new(Node::Block(Vec::new(), None), Ty::UNIT, span);
        let mut join = self.scopes[index].join;
        self.join(&mut join, value.as_ref().unwrap_or(&nothing))?;
        let scope = &mut self.scopes[index];
        scope.join = join;
        scope.is_left = true;
        Ok(Expr::new(
            Node::Leave(scope.id, value.map(Box::new)),
            Ty::NEVER,
            span,
        ))
    }
}
