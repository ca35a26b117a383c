//! Patterns, and the names that they bind.

use syn::Pat;
use syn::punctuated::Punctuated;

use super::data::find_field;
use super::names::Meaning;
use super::postponed::Rule;
use super::spans::path_span;
use super::{Checker, Expect};
use crate::error::{Error, Result, Span, count};
use crate::tree::{Expr, LocalId, Node, Pattern};
use crate::types::{Kind, Style, Ty};

/// The names in the pattern that is being checked.
struct Names<'a> {
    bound: &'a mut Vec<LocalId>,
    /// What the first alternative of a `|` bound. The others bind the same locals.
    shared: Vec<LocalId>,
}

impl Checker<'_, '_> {
    /// Brings the names that it binds into scope.
    pub(super) fn pattern(&mut self, written: &Pat, ty: Ty) -> Result<Pattern> {
        let mut bound = Vec::new();
        let pattern = self.pattern_beside(written, ty, &mut bound)?;
        self.in_scope.extend(bound);
        Ok(pattern)
    }

    /// Adds its names to `bound`, where none may be already.
    pub(super) fn pattern_beside(
        &mut self,
        written: &Pat,
        ty: Ty,
        bound: &mut Vec<LocalId>,
    ) -> Result<Pattern> {
        self.inner_pattern(
            written,
            ty,
            &mut Names {
                bound,
                shared: Vec::new(),
            },
        )
    }

    pub(super) fn must_always_fit(&mut self, pattern: &Pattern, ty: Ty, written: &Pat) {
        if pattern.as_name().is_none() {
            self.postpone(Rule::AlwaysFits(pattern.clone()), ty, Span::of(written));
        }
    }

    fn inner_pattern(&mut self, written: &Pat, ty: Ty, names: &mut Names) -> Result<Pattern> {
        let span = || Span::of(written);
        match written {
            Pat::Wild(_) => Ok(Pattern::Any),
            Pat::Paren(inner) => self.inner_pattern(&inner.pat, ty, names),
            Pat::Ident(name) => self.name_pattern(name, ty, names),
            Pat::Or(either) => self.either(either, ty, names),
            Pat::Lit(literal) => {
                let value = self.literal(&literal.lit, false, Expect::Anything, span())?;
                let number = self.number_in_pattern(value, ty)?;
                Ok(Pattern::Range(Some(number), Some(number)))
            }
            Pat::Range(range) => self.range_pattern(range, ty, span()),
            Pat::Path(path) => {
                let meaning = self.meaning(path.qself.as_ref(), &path.path)?;
                self.constant_pattern(meaning, ty, path_span(&path.path))
            }
            Pat::Tuple(tuple) => match self.types().kind(ty).clone() {
                Kind::Tuple(types) => self.sequence_pattern(&tuple.elems, 0, &types, names, span),
                _ => Err(self.wrong_kind_of_pattern("a tuple", ty, span())),
            },
            Pat::Slice(slice) => match *self.types().kind(ty) {
                _ if slice.elems.iter().any(names_the_rest) => Err(Error::outside(
                    span(),
                    "names for the rest of an array",
                    "write only `..`",
                )),
                _ if slice.elems.iter().any(has_open_end) => Err(Error::new(
                    span(),
                    "in an array's pattern, a range with no end needs round brackets",
                )),
                Kind::Array(element, length) => self.sequence_pattern(
                    &slice.elems,
                    0,
                    &vec![element; length as usize],
                    names,
                    span,
                ),
                _ => Err(self.wrong_kind_of_pattern("an array", ty, span())),
            },
            Pat::TupleStruct(tuple) => match self.meaning(tuple.qself.as_ref(), &tuple.path)? {
                Meaning::Variant(constructor) if constructor.variant.style == Style::Tuple => {
                    self.unify(ty, constructor.ty, path_span(&tuple.path))?;
                    let types = constructor.variant.field_types();
                    self.sequence_pattern(&tuple.elems, constructor.index, &types, names, span)
                }
                Meaning::Variant(constructor) => Err(constructor.miswritten(span())),
                _ => Err(Error::new(span(), "a pattern cannot call a function")
                    .help("use a guard, as in `x if x == limit() =>`")),
            },
            Pat::Struct(braced) => self.struct_pattern(braced, ty, names),
            Pat::Reference(_) => Err(Error::reference(span())),
            _ => Err(Error::outside(
                span(),
                "patterns like this one",
                "bind a name, and test it in a guard",
            )),
        }
    }

    fn wrong_kind_of_pattern(&self, what: &str, ty: Ty, span: Span) -> Error {
        let unknown = self.must_be_known(ty, span).err();
        unknown.unwrap_or_else(|| {
            Error::new(
                span,
                format!(
                    "this pattern is for {what}, but the value is {}",
                    self.types().describe(ty)
                ),
            )
        })
    }

    fn name_pattern(
        &mut self,
        written: &syn::PatIdent,
        ty: Ty,
        names: &mut Names,
    ) -> Result<Pattern> {
        let name = &written.ident;
        let span = Span::from(name.span());
        if written.by_ref.is_some() || name == "self" {
            return Err(Error::reference(Span::of(written)));
        }
        let is_bare = written.mutability.is_none() && written.subpat.is_none();
        match self.item_meaning(name)? {
            Some(Meaning::Function(_) | Meaning::Service(_) | Meaning::CriticalSection) | None => {}
            Some(meaning @ (Meaning::Constant(_) | Meaning::Variant(_))) if is_bare => {
                return self.constant_pattern(meaning, ty, span);
            }
            Some(_) => {
                return Err(Error::new(
                    span,
                    format!("`{name}` is the name of an item, so a variable cannot have it"),
                )
                .help("choose another name"));
            }
        }
        if let Some(definition) = self.types().definition(ty)
            && definition.is_enum
            && definition
                .variants
                .iter()
                .any(|variant| *name == variant.name)
        {
            return Err(Error::new(
                span,
                format!("this makes a new variable `{name}`, which fits every value"),
            )
            .help(format!(
                "for the variant, write `{}::{name}`",
                definition.name
            )));
        }
        if names.bound.iter().any(|&id| *name == self.locals[id].name) {
            return Err(Error::new(span, format!("`{name}` is bound twice")));
        }
        let is_mutable = written.mutability.is_some();
        let local = match names
            .shared
            .iter()
            .copied()
            .find(|&id| *name == self.locals[id].name)
        {
            Some(id) if self.locals[id].is_mutable != is_mutable => {
                return Err(Error::new(
                    span,
                    format!("`{name}` must be `mut` on each side of the `|`, or on none"),
                ));
            }
            Some(id) => {
                self.unify(self.locals[id].ty, ty, span)?;
                id
            }
            None => self.add_local(name.to_string(), ty, is_mutable, span),
        };
        names.bound.push(local);
        let inner = written
            .subpat
            .as_ref()
            .map_or(Ok(Pattern::Any), |(_, inner)| {
                self.inner_pattern(inner, ty, names)
            })?;
        Ok(Pattern::Bind(local, Box::new(inner)))
    }

    fn either(&mut self, written: &syn::PatOr, ty: Ty, names: &mut Names) -> Result<Pattern> {
        let before = names.bound.len();
        let outer_shared = names.shared.clone();
        let mut alternatives = Vec::new();
        for alternative in &written.cases {
            names.bound.truncate(before);
            alternatives.push(self.inner_pattern(alternative, ty, names)?);
            let mut bound = names.bound[before..].to_vec();
            bound.sort_unstable();
            if alternatives.len() > 1 && bound != names.shared {
                return Err(Error::new(
                    Span::of(alternative),
                    "each side of a `|` must bind the same names",
                ));
            }
            names.shared = bound;
        }
        names.shared = outer_shared;
        Ok(Pattern::Either(alternatives))
    }

    fn constant_pattern(&mut self, meaning: Meaning, ty: Ty, span: Span) -> Result<Pattern> {
        match meaning {
            Meaning::Variant(constructor) if constructor.variant.style == Style::Unit => {
                self.unify(ty, constructor.ty, span)?;
                Ok(Pattern::Parts {
                    variant: constructor.index,
                    fields: Vec::new(),
                })
            }
            Meaning::Variant(constructor) => Err(constructor.miswritten(span)),
            Meaning::Limit(own, number) => {
                self.unify(ty, own, span)?;
                Ok(Pattern::Range(Some(number), Some(number)))
            }
            Meaning::Constant(id) => {
                let constant = self.items.global(id)?;
                self.unify(ty, constant.ty, span)?;
                self.postpone(Rule::HasEquality, ty, span);
                let mut parts_left = 64;
                let pattern = self.pattern_of_value(constant.ty, &constant.words, &mut parts_left);
                pattern.ok_or_else(|| {
                    Error::outside(
                        span,
                        "large constants and functions in patterns",
                        "compare it in a guard",
                    )
                })
            }
            _ => Err(Error::new(
                span,
                "a pattern is made of literals, constants and variants",
            )
            .help("compare this in a guard")),
        }
    }

    fn pattern_of_value(&self, ty: Ty, words: &[u32], parts_left: &mut u32) -> Option<Pattern> {
        *parts_left = parts_left.checked_sub(1)?;
        let types = self.types();
        if types.is_scalar(ty) {
            let number = types.integer(ty).value(words[0]);
            return Some(Pattern::Range(Some(number), Some(number)));
        }
        let (variant, length) = match types.kind(ty) {
            Kind::Array(_, length) => (0, *length as usize),
            _ => {
                let variants = types.variants(ty);
                let index = (0..variants.len())
                    .find(|&index| types.tag(ty, index).is_none_or(|tag| tag == words[0]))?;
                (index, variants[index].fields.len())
            }
        };
        let field = |index| {
            let (offset, field) = types.field(ty, variant, index);
            Some((
                index,
                self.pattern_of_value(field, &words[offset..], parts_left)?,
            ))
        };
        Some(Pattern::Parts {
            variant,
            fields: (0..length).map(field).collect::<Option<_>>()?,
        })
    }

    fn number_in_pattern(&mut self, value: Expr, ty: Ty) -> Result<i64> {
        self.seen.push((value.ty, value.span));
        self.unify(ty, value.ty, value.span)?;
        match value.node {
            Node::Literal(number) if self.types().is_scalar(ty) => Ok(number),
            Node::Constant(words) if self.types().is_scalar(ty) => {
                Ok(self.types().integer(ty).value(words[0]))
            }
            _ => Err(Error::new(
                value.span,
                "the end of a range in a pattern is a number or a `const`",
            )),
        }
    }

    fn range_pattern(&mut self, written: &syn::PatRange, ty: Ty, span: Span) -> Result<Pattern> {
        let mut number = |written: &syn::Expr| {
            let value = self.value(written, Expect::Anything)?;
            self.number_in_pattern(value, ty)
        };
        let low = written.start.as_deref().map(&mut number).transpose()?;
        let mut high = written.end.as_deref().map(&mut number).transpose()?;
        if !self.types().is_integer(ty) {
            return Err(self.wrong_kind_of_pattern("an integer", ty, span));
        }
        if let (Some(end), syn::RangeLimits::HalfOpen(_)) = (&mut high, &written.limits) {
            *end -= 1;
            self.postpone(Rule::Holds(*end), ty, span);
        }
        if low.zip(high).is_some_and(|(low, high)| low > high) {
            return Err(Error::new(span, "this range is empty").help("the lower end comes first"));
        }
        Ok(Pattern::Range(low, high))
    }

    /// The fields of a tuple, a variant or an array, of which `..` may stand for some.
    fn sequence_pattern(
        &mut self,
        written: &Punctuated<Pat, syn::Token![,]>,
        variant: usize,
        types: &[Ty],
        names: &mut Names,
        span: impl Fn() -> Span,
    ) -> Result<Pattern> {
        let rest = written.iter().position(|part| matches!(part, Pat::Rest(_)));
        let given = written.len() - usize::from(rest.is_some());
        if given > types.len() || (given < types.len() && rest.is_none()) {
            return Err(Error::new(
                span(),
                format!(
                    "this pattern has {}, but the value has {}",
                    count(given, "part"),
                    types.len()
                ),
            ));
        }
        let mut fields = Vec::new();
        for (position, part) in written.iter().enumerate() {
            let index = match rest {
                Some(rest) if position == rest => continue,
                Some(rest) if position > rest => types.len() - (written.len() - position),
                _ => position,
            };
            fields.push((index, self.inner_pattern(part, types[index], names)?));
        }
        Ok(Pattern::Parts { variant, fields })
    }

    fn struct_pattern(
        &mut self,
        written: &syn::PatStruct,
        ty: Ty,
        names: &mut Names,
    ) -> Result<Pattern> {
        let span = path_span(&written.path);
        let constructor = self.braced_constructor(written.qself.as_ref(), &written.path)?;
        self.unify(ty, constructor.ty, span)?;
        let variant = &constructor.variant;
        let mut fields: Vec<(usize, Pattern)> = Vec::new();
        for field in &written.fields {
            let (index, field_type) = find_field(variant, &field.member, &variant.name)?;
            if fields.iter().any(|&(earlier, _)| earlier == index) {
                return Err(Error::new(
                    Span::of(&field.member),
                    "this field is given twice",
                ));
            }
            fields.push((index, self.inner_pattern(&field.pat, field_type, names)?));
        }
        if written.rest.is_none() && fields.len() < variant.fields.len() {
            return Err(Error::new(span, "this pattern leaves out some fields")
                .help("end it with `..` to ignore them"));
        }
        Ok(Pattern::Parts {
            variant: constructor.index,
            fields,
        })
    }
}

/// Whether it is like `rest @ ..`.
fn names_the_rest(written: &Pat) -> bool {
    let Pat::Ident(name) = written else {
        return false;
    };
    matches!(&name.subpat, Some((_, inner)) if matches!(**inner, Pat::Rest(_)))
}

fn has_open_end(written: &Pat) -> bool {
    match written {
        Pat::Range(range) => range.end.is_none() || range.start.is_none(),
        Pat::Ident(name) => name
            .subpat
            .as_ref()
            .is_some_and(|(_, inner)| has_open_end(inner)),
        Pat::Or(either) => either.cases.iter().any(has_open_end),
        _ => false,
    }
}
