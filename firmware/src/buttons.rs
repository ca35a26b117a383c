//! Turns the two bouncing buttons into clicks.
//!
//! A click counts when every button is up again. Only then is it known whether it was one button
//! or both.

use embedded_hal::digital::InputPin;
use microbit::hal::gpio::{Floating, Input, Pin};
use ringside_core::Instant;

use crate::clock;
use crate::edges::Edge;
use crate::shared::Shared;

/// A contact bounces for a few milliseconds, and a finger stays down for longer than this.
pub const SHORTEST_CLICK_US: u32 = 20_000;

static BUTTONS: Shared<Buttons> = Shared::new();

#[derive(Clone, Copy)]
pub enum Click {
    A,
    B,
    Both,
}

struct Buttons {
    /// The board pulls both pins up, and a press pulls one low.
    a: Pin<Input<Floating>>,
    b: Pin<Input<Floating>>,
    /// `None` while both buttons are up.
    pressed: Option<Press>,
}

/// A click that has begun.
struct Press {
    click: Click,
    /// When its first button went down.
    since: Instant,
}

pub(crate) fn init(a: Pin<Input<Floating>>, b: Pin<Input<Floating>>) {
    BUTTONS.init(Buttons {
        a,
        b,
        pressed: None,
    });
}

/// The click that the latest edge completed, if it completed one.
pub fn take_click() -> Option<Click> {
    let a_moved = Edge::ButtonAMoved.take();
    let b_moved = Edge::ButtonBMoved.take();
    if a_moved || b_moved {
        BUTTONS.with(Buttons::update)
    } else {
        None
    }
}

/// Whether A and B are down at this instant, bounce and all.
pub fn are_down() -> [bool; 2] {
    BUTTONS.with(Buttons::are_down)
}

impl Buttons {
    fn are_down(&mut self) -> [bool; 2] {
        [self.a.is_low() == Ok(true), self.b.is_low() == Ok(true)]
    }

    fn update(&mut self) -> Option<Click> {
        let now = clock::now();
        let down = match self.are_down() {
            [true, true] => Click::Both,
            [true, false] => Click::A,
            [false, true] => Click::B,
            [false, false] => {
                let Press { click, since } = self.pressed.take()?;
                return (now.micros_between(since) >= SHORTEST_CLICK_US).then_some(click);
            }
        };
        let press = self.pressed.get_or_insert(Press {
            click: down,
            since: now,
        });
        if let Click::Both = down {
            press.click = Click::Both;
        }
        None
    }
}
