//! Runs a user's program on a BBC micro:bit v2.
//!
//! The two binaries in `src/bin/` differ only in where the program's functions come from: bytecode
//! in flash, or rustc. Everything else is here.
//!
//! | NVIC priority | what runs there |
//! |---|---|
//! | 0 | the LEDs' rows, and the edges on the pins |
//! | 1 | the radio's end, the serial port, and the housekeeping |
//! | 2 to 7 | the program's handlers, each in an interrupt of its own |
//! | none | the program's `main` |
//!
//! The drivers are above the program, and its critical sections mask only its own interrupts. So
//! the LEDs and the trace keep going whatever it does, and after it has stopped.
//!
//! | modules | what they do |
//! |---|---|
//! | `prelude` | is what the program calls |
//! | `handlers`, `events` | run the program's handlers, and keep its ring |
//! | `driver_interrupts`, `presses`, `timer`, `sampling` | turn the hardware's signals into its interrupts |
//! | `housekeeping`, `state`, `stop_sign` | show and report how the program and the board stand |

#![no_std]

mod driver_interrupts;
mod events;
mod handlers;
mod housekeeping;
mod prelude;
mod presses;
mod sampling;
mod state;
mod stop_sign;
mod timer;

pub use driver_interrupts::is_in_a_driver;

use microbit::Board;
use microbit::pac::{CorePeripherals, Peripherals};
use ringside_board::clock::{self, Deadline};
use ringside_board::sensors::SETTLING_US;
use ringside_board::{board, trace};
use ringside_core::trace::{ProgramState, Record, ResetCause};
use ringside_machine::image::Settings;
use ringside_program::board::Entries;

pub struct Program {
    pub entries: Entries,
    pub settings: Settings,
}

/// Starts the board, and then the program. An error is why there is no program to run.
pub fn run(program: Result<Program, ProgramState>) -> ! {
    let settings = program
        .as_ref()
        .map_or(Settings::DEFAULT, |own| own.settings);
    let reset_cause = start_board(&settings);
    let program = match reset_cause {
        ResetCause::Crash | ResetCause::Watchdog => program.and(Err(ProgramState::NotRestarted)),
        _ => program,
    };
    // The first report has to find these set.
    match &program {
        Ok(program) => state::set_handlers(program.entries.handlers),
        Err(refusal) => state::set(*refusal),
    }
    driver_interrupts::enable();
    clock::run_alarm_handler();
    let Ok(program) = program else {
        leave_the_board_to_the_drivers();
    };

    let settled = Deadline::after(SETTLING_US);
    while !settled.has_passed() {
        cortex_m::asm::wfi();
    }
    prelude::install();
    handlers::start(program.entries.handlers);
    timer::start(settings.timer_hz);
    sampling::start();
    clock::run_alarm_handler();

    (program.entries.main)();
    loop {
        ringside_program::wfi();
    }
}

/// Ends the program at this place in its source. Only a reset starts it again.
pub fn stop(line: u32, column: u32) -> ! {
    // This comes first, so that no handler runs after the place has been recorded.
    handlers::stop();
    let [line, column] = [line, column].map(|number| u16::try_from(number).unwrap_or(u16::MAX));
    trace::record_or_wait(Record::Stopped { line, column });
    sampling::stop();
    state::set(ProgramState::Stopped { line, column });
    clock::run_alarm_handler();
    leave_the_board_to_the_drivers()
}

fn leave_the_board_to_the_drivers() -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}

// Never inlined, so that the stack that it needs is free again when the program runs.
#[inline(never)]
fn start_board(settings: &Settings) -> ResetCause {
    let mut core = CorePeripherals::take().expect("nothing else takes the core");
    let device = Peripherals::take().expect("nothing else takes the device");
    driver_interrupts::set_priorities(&mut core.NVIC);
    handlers::init(&mut core.NVIC, settings.priorities);
    let drivers = board::start_drivers(Board::new(device, core));

    events::init(settings);
    presses::init();
    sampling::init(drivers.sensors, &drivers.flash, settings.sensor_hz);
    housekeeping::init(drivers.flash, drivers.watchdog, drivers.reset_cause);
    drivers.reset_cause
}
