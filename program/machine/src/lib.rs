//! The machine that runs users' programs, in the simulator, in the checker and on a board.
//!
//! This crate is internal to Ringside, and its API may change. Only the bytecode is a stable format.
//!
//! [`Code::load`] validates bytecode. A [`Thread`] runs one context of it, and a [`Machine`] nests
//! threads as interrupts do. Neither allocates, and every access is checked against the slices that
//! they were given, so no bytecode can reach other memory or make them panic.
//!
//! The machine knows no time, priorities or devices. It pauses before each access to shared memory
//! and each call of the prelude, and its host decides what happens next. A board has real interrupts
//! and needs no pauses, so it uses [`run`]. It finds the bytecode in an [`image`].

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod arithmetic;
mod call;
mod code;
mod execute;
mod frame;
pub mod image;
mod instruction;
mod machine;
mod pause;
mod registers;
mod run;
mod stop;
mod thread;

pub use arithmetic::{Comparison, Integer, Operator};
pub use call::{Call, Reply, Service};
pub use code::{Code, Entry, Function, LoadError, Position, VERSION};
pub use execute::Statics;
pub use frame::Link;
pub use instruction::{Instruction, Operand, Register};
pub use machine::{Context, Machine};
pub use pause::{Access, Advance, Next, Pace};
pub use ringside_program::Sample;
pub use run::{Runner, entries, run};
pub use stop::{Stop, StopKind};
pub use thread::Thread;

#[cfg(feature = "alloc")]
mod assembler;
#[cfg(feature = "alloc")]
mod compilation;
#[cfg(feature = "alloc")]
mod diagnostic;
#[cfg(feature = "alloc")]
mod program;
#[cfg(feature = "alloc")]
pub mod symbols;

#[cfg(feature = "alloc")]
pub use {
    assembler::{Assembler, Label},
    compilation::Compilation,
    diagnostic::{Diagnostic, Severity},
    program::{Program, StaticValue},
};

/// The largest source that the compiler reads.
pub const MAX_SOURCE_BYTES: usize = 64 * 1024;

/// The 32-bit words that a board has for a program's statics and stacks.
pub const BOARD_WORDS: usize = 2048;

/// The instructions that a board has room for.
pub const BOARD_INSTRUCTIONS: usize = 4096;
