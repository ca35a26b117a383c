//! Reads a crate's source: the names that each module has, and the paths that its code mentions.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, Ident, Item, ItemMod, ItemUse, Lit, UseTree, Visibility};

/// A path as it is written, or a module's from the crate's root: `["state", "board"]`.
pub type ItemPath = Vec<String>;
pub type Modules = BTreeMap<ItemPath, Module>;

#[derive(Default)]
pub struct Module {
    /// From the folder of the crate's first file. An inline module has its parent's.
    pub file: PathBuf,
    pub definitions: BTreeSet<String>,
    /// The name that each `use` gives, and the path that it stands for.
    pub imports: BTreeMap<String, ItemPath>,
    /// The `path` of each `use path::*`.
    pub globs: Vec<ItemPath>,
    /// A `pub use` alone is not a mention, since it only passes a name on.
    pub mentions: BTreeSet<ItemPath>,
}

/// Unit tests are left out, since they may use whatever they need.
pub fn read_crate(root: &Path) -> Modules {
    let mut modules = Modules::new();
    let mut reader = Reader {
        source_folder: root.parent().unwrap(),
        modules: &mut modules,
        name: ItemPath::new(),
    };
    reader.read_file(root.file_name().unwrap().as_ref());
    modules
}

struct Reader<'a> {
    source_folder: &'a Path,
    modules: &'a mut Modules,
    /// Of the module that is being read.
    name: ItemPath,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        self.modules.entry(self.name.clone()).or_default()
    }

    fn read_file(&mut self, file: &Path) {
        let path = self.source_folder.join(file);
        let source = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        let syntax = syn::parse_file(&source).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        self.read_items(file, &syntax.items);
    }

    fn read_items(&mut self, file: &Path, items: &[Item]) {
        self.module().file = file.into();
        for item in items {
            let defined = defined_name(item).map(Ident::to_string);
            self.module().definitions.extend(defined);
            self.visit_item(item);
        }
    }

    /// The file of the module that is being read, which `parent_file` declares.
    fn find_file(&self, parent_file: &Path, attributes: &[Attribute]) -> PathBuf {
        if let Some(path) = attributes.iter().find_map(path_attribute) {
            return parent_file.with_file_name(path);
        }
        let stem: PathBuf = self.name.iter().collect();
        if self.source_folder.join(&stem).join("mod.rs").is_file() {
            stem.join("mod.rs")
        } else {
            stem.with_extension("rs")
        }
    }

    fn read_use(&mut self, mut path: ItemPath, tree: &UseTree, is_private: bool) {
        let (imported, name) = match tree {
            UseTree::Path(tree) => {
                path.push(tree.ident.to_string());
                return self.read_use(path, &tree.tree, is_private);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.read_use(path.clone(), tree, is_private);
                }
                return;
            }
            UseTree::Glob(_) => {
                // `use Kind::*` may be the only place that names an enum.
                if is_private {
                    self.module().mentions.insert(path.clone());
                }
                return self.module().globs.push(path);
            }
            UseTree::Name(tree) => (&tree.ident, None),
            UseTree::Rename(tree) => (&tree.ident, Some(tree.rename.to_string())),
        };
        if imported != "self" {
            path.push(imported.to_string());
        }
        // A trait's methods are called without its name, so its `use` may be all that shows.
        if is_private {
            self.module().mentions.insert(path.clone());
        }
        let name = name.unwrap_or_else(|| path[path.len() - 1].clone());
        self.module().imports.insert(name, path);
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item_mod(&mut self, item: &ItemMod) {
        if item.attrs.iter().any(is_only_for_tests) {
            return;
        }
        let parent_file = self.module().file.clone();
        self.name.push(item.ident.to_string());
        match &item.content {
            Some((_, items)) => self.read_items(&parent_file, items),
            None => self.read_file(&self.find_file(&parent_file, &item.attrs)),
        }
        self.name.pop();
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if !item.attrs.iter().any(is_only_for_tests) {
            let is_private = matches!(item.vis, Visibility::Inherited);
            self.read_use(ItemPath::new(), &item.tree, is_private);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names = path.segments.iter().map(|part| part.ident.to_string());
        self.module().mentions.insert(names.collect());
        visit::visit_path(self, path);
    }

    /// The inside of a macro or an attribute, which the parser leaves as tokens.
    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        let mut text = String::new();
        for token in tokens.clone() {
            match token {
                TokenTree::Group(group) => {
                    self.visit_token_stream(&group.stream());
                    text.push(' ');
                }
                TokenTree::Ident(name) if text.ends_with("::") => text += &name.to_string(),
                // A field or a method.
                TokenTree::Ident(_) if text.ends_with('.') && !text.ends_with("..") => {
                    text.push(' ');
                }
                TokenTree::Ident(name) => text += &format!(" {name}"),
                TokenTree::Punct(punct) => text.push(punct.as_char()),
                // As in `#[serde(default = "crate::rates::usual")]`.
                TokenTree::Literal(literal) if literal.to_string().contains("::") => {
                    text += &literal.to_string();
                }
                TokenTree::Literal(_) => text.push(' '),
            }
        }
        let words = text.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter));
        let paths = words.map(|word| word.split("::").map(String::from).collect());
        self.module().mentions.extend(paths);
    }
}

fn defined_name(item: &Item) -> Option<&Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::Union(item) => Some(&item.ident),
        _ => None,
    }
}

fn is_only_for_tests(attribute: &Attribute) -> bool {
    let condition = attribute.parse_args::<Ident>();
    attribute.path().is_ident("cfg") && condition.is_ok_and(|condition| condition == "test")
}

fn path_attribute(attribute: &Attribute) -> Option<String> {
    let setting = attribute.meta.require_name_value().ok()?;
    match &setting.value {
        Expr::Lit(value) if setting.path.is_ident("path") => match &value.lit {
            Lit::Str(path) => Some(path.value()),
            _ => None,
        },
        _ => None,
    }
}
