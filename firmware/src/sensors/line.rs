//! The interrupt line that both sensors and the USB interface chip can pull low.
//!
//! An edge does not say who pulled, and a handler that may only post cannot use the bus to ask.
//! But a sensor pulls only after a request, so the handler assumes that it was the awaited sensor.
//! Reading that sensor's data-ready bit then checks the guess.
//!
//! A line that is low already makes no edge, so firmware that waits for edges alone hangs. Samples
//! are therefore also found by [polling](super::MotionSensors::poll), and reported here.

use embedded_hal::digital::InputPin;
use microbit::hal::gpio::{Input, Pin, PullUp};
use microbit::pac::{Interrupt, NVIC, P0};
use ringside_core::Sensor;

use super::lsm303::BOTH;
use crate::edges::Edge;
use crate::shared::Shared;

static LINE: Shared<Line> = Shared::new();

/// How far a sample has got.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SampleState {
    Idle,
    /// It has been asked for.
    Awaited,
    /// Polling found it, and the interrupt handler is about to run.
    Found,
    /// Its event has been raised.
    Raised,
}

struct Line {
    pin: Pin<Input<PullUp>>,
    /// Indexed by `Sensor as usize`.
    stages: [SampleState; 2],
}

pub(super) fn init(pin: Pin<Input<PullUp>>) {
    LINE.init(Line {
        pin,
        stages: [SampleState::Idle; 2],
    });
}

/// For the interrupt handler: the sensors to raise an event for.
pub fn take_ready() -> [Option<Sensor>; 2] {
    let fell = Edge::SensorLineFell.take();
    LINE.with(|line| {
        // If both are awaited, the accelerometer comes first: it mostly has a sample waiting.
        if fell
            && !line.stages.contains(&SampleState::Found)
            && let Some(stage) =
                (line.stages.iter_mut()).find(|stage| **stage == SampleState::Awaited)
        {
            *stage = SampleState::Found;
        }
        line.take_found()
    })
}

/// For a handler that does not guess: only the sensors that polling has found to be ready.
pub fn take_found() -> [Option<Sensor>; 2] {
    LINE.with(Line::take_found)
}

impl Line {
    fn take_found(&mut self) -> [Option<Sensor>; 2] {
        BOTH.map(|sensor| {
            let stage = &mut self.stages[sensor as usize];
            if *stage != SampleState::Found {
                return None;
            }
            *stage = SampleState::Raised;
            Some(sensor)
        })
    }
}

/// Interrupts as an edge would have, unless an edge has come meanwhile.
pub(super) fn report_found(sensor: Sensor) {
    LINE.with(|line| {
        let stage = &mut line.stages[sensor as usize];
        if *stage == SampleState::Awaited {
            *stage = SampleState::Found;
            NVIC::pend(Interrupt::GPIOTE);
        }
    });
}

pub(super) fn stage(sensor: Sensor) -> SampleState {
    LINE.with(|line| line.stages[sensor as usize])
}

pub(super) fn set_stage(sensor: Sensor, stage: SampleState) {
    LINE.with(|line| line.stages[sensor as usize] = stage);
}

pub(super) fn is_low() -> bool {
    LINE.with(|line| line.pin.is_low() == Ok(true))
}

/// From now on, a low line starts a board that is switched off.
pub(super) fn wake_board_when_low() {
    let pin = LINE.with(|line| line.pin.pin());
    // SAFETY: the registers are always there, and the line owns this pin of port 0.
    let port = unsafe { &*P0::ptr() };
    port.pin_cnf[usize::from(pin)].modify(|_, w| w.sense().low());
}

/// Whether the line is low, with no event on its way that would account for that.
pub(super) fn is_low_unexplained() -> bool {
    let has_event = |sensor| matches!(stage(sensor), SampleState::Found | SampleState::Raised);
    is_low() && !Edge::SensorLineFell.is_pending() && !BOTH.into_iter().any(has_event)
}
