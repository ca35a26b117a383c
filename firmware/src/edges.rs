//! Notices edges on the input pins. They all share one interrupt, GPIOTE.

use microbit::hal::gpio::{Floating, Input, Pin, PullUp};
use microbit::hal::gpiote::{Gpiote, GpioteChannel};
use microbit::pac::GPIOTE;

use crate::shared::Shared;

static DETECTOR: Shared<Gpiote> = Shared::new();

#[derive(Clone, Copy)]
pub enum Edge {
    SensorLineFell,
    ButtonAMoved,
    ButtonBMoved,
}

pub fn init(gpiote: GPIOTE, sensor_line: &Pin<Input<PullUp>>, buttons: [&Pin<Input<Floating>>; 2]) {
    let detector = Gpiote::new(gpiote);
    let channel = Edge::SensorLineFell.channel(&detector);
    channel.input_pin(sensor_line).hi_to_lo().enable_interrupt();
    for (edge, pin) in [Edge::ButtonAMoved, Edge::ButtonBMoved].iter().zip(buttons) {
        let channel = edge.channel(&detector);
        channel.input_pin(pin).toggle().enable_interrupt();
    }
    DETECTOR.init(detector);
}

impl Edge {
    /// Whether it has happened, and the interrupt handler has yet to take it.
    pub fn is_pending(self) -> bool {
        DETECTOR.with(|detector| self.channel(detector).is_event_triggered())
    }

    /// Whether it has happened since the last call.
    pub fn take(self) -> bool {
        let happened = self.is_pending();
        if happened {
            DETECTOR.with(|detector| self.channel(detector).reset_events());
        }
        happened
    }

    fn channel(self, detector: &Gpiote) -> GpioteChannel<'_> {
        match self {
            Self::SensorLineFell => detector.channel0(),
            Self::ButtonAMoved => detector.channel1(),
            Self::ButtonBMoved => detector.channel2(),
        }
    }
}
