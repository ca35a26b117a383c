//! From a type as it is written to a [`Ty`].

use ringside_machine::BOARD_WORDS;

use super::{Items, TypeName};
use crate::check;
use crate::error::{Error, Result, Span, did_you_mean};
use crate::syntax::c_habits;
use crate::types::{Kind, Signature, Ty};

/// Rust implements its traits for tuples up to this long.
const LONGEST_TUPLE: usize = 12;

pub fn too_large(span: Span, words: usize) -> Error {
    let message = format!(
        "this needs {} bytes, and a program on the board has {}",
        words.saturating_mul(4),
        BOARD_WORDS * 4
    );
    Error::new(span, message)
        .help("make the arrays shorter. Each number takes 4 bytes here, whatever its type")
}

impl Items<'_> {
    /// A type that can be copied, which an atomic cannot.
    pub fn value_type(&mut self, written: &syn::Type) -> Result<Ty> {
        let ty = self.complete_type(written)?;
        self.no_atomic(ty, written)
    }

    /// A type whose size is known, and fits the board.
    pub(super) fn complete_type(&mut self, written: &syn::Type) -> Result<Ty> {
        let ty = self.lower(written)?;
        self.complete(ty)?;
        match self.types.words(ty) {
            words if words > BOARD_WORDS => Err(too_large(Span::of(written), words)),
            _ => Ok(ty),
        }
    }

    fn no_atomic(&self, ty: Ty, written: &syn::Type) -> Result<Ty> {
        if self.types.holds_atomic(ty) {
            return Err(Error::outside(
                Span::of(written),
                "atomics inside other values",
                "give the atomic, or an array of them, a `static` of its own",
            ));
        }
        Ok(ty)
    }

    fn lower_part(&mut self, written: &syn::Type) -> Result<Ty> {
        let ty = self.lower(written)?;
        self.no_atomic(ty, written)
    }

    pub(super) fn lower(&mut self, written: &syn::Type) -> Result<Ty> {
        self.descend(|| Span::of(written))?;
        let lowered = self.lower_unchecked(written);
        self.ascend();
        match lowered {
            Ok(ty) if self.types.parts(ty, true).is_none() => Err(Error::new(
                Span::of(written),
                "this type has too many parts",
            )),
            other => other,
        }
    }

    fn lower_unchecked(&mut self, written: &syn::Type) -> Result<Ty> {
        let span = || Span::of(written);
        let kind = match written {
            syn::Type::Paren(inner) => return self.lower(&inner.elem),
            syn::Type::Path(path) if path.qself.is_none() => return self.lower_path(&path.path),
            syn::Type::Tuple(tuple) => {
                let fields = tuple
                    .elems
                    .iter()
                    .map(|field| self.lower_part(field))
                    .collect::<Result<Vec<_>>>()?;
                return self.tuple(fields, span);
            }
            syn::Type::Array(array) => {
                Kind::Array(self.lower(&array.elem)?, self.array_length(&array.len)?)
            }
            syn::Type::BareFn(pointer)
                if pointer.lifetimes.is_none()
                    && pointer.unsafety.is_none()
                    && pointer.abi.is_none() =>
            {
                let parameters = pointer
                    .inputs
                    .iter()
                    .map(|input| self.lower_part(&input.ty))
                    .collect::<Result<_>>()?;
                let result = match &pointer.output {
                    syn::ReturnType::Default => Ty::UNIT,
                    syn::ReturnType::Type(_, result) => self.lower_part(result)?,
                };
                Kind::Pointer(Signature { parameters, result })
            }
            syn::Type::Reference(_) | syn::Type::Ptr(_) => return Err(Error::reference(span())),
            syn::Type::Slice(_) => {
                return Err(Error::outside(
                    span(),
                    "slices",
                    "give the array a length, as in `[u8; 4]`",
                ));
            }
            syn::Type::ImplTrait(_) | syn::Type::TraitObject(_) => {
                return Err(Error::outside(
                    span(),
                    "traits",
                    "use a `fn` pointer, such as `fn(Sample)`",
                ));
            }
            _ => {
                return Err(Error::outside(
                    span(),
                    "types like this one",
                    "write out a type, such as `u32` or `[u8; 4]`",
                ));
            }
        };
        Ok(self.types.add(kind))
    }

    pub fn tuple(&mut self, fields: Vec<Ty>, span: impl FnOnce() -> Span) -> Result<Ty> {
        if fields.len() > LONGEST_TUPLE {
            return Err(Error::outside(
                span(),
                "tuples of more than 12 values",
                "use a struct or an array",
            ));
        }
        Ok(self.types.add(Kind::Tuple(fields.into())))
    }

    pub fn array_length(&mut self, written: &syn::Expr) -> Result<u32> {
        let length = check::constant(self, written, Ty::USIZE)?[0];
        if length as usize > BOARD_WORDS {
            return Err(too_large(Span::of(written), length as usize));
        }
        Ok(length)
    }

    fn lower_path(&mut self, path: &syn::Path) -> Result<Ty> {
        let segment = &path.segments[0];
        if path.segments.len() > 1 || path.leading_colon.is_some() {
            return Err(Error::outside(
                Span::of(path),
                "paths to types",
                "write only the type's own name",
            ));
        }
        let arguments = match &segment.arguments {
            syn::PathArguments::AngleBracketed(list) => list.args.iter().collect(),
            _ => Vec::new(),
        };
        if segment.ident == "Option" {
            let [syn::GenericArgument::Type(value)] = arguments[..] else {
                return Err(Error::new(
                    Span::of(path),
                    "`Option` needs one type, as in `Option<u32>`",
                ));
            };
            let value = self.lower_part(value)?;
            return Ok(self.types.add(Kind::Option(value)));
        }
        let ty = self.named_type(&segment.ident)?;
        if !segment.arguments.is_none() {
            return Err(Error::new(
                Span::of(&segment.arguments),
                format!("`{}` takes no `<…>`", segment.ident),
            )
            .help("after a cast, put brackets round it: `(x as u32) < y`"));
        }
        Ok(ty)
    }

    pub fn named_type(&mut self, name: &syn::Ident) -> Result<Ty> {
        let text = name.to_string();
        match self.type_names.get(&text).copied() {
            Some(TypeName::Defined(id)) => Ok(self.types.add(Kind::Defined(id))),
            Some(TypeName::Atomic(value)) => Ok(self.types.add(Kind::Atomic(value))),
            Some(TypeName::Alias(id)) => self.alias(id),
            None => {
                Ty::primitive(&text).ok_or_else(|| self.unknown_type(&text, name.span().into()))
            }
        }
    }

    pub fn unknown_type(&self, name: &str, span: Span) -> Error {
        match name {
            "f32" | "f64" | "float" | "double" => Error::float(span),
            "u64" | "i64" | "u128" | "i128" | "isize" => Error::outside(
                span,
                &format!("integers of type `{name}`"),
                "use `u32` or `i32`",
            ),
            "char" | "str" | "String" => {
                Error::outside(span, "characters and strings", "use numbers, or an enum")
            }
            "Vec" | "VecDeque" | "Box" | "HashMap" => Error::outside(
                span,
                "types that need a heap",
                "use an array, and count how much of it is in use",
            ),
            "AtomicI8" | "AtomicI16" | "AtomicI32" | "AtomicIsize" | "AtomicU16" | "AtomicU64"
            | "AtomicI64" | "AtomicPtr" => Error::outside(
                span,
                &format!("atomics of type `{name}`"),
                "use `AtomicU32`, and convert its value with `as`",
            ),
            "Result" => {
                Error::outside(span, "`Result`s", "use an `Option`, or an enum of your own")
            }
            "Cell" | "RefCell" | "Mutex" => Error::outside(
                span,
                "cells and locks",
                "use an atomic, or a `static mut` inside `critical_section`",
            ),
            _ => {
                let known = self
                    .type_names
                    .keys()
                    .map(String::as_str)
                    .chain(["Option", "bool", "usize"]);
                let help = (Self::missing_import(name).map(String::from))
                    .or(c_habits::rust_type(name).map(|rust| format!("Rust calls it `{rust}`")))
                    .or_else(|| did_you_mean(name, known));
                Error::new(span, format!("there is no type named `{name}`")).maybe_help(help)
            }
        }
    }
}
