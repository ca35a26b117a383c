//! Sends hellos, checkpoints and statuses, which let a reader join at any time.

use ringside_core::Event;
use ringside_core::node::{Node, Wiring};
use ringside_core::ring::Ring;
use ringside_core::trace::{Hello, Message, ProgramState, ProgramStatus, ResetCause, Status};
use ringside_core::wiring::Basic;

use crate::clock::Periodic;
use crate::sensors::Condition;
use crate::trace;

const SECOND_US: u32 = 1_000_000;

const VERSION: [u8; 3] = [
    number(env!("CARGO_PKG_VERSION_MAJOR")),
    number(env!("CARGO_PKG_VERSION_MINOR")),
    number(env!("CARGO_PKG_VERSION_PATCH")),
];

/// Each `send_` method sends only what is due. A message that there is no room for stays due.
pub struct Reporter {
    reset: ResetCause,
    uptime_s: u32,
    seconds: Periodic,
    /// What the last hello said, or `None` when another is due whatever it would say.
    condition_sent: Option<Condition>,
    /// The last status, or `None` when another is due.
    status_sent: Option<Status>,
    /// Likewise for a user's program.
    program_state_sent: Option<ProgramState>,
    /// How many records had been dropped at the last checkpoint, or `None` when another is due.
    dropped_at_checkpoint: Option<u32>,
}

impl Reporter {
    pub fn new(reset: ResetCause) -> Self {
        Self {
            reset,
            uptime_s: 0,
            seconds: Periodic::every(SECOND_US),
            condition_sent: None,
            status_sent: None,
            program_state_sent: None,
            dropped_at_checkpoint: None,
        }
    }

    /// Call this before the others, because each new second makes all of them due.
    pub fn send_hello<const N: usize>(
        &mut self,
        wiring: Wiring,
        ring: &Ring<Event, N>,
        condition: Condition,
    ) {
        while self.seconds.take_one().is_some() {
            self.uptime_s += 1;
            self.condition_sent = None;
            self.dropped_at_checkpoint = None;
            self.status_sent = None;
            self.program_state_sent = None;
        }
        if self.condition_sent != Some(condition)
            && trace::try_report(&|| Message::Hello(self.hello(wiring, ring, condition)))
        {
            self.condition_sent = Some(condition);
        }
    }

    /// Call this between events. After a gap, a replay can resume only from a checkpoint.
    pub fn send_checkpoint(&mut self, node: &Node<Basic>) {
        let dropped = Some(trace::dropped());
        if self.dropped_at_checkpoint != dropped
            && let Some(checkpoint) = node.checkpoint()
            && trace::try_report(&|| Message::Checkpoint(checkpoint))
        {
            self.dropped_at_checkpoint = dropped;
        }
    }

    pub fn send_status(&mut self, status: Status) {
        if self.status_sent != Some(status) && trace::try_report(&|| Message::Status(status)) {
            self.status_sent = Some(status);
        }
    }

    pub fn send_program_status(&mut self, status: ProgramStatus) {
        if self.program_state_sent != Some(status.state)
            && trace::try_report(&|| Message::Program(status))
        {
            self.program_state_sent = Some(status.state);
        }
    }

    fn hello<const N: usize>(
        &self,
        wiring: Wiring,
        ring: &Ring<Event, N>,
        condition: Condition,
    ) -> Hello {
        let mut hello = Hello::new(VERSION, self.uptime_s, wiring, ring);
        hello.reset = self.reset;
        hello.accel = condition.accel;
        hello.mag = condition.mag;
        hello.line_stuck = condition.line_stuck;
        hello.frames_dropped = trace::dropped();
        hello
    }
}

const fn number(digits: &str) -> u8 {
    match u8::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => panic!("each part of the version fits a byte"),
    }
}
