//! Finds which of a crate's files import from which.
//!
//! A file imports from the file that defines a name, however many `use`s the name went through.
//! Only names count: finding the `impl` of a method that is called would take the compiler.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::modules::{ItemPath, Modules, read_crate};

/// For each file and each file that it imports from, the paths that it mentions there.
pub type Imports = BTreeMap<(PathBuf, PathBuf), BTreeSet<String>>;

/// `root` is the crate's first file.
pub fn imports_of(root: &Path) -> Imports {
    let modules = read_crate(root);
    let mut resolver = Resolver {
        modules: &modules,
        lookups: Vec::new(),
    };
    let mut imports = Imports::new();
    for (name, module) in &modules {
        for path in &module.mentions {
            if let Meaning::ItemIn(home) = resolver.resolve(name, path, false)
                && modules[&home].file != module.file
            {
                let files = (module.file.clone(), modules[&home].file.clone());
                imports.entry(files).or_default().insert(path.join("::"));
            }
        }
    }
    imports
}

/// The imports that are part of a cycle.
pub fn in_cycles(imports: &Imports) -> Imports {
    let leads_back = |start: &PathBuf, goal: &PathBuf| {
        let mut seen = BTreeSet::new();
        let mut to_visit = vec![start];
        while let Some(file) = to_visit.pop() {
            if seen.insert(file) {
                let onward = imports.keys().filter(|(from, _)| from == file);
                to_visit.extend(onward.map(|(_, to)| to));
            }
        }
        seen.contains(goal)
    };
    let mut found = imports.clone();
    found.retain(|(from, to), _| leads_back(to, from));
    found
}

enum Meaning {
    Module(ItemPath),
    ItemIn(ItemPath),
    /// Something from another crate, or a local variable.
    Other,
}

struct Resolver<'a> {
    modules: &'a Modules,
    /// The lookups that are under way, since two globs can lead to each other.
    lookups: Vec<(ItemPath, String)>,
}

impl Resolver<'_> {
    /// What `path` means in the module `start`. A function can have the name of a module, so
    /// `wants_module` says which of the two is meant at the path's end.
    fn resolve(&mut self, start: &[String], path: &[String], wants_module: bool) -> Meaning {
        let mut module = start.to_vec();
        for (index, name) in path.iter().enumerate() {
            let wants_module = wants_module || index + 1 < path.len();
            match name.as_str() {
                "crate" => module.clear(),
                "self" => {}
                "super" => drop(module.pop()),
                _ => match self.look_up(&module, name, wants_module) {
                    Some(Meaning::Module(inner)) => module = inner,
                    Some(meaning) => return meaning,
                    None if index == 0 => return Meaning::Other,
                    // A macro has defined it.
                    None => return Meaning::ItemIn(module),
                },
            }
        }
        Meaning::Module(module)
    }

    fn look_up(&mut self, module: &[String], name: &str, wants_module: bool) -> Option<Meaning> {
        let names = &self.modules[module];
        let child = [module, &[name.into()]].concat();
        let is_child = self.modules.contains_key(&child);
        let is_defined = names.definitions.contains(name);
        let import = names.imports.get(name);
        if is_child && (wants_module || !is_defined && import.is_none()) {
            return Some(Meaning::Module(child));
        }
        let definition = is_defined.then(|| Meaning::ItemIn(module.to_vec()));
        let lookup = (module.to_vec(), name.to_owned());
        if (is_defined && import.is_none()) || self.lookups.contains(&lookup) {
            return definition;
        }

        self.lookups.push(lookup);
        let meaning = match import {
            Some(path) => Some(self.resolve(module, path, wants_module)),
            None => names
                .globs
                .iter()
                .find_map(|glob| match self.resolve(module, glob, true) {
                    Meaning::Module(source) => self.look_up(&source, name, wants_module),
                    _ => None,
                }),
        };
        self.lookups.pop();
        meaning
    }
}
