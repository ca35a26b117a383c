//! Runs bytecode on the scripted board, just as a micro:bit runs it.

use std::cell::RefCell;
use std::sync::atomic::AtomicU32;
use std::sync::{Mutex, PoisonError};

use ringside_differential::scripted;
use ringside_machine::{Entry, Program};

/// The prelude has one set of observers, and tests run at the same time.
static BOARD: Mutex<()> = Mutex::new(());

struct Loaded {
    program: Program,
    statics: Vec<AtomicU32>,
}

thread_local! {
    static LOADED: RefCell<Option<Loaded>> = const { RefCell::new(None) };
}

pub fn run(program: &Program) -> String {
    let _board = BOARD.lock().unwrap_or_else(PoisonError::into_inner);
    let statics = program.code().initial_statics().map(AtomicU32::new);
    LOADED.set(Some(Loaded {
        program: program.clone(),
        statics: statics.collect(),
    }));
    scripted::run(ringside_machine::entries::<Scripted>(&program.code()))
}

struct Scripted;

impl ringside_machine::Runner for Scripted {
    fn run(entry: Entry) {
        LOADED.with_borrow(|loaded| {
            let Loaded { program, statics } = loaded.as_ref().expect("a program is loaded");
            let code = program.code();
            let mut stack = vec![0; code.stack_words(entry)];
            let function = code.entry(entry).expect("only its own entries are run");
            if let Err(stop) = ringside_machine::run(&code, function, &mut stack, statics) {
                scripted::note(format!("stopped at {}", code.position(stop.pc).line));
                scripted::end_run();
            }
        });
    }
}
