//! Compiles a subset of Rust to the bytecode of `ringside-machine`.
//!
//! This crate is internal to Ringside, and its API may change.
//!
//! Its one rule: whatever it accepts, rustc accepts against `ringside-program`, and it means the
//! same. So where rustc's rule is intricate, the rule here is a simpler and stricter one.
//!
//! | stage | module | makes |
//! |---|---|---|
//! | 1 | `syntax` | syn's tree, once the text is known to be small and shallow enough |
//! | 2 | `items` | the names, types, constants and statics |
//! | 3 | `check` | a typed `tree` for each function |
//! | 4 | `flow` | the errors and warnings that follow the flow of control |
//! | 5 | `generate` | bytecode, and `link` adds stacks and symbols |

#![forbid(unsafe_code)]

mod check;
mod error;
mod flow;
mod generate;
mod items;
mod link;
mod syntax;
mod tree;
mod types;

use ringside_machine::{Compilation, Program, Severity};

use error::{Error, Source};
use items::Items;

/// More errors than this are seldom read, and are often caused by the first.
const MAX_DIAGNOSTICS: usize = 20;

/// Compiles one file. It reports the first error in each item.
///
/// It frees the spans that `proc-macro2` keeps for this thread, so do not call it while you hold
/// tokens of your own.
pub fn compile(text: &str) -> Compilation {
    let source = Source::new(text);
    let mut warnings = Vec::new();
    let (program, mut found, severity) = match build(&source, &mut warnings) {
        Ok(program) => (Some(program), warnings, Severity::Warning),
        Err(errors) => (None, errors, Severity::Error),
    };
    proc_macro2::extra::invalidate_current_thread_spans();
    found.sort_by_key(|error| error.span.start);
    found.dedup();
    found.truncate(MAX_DIAGNOSTICS);
    let diagnostics = found
        .into_iter()
        .map(|error| source.diagnostic(error, severity));
    Compilation {
        program,
        diagnostics: diagnostics.collect(),
    }
}

fn build(source: &Source, warnings: &mut Vec<Error>) -> Result<Program, Vec<Error>> {
    let file = syntax::parse(source.text).map_err(|error| vec![error])?;
    let mut items = Items::collect(&file, source)?;
    let mut errors = items.resolve_all();
    let mut bodies = Vec::new();
    // Checking a body can add a function, which stands for one of the prelude's.
    let mut id = 0;
    while id < items.functions.len() {
        match check::function(&mut items, id) {
            Ok(body) => bodies.push(body),
            Err(error) => errors.push(error),
        }
        id += 1;
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    link::link(&items, &bodies, warnings).map_err(|error| vec![error])
}
