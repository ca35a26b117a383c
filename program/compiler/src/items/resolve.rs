//! Works out each item when it is first needed: fields, signatures and the values of constants.

use ringside_machine::{BOARD_WORDS, Entry, Service};

use super::{Evaluated, Function, FunctionCode, Items, Lazy, defined_twice, too_large};
use crate::check;
use crate::error::{Error, Result, Span};
use crate::types::{Kind, Signature, Ty};

impl Items<'_> {
    /// The errors in everything but the bodies of functions.
    pub fn resolve_all(&mut self) -> Vec<Error> {
        let mut errors = Vec::new();
        for id in 0..self.definitions.len() {
            errors.extend(self.resolve_definition(id).err());
        }
        for id in 0..self.aliases.len() {
            errors.extend(self.alias(id).err());
        }
        for id in 0..self.globals.len() {
            errors.extend(self.global(id).err());
        }
        if !self
            .functions
            .iter()
            .any(|function| function.entry == Some(Entry::Main))
        {
            errors.push(
                Error::new(Span::default(), "this program has no `main`")
                    .help("add `fn main() { … }`, which runs first"),
            );
        }
        errors
    }

    fn once<T: Clone>(
        &mut self,
        span: Span,
        slot: impl Fn(&mut Self) -> &mut Lazy<T>,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        match slot(self).clone() {
            Lazy::Done(result) => result,
            Lazy::Started => Err(Error::new(span, "this is defined in terms of itself")),
            Lazy::Waiting => {
                self.descend(|| span)?;
                *slot(self) = Lazy::Started;
                let result = work(self);
                *slot(self) = Lazy::Done(result.clone());
                self.ascend();
                result
            }
        }
    }

    pub(super) fn alias(&mut self, id: usize) -> Result<Ty> {
        let item = self.aliases[id].item;
        self.once(
            item.ident.span().into(),
            |items| &mut items.aliases[id].ty,
            |items| items.lower(&item.ty),
        )
    }

    pub fn resolve_definition(&mut self, id: usize) -> Result<()> {
        let span = self.definitions[id].span;
        self.once(
            span,
            |items| &mut items.definitions[id].state,
            |items| items.lay_out(id, span),
        )
    }

    fn lay_out(&mut self, id: usize, span: Span) -> Result<()> {
        let mut largest = 0;
        for (variant, written) in self.definitions[id].fields.clone().into_iter().enumerate() {
            let mut fields: Vec<(String, Ty)> = Vec::new();
            for (index, field) in written.iter().enumerate() {
                if let Some(name) = &field.ident
                    && (name == "_" || fields.iter().any(|(earlier, _)| name == earlier))
                {
                    return Err(defined_twice(name));
                }
                let ty = self.value_type(&field.ty)?;
                self.check_derives(id, ty, &field.ty)?;
                self.check_depth(id, ty, span)?;
                fields.push((
                    field
                        .ident
                        .as_ref()
                        .map_or(index.to_string(), ToString::to_string),
                    ty,
                ));
            }
            largest = largest.max(self.types.total_words(fields.iter().map(|&(_, ty)| ty)));
            self.types.definitions[id].variants[variant].fields = fields;
        }
        let definition = &mut self.types.definitions[id];
        definition.words = largest + usize::from(definition.is_enum);
        if definition.words > BOARD_WORDS {
            return Err(too_large(span, definition.words));
        }
        Ok(())
    }

    /// Printing a value recurses through its type, so a chain of structs must be bounded too.
    fn check_depth(&mut self, id: usize, field: Ty, span: Span) -> Result<()> {
        const MAX_DEPTH: usize = 256;
        let parts = self.types.parts(field, false).unwrap_or_default();
        let depths = parts.iter().map(|&part| match *self.types.kind(part) {
            Kind::Defined(inner) => self.definitions[inner].depth,
            _ => 0,
        });
        let depth = parts.len() + depths.max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err(Error::new(span, "this type is too deeply nested"));
        }
        let definition = &mut self.definitions[id];
        definition.depth = definition.depth.max(depth);
        Ok(())
    }

    fn check_derives(&self, id: usize, field: Ty, written: &syn::Type) -> Result<()> {
        for derive in &self.types.definitions[id].derives {
            if let Some(part) = self.types.lacks(field, derive) {
                let message = format!(
                    "to derive `{derive}` here, {} must derive it too",
                    self.types.describe(part)
                );
                return Err(Error::new(Span::of(written), message));
            }
        }
        Ok(())
    }

    pub fn global(&mut self, id: usize) -> Result<Evaluated> {
        let global = &self.globals[id];
        let span = global.span;
        let written_type = global.written_type;
        let written_value = global.written_value;
        let may_be_atomic = global.is_static && !global.is_mutable;
        let evaluate = |items: &mut Self| {
            let ty = items.complete_type(written_type)?;
            if items.types.holds_atomic(ty) && !may_be_atomic {
                return Err(Error::new(span, "an atomic belongs in a plain `static`")
                    .help("write `static`, with no `mut`. An atomic can change without it"));
            }
            let words = check::constant(items, written_value, ty)?;
            Ok(Evaluated { ty, words })
        };
        self.once(span, |items| &mut items.globals[id].value, evaluate)
    }

    /// The value of a `static` that must live in memory, because it can change.
    pub fn shared_value(&self, id: usize) -> Option<&Evaluated> {
        let global = &self.globals[id];
        match &global.value {
            Lazy::Done(Ok(value)) if global.is_mutable || self.types.holds_atomic(value.ty) => {
                Some(value)
            }
            _ => None,
        }
    }

    pub fn signature(&mut self, id: usize) -> Result<Signature> {
        let Function {
            span, code, entry, ..
        } = self.functions[id];
        let work = |items: &mut Self| match code {
            FunctionCode::Service(service) => Ok(items.service_signature(service)),
            FunctionCode::Written(item) => items.written_signature(&item.sig, entry),
        };
        self.once(span, |items| &mut items.functions[id].signature, work)
    }

    fn written_signature(
        &mut self,
        head: &syn::Signature,
        entry: Option<Entry>,
    ) -> Result<Signature> {
        let mut parameters = Vec::new();
        for input in &head.inputs {
            match input {
                syn::FnArg::Typed(input) => parameters.push(self.value_type(&input.ty)?),
                syn::FnArg::Receiver(_) => {
                    return Err(Error::outside(
                        Span::of(input),
                        "methods",
                        "give the parameter a name and a type",
                    ));
                }
            }
        }
        let result = match &head.output {
            syn::ReturnType::Default => Ty::UNIT,
            syn::ReturnType::Type(_, written) if matches!(**written, syn::Type::Never(_)) => {
                Ty::NEVER
            }
            syn::ReturnType::Type(_, written) => self.value_type(written)?,
        };
        let result_fits = result == Ty::UNIT || (result == Ty::NEVER && entry == Some(Entry::Main));
        if entry.is_some() && !(parameters.is_empty() && result_fits) {
            let name = &head.ident;
            return Err(Error::new(
                name.span(),
                format!("`{name}` takes nothing and returns nothing"),
            )
            .help(format!("write `fn {name}() {{ … }}`")));
        }
        Ok(Signature {
            parameters: parameters.into(),
            result,
        })
    }

    /// A function that calls the prelude, so that a pointer has something to point to.
    pub fn service_function(&mut self, service: Service, name: &str, span: Span) -> usize {
        let is_it = |function: &Function| matches!(function.code, FunctionCode::Service(own) if own == service);
        self.functions.iter().position(is_it).unwrap_or_else(|| {
            let code = FunctionCode::Service(service);
            self.functions.push(Function {
                name: name.into(),
                span,
                code,
                entry: None,
                signature: Lazy::Waiting,
            });
            self.functions.len() - 1
        })
    }

    /// Resolves each struct and enum that a value of this type holds.
    pub fn complete(&mut self, ty: Ty) -> Result<()> {
        for part in self.types.parts(ty, false).unwrap_or_default() {
            if let Kind::Defined(id) = *self.types.kind(part) {
                self.resolve_definition(id)?;
            }
        }
        Ok(())
    }
}
