//! The items of a file, and what each name stands for.
//!
//! Items may use each other in any order, so each is resolved when it is first needed.

mod definitions;
mod imports;
mod prelude;
mod resolve;
mod written_types;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use ringside_machine::{Entry, Service};

use crate::error::{Error, Result, Source, Span};
use crate::types::{Signature, Ty, Types};

pub use prelude::ORDERING;
pub use written_types::too_large;

/// What a name in an expression or a pattern stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Function(usize),
    Constant(usize),
    Static(usize),
    Service(Service),
    CriticalSection,
    /// `None` is variant 0, and `Some` is variant 1.
    OptionVariant(usize),
    Variant {
        definition: usize,
        variant: usize,
    },
}

/// What the name of a type stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeName {
    Defined(usize),
    Alias(usize),
    Atomic(Ty),
}

/// Something that is worked out once, when it is first needed.
#[derive(Clone)]
enum Lazy<T> {
    Waiting,
    /// To need it now is to need it for its own definition.
    Started,
    Done(Result<T>),
}

pub struct Function<'a> {
    pub name: String,
    pub span: Span,
    pub code: FunctionCode<'a>,
    pub entry: Option<Entry>,
    signature: Lazy<Signature>,
}

#[derive(Clone, Copy)]
pub enum FunctionCode<'a> {
    Written(&'a syn::ItemFn),
    /// It calls the prelude, whose functions have no address of their own.
    Service(Service),
}

/// A `const` or a `static`.
pub struct Global<'a> {
    pub name: String,
    pub span: Span,
    pub is_static: bool,
    pub is_mutable: bool,
    written_type: &'a syn::Type,
    written_value: &'a syn::Expr,
    value: Lazy<Evaluated>,
}

#[derive(Clone)]
pub struct Evaluated {
    pub ty: Ty,
    pub words: Rc<[u32]>,
}

struct Alias<'a> {
    item: &'a syn::ItemType,
    ty: Lazy<Ty>,
}

/// The source of one of [`Types::definitions`].
struct WrittenDefinition<'a> {
    span: Span,
    /// The fields of each variant.
    fields: Vec<&'a syn::Fields>,
    /// At least as many as the levels of types inside it.
    depth: usize,
    state: Lazy<()>,
}

pub struct Items<'a> {
    pub source: &'a Source<'a>,
    pub types: Types,
    pub values: BTreeMap<String, Value>,
    pub type_names: BTreeMap<String, TypeName>,
    pub functions: Vec<Function<'a>>,
    pub globals: Vec<Global<'a>>,
    /// The functions that are used as values, and not only called.
    pub pointed_to: BTreeSet<usize>,
    aliases: Vec<Alias<'a>>,
    definitions: Vec<WrittenDefinition<'a>>,
    has_interrupt_attribute: bool,
    /// How deep the compiler has recursed, through expressions and through items that need others.
    depth: usize,
    /// How many more instructions may run to work out constants.
    pub constant_fuel: u32,
}

const DERIVES: [&str; 5] = ["Clone", "Copy", "PartialEq", "Eq", "Debug"];

/// Names that the language or its macros rely on.
const RESERVED: [&str; 14] = [
    "Option",
    "Some",
    "None",
    "Clone",
    "Copy",
    "PartialEq",
    "Eq",
    "Debug",
    "core",
    "std",
    "ringside_program",
    "isize",
    "str",
    "char",
];
/// The code that `derive` and `assert_eq!` write has variables with these names.
const MACRO_VARIABLES: [&str; 5] = ["f", "other", "kind", "left_val", "right_val"];

impl<'a> Items<'a> {
    pub fn collect(
        file: &'a syn::File,
        source: &'a Source<'a>,
    ) -> std::result::Result<Self, Vec<Error>> {
        let mut items = Self {
            source,
            types: Types::new(),
            values: BTreeMap::new(),
            type_names: BTreeMap::new(),
            functions: Vec::new(),
            globals: Vec::new(),
            pointed_to: BTreeSet::new(),
            aliases: Vec::new(),
            definitions: Vec::new(),
            has_interrupt_attribute: false,
            depth: 0,
            constant_fuel: 1_000_000,
        };
        items.define_prelude();
        let mut errors: Vec<Error> = file
            .items
            .iter()
            .filter_map(|item| items.declare(item).err())
            .collect();
        if errors.is_empty() {
            errors.extend(items.import(file).err());
        }
        if errors.is_empty() {
            Ok(items)
        } else {
            Err(errors)
        }
    }

    fn declare(&mut self, item: &'a syn::Item) -> Result<()> {
        let outside =
            |span: proc_macro2::Span, what, instead| Err(Error::outside(span, what, instead));
        match item {
            syn::Item::Fn(function) => self.declare_function(function),
            syn::Item::Const(item) => {
                only_attributes(&item.attrs, &[])?;
                no_generics(&item.generics)?;
                self.declare_global(&item.ident, &item.ty, &item.expr, None)
            }
            syn::Item::Static(item) => {
                only_attributes(&item.attrs, &[])?;
                self.declare_global(&item.ident, &item.ty, &item.expr, Some(&item.mutability))
            }
            syn::Item::Struct(item) => self.declare_struct(item),
            syn::Item::Enum(item) => self.declare_enum(item),
            syn::Item::Type(item) => {
                only_attributes(&item.attrs, &[])?;
                no_generics(&item.generics)?;
                self.aliases.push(Alias {
                    item,
                    ty: Lazy::Waiting,
                });
                self.name_type(&item.ident, TypeName::Alias(self.aliases.len() - 1))
            }
            syn::Item::Use(item) if !matches!(item.vis, syn::Visibility::Inherited) => {
                outside(item.use_token.span, "public imports", "leave out `pub`")
            }
            syn::Item::Use(item) => only_attributes(&item.attrs, &[]),
            syn::Item::Impl(item) => outside(
                item.impl_token.span,
                "`impl` blocks",
                "write a plain function that takes the value and returns the new one",
            ),
            syn::Item::Trait(item) => outside(
                item.trait_token.span,
                "traits",
                "use a `fn` pointer, or an enum and a `match`",
            ),
            syn::Item::Mod(item) => outside(
                item.mod_token.span,
                "modules",
                "put everything at the top of the one file",
            ),
            syn::Item::Macro(item) => Err(Error::outside(
                Span::of(&item.mac.path),
                "macros outside a function",
                "write a function",
            )),
            // syn takes a `static` or a `const` that has no type or no value as it is.
            syn::Item::Verbatim(tokens) => {
                let help = "a function needs a body, and a `static` or a `const` needs a type and \
                            a value: `static mut COUNT: u32 = 0;`";
                Err(Error::new(Span::of(tokens), "this item is not complete").help(help))
            }
            other => Err(Error::outside(
                Span::of(other),
                "items like this one",
                "use `fn`, `const`, `static`, `struct`, `enum` or `type`",
            )),
        }
    }

    fn declare_function(&mut self, item: &'a syn::ItemFn) -> Result<()> {
        only_attributes(&item.attrs, &["interrupt", "inline"])?;
        let head = &item.sig;
        no_generics(&head.generics)?;
        if let Some(keyword) = &head.unsafety {
            return Err(Error::outside(
                keyword.span,
                "`unsafe` functions",
                "put an `unsafe { … }` block inside it",
            ));
        }
        if head.constness.is_some() || head.asyncness.is_some() || head.abi.is_some() {
            return Err(Error::outside(
                head.fn_token.span,
                "`const`, `async` and `extern` functions",
                "write a plain `fn`",
            ));
        }
        let name = head.ident.to_string();
        let is_handler = item
            .attrs
            .iter()
            .any(|attribute| attribute.path().is_ident("interrupt"));
        let entry = Entry::ALL
            .into_iter()
            .find(|entry| entry.name() == name && matches!(entry, Entry::Handler(_)) == is_handler);
        if is_handler && entry.is_none() {
            return Err(Error::new(head.ident.span(), format!("there is no interrupt named `{name}`"))
                .help("a handler is named `accel`, `mag`, `timer`, `radio_done`, `button_a` or `button_b`"));
        }
        self.functions.push(Function {
            name,
            span: head.ident.span().into(),
            code: FunctionCode::Written(item),
            entry,
            signature: Lazy::Waiting,
        });
        self.name_value(&head.ident, Value::Function(self.functions.len() - 1))
    }

    /// `mutability` is `None` for a `const`.
    fn declare_global(
        &mut self,
        name: &syn::Ident,
        ty: &'a syn::Type,
        value: &'a syn::Expr,
        mutability: Option<&syn::StaticMutability>,
    ) -> Result<()> {
        let id = self.globals.len();
        self.globals.push(Global {
            name: name.to_string(),
            span: name.span().into(),
            is_static: mutability.is_some(),
            is_mutable: matches!(mutability, Some(syn::StaticMutability::Mut(_))),
            written_type: ty,
            written_value: value,
            value: Lazy::Waiting,
        });
        match mutability {
            Some(_) => self.name_value(name, Value::Static(id)),
            None if name == "_" => Ok(()),
            None => self.name_value(name, Value::Constant(id)),
        }
    }

    fn name_value(&mut self, name: &syn::Ident, value: Value) -> Result<()> {
        let text = free_name(name)?;
        if !matches!(value, Value::Function(_)) && MACRO_VARIABLES.contains(&text.as_str()) {
            return Err(reserved(name));
        }
        match self.values.insert(text, value) {
            Some(_) => Err(defined_twice(name)),
            None => Ok(()),
        }
    }

    fn name_type(&mut self, name: &syn::Ident, meaning: TypeName) -> Result<()> {
        match self.type_names.insert(free_name(name)?, meaning) {
            Some(_) => Err(defined_twice(name)),
            None => Ok(()),
        }
    }

    /// Counts one more level of the compiler's recursion, unless that would risk its stack.
    /// [`Self::ascend`] ends the level.
    pub fn descend(&mut self, span: impl FnOnce() -> Span) -> Result<()> {
        const MAX_DEPTH: usize = 200;
        if self.depth >= MAX_DEPTH {
            return Err(Error::new(span(), "this is too long or too deeply nested")
                .help("split it into smaller steps"));
        }
        self.depth += 1;
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}

fn free_name(name: &syn::Ident) -> Result<String> {
    let text = name.to_string();
    if RESERVED.contains(&text.as_str()) || Ty::primitive(&text).is_some() || text.starts_with("__")
    {
        return Err(reserved(name));
    }
    Ok(text)
}

fn reserved(name: &syn::Ident) -> Error {
    Error::new(name.span(), format!("Rust already uses the name `{name}`"))
        .help("choose another name")
}

pub fn defined_twice(name: &syn::Ident) -> Error {
    Error::new(name.span(), format!("`{name}` is defined twice"))
}

fn no_generics(generics: &syn::Generics) -> Result<()> {
    match (&generics.lt_token, &generics.where_clause) {
        (Some(_), _) => Err(Error::generics(Span::of(generics))),
        (_, Some(clause)) => Err(Error::generics(clause.where_token.span)),
        _ => Ok(()),
    }
}

/// Documentation and `allow` can go on any item.
fn only_attributes(attributes: &[syn::Attribute], allowed: &[&str]) -> Result<()> {
    let mut is_handler = false;
    for attribute in attributes {
        let is = |name: &&str| attribute.path().is_ident(name);
        if !allowed.iter().chain(&["doc", "allow"]).any(is) || (is_handler && is(&"interrupt")) {
            return Err(Error::new(
                Span::of(attribute),
                "this attribute cannot go on this item",
            ));
        }
        is_handler |= is(&"interrupt");
    }
    Ok(())
}
