//! Literals, and building and taking apart tuples, arrays and structs.

use super::control::Join;
use super::postponed::Rule;
use super::{Checker, Expect, span_of};
use crate::error::{Error, MAY_BE_NONE, Result, Span, did_you_mean};
use crate::tree::{Expr, Node};
use crate::types::{Kind, Ty, Variant};

pub fn build(variant: usize, fields: Vec<Expr>, ty: Ty, span: Span) -> Expr {
    let fields = fields.into_iter().enumerate().collect();
    Expr::new(
        Node::Build {
            variant,
            fields,
            base: None,
        },
        ty,
        span,
    )
}

pub fn find_field(variant: &Variant, member: &syn::Member, owner: &str) -> Result<(usize, Ty)> {
    let name = match member {
        syn::Member::Named(name) => name.to_string(),
        syn::Member::Unnamed(number) => number.index.to_string(),
    };
    match variant.fields.iter().position(|(own, _)| *own == name) {
        Some(index) => Ok((index, variant.fields[index].1)),
        None => {
            let names: Vec<&str> = variant.fields.iter().map(|(own, _)| own.as_str()).collect();
            let all = || (!names.is_empty()).then(|| format!("it has `{}`", names.join("`, `")));
            let help = did_you_mean(&name, names.iter().copied()).or_else(all);
            Err(
                Error::new(Span::of(member), format!("`{owner}` has no field `{name}`"))
                    .maybe_help(help),
            )
        }
    }
}

impl Checker<'_, '_> {
    pub(super) fn literal(
        &mut self,
        written: &syn::Lit,
        is_negated: bool,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let (number, ty) = match written {
            syn::Lit::Bool(truth) => (truth.value.into(), Ty::BOOL),
            syn::Lit::Byte(byte) if byte.suffix().is_empty() => (byte.value().into(), Ty::U8),
            syn::Lit::Int(digits) => return self.integer(digits, is_negated, expect, span),
            syn::Lit::Float(_) => return Err(Error::float(span)),
            _ => {
                return Err(Error::outside(
                    span,
                    "characters and strings",
                    "use numbers. `log(value)` reports one",
                ));
            }
        };
        Ok(Expr::new(Node::Literal(number), ty, span))
    }

    fn integer(
        &mut self,
        digits: &syn::LitInt,
        is_negated: bool,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let ty = match (digits.suffix(), expect) {
            ("", Expect::Type(ty) | Expect::CastTo(ty)) if self.types().is_integer(ty) => ty,
            ("", _) => self.new_type(Kind::UnknownInteger),
            (suffix @ ("f32" | "f64" | "u64" | "i64" | "u128" | "i128" | "isize"), _) => {
                return Err(self.items.unknown_type(suffix, span));
            }
            (suffix, _) => Ty::primitive(suffix)
                .filter(|&ty| self.types().is_integer(ty))
                .ok_or_else(|| {
                    Error::new(span, format!("a number cannot end in `{suffix}`"))
                        .help("end it with a type, as in `10u32`, or with nothing")
                })?,
        };
        let size: i64 = (digits.base10_parse())
            .map_err(|_| Error::new(span, "this number does not fit in 32 bits"))?;
        let number = if is_negated { -size } else { size };
        // In a pattern, the minus sign is part of the literal.
        if is_negated || digits.base10_digits().starts_with('-') {
            self.postpone(Rule::IsSigned, ty, span);
        }
        self.postpone(Rule::Holds(number), ty, span);
        Ok(Expr::new(Node::Literal(number), ty, span))
    }

    pub(super) fn field(&mut self, written: &syn::ExprField, span: Span) -> Result<Expr> {
        let whole = self.place_or_value(&written.base, Expect::Anything)?;
        self.must_be_known(whole.ty, whole.span)?;
        let types = self.types();
        let Some(variant) = types
            .variant(whole.ty, 0)
            .filter(|_| types.tag(whole.ty, 0).is_none())
        else {
            let help = match types.kind(whole.ty) {
                Kind::Array(..) => {
                    Some("an element is `array[0]`, and the length is `array.len()`")
                }
                Kind::Option(_) => Some(MAY_BE_NONE),
                Kind::Defined(_) => Some("get an enum's fields out with `match` or `if let`"),
                _ => None,
            };
            return Err(
                Error::new(span, format!("{} has no fields", types.describe(whole.ty)))
                    .maybe_help(help),
            );
        };
        let (index, ty) = find_field(&variant, &written.member, &types.name(whole.ty))?;
        Ok(Expr::new(Node::Field(Box::new(whole), index), ty, span))
    }

    pub(super) fn index(&mut self, written: &syn::ExprIndex, span: Span) -> Result<Expr> {
        let array = self.place_or_value(&written.expr, Expect::Anything)?;
        self.must_be_known(array.ty, array.span)?;
        let Kind::Array(element, _) = *self.types().kind(array.ty) else {
            let message = format!(
                "only an array can be indexed, and this is {}",
                self.types().describe(array.ty)
            );
            return Err(Error::new(array.span, message));
        };
        let index = self.known_value(&written.index, Expect::Anything)?;
        self.unify(Ty::USIZE, index.ty, index.span)?;
        Ok(Expr::new(
            Node::Index(Box::new(array), Box::new(index)),
            element,
            span,
        ))
    }

    fn expected_kind(&self, expect: Expect) -> Option<&Kind> {
        match expect {
            Expect::Type(ty) => Some(self.types().kind(ty)),
            _ => None,
        }
    }

    pub(super) fn tuple(
        &mut self,
        written: &syn::ExprTuple,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let expected = match self.expected_kind(expect) {
            Some(Kind::Tuple(fields)) => fields.to_vec(),
            _ => Vec::new(),
        };
        let mut fields = Vec::new();
        let mut types = Vec::new();
        for (index, field) in written.elems.iter().enumerate() {
            let (field, ty) = match expected.get(index) {
                Some(&ty) => (self.typed(field, ty)?, ty),
                None => {
                    let field = self.value(field, Expect::Anything)?;
                    let ty = self.new_type(Kind::Unknown);
                    self.coerce(&field, ty)?;
                    (field, ty)
                }
            };
            fields.push(field);
            types.push(ty);
        }
        let ty = self.items.tuple(types, || span)?;
        Ok(build(0, fields, ty, span))
    }

    fn join_of_elements(&self, expect: Expect) -> Join {
        match self.expected_kind(expect) {
            Some(&Kind::Array(element, _)) => Join::to(Expect::Type(element)),
            _ => Join::to(Expect::Anything),
        }
    }

    fn array_type(&mut self, join: &Join, length: u32) -> Ty {
        let element = join.ty().unwrap_or_else(|| self.new_type(Kind::Unknown));
        self.new_type(Kind::Array(element, length))
    }

    pub(super) fn array(
        &mut self,
        written: &syn::ExprArray,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let mut join = self.join_of_elements(expect);
        let mut elements = Vec::new();
        for element in &written.elems {
            let element = self.value(element, join.expect)?;
            self.join(&mut join, &element)?;
            elements.push(element);
        }
        let ty = self.array_type(&join, elements.len() as u32);
        Ok(build(0, elements, ty, span))
    }

    pub(super) fn repeat(
        &mut self,
        written: &syn::ExprRepeat,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let mut join = self.join_of_elements(expect);
        let element = match &*written.expr {
            syn::Expr::Const(block)
                if self.is_constant
                    && let [syn::Stmt::Expr(only @ syn::Expr::Call(_), None)] =
                        &block.block.stmts[..] =>
            {
                let in_scope = std::mem::take(&mut self.in_scope);
                let element = self.value(only, join.expect)?;
                self.in_scope = in_scope;
                element
            }
            other => {
                let element = self.value(other, join.expect)?;
                if self.types().holds_atomic(element.ty) {
                    return Err(Error::new(
                        element.span,
                        "an atomic cannot be copied to fill an array",
                    )
                    .help("write `[const { AtomicU32::new(0) }; 4]`"));
                }
                element
            }
        };
        self.join(&mut join, &element)?;
        // A local hides a constant of the same name, and is not known before the program runs.
        let words = crate::syntax::words::flatten(quote::ToTokens::to_token_stream(&written.len));
        if words.iter().any(|word| {
            self.in_scope
                .iter()
                .any(|&id| self.locals[id].name == word.text)
        }) {
            return Err(Error::new(
                span_of(&written.len),
                "an array's length cannot be a variable",
            )
            .help("use a number or a `const`"));
        }
        let length = self.items.array_length(&written.len)?;
        let ty = self.array_type(&join, length);
        Ok(Expr::new(Node::Repeat(Box::new(element)), ty, span))
    }

    pub(super) fn struct_literal(&mut self, written: &syn::ExprStruct, span: Span) -> Result<Expr> {
        let constructor = self.braced_constructor(written.qself.as_ref(), &written.path)?;
        let variant = &constructor.variant;
        let mut fields: Vec<(usize, Expr)> = Vec::new();
        for field in &written.fields {
            let (index, ty) = find_field(variant, &field.member, &variant.name)?;
            if fields.iter().any(|&(earlier, _)| earlier == index) {
                return Err(Error::new(
                    Span::of(&field.member),
                    "this field is given twice",
                ));
            }
            fields.push((index, self.typed(&field.expr, ty)?));
        }
        let is_enum = self.types().tag(constructor.ty, 0).is_some();
        let base = match (&written.dot2_token, &written.rest) {
            (None, _) => None,
            (Some(_), Some(base)) if !is_enum => Some(Box::new(self.typed(base, constructor.ty)?)),
            (Some(dots), _) => {
                return Err(Error::new(
                    Span::of(dots),
                    "`..` must be followed by a struct that has the other fields",
                ));
            }
        };
        let is_given = |index: usize| base.is_some() || fields.iter().any(|&(own, _)| own == index);
        if let Some(missing) = (0..variant.fields.len()).find(|&index| !is_given(index)) {
            let message = format!(
                "this `{}` needs its field `{}`",
                variant.name, variant.fields[missing].0
            );
            return Err(Error::new(span, message));
        }
        let node = Node::Build {
            variant: constructor.index,
            fields,
            base,
        };
        Ok(Expr::new(node, constructor.ty, span))
    }
}
