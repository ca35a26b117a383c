//! Whether the program runs, and who has the LEDs.

use core::cell::RefCell;

use critical_section::Mutex;
use ringside_board::matrix;
use ringside_core::observer::Leds;
use ringside_core::trace::{ProgramState, ProgramStatus};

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

pub fn set(program_state: ProgramState) {
    change(|state| state.status.state = program_state);
}

pub fn set_handlers(handlers: [Option<fn()>; 6]) {
    change(|state| state.status.handles = handlers.map(|handler| handler.is_some()));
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
