//! The firmware that the editor downloads. It runs the bytecode that follows it in flash.

#![no_std]
#![no_main]

use core::panic::PanicInfo;
use core::slice;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use once_cell::race::OnceRef;
use ringside_board::reset;
use ringside_core::trace::ProgramState;
use ringside_machine::image::{self, Image, ImageError};
use ringside_machine::{BOARD_WORDS, Code, Entry, Function, LoadError, Runner};
use ringside_runtime::Program;

/// The program's statics, and then a stack for each entry. The machine is given nothing else.
static MEMORY: [AtomicU32; BOARD_WORDS] = [const { AtomicU32::new(0) }; _];

/// It takes no lock, since every handler looks here.
static LOADED: OnceRef<Loaded> = OnceRef::new();

struct Loaded {
    code: Code<'static>,
    statics: &'static [AtomicU32],
    /// In the order of `Entry::ALL`.
    contexts: [Option<Context>; Entry::ALL.len()],
}

struct Context {
    function: Function,
    /// It overlaps no other stack, and not the statics.
    stack: &'static [AtomicU32],
}

#[cortex_m_rt::entry]
fn main() -> ! {
    ringside_runtime::run(load())
}

#[inline(never)]
fn load() -> Result<Program, ProgramState> {
    // SAFETY: this range is in the flash, which can always be read, and nothing writes to it.
    let flash = unsafe { slice::from_raw_parts(image::ADDRESS as *const u8, image::MAX_BYTES) };
    let image = Image::read(flash).map_err(|error| match error {
        ImageError::Missing => ProgramState::Missing,
        ImageError::Version(_) => ProgramState::OtherVersion,
        ImageError::Damaged => ProgramState::Damaged,
    })?;
    let code = Code::load(image.bytecode).map_err(|error| match error {
        LoadError::Version(_) => ProgramState::OtherVersion,
        _ => ProgramState::Damaged,
    })?;

    let mut free = MEMORY
        .get(..code.memory_words())
        .ok_or(ProgramState::TooLarge)?;
    let mut allot = |words| {
        free.split_off(..words)
            .expect("the parts add up to the whole")
    };
    let statics = allot(code.static_words());
    let contexts = Entry::ALL.map(|entry| {
        Some(Context {
            function: code.entry(entry)?,
            stack: allot(code.stack_words(entry)),
        })
    });
    for (word, initial) in statics.iter().zip(code.initial_statics()) {
        word.store(initial, Relaxed);
    }
    let loaded = cortex_m::singleton!(: Loaded = Loaded { code, statics, contexts });
    LOADED.get_or_init(|| loaded.expect("there is one program"));
    Ok(Program {
        entries: ringside_machine::entries::<InFlash>(&code),
        settings: image.settings,
    })
}

struct InFlash;

impl Runner for InFlash {
    #[inline(always)]
    fn run(entry: Entry) {
        let Loaded {
            code,
            statics,
            contexts,
        } = LOADED.get().expect("it is loaded before it runs");
        let Some(Context { function, stack }) = &contexts[entry.index()] else {
            return;
        };
        // SAFETY: an atomic is a `u32` that may be changed through a shared reference. Only this
        // entry uses these words, and an interrupt never preempts itself.
        let stack = unsafe { slice::from_raw_parts_mut(stack.as_ptr() as *mut u32, stack.len()) };
        if let Err(stop) = ringside_machine::run(code, *function, stack, statics) {
            let position = code.position(stop.pc);
            ringside_runtime::stop(position.line, position.column);
        }
    }
}

/// No bytecode makes the machine panic, so this is a fault of the firmware's own.
#[panic_handler]
fn panic(_: &PanicInfo) -> ! {
    reset::crash()
}
