//! What the benchmarks of users' programs run, natively and in wasm.
//!
//! Each model is one of the course's races, written three times: as a program and in Promela, in
//! `models/`, and for loom, in `loom_models.rs`. Each has a broken form and a fixed one.

#[cfg(not(target_arch = "wasm32"))]
pub mod loom_models;

use ringside_catalog::STARTERS;
use ringside_checker::{Bounds, Report};

pub struct Model {
    pub name: &'static str,
    source: &'static str,
    /// How often each handler runs in the benchmark.
    pub times: u8,
}

pub const MODELS: [Model; 3] = [
    Model {
        name: "lost_wake_up",
        source: include_str!("../models/lost_wake_up.rs"),
        times: 3,
    },
    Model {
        name: "two_producers",
        source: include_str!("../models/two_producers.rs"),
        times: 3,
    },
    Model {
        name: "shared_count",
        source: include_str!("../models/shared_count.rs"),
        times: 7,
    },
];

impl Model {
    /// From source to verdict.
    pub fn check(&self, is_fixed: bool, times: u8) -> Report {
        let source = self
            .source
            .replace("FIXED: bool = true", &format!("FIXED: bool = {is_fixed}"));
        let program = ringside_compiler::compile(&source)
            .program
            .expect("the model compiles");
        let mut bounds = Bounds::each_handler(&program, times);
        bounds.memory_limit_bytes = 1 << 30;
        ringside_checker::check(&program, &bounds).expect("the bounds fit the program")
    }
}

/// The ring starter, with renamed copies of it added until it has 200 lines of code.
pub fn long_program() -> String {
    let ring = STARTERS
        .iter()
        .find(|starter| starter.id == "ring")
        .expect("it is a starter")
        .source;
    let names = [
        "SIZE", "SLOTS", "HEAD", "TAIL", "PUSHED", "POPPED", "push", "pop", "main", "at_rest",
        "button_a",
    ];
    let lines_of_code = |text: &str| {
        text.lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with("//"))
            .count()
    };
    let mut program = ring.to_owned();
    while lines_of_code(&program) < 200 {
        let suffix = program.len();
        let copy = names.iter().fold(ring.to_owned(), |copy, name| {
            copy.replace(name, &format!("{name}_{suffix}"))
        });
        program += &copy.replace("#[interrupt]", "");
    }
    program
}

/// Checks one fixed model, and gives the number of states.
#[allow(unsafe_code, reason = "the browser calls it by this name")]
#[unsafe(no_mangle)]
pub extern "C" fn check_model(index: usize) -> usize {
    let model = &MODELS[index];
    model.check(true, model.times).states
}

/// Gives the size of the bytecode.
#[allow(unsafe_code, reason = "the browser calls it by this name")]
#[unsafe(no_mangle)]
pub extern "C" fn compile_long_program() -> usize {
    let program = ringside_compiler::compile(&long_program()).program;
    program.expect("it compiles").bytecode().len()
}
