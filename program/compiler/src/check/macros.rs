//! `assert!`, `assert_eq!`, `assert_ne!`, `panic!`, `unreachable!`, `todo!` and `matches!`.

use ringside_machine::{Comparison, StopKind};
use syn::parse::{ParseStream, Parser};

use super::calls::Arguments;
use super::postponed::Rule;
use super::spans::path_span;
use super::{Checker, Expect, span_of};
use crate::error::{Error, Result, Span, count, did_you_mean};
use crate::syntax;
use crate::tree::{Arm, Expr, Node, Pattern};
use crate::types::Ty;

const MACROS: [&str; 7] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "panic",
    "unreachable",
    "todo",
    "matches",
];

struct Matches {
    value: syn::Expr,
    pattern: syn::Pat,
    guard: Option<syn::Expr>,
}

fn parse_matches(input: ParseStream) -> syn::Result<Matches> {
    let value = input.parse()?;
    input.parse::<syn::Token![,]>()?;
    let pattern = syn::Pat::parse_multi_with_leading_vert(input)?;
    let guard = input
        .parse::<Option<syn::Token![if]>>()?
        .map(|_| input.parse())
        .transpose()?;
    input.parse::<Option<syn::Token![,]>>()?;
    Ok(Matches {
        value,
        pattern,
        guard,
    })
}

impl Checker<'_, '_> {
    pub(super) fn macro_call(&mut self, written: &syn::Macro) -> Result<Expr> {
        let name_span = path_span(&written.path);
        let span = name_span.to(written.delimiter.span().close());
        let name = written
            .path
            .get_ident()
            .map(ToString::to_string)
            .unwrap_or_default();
        if !MACROS.contains(&name.as_str()) {
            return Err(unknown_macro(&name, name_span));
        }
        if !matches!(written.delimiter, syn::MacroDelimiter::Paren(_)) {
            return Err(Error::new(
                span,
                format!("write `{name}!(…)`, with round brackets"),
            ));
        }
        if name == "matches" {
            let parsed = self.parse_arguments(written, parse_matches)?;
            return self.matches(&parsed, span);
        }
        let arguments = self.parse_arguments(written, Arguments::parse_terminated)?;
        let arguments: Vec<&syn::Expr> = arguments.iter().collect();
        let needed = match name.as_str() {
            "assert" => 1,
            "assert_eq" | "assert_ne" => 2,
            _ => 0,
        };
        let Some((values, rest)) = arguments.split_at_checked(needed) else {
            return Err(Error::new(
                span,
                format!("`{name}!` needs {}", count(needed, "value")),
            ));
        };
        let message = message(rest)?;
        match *values {
            [condition] => self.assert(condition, message, span),
            [left, right] => self.assert_compare(name == "assert_eq", left, right, message, span),
            _ => {
                if name != "panic" {
                    self.not_in_constant(span)?;
                }
                let message = message.unwrap_or_else(|| format!("the program reached `{name}!`"));
                Ok(Expr::new(
                    Node::Stop(StopKind::Panic, message),
                    Ty::NEVER,
                    span,
                ))
            }
        }
    }

    fn parse_arguments<P: Parser>(&self, written: &syn::Macro, parser: P) -> Result<P::Output> {
        (written.parse_body_with(parser)).map_err(|error| {
            syntax::explain(&error, written.tokens.clone(), self.items.source.text)
        })
    }

    fn assert(&mut self, written: &syn::Expr, message: Option<String>, span: Span) -> Result<Expr> {
        let condition = self.known_value(written, Expect::Anything)?;
        self.unify(Ty::BOOL, condition.ty, condition.span)?;
        let message = message.unwrap_or_else(|| {
            format!("`{}` is false", self.items.source.quote(Span::of(written)))
        });
        let stop = Expr::new(
            Node::Stop(StopKind::Assertion, format!("assertion failed: {message}")),
            Ty::NEVER,
            span,
        );
        let fails = Expr::new(Node::Not(Box::new(condition)), Ty::BOOL, span);
        let node = Node::If {
            condition: Box::new(fails),
            then: Box::new(stop),
            otherwise: None,
        };
        Ok(Expr::new(node, Ty::UNIT, span))
    }

    fn assert_compare(
        &mut self,
        must_be_equal: bool,
        left: &syn::Expr,
        right: &syn::Expr,
        message: Option<String>,
        span: Span,
    ) -> Result<Expr> {
        self.not_in_constant(span)?;
        let (comparison, sign) = if must_be_equal {
            (Comparison::Equal, "==")
        } else {
            (Comparison::NotEqual, "!=")
        };
        let quote = |written: &syn::Expr| self.items.source.quote(Span::of(written));
        let message = message
            .unwrap_or_else(|| format!("`{} {sign} {}` is false", quote(left), quote(right)));
        let left = Box::new(self.known_value(left, Expect::Anything)?);
        let right =
            Box::new(self.while_borrowed(|checker| checker.known_value(right, Expect::Anything))?);
        self.unify(left.ty, right.ty, right.span)?;
        for side in [&left, &right] {
            self.borrow(
                side,
                "copy it first, as in `assert_eq!(unsafe { COUNT }, 2)`",
            )?;
        }
        self.postpone(Rule::HasEquality, left.ty, span);
        self.postpone(Rule::HasDebug, left.ty, span);
        let message = format!("assertion failed: {message}");
        let node = Node::AssertCompare {
            comparison,
            left,
            right,
            message,
        };
        Ok(Expr::new(node, Ty::UNIT, span))
    }

    fn matches(&mut self, written: &Matches, span: Span) -> Result<Expr> {
        let value = Box::new(self.known_value(&written.value, Expect::Anything)?);
        let outer = self.in_scope.len();
        let pattern = self.pattern(&written.pattern, value.ty)?;
        let guard = written
            .guard
            .as_ref()
            .map(|guard| self.guard(guard))
            .transpose()?;
        self.in_scope.truncate(outer);
        let arm = |pattern, guard, truth| Arm {
            pattern,
            guard,
            body: Expr::new(Node::Literal(truth), Ty::BOOL, span),
            span,
        };
        let arms = vec![arm(pattern, guard, 1), arm(Pattern::Any, None, 0)];
        Ok(Expr::new(Node::Match(value, arms), Ty::BOOL, span))
    }
}

fn message(arguments: &[&syn::Expr]) -> Result<Option<String>> {
    match arguments {
        [] => Ok(None),
        [
            syn::Expr::Lit(syn::ExprLit {
                lit: syn::Lit::Str(text),
                ..
            }),
        ] if text.suffix().is_empty() && !text.value().contains(['{', '}']) => {
            Ok(Some(text.value()))
        }
        [
            first @ syn::Expr::Lit(syn::ExprLit {
                lit: syn::Lit::Str(_),
                ..
            }),
            ..,
        ] => Err(Error::outside(
            span_of(first),
            "messages with values in them",
            "use plain text, with no braces. `assert_eq!` shows its two values by itself",
        )),
        [first, ..] => Err(Error::new(
            span_of(first),
            "expected a message in double quotes here",
        )),
    }
}

fn unknown_macro(name: &str, span: Span) -> Error {
    let instead = match name {
        "println" | "print" | "eprintln" | "dbg" | "log" => {
            "report a number with `log(value)`".into()
        }
        "vec" => "use an array, such as `[0; 8]`".into(),
        "debug_assert" | "debug_assert_eq" => "leave out `debug_`".into(),
        _ => did_you_mean(name, MACROS.into_iter())
            .unwrap_or_else(|| format!("the macros here are `{}!`", MACROS.join("!`, `"))),
    };
    Error::outside(span, "macros like this one", instead)
}
