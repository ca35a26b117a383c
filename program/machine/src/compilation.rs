//! What the compiler gives back. It is here so that the page can hold one without the compiler.

use alloc::vec::Vec;

use crate::symbols::Symbols;
use crate::{Diagnostic, Program};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Compilation {
    /// `None` if any diagnostic is an error.
    pub program: Option<Program>,
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compilation {
    /// For passing from the compiler's module to the page's. It is not a format to store.
    pub fn to_bytes(&self) -> Vec<u8> {
        let program =
            (self.program.as_ref()).map(|program| (program.bytecode(), program.symbols()));
        postcard::to_allocvec(&(program, &self.diagnostics)).expect("a vector has room")
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (program, diagnostics): (Option<(Vec<u8>, Symbols)>, _) =
            postcard::from_bytes(bytes).ok()?;
        let program = match program {
            Some((bytecode, symbols)) => Some(Program::new(bytecode, symbols).ok()?),
            None => None,
        };
        Some(Self {
            program,
            diagnostics,
        })
    }
}
