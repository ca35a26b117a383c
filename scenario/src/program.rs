//! A user's program as part of a scenario.

use std::sync::Arc;

use ringside_machine::Program;

/// What [`Wiring::Program`](ringside_core::node::Wiring::Program) runs.
///
/// Files and links hold only the source. The simulator has no compiler, because the page loads
/// that later, so whoever opens a file compiles the source and sets `compiled`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UserProgram {
    pub source: Arc<str>,
    /// While this is `None`, the node only sleeps.
    pub compiled: Option<Program>,
}

impl UserProgram {
    pub fn new(source: &str, compiled: Option<Program>) -> Self {
        Self {
            source: source.into(),
            compiled,
        }
    }
}
