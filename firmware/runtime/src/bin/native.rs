//! A user's program, built by rustc. `cargo xtask hex --program FILE.rs` builds this.

#![no_std]
#![no_main]

use core::panic::PanicInfo;

use ringside_board::reset;
use ringside_runtime::Program;

// It defines `SETTINGS`, and `mod program` with the user's text.
include!(env!("RINGSIDE_PROGRAM_MODULE"));

#[cortex_m_rt::entry]
fn main() -> ! {
    ringside_runtime::run(Ok(Program {
        entries: program::RINGSIDE_PROGRAM,
        settings: SETTINGS,
    }))
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    match info.location() {
        Some(place) if place.file() == program::RINGSIDE_FILE => {
            ringside_runtime::stop(place.line(), place.column())
        }
        // No program runs inside a driver, or with every interrupt masked.
        _ if ringside_runtime::is_in_a_driver()
            || cortex_m::register::primask::read().is_inactive() =>
        {
            reset::crash()
        }
        // Some of Rust's own methods, such as `abs`, panic without naming their caller.
        _ => ringside_runtime::stop(0, 0),
    }
}
