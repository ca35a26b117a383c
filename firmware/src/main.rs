//! Ringside's sensor node on a BBC micro:bit v2.
//!
//! Every decision is made by [`ringside_core::node::Node`]. This crate is the board around it.
//!
//! | modules | what they do |
//! |---|---|
//! | [`interrupts`], [`events`] | make events, and post them or handle them at once |
//! | [`app`] | gives each event to the node, then does the board's own chores |
//! | [`sensors`], [`radio`] | carry out the node's commands |
//! | [`buttons`], [`screen`], [`matrix`] | are what a person presses and sees |
//! | [`trace`], [`report`], [`serial`] | tell a computer what happened |
//! | [`clock`], [`edges`], [`shared`], [`reset`], [`debug_port`] | support the rest |
//!
//! Start with [`events`]: the whole difference between the two wirings is there.

#![no_std]
#![no_main]

mod app;
mod buttons;
mod clock;
mod debug_port;
mod edges;
mod events;
mod interrupts;
mod matrix;
mod radio;
mod report;
mod reset;
mod screen;
mod sensors;
mod serial;
mod shared;
mod trace;

use microbit::Board;
use microbit::hal::Clocks;

use app::App;
use sensors::MotionSensors;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut board = Board::take().expect("nothing else takes the board");

    // The watchdog comes first, so that it guards the rest of the start-up.
    let watchdog = reset::start_watchdog(board.WDT);
    let reset_cause = reset::take_cause(&board.POWER);
    debug_port::open(&board.FICR, &board.UICR, &board.NVMC);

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
    let sensors = MotionSensors::new(board.TWIM0, board.i2c_internal.into(), sensor_line);

    let app = cortex_m::singleton!(: App = App::new(sensors, watchdog, reset_cause))
        .expect("main runs once");
    app.start();
    interrupts::enable(&mut board.NVIC);
    events::run(app)
}
