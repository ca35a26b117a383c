//! Whatever Ringside's compiler accepts, rustc accepts, and it means the same.
//!
//! `RINGSIDE_PROGRAMS` and `RINGSIDE_MUTANTS` set how many to try, and `RINGSIDE_SEED` the first seed.

mod generator;
mod machine;
mod mutator;
mod rustc;

use std::fs;
use std::path::Path;

use ringside_catalog::STARTERS;
use ringside_compiler::compile;
use ringside_machine::{Compilation, Program};

/// How many programs go into one call of rustc.
const BATCH: usize = 250;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a number"))
}

fn files_in(folder: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
        .iter()
        .map(|path| fs::read_to_string(path).unwrap())
        .collect()
}

fn written_programs() -> Vec<String> {
    let starters = STARTERS.iter().map(|starter| starter.source.to_owned());
    starters.chain(files_in("tests/programs")).collect()
}

fn errors(compilation: &Compilation, source: &str) -> String {
    compilation
        .diagnostics
        .iter()
        .map(|diagnostic| diagnostic.render("program.rs", source))
        .collect()
}

/// Gives how many of them stopped.
fn assert_same_behaviour(sources: &[String], programs: &[Program]) -> usize {
    let mut stopped = 0;
    for ((source, program), theirs) in sources.iter().zip(programs).zip(rustc::run(sources)) {
        let ours = machine::run(program);
        let agrees = ours == theirs
            || (theirs.ends_with("stopped") && ours.starts_with(&format!("{theirs} at ")));
        assert!(agrees, "{source}\nours:  {ours}\nrustc: {theirs}");
        stopped += usize::from(theirs.contains("stopped"));
    }
    stopped
}

#[test]
fn written_programs_behave_alike() {
    let sources = written_programs();
    let compiled = |source: &String| {
        let compilation = compile(source);
        (compilation.program.clone()).unwrap_or_else(|| panic!("{}", errors(&compilation, source)))
    };
    assert_same_behaviour(&sources, &sources.iter().map(compiled).collect::<Vec<_>>());
}

#[test]
fn generated_programs_behave_alike() {
    let wanted = setting("RINGSIDE_PROGRAMS", 150) as usize;
    let mut seeds = setting("RINGSIDE_SEED", 0)..;
    let (mut compared, mut stopped, mut refused) = (0, 0, 0);
    while compared < wanted {
        let mut batch = Vec::new();
        let mut programs = Vec::new();
        while batch.len() < BATCH.min(wanted - compared) {
            let source = generator::program(seeds.next().unwrap());
            let compilation = compile(&source);
            if let Some(program) = compilation.program {
                programs.push(program);
                batch.push(source);
                continue;
            }
            // The generator does not look at values, so it can write what is certain to stop.
            let certain = [
                "always",
                "cannot be shifted",
                "this index is",
                "does not fit",
            ];
            let is_expected = |message: &str| certain.iter().any(|words| message.contains(words));
            assert!(
                compilation
                    .diagnostics
                    .iter()
                    .all(|own| is_expected(&own.message)),
                "{source}\n{}",
                errors(&compilation, &source)
            );
            refused += 1;
        }
        stopped += assert_same_behaviour(&batch, &programs);
        compared += batch.len();
    }
    println!("{compared} programs agree, of which {stopped} stop. {refused} more were refused");
    assert!(
        stopped > 0 && stopped < compared / 2,
        "the generator should reach both endings"
    );
    assert!(
        refused < compared / 2,
        "the generator should write mostly valid programs"
    );
}

/// So every mutant that rustc refuses, we refuse.
#[test]
fn rustc_accepts_every_mutant_that_we_accept() {
    let first_seed = setting("RINGSIDE_SEED", 0);
    let count = setting("RINGSIDE_MUTANTS", 1_200);
    let written = written_programs();
    let mut accepted = Vec::new();
    for seed in first_seed..first_seed + count {
        let original = match seed % 4 {
            0 => generator::program(seed),
            _ => written[(seed / 4) as usize % written.len()].clone(),
        };
        let mutant = mutator::mutate(&original, seed);
        let compilation = compile(&mutant);
        assert!(
            !errors(&compilation, &mutant).contains("a fault in Ringside"),
            "{mutant}"
        );
        if mutant != original && compilation.program.is_some() {
            accepted.push(mutant);
        }
    }
    for batch in accepted.chunks(BATCH) {
        rustc::accepts(batch).unwrap_or_else(|errors| panic!("{errors}"));
    }
    println!(
        "we accept {} of {count} mutants, and so does rustc",
        accepted.len()
    );
    assert!(!accepted.is_empty() && accepted.len() < count as usize / 2);
}

/// An error that does not say "subset" tells a learner that their code is not Rust.
#[test]
fn rustc_refuses_what_we_call_wrong() {
    for source in files_in("../compiler/tests/errors") {
        let compilation = compile(&source);
        let is_our_own_limit =
            source.starts_with("// Valid Rust") || errors(&compilation, &source).contains("subset");
        if compilation.program.is_none() && !is_our_own_limit {
            assert!(
                rustc::accepts(std::slice::from_ref(&source)).is_err(),
                "rustc accepts:\n{source}"
            );
        }
    }
}
