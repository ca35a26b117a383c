//! Turns the two bouncing buttons into one interrupt for each press, as the button goes down.

use ringside_board::buttons::{self, SHORTEST_CLICK_US};
use ringside_board::clock;
use ringside_board::edges::Edge;
use ringside_board::shared::Shared;
use ringside_core::{Instant, Source};

/// A's and B's.
static BUTTONS: Shared<[Button; 2]> = Shared::new();

struct Button {
    /// What the pin read after the last edge.
    is_down: bool,
    last_edge: Instant,
}

pub fn init() {
    BUTTONS.init(buttons::are_down().map(|is_down| Button {
        is_down,
        last_edge: clock::now(),
    }));
}

/// For the interrupt handler: the buttons that have just been pressed.
pub fn take() -> [Option<Source>; 2] {
    let a_moved = Edge::ButtonAMoved.take();
    let b_moved = Edge::ButtonBMoved.take();
    let [a_is_down, b_is_down] = buttons::are_down();
    BUTTONS.with(|[a, b]| {
        [
            (a_moved && a.is_pressed_by_edge(a_is_down)).then_some(Source::ButtonA),
            (b_moved && b.is_pressed_by_edge(b_is_down)).then_some(Source::ButtonB),
        ]
    })
}

impl Button {
    /// A press is the first edge of a button that has been up and still. The rest is bounce.
    fn is_pressed_by_edge(&mut self, is_down: bool) -> bool {
        let now = clock::now();
        let is_press = !self.is_down && now.micros_between(self.last_edge) >= SHORTEST_CLICK_US;
        self.is_down = is_down;
        self.last_edge = now;
        is_press
    }
}
