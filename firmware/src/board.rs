//! Starts the hardware, in the order that it needs.

use microbit::Board;
use microbit::hal::Clocks;
use ringside_core::trace::ResetCause;

use crate::flash::Flash;
use crate::sensors::MotionSensors;
use crate::watchdog::Watchdog;
use crate::{buttons, clock, debug_port, edges, matrix, radio, reset, serial};

/// The drivers that have one owner. The others are in statics, where handlers can reach them.
pub struct Drivers {
    pub sensors: MotionSensors,
    pub flash: Flash,
    pub watchdog: Watchdog,
    pub reset_cause: ResetCause,
}

/// No handler may run until it returns.
pub fn start_drivers(board: Board) -> Drivers {
    // The watchdog comes first, so that it guards the rest of the start-up.
    let watchdog = Watchdog::start(board.WDT, board.TIMER2, board.PPI);
    let reset_cause = reset::take_cause(&board.POWER);
    let mut flash = Flash::new(board.NVMC);
    debug_port::open(&board.FICR, &board.UICR, &mut flash);

    // The radio needs the crystal, and the baud rate and the timestamps are better for it.
    Clocks::new(board.CLOCK).enable_ext_hfosc();
    clock::init(board.TIMER0);
    serial::init(board.UARTE0, board.uart.into());
    matrix::init(board.TIMER1, board.display_pins);
    radio::init(board.RADIO);

    let sensor_line = board.pins.p0_25.into_pullup_input().degrade();
    let button_a = board.buttons.button_a.degrade();
    let button_b = board.buttons.button_b.degrade();
    edges::init(board.GPIOTE, &sensor_line, [&button_a, &button_b]);
    buttons::init(button_a, button_b);
    let sensors = MotionSensors::new(
        board.TWIM0,
        board.i2c_internal.into(),
        sensor_line,
        reset_cause,
    );
    Drivers {
        sensors,
        flash,
        watchdog,
        reset_cause,
    }
}
