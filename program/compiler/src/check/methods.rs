//! The methods of integers, options, arrays and atomics.

use ringside_machine::Operator;

use super::operators::without_brackets;
use super::{Checker, Expect};
use crate::error::{Error, Result, Span, did_you_mean};
use crate::items::ORDERING;
use crate::tree::{AtomicAction, Expr, Node, Ordering, Pattern};
use crate::types::{Kind, Ty};

/// What a method of integers takes beside its receiver.
#[derive(Clone, Copy, PartialEq)]
enum Takes {
    SameType,
    U32,
    /// Nothing, and the receiver is signed.
    NothingSigned,
    /// Nothing. It is a multiplication by -1.
    Negation,
}

const OF_INTEGERS: [(&str, Operator, Takes); 22] = [
    ("wrapping_add", Operator::WrappingAdd, Takes::SameType),
    ("wrapping_sub", Operator::WrappingSub, Takes::SameType),
    ("wrapping_mul", Operator::WrappingMul, Takes::SameType),
    ("wrapping_div", Operator::WrappingDiv, Takes::SameType),
    ("wrapping_rem", Operator::WrappingRem, Takes::SameType),
    ("wrapping_shl", Operator::WrappingShl, Takes::U32),
    ("wrapping_shr", Operator::WrappingShr, Takes::U32),
    ("wrapping_pow", Operator::WrappingPow, Takes::U32),
    ("wrapping_neg", Operator::WrappingMul, Takes::Negation),
    ("wrapping_abs", Operator::WrappingAbs, Takes::NothingSigned),
    ("saturating_add", Operator::SaturatingAdd, Takes::SameType),
    ("saturating_sub", Operator::SaturatingSub, Takes::SameType),
    ("saturating_mul", Operator::SaturatingMul, Takes::SameType),
    ("saturating_div", Operator::SaturatingDiv, Takes::SameType),
    ("saturating_pow", Operator::SaturatingPow, Takes::U32),
    ("saturating_neg", Operator::SaturatingMul, Takes::Negation),
    (
        "saturating_abs",
        Operator::SaturatingAbs,
        Takes::NothingSigned,
    ),
    ("pow", Operator::Pow, Takes::U32),
    ("abs", Operator::Abs, Takes::NothingSigned),
    ("abs_diff", Operator::AbsDiff, Takes::SameType),
    ("min", Operator::Min, Takes::SameType),
    ("max", Operator::Max, Takes::SameType),
];

const OF_ATOMICS: [(&str, AtomicAction); 10] = [
    ("load", AtomicAction::Load),
    ("store", AtomicAction::Store),
    ("swap", AtomicAction::Update(Operator::Replace)),
    ("fetch_or", AtomicAction::Update(Operator::Or)),
    ("fetch_and", AtomicAction::Update(Operator::And)),
    ("fetch_xor", AtomicAction::Update(Operator::Xor)),
    ("fetch_add", AtomicAction::Update(Operator::WrappingAdd)),
    ("fetch_sub", AtomicAction::Update(Operator::WrappingSub)),
    ("fetch_min", AtomicAction::Update(Operator::Min)),
    ("fetch_max", AtomicAction::Update(Operator::Max)),
];
/// `AtomicBool` has only the first of those.
const OF_ATOMIC_BOOL: usize = 6;

const OF_OPTIONS: [&str; 4] = ["is_some", "is_none", "unwrap", "unwrap_or"];

impl Checker<'_, '_> {
    pub(super) fn method(&mut self, written: &syn::ExprMethodCall, span: Span) -> Result<Expr> {
        if let Some(types) = &written.turbofish {
            return Err(Error::generics(Span::of(types)));
        }
        if let syn::Expr::Range(_) = without_brackets(&written.receiver) {
            return Err(method_of_range(&written.method));
        }
        let receiver = Box::new(self.place_or_value(&written.receiver, Expect::Anything)?);
        self.must_be_known(receiver.ty, receiver.span)?;
        match *self.types().kind(receiver.ty) {
            Kind::Integer(_) | Kind::UnknownInteger => self.integer_method(receiver, written, span),
            Kind::Option(value) => self.option_method(receiver, value, written, span),
            Kind::Atomic(value) => self.atomic_method(receiver, value, written, span),
            Kind::Array(..) if written.method == "len" => {
                self.arguments(&written.args, &[], span)?;
                self.borrow(&receiver, "keep the length in a `const`, and use that")?;
                Ok(Expr::new(Node::Length(receiver), Ty::USIZE, span))
            }
            Kind::Array(..) => Err(self.no_method(&receiver, &written.method, &["len"])),
            _ => Err(self.no_method(&receiver, &written.method, &[])),
        }
    }

    fn no_method(&self, receiver: &Expr, name: &syn::Ident, known: &[&str]) -> Error {
        let text = name.to_string();
        let help = match text.as_str() {
            "iter" | "into_iter" | "iter_mut" => {
                "write `for item in array`, or `for i in 0..array.len()`".into()
            }
            "clone" => "every value here is `Copy`, so leave `.clone()` out".into(),
            "into" | "try_into" => "convert with `as`".into(),
            "take" => "copy the value, and then assign `None`".into(),
            "expect" => "write `.unwrap()`".into(),
            "clamp" => "write `.max(low).min(high)`".into(),
            "compare_exchange" | "compare_exchange_weak" => {
                "load, compare and store inside a `critical_section`".into()
            }
            _ if text.starts_with("checked_") || text.starts_with("overflowing_") => {
                "test the numbers first, or use a `wrapping_` or a `saturating_` method".into()
            }
            _ if known.is_empty() => "write a plain function that takes the value".into(),
            _ if let Some(help) = did_you_mean(&text, known.iter().copied()) => help,
            _ if self.types().is_integer(receiver.ty) => {
                "it has `abs`, `abs_diff`, `min`, `max`, `pow`, and the `wrapping_` and `saturating_` methods".into()
            }
            _ => format!("it has `{}`", known.join("`, `")),
        };
        let message = format!(
            "{} has no method `{name}` in Ringside's subset of Rust",
            self.types().describe(receiver.ty)
        );
        Error::new(name.span(), message).help(help)
    }

    fn integer_method(
        &mut self,
        left: Box<Expr>,
        written: &syn::ExprMethodCall,
        span: Span,
    ) -> Result<Expr> {
        let name = &written.method;
        let Some(&(_, operator, takes)) = OF_INTEGERS.iter().find(|(own, ..)| name == own) else {
            return Err(self.no_method(&left, name, &OF_INTEGERS.map(|(own, ..)| own)));
        };
        let integer = self.types().integer(left.ty);
        // `min` and `max` belong to a trait. The others belong to each type, so it must be known.
        if matches!(operator, Operator::Min | Operator::Max) {
            self.not_in_constant(span)?;
        } else if matches!(self.types().kind(left.ty), Kind::UnknownInteger) {
            return Err(Error::new(
                left.span,
                format!("`{name}` needs to know which kind of integer this is"),
            )
            .help("give it a type, as in `let count: u32 = 0;` or `0u32`"));
        }
        if (takes == Takes::NothingSigned || name == "saturating_neg") && !integer.is_signed() {
            return Err(Error::new(
                name.span(),
                format!(
                    "{} is never negative, so it has no `{name}`",
                    self.types().describe(left.ty)
                ),
            )
            .help("the distance between two numbers is `a.abs_diff(b)`"));
        }
        let parameters: &[Ty] = match takes {
            Takes::SameType => &[left.ty],
            Takes::U32 => &[Ty::U32],
            Takes::NothingSigned | Takes::Negation => &[],
        };
        let mut right = self.arguments(&written.args, parameters, span)?.pop();
        if takes == Takes::Negation {
            right = Some(Expr::new(Node::Literal(-1), left.ty, span));
        }
        let ty = match (operator, integer.is_signed(), integer.bits()) {
            (Operator::AbsDiff, true, 8) => Ty::U8,
            (Operator::AbsDiff, true, 16) => Ty::U16,
            (Operator::AbsDiff, true, _) => Ty::U32,
            _ => left.ty,
        };
        let node = Node::Compute {
            operator,
            left,
            right: right.map(Box::new),
            is_method: true,
        };
        Ok(Expr::new(node, ty, span))
    }

    fn option_method(
        &mut self,
        option: Box<Expr>,
        value: Ty,
        written: &syn::ExprMethodCall,
        span: Span,
    ) -> Result<Expr> {
        match written.method.to_string().as_str() {
            name @ ("is_some" | "is_none") => {
                self.arguments(&written.args, &[], span)?;
                self.borrow(
                    &option,
                    &format!("copy it first, as in `unsafe {{ HELD }}.{name}()`"),
                )?;
                let pattern = Pattern::Parts {
                    variant: usize::from(name == "is_some"),
                    fields: Vec::new(),
                };
                Ok(Expr::new(Node::Fits(option, pattern), Ty::BOOL, span))
            }
            "unwrap" => {
                self.arguments(&written.args, &[], span)?;
                // As in rustc, it stops at the method, which may be lines below its receiver.
                let span = Span::from(written.method.span()).to(span);
                Ok(Expr::new(Node::Unwrap(option, None), value, span))
            }
            "unwrap_or" => {
                self.not_in_constant(span)?;
                let default = self.arguments(&written.args, &[value], span)?.pop();
                Ok(Expr::new(
                    Node::Unwrap(option, default.map(Box::new)),
                    value,
                    span,
                ))
            }
            _ => Err(self.no_method(&option, &written.method, &OF_OPTIONS)),
        }
    }

    fn atomic_method(
        &mut self,
        place: Box<Expr>,
        value: Ty,
        written: &syn::ExprMethodCall,
        span: Span,
    ) -> Result<Expr> {
        self.not_in_constant(span)?;
        let known = if value == Ty::BOOL {
            &OF_ATOMICS[..OF_ATOMIC_BOOL]
        } else {
            &OF_ATOMICS
        };
        let Some(&(name, action)) = known.iter().find(|(own, _)| written.method == own) else {
            let names: Vec<&str> = known.iter().map(|&(own, _)| own).collect();
            return Err(self.no_method(&place, &written.method, &names));
        };
        let ordering = self.new_type(Kind::Defined(ORDERING));
        let (parameters, refused, ty): (&[Ty], &[&str], Ty) = match action {
            AtomicAction::Load => (&[ordering], &["Release", "AcqRel"], value),
            AtomicAction::Store => (&[value, ordering], &["Acquire", "AcqRel"], Ty::UNIT),
            AtomicAction::Update(_) => (&[value, ordering], &[], value),
        };
        let mut arguments = self.arguments(&written.args, parameters, span)?;
        let given = arguments.pop().expect("the ordering is the last argument");
        let index = match &given.node {
            Node::Build { variant, .. } => *variant,
            Node::Constant(words) => words[0] as usize,
            _ => {
                return Err(Error::outside(
                    given.span,
                    "orderings that are not constant",
                    "write one out, such as `Ordering::SeqCst`",
                ));
            }
        };
        let given_name = self.types().definitions[ORDERING].variants[index]
            .name
            .as_str();
        if refused.contains(&given_name) {
            return Err(Error::new(given.span, format!("a {name} cannot have the ordering `{given_name}`"))
                .help("a load takes `Acquire`, and a store takes `Release`. Both take `Relaxed` and `SeqCst`"));
        }
        let node = Node::Atomic {
            place,
            action,
            value: arguments.pop().map(Box::new),
            ordering: Ordering {
                acquires: matches!(given_name, "Acquire" | "AcqRel" | "SeqCst"),
                releases: matches!(given_name, "Release" | "AcqRel" | "SeqCst"),
            },
        };
        Ok(Expr::new(node, ty, span))
    }
}

fn method_of_range(name: &syn::Ident) -> Error {
    let instead = match name.to_string().as_str() {
        "contains" => "write `matches!(x, 1..5)`, or `1 <= x && x < 5`",
        "step_by" => "write a `while` loop, and add the step to a variable",
        _ => "write `for i in 0..10`, or `for i in (0..10).rev()`",
    };
    Error::outside(name.span(), "most methods of ranges", instead)
}
