//! `use`: from the prelude, from `core::sync::atomic`, and from an enum.

use std::collections::BTreeMap;

use ringside_machine::Entry;

use super::prelude::{ATOMIC_TYPES, FUNCTIONS, IMPORT_IT, OWN_TYPES};
use super::{Items, MACRO_VARIABLES, RESERVED, TypeName, Value};
use crate::error::{Error, Result, Span, did_you_mean};
use crate::types::Ty;

/// One name, or one `*`, of a `use`.
struct Import<'a> {
    path: Vec<&'a syn::Ident>,
    /// `None` for `*`.
    name: Option<&'a syn::Ident>,
    span: Span,
}

#[derive(Clone, Copy, PartialEq)]
enum Export {
    Value(Value),
    Type(TypeName),
    InterruptAttribute,
}

impl Items<'_> {
    pub(super) fn import(&mut self, file: &syn::File) -> Result<()> {
        let mut imports = Vec::new();
        for item in &file.items {
            if let syn::Item::Use(item) = item {
                if item.leading_colon.is_some() {
                    return Err(unsupported(Span::of(item)));
                }
                flatten(&item.tree, &mut Vec::new(), &mut imports)?;
            }
        }
        // An enum may itself be imported. And a name that is written out hides one from a `*`.
        let from_crate = |import: &Import| {
            import
                .path
                .first()
                .is_some_and(|root| *root == "ringside_program" || *root == "core")
        };
        imports.sort_by_key(|import| (!from_crate(import), import.name.is_none()));
        let mut from_stars = BTreeMap::new();
        for import in &imports {
            let exports = self.exports(import)?;
            match import.name {
                Some(name) => self.import_one(name, &exports, &mut from_stars)?,
                None => self.import_all(import.span, exports, &mut from_stars)?,
            }
        }
        let mut functions = self.functions.iter();
        let handler = functions.find(|function| matches!(function.entry, Some(Entry::Handler(_))));
        match handler {
            Some(handler) if !self.has_interrupt_attribute => {
                Err(Error::new(handler.span, "`#[interrupt]` is not imported").help(IMPORT_IT))
            }
            _ => Ok(()),
        }
    }

    fn exports(&self, import: &Import) -> Result<Vec<(String, Export)>> {
        let path: Vec<String> = import.path.iter().map(ToString::to_string).collect();
        let path: Vec<&str> = path.iter().map(String::as_str).collect();
        let types = |list: &[(&str, TypeName)]| -> Vec<(String, Export)> {
            list.iter()
                .map(|&(name, meaning)| (name.into(), Export::Type(meaning)))
                .collect()
        };
        let find = |list: &[(&str, TypeName)], name: &str| {
            list.iter()
                .find(|(own, _)| *own == name)
                .map(|&(_, meaning)| meaning)
        };
        let parent = match path[..] {
            ["ringside_program"] => {
                let mut exports = [types(&OWN_TYPES), types(&ATOMIC_TYPES)].concat();
                exports.extend(FUNCTIONS.map(|(name, value)| (name.into(), Export::Value(value))));
                exports.push(("interrupt".into(), Export::InterruptAttribute));
                return Ok(exports);
            }
            ["core", "sync", "atomic"] => return Ok(types(&ATOMIC_TYPES)),
            ["ringside_program", name] => find(&OWN_TYPES, name).or(find(&ATOMIC_TYPES, name)),
            ["core", "sync", "atomic", name] => find(&ATOMIC_TYPES, name),
            ["std", ..] => {
                let help = "`use ringside_program::*;` brings in all that a program can use, \
                            the atomics too";
                return Err(Error::new(import.path[0].span(), "a board has no `std`").help(help));
            }
            [name] => self.type_names.get(name).copied(),
            _ => None,
        };
        match parent {
            Some(TypeName::Defined(definition)) if self.types.definitions[definition].is_enum => {
                let variants = self.types.definitions[definition]
                    .variants
                    .iter()
                    .enumerate();
                Ok(variants
                    .map(|(variant, own)| {
                        (
                            own.name.clone(),
                            Export::Value(Value::Variant {
                                definition,
                                variant,
                            }),
                        )
                    })
                    .collect())
            }
            _ => Err(unsupported(import.span)),
        }
    }

    fn import_one(
        &mut self,
        name: &syn::Ident,
        exports: &[(String, Export)],
        from_stars: &mut BTreeMap<String, Export>,
    ) -> Result<()> {
        let Some(&(_, export)) = exports.iter().find(|(own, _)| name == own) else {
            if name == "fence" || name == "compiler_fence" {
                let instead = "leave it out. Every access here happens in the order written";
                return Err(Error::outside(name.span(), "fences", instead));
            }
            if name.to_string().starts_with("Atomic") {
                return Err(self.unknown_type(&name.to_string(), name.span().into()));
            }
            let candidates = exports.iter().map(|(own, _)| own.as_str());
            return Err(Error::new(
                name.span(),
                format!("there is no `{name}` to import from here"),
            )
            .maybe_help(did_you_mean(&name.to_string(), candidates)));
        };
        let text = name.to_string();
        if from_stars.remove(&text).is_some() {
            self.values.remove(&text);
        }
        match export {
            // A variant is in both of Rust's name spaces, so it would hide a type.
            Export::Value(Value::Variant { .. }) if self.type_names.contains_key(&text) => {
                Err(super::defined_twice(name))
            }
            Export::Value(value) => self.name_value(name, value),
            Export::Type(meaning) => self.name_type(name, meaning),
            Export::InterruptAttribute if self.has_interrupt_attribute => {
                Err(super::defined_twice(name))
            }
            Export::InterruptAttribute => {
                self.has_interrupt_attribute = true;
                Ok(())
            }
        }
    }

    fn import_all(
        &mut self,
        span: Span,
        exports: Vec<(String, Export)>,
        from_stars: &mut BTreeMap<String, Export>,
    ) -> Result<()> {
        for (name, export) in exports {
            let is_reserved = RESERVED
                .iter()
                .chain(&MACRO_VARIABLES)
                .any(|own| *own == name)
                || Ty::primitive(&name).is_some();
            if is_reserved
                || from_stars
                    .get(&name)
                    .is_some_and(|earlier| *earlier != export)
            {
                return Err(
                    Error::new(span, format!("this gives `{name}` a second meaning")).help(
                        "leave this `use` out, and write the enum's name before each variant",
                    ),
                );
            }
            match export {
                Export::Value(value) if !self.values.contains_key(&name) => {
                    self.values.insert(name.clone(), value);
                    from_stars.insert(name, export);
                }
                Export::Type(meaning) if !self.type_names.contains_key(&name) => {
                    self.type_names.insert(name.clone(), meaning);
                    from_stars.insert(name, export);
                }
                Export::InterruptAttribute => self.has_interrupt_attribute = true,
                Export::Value(_) | Export::Type(_) => {}
            }
        }
        Ok(())
    }
}

fn flatten<'a>(
    tree: &'a syn::UseTree,
    path: &mut Vec<&'a syn::Ident>,
    imports: &mut Vec<Import<'a>>,
) -> Result<()> {
    let mut add = |name, last: proc_macro2::Span| {
        let span = Span::from(path.first().map_or(last, |root| root.span())).to(last);
        imports.push(Import {
            path: path.clone(),
            name,
            span,
        });
    };
    match tree {
        syn::UseTree::Name(leaf) => add(Some(&leaf.ident), leaf.ident.span()),
        syn::UseTree::Glob(star) => add(None, star.star_token.span),
        syn::UseTree::Path(step) => {
            path.push(&step.ident);
            flatten(&step.tree, path, imports)?;
            path.pop();
        }
        syn::UseTree::Group(group) if !group.items.is_empty() => {
            for tree in &group.items {
                flatten(tree, path, imports)?;
            }
        }
        _ => return Err(unsupported(Span::of(tree))),
    }
    Ok(())
}

fn unsupported(span: Span) -> Error {
    Error::outside(
        span,
        "imports like this one",
        "import from `ringside_program`, from `core::sync::atomic`, or from an enum",
    )
}
