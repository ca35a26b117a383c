//! The 5×5 LEDs. Only one row can be lit at a time, so TIMER1 steps through them.

use microbit::display::nonblocking::{BitImage, Display, Frame, MicrobitFrame};
use microbit::gpio::DisplayPins;
use microbit::pac::TIMER1;
use ringside_core::observer::Leds;

use crate::shared::Shared;

static DISPLAY: Shared<Display<TIMER1>> = Shared::new();

pub(crate) fn init(timer: TIMER1, pins: DisplayPins) {
    DISPLAY.init(Display::new(timer, pins));
}

pub fn show(leds: Leds) {
    let lit = core::array::from_fn(|row| {
        core::array::from_fn(|column| u8::from(leds.is_lit(row, column)))
    });
    let mut frame = MicrobitFrame::default();
    frame.set(&BitImage::new(&lit));
    DISPLAY.with(|display| display.show_frame(&frame));
}

pub fn light_next_row() {
    DISPLAY.with(Display::handle_display_event);
}
