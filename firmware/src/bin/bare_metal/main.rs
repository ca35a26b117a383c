//! Ringside's sensor node on a BBC micro:bit v2, with interrupt handlers and a main loop.
//!
//! Start with [`events`]: the whole difference between the two wirings is there. The drivers are
//! in [`ringside_board`].

#![no_std]
#![no_main]

mod events;
mod interrupts;

use microbit::Board;
use microbit::pac::{CorePeripherals, Peripherals};
use ringside_board::app::App;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut core = CorePeripherals::take().expect("nothing else takes the core");
    let device = Peripherals::take().expect("nothing else takes the device");
    interrupts::set_priorities(&mut core.NVIC);
    let app = App::init(Board::new(device, core), &events::RING);
    interrupts::enable();
    events::run(app)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    ringside_board::reset::crash()
}
