//! Blocks, `let`, `if` and `match`.

use super::operators::without_brackets;
use super::postponed::Rule;
use super::{Checker, Expect, span_of};
use crate::error::{Error, Result, Span};
use crate::tree::{Arm, Expr, Node};
use crate::types::{Kind, Ty};

/// Finds the one type of several branches.
#[derive(Clone, Copy)]
pub struct Join {
    pub expect: Expect,
    /// The type of the branches so far. `None` while none has given a value.
    pub found: Option<Ty>,
}

impl Join {
    pub(super) fn to(expect: Expect) -> Self {
        let expect = match expect {
            Expect::CastTo(_) => Expect::Anything,
            other => other,
        };
        Self {
            expect,
            found: None,
        }
    }

    pub fn ty(&self) -> Option<Ty> {
        match self.expect {
            Expect::Type(ty) => Some(ty),
            _ => self.found,
        }
    }

    fn ty_or_never(&self) -> Ty {
        self.found.unwrap_or(Ty::NEVER)
    }
}

impl Checker<'_, '_> {
    pub(super) fn join(&mut self, join: &mut Join, branch: &Expr) -> Result<()> {
        if branch.ty == Ty::NEVER {
            return Ok(());
        }
        let ty = match (join.expect, join.found) {
            (Expect::Type(expected), _) => expected,
            (_, None) => branch.ty,
            // Two different functions meet as pointers.
            (_, Some(earlier)) => match (
                self.types().kind(earlier).clone(),
                self.types().kind(branch.ty),
            ) {
                (Kind::Function(first, _), Kind::Function(second, _)) if first == *second => {
                    earlier
                }
                (Kind::Function(_, signature), Kind::Function(..) | Kind::Pointer(_)) => {
                    self.new_type(Kind::Pointer(signature))
                }
                _ => earlier,
            },
        };
        join.found = Some(ty);
        self.coerce(branch, ty)
    }

    pub(super) fn unsafe_block(
        &mut self,
        written: &syn::ExprUnsafe,
        expect: Expect,
    ) -> Result<Expr> {
        let outer = std::mem::replace(&mut self.is_unsafe, true);
        let block = self.block(&written.block, expect);
        self.is_unsafe = outer;
        block
    }

    pub(super) fn block(&mut self, written: &syn::Block, expect: Expect) -> Result<Expr> {
        let outer = self.in_scope.len();
        let (last, before) = match written.stmts.split_last() {
            Some((syn::Stmt::Expr(last, None), before)) => (Some(last), before),
            _ => (None, &written.stmts[..]),
        };
        let mut statements = Vec::new();
        for statement in before {
            statements.extend(self.statement(statement)?);
        }
        let last = last.map(|last| self.value(last, expect)).transpose()?;
        self.in_scope.truncate(outer);
        let ty = match (&last, expect) {
            (Some(last), Expect::Type(expected)) if last.ty != Ty::NEVER => {
                self.coerce(last, expected).map_err(|error| match last.node {
                    Node::Loop { condition: Some(_), .. } | Node::For { .. } => error.help(
                        "a `while` or a `for` can end, so a value must follow it. For one that cannot, write `loop`",
                    ),
                    _ => error,
                })?;
                expected
            }
            (Some(last), _) => last.ty,
            (None, _) if statements.iter().any(|statement| statement.ty == Ty::NEVER) => Ty::NEVER,
            (None, Expect::Type(expected)) if !self.items.types.unify(expected, Ty::UNIT) => {
                return Err(self.missing_value(written, expected));
            }
            (None, _) => Ty::UNIT,
        };
        Ok(Expr::new(
            Node::Block(statements, last.map(Box::new)),
            ty,
            written.brace_token.span.join().into(),
        ))
    }

    fn missing_value(&self, written: &syn::Block, expected: Ty) -> Error {
        let end = written.brace_token.span.close();
        if expected == Ty::NEVER {
            return Error::new(
                end,
                "this function is declared never to return, but it can reach its end",
            );
        }
        let message = format!(
            "this block must end in a value: {}",
            self.types().describe(expected)
        );
        Error::new(end, message)
            .help("a block's value is its last expression, with no `;` after it")
    }

    fn statement(&mut self, written: &syn::Stmt) -> Result<Option<Expr>> {
        let checked = match written {
            syn::Stmt::Local(local) => self.let_statement(local),
            // A stray `;`.
            syn::Stmt::Expr(syn::Expr::Verbatim(tokens), _) if tokens.is_empty() => {
                return Ok(None);
            }
            syn::Stmt::Expr(value, Some(_)) => self.value(value, Expect::Anything),
            syn::Stmt::Expr(value, None) => self.typed(value, Ty::UNIT),
            syn::Stmt::Macro(call) => self.macro_call(&call.mac),
            syn::Stmt::Item(item) => Err(Error::outside(
                Span::of(item),
                "items inside a function",
                "move it out, to the top of the file",
            )),
        };
        checked.map(Some)
    }

    fn let_statement(&mut self, written: &syn::Local) -> Result<Expr> {
        let span = Span::from(written.let_token.span);
        let (written_pattern, ty) = match &written.pat {
            syn::Pat::Type(typed) => (&*typed.pat, self.items.value_type(&typed.ty)?),
            other => (other, self.new_type(Kind::Unknown)),
        };
        let mut value = None;
        let mut otherwise = None;
        if let Some(init) = &written.init {
            let expect = if matches!(written.pat, syn::Pat::Type(_)) {
                Expect::Type(ty)
            } else {
                Expect::Anything
            };
            let checked = self.value(&init.expr, expect)?;
            self.coerce(&checked, ty)?;
            value = Some(Box::new(checked));
            if let Some((keyword, block)) = &init.diverge {
                if matches!(&*init.expr, syn::Expr::Binary(binary) if matches!(binary.op, syn::BinOp::And(_) | syn::BinOp::Or(_)))
                {
                    return Err(Error::new(
                        span_of(&init.expr),
                        "before `else`, this needs round brackets",
                    ));
                }
                let block = self.value(block, Expect::Anything)?;
                if block.ty != Ty::NEVER {
                    return Err(Error::new(keyword.span, "the `else` of a `let` must leave")
                        .help("end it with `return`, `break` or `continue`"));
                }
                otherwise = Some(Box::new(block));
            }
        }
        let pattern = self.pattern(written_pattern, ty)?;
        match (&value, &otherwise, pattern.as_name()) {
            (Some(_), Some(_), _) => {}
            (Some(_), None, _) => self.must_always_fit(&pattern, ty, written_pattern),
            (None, _, Some(local)) => self.locals[local].is_deferred = true,
            (None, ..) => {
                return Err(Error::outside(
                    Span::of(written_pattern),
                    "patterns with no value",
                    "give it a value with `=`",
                ));
            }
        }
        let node = Node::Let {
            pattern,
            value,
            otherwise,
        };
        Ok(Expr::new(node, Ty::UNIT, span))
    }

    /// The names that its `let`s bind stay in scope.
    pub(super) fn condition(&mut self, written: &syn::Expr) -> Result<Expr> {
        let node = match written {
            syn::Expr::Let(test) => {
                let value = self.known_value(&test.expr, Expect::Anything)?;
                let pattern = self.pattern(&test.pat, value.ty)?;
                return Ok(Expr::new(
                    Node::Fits(Box::new(value), pattern),
                    Ty::BOOL,
                    test.let_token.span.into(),
                ));
            }
            syn::Expr::Binary(both) if matches!(both.op, syn::BinOp::And(_)) => Node::And(
                Box::new(self.condition(&both.left)?),
                Box::new(self.condition(&both.right)?),
            ),
            _ if let syn::Expr::Assign(assign) = without_brackets(written) => {
                return Err(
                    Error::new(assign.eq_token.span, "`=` assigns, and gives no `bool`")
                        .help("to compare, write `==`"),
                );
            }
            _ => return self.typed(written, Ty::BOOL),
        };
        Ok(Expr::new(node, Ty::BOOL, span_of(written)))
    }

    pub(super) fn if_else(
        &mut self,
        written: &syn::ExprIf,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let mut join = self.join_of_branches(expect);
        if written.else_branch.is_none() {
            if let Expect::Type(expected) = join.expect
                && self.types().resolve(expected) != Ty::UNIT
            {
                let message = format!(
                    "this `if` must give {}, so it needs an `else`",
                    self.types().describe(expected)
                );
                return Err(Error::new(span, message));
            }
            join = Join {
                expect: Expect::Type(Ty::UNIT),
                found: Some(Ty::UNIT),
            };
        }
        let outer = self.in_scope.len();
        let condition = Box::new(self.condition(&written.cond)?);
        let then = Box::new(self.block(&written.then_branch, join.expect)?);
        self.in_scope.truncate(outer);
        self.join(&mut join, &then)?;
        let mut otherwise = None;
        if let Some((_, branch)) = &written.else_branch {
            let branch = self.value(branch, join.expect)?;
            self.join(&mut join, &branch)?;
            otherwise = Some(Box::new(branch));
        }
        let node = Node::If {
            condition,
            then,
            otherwise,
        };
        Ok(Expr::new(node, join.ty_or_never(), span))
    }

    /// An expected type that is still unknown must not be fixed by the first branch.
    fn join_of_branches(&self, expect: Expect) -> Join {
        match expect {
            Expect::Type(ty) if matches!(self.types().kind(ty), Kind::Unknown) => {
                Join::to(Expect::Anything)
            }
            _ => Join::to(expect),
        }
    }

    pub(super) fn guard(&mut self, written: &syn::Expr) -> Result<Expr> {
        self.while_borrowed(|checker| checker.typed(written, Ty::BOOL))
    }

    pub(super) fn match_arms(
        &mut self,
        written: &syn::ExprMatch,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let value = self.known_value(&written.expr, Expect::Anything)?;
        let mut join = self.join_of_branches(expect);
        let mut arms = Vec::new();
        for arm in &written.arms {
            let outer = self.in_scope.len();
            let pattern = self.pattern(&arm.pat, value.ty)?;
            let guard = arm
                .guard
                .as_ref()
                .map(|(_, guard)| self.guard(guard))
                .transpose()?;
            let body = self.value(&arm.body, join.expect)?;
            self.join(&mut join, &body)?;
            self.in_scope.truncate(outer);
            arms.push(Arm {
                pattern,
                guard,
                body,
                span: Span::of(&arm.pat),
            });
        }
        let unguarded = arms
            .iter()
            .filter(|arm| arm.guard.is_none())
            .map(|arm| arm.pattern.clone());
        self.postpone(Rule::CoveredBy(unguarded.collect()), value.ty, span);
        Ok(Expr::new(
            Node::Match(Box::new(value), arms),
            join.ty_or_never(),
            span,
        ))
    }
}
