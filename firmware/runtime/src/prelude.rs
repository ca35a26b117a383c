//! The micro:bit under the prelude's functions.

use ringside_board::radio::{self, MakeCodeRadio};
use ringside_board::{clock, trace};
use ringside_core::node::Radio;
use ringside_core::observer::Leds;
use ringside_core::packet::Packet;
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Fault, Reading, Sensor, Source};
use ringside_program::board::{self, Board};

use crate::{events, handlers, sampling, state, timer};

struct Microbit;

pub fn install() {
    board::install(&Microbit);
}

impl Board for Microbit {
    fn post(&self, source: Source) -> bool {
        events::post(source)
    }

    fn take(&self) -> Option<Source> {
        events::finish_taken_event();
        events::take().map(begin_on)
    }

    fn take_or_sleep(&self) -> Option<Source> {
        events::finish_taken_event();
        let was_masked = handlers::set_masked(true);
        let event = events::take();
        if event.is_none() {
            handlers::sleep_until_one_is_pending();
        }
        handlers::set_masked(was_masked);
        event.map(begin_on)
    }

    fn set_masked(&self, masked: bool) -> bool {
        handlers::set_masked(masked)
    }

    fn wfi(&self) {
        // The mask comes first. Otherwise tracing would widen the gap in which a wake-up is lost.
        let was_masked = handlers::set_masked(true);
        events::finish_taken_event();
        handlers::sleep_until_one_is_pending();
        handlers::set_masked(was_masked);
    }

    fn is_pending(&self, source: Source) -> bool {
        handlers::is_pending(source)
    }

    fn now_us(&self) -> u32 {
        clock::now().as_micros()
    }

    fn timer_count(&self) -> u32 {
        timer::count()
    }

    fn busy_us(&self, duration: u32) {
        events::begin_handling();
        // As in the simulator, time in which the caller is interrupted does not count as its work.
        const LONGEST_STEP_US: u32 = 4;
        let mut left_us = duration;
        let mut last_us = self.now_us();
        while left_us > 0 {
            let now_us = self.now_us();
            let step_us = now_us.wrapping_sub(last_us).min(LONGEST_STEP_US);
            left_us = left_us.saturating_sub(step_us);
            last_us = now_us;
        }
    }

    fn read(&self, sensor: Sensor) -> Option<Reading> {
        events::begin_handling();
        sampling::read(sensor)
    }

    fn request(&self, sensor: Sensor) {
        events::begin_handling();
        sampling::request(sensor);
    }

    fn send(&self, packet: &Packet, skew_us: u32) -> bool {
        events::begin_handling();
        let packet = *packet;
        let result = if radio::is_busy() {
            Err(Fault::Busy)
        } else {
            trace::record(Record::Fused { packet, skew_us });
            MakeCodeRadio.send(&packet)
        };
        let command = Command::Send(packet);
        trace::record(match result {
            Ok(()) => Record::Sent { packet },
            Err(fault) => Record::Failed { command, fault },
        });
        result.is_ok()
    }

    fn show(&self, leds: Leds) {
        self.record(Record::Drew { leds });
        state::draw(leds);
    }

    fn record(&self, record: Record) {
        events::begin_handling();
        match record {
            // The rest of the trace is only a view, but these values are the program's result.
            Record::Logged { .. } => trace::record_or_wait(record),
            _ => trace::record(record),
        }
    }
}

fn begin_on(event: Event) -> Source {
    events::begin_taken_event(event);
    event.source
}
