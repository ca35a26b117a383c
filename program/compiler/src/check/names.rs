//! What a name or a path stands for in a body.

use ringside_machine::Service;

use super::Checker;
use super::spans::path_span;
use crate::error::{Error, Result, Span, did_you_mean};
use crate::items::{Items, Value};
use crate::syntax::c_habits;
use crate::tree::{Expr, LocalId, Node};
use crate::types::{Kind, Style, Ty, Variant};

pub enum Meaning {
    Local(LocalId),
    Function(usize),
    Constant(usize),
    Static(usize),
    Service(Service),
    CriticalSection,
    /// A struct, or a variant of an enum or of `Option`.
    Variant(Constructor),
    /// `u8::MAX` and the like.
    Limit(Ty, i64),
    /// `AtomicU8::new` and the like, with the atomic's type and its value's.
    NewAtomic {
        atomic: Ty,
        value: Ty,
    },
}

pub struct Constructor {
    pub ty: Ty,
    pub index: usize,
    pub variant: Variant,
}

impl Constructor {
    /// The error for writing it with the wrong kind of brackets.
    pub fn miswritten(&self, span: Span) -> Error {
        let name = &self.variant.name;
        let message = match self.variant.style {
            Style::Unit => format!("`{name}` has no fields, so it is written with no brackets"),
            Style::Tuple => {
                format!("`{name}` is written with its fields in round brackets: `{name}(…)`")
            }
            Style::Braces => {
                format!("`{name}` is written with its fields in braces: `{name} {{ … }}`")
            }
        };
        Error::new(span, message)
    }
}

impl Checker<'_, '_> {
    pub(super) fn find_local(&self, name: &syn::Ident) -> Option<LocalId> {
        self.in_scope
            .iter()
            .rev()
            .copied()
            .find(|&id| *name == self.locals[id].name)
    }

    pub(super) fn meaning(
        &mut self,
        qself: Option<&syn::QSelf>,
        path: &syn::Path,
    ) -> Result<Meaning> {
        let names = plain_path(qself, path)?;
        match names[..] {
            [name] => match self.find_local(name) {
                Some(local) => Ok(Meaning::Local(local)),
                None => self
                    .item_meaning(name)?
                    .ok_or_else(|| self.unknown_name(name)),
            },
            // This reaches the prelude's function even where the program has one of that name.
            [parent, name] if parent == "ringside_program" => {
                let function = Items::prelude_function(&name.to_string());
                self.value_meaning(function.ok_or_else(|| {
                    Error::new(name.span(), format!("the prelude has no function `{name}`"))
                })?)
            }
            [parent, name] => self.associated(parent, name),
            _ => Err(Error::outside(
                path_span(path),
                "long paths",
                "write only the name. `use ringside_program::*;` brings in all that a program can use",
            )),
        }
    }

    pub(super) fn item_meaning(&mut self, name: &syn::Ident) -> Result<Option<Meaning>> {
        let text = name.to_string();
        let value = option_variant(&text).or(self.items.values.get(&text).copied());
        value.map(|value| self.value_meaning(value)).transpose()
    }

    fn value_meaning(&mut self, value: Value) -> Result<Meaning> {
        Ok(match value {
            Value::Function(id) => Meaning::Function(id),
            Value::Constant(id) => Meaning::Constant(id),
            Value::Static(id) => Meaning::Static(id),
            Value::Service(service) => Meaning::Service(service),
            Value::CriticalSection => Meaning::CriticalSection,
            Value::OptionVariant(index) => {
                let value = self.new_type(Kind::Unknown);
                let ty = self.new_type(Kind::Option(value));
                Meaning::Variant(self.constructor(ty, index)?)
            }
            Value::Variant {
                definition,
                variant,
            } => {
                let ty = self.new_type(Kind::Defined(definition));
                Meaning::Variant(self.constructor(ty, variant)?)
            }
        })
    }

    fn constructor(&mut self, ty: Ty, index: usize) -> Result<Constructor> {
        self.items.complete(ty)?;
        let variant = self
            .types()
            .variant(ty, index)
            .expect("it was found by name");
        Ok(Constructor { ty, index, variant })
    }

    /// The struct or variant that is named before `{`.
    pub(super) fn braced_constructor(
        &mut self,
        qself: Option<&syn::QSelf>,
        path: &syn::Path,
    ) -> Result<Constructor> {
        let not_a_struct = || {
            Error::new(
                path_span(path),
                "this is not a struct, or a variant with fields",
            )
        };
        let meaning = match plain_path(qself, path)?[..] {
            [name] if self.items.type_names.contains_key(&name.to_string()) => {
                let ty = self.items.named_type(name)?;
                if self
                    .types()
                    .definition(ty)
                    .is_none_or(|definition| definition.is_enum)
                {
                    return Err(not_a_struct());
                }
                Meaning::Variant(self.constructor(ty, 0)?)
            }
            [name] => (self.item_meaning(name)?)
                .ok_or_else(|| self.items.unknown_type(&name.to_string(), path_span(path)))?,
            _ => self.meaning(qself, path)?,
        };
        match meaning {
            Meaning::Variant(constructor) if constructor.variant.style == Style::Braces => {
                Ok(constructor)
            }
            Meaning::Variant(constructor) => Err(constructor.miswritten(path_span(path))),
            _ => Err(not_a_struct()),
        }
    }

    fn associated(&mut self, parent: &syn::Ident, name: &syn::Ident) -> Result<Meaning> {
        let text = name.to_string();
        if parent == "Option" && option_variant(&text).is_some() {
            return Ok(self
                .item_meaning(name)?
                .expect("it is a variant of `Option`"));
        }
        let ty = self.items.named_type(parent)?;
        let variants = match self.types().definition(ty) {
            Some(definition) if definition.is_enum => &definition.variants[..],
            _ => &[],
        };
        if let Some(index) = variants.iter().position(|variant| variant.name == text) {
            return Ok(Meaning::Variant(self.constructor(ty, index)?));
        }
        match (self.types().kind(ty), text.as_str()) {
            (Kind::Integer(integer), "MIN") => Ok(Meaning::Limit(ty, integer.min())),
            (Kind::Integer(integer), "MAX") => Ok(Meaning::Limit(ty, integer.max())),
            (&Kind::Atomic(value), "new") => Ok(Meaning::NewAtomic { atomic: ty, value }),
            (Kind::Integer(_), "from" | "try_from") => Err(Error::outside(
                name.span(),
                "conversion traits",
                format!("write `value as {parent}`"),
            )),
            (Kind::Integer(_), _) => {
                let message = format!("`{parent}` has no `{name}` in Ringside's subset of Rust");
                Err(Error::new(name.span(), message).help("it has `MIN` and `MAX`"))
            }
            _ => {
                let help =
                    did_you_mean(&text, variants.iter().map(|variant| variant.name.as_str()));
                Err(
                    Error::new(name.span(), format!("`{parent}` has no `{name}` here"))
                        .maybe_help(help),
                )
            }
        }
    }

    /// The enum that has a variant of this name.
    pub(super) fn enum_with(&self, name: &syn::Ident) -> Option<&str> {
        let has_it = |variant: &Variant| *name == variant.name;
        let mut definitions = self.types().definitions.iter();
        let found = definitions
            .find(|definition| definition.is_enum && definition.variants.iter().any(has_it));
        found.map(|definition| definition.name.as_str())
    }

    fn unknown_name(&self, name: &syn::Ident) -> Error {
        let text = name.to_string();
        if matches!(text.as_str(), "Ok" | "Err") {
            return self.items.unknown_type("Result", name.span().into());
        }
        if self.items.type_names.contains_key(&text) {
            return Error::new(name.span(), format!("`{name}` is a type, and not a value"))
                .help("a variant is written with `::`, as in `Source::Accel`, and a struct with its fields in braces");
        }
        let locals = self
            .in_scope
            .iter()
            .map(|&id| self.locals[id].name.as_str());
        let known = locals.chain(self.items.values.keys().map(String::as_str));
        let help = (Items::missing_import(&text)
            .or(c_habits::for_name(&text))
            .map(String::from))
        .or_else(|| {
            self.enum_with(name)
                .map(|parent| format!("write `{parent}::{name}`"))
        })
        .or_else(|| did_you_mean(&text, known.chain(["Some", "None", "true", "false"])));
        Error::new(name.span(), format!("there is nothing named `{name}` here")).maybe_help(help)
    }

    /// A path that is used as a value or a place.
    pub(super) fn path(&mut self, written: &syn::ExprPath, span: Span) -> Result<Expr> {
        let (node, ty) = match self.meaning(written.qself.as_ref(), &written.path)? {
            Meaning::Local(id) => {
                self.locals[id].is_borrowed |= id < self.first_in_closure;
                (Node::Local(id), self.locals[id].ty)
            }
            Meaning::Function(id) => {
                self.items.pointed_to.insert(id);
                return self.function_value(id, span);
            }
            Meaning::Service(service) => {
                let name = written
                    .path
                    .segments
                    .last()
                    .map(|last| last.ident.to_string())
                    .unwrap_or_default();
                let id = self.items.service_function(service, &name, span);
                self.items.pointed_to.insert(id);
                return self.function_value(id, span);
            }
            Meaning::Constant(id) => {
                let constant = self.items.global(id)?;
                (Node::Constant(constant.words), constant.ty)
            }
            Meaning::Static(id) => return self.static_place(id, span),
            Meaning::Limit(ty, number) => (Node::Literal(number), ty),
            Meaning::Variant(constructor) if constructor.variant.style == Style::Unit => (
                Node::Build {
                    variant: constructor.index,
                    fields: Vec::new(),
                    base: None,
                },
                constructor.ty,
            ),
            Meaning::Variant(constructor) => return Err(constructor.miswritten(span)),
            Meaning::CriticalSection | Meaning::NewAtomic { .. } => {
                return Err(Error::new(span, "this can only be called"));
            }
        };
        Ok(Expr::new(node, ty, span))
    }

    pub(super) fn function_value(&mut self, id: usize, span: Span) -> Result<Expr> {
        let signature = self.items.signature(id)?;
        let ty = self.new_type(Kind::Function(id, signature));
        // The machine numbers its functions from 1.
        Ok(Expr::new(Node::Literal(id as i64 + 1), ty, span))
    }

    fn static_place(&mut self, id: usize, span: Span) -> Result<Expr> {
        self.not_in_constant(span)?;
        let value = self.items.global(id)?;
        let global = &self.items.globals[id];
        if global.is_mutable && !self.is_unsafe {
            let message = format!(
                "`{}` is a `static mut`, so using it needs `unsafe`",
                global.name
            );
            return Err(Error::new(span, message).help("write `unsafe { … }` round it. That is your promise that no interrupt uses it at the same moment"));
        }
        let node = match self.items.shared_value(id) {
            Some(_) => Node::Static(id),
            None => Node::Table(value.words),
        };
        Ok(Expr::new(node, value.ty, span))
    }
}

fn option_variant(name: &str) -> Option<Value> {
    ["None", "Some"]
        .iter()
        .position(|own| *own == name)
        .map(Value::OptionVariant)
}

fn plain_path<'p>(qself: Option<&syn::QSelf>, path: &'p syn::Path) -> Result<Vec<&'p syn::Ident>> {
    if qself.is_some()
        || path.leading_colon.is_some()
        || path
            .segments
            .iter()
            .any(|segment| !segment.arguments.is_none())
    {
        return Err(Error::outside(
            Span::of(path),
            "paths like this one",
            "write only the name, and give the type in a `let`",
        ));
    }
    Ok(path.segments.iter().map(|segment| &segment.ident).collect())
}
