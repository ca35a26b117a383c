//! Whether the program runs, and who has the LEDs.

use core::cell::RefCell;

use critical_section::Mutex;
use ringside_board::{matrix, trace};
use ringside_core::observer::Leds;
use ringside_core::trace::{ProgramState, ProgramStatus, Record};

use crate::{Program, handlers, housekeeping, sampling};

static STATE: Mutex<RefCell<State>> = Mutex::new(RefCell::new(State {
    status: ProgramStatus::new(ProgramState::Running, [false; 6], Leds::from_rows([0; 5])),
    cover: None,
}));

struct State {
    status: ProgramStatus,
    /// The board's own picture, which hides the program's.
    cover: Option<Leds>,
}

pub fn status() -> ProgramStatus {
    critical_section::with(|cs| STATE.borrow_ref(cs).status)
}

/// Call this before the first report.
pub fn init(program: &Result<Program, ProgramState>) {
    change(|state| match program {
        Ok(program) => state.status.handles = program.entries.handlers.map(|own| own.is_some()),
        Err(refusal) => state.status.state = *refusal,
    });
}

pub fn draw(leds: Leds) {
    change(|state| state.status.leds = leds);
}

pub fn cover(picture: Option<Leds>) {
    change(|state| state.cover = picture);
}

fn change(action: impl FnOnce(&mut State)) {
    critical_section::with(|cs| {
        let state = &mut *STATE.borrow_ref_mut(cs);
        action(state);
        matrix::show(state.cover.unwrap_or(state.status.leds));
    });
}

/// Ends the program at this place in its source. Only a reset starts it again.
pub fn stop(line: u32, column: u32) -> ! {
    // This comes first, so that no handler runs after the place has been recorded.
    handlers::stop();
    let [line, column] = [line, column].map(|number| u16::try_from(number).unwrap_or(u16::MAX));
    trace::record_or_wait(Record::Stopped { line, column });
    sampling::stop();
    change(|state| state.status.state = ProgramState::Stopped { line, column });
    housekeeping::wake();
    leave_the_board_to_the_drivers()
}

pub fn leave_the_board_to_the_drivers() -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}
