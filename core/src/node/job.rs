//! The handling of one event, as a value that can be put aside and resumed.

use crate::names::Listener;
use crate::observer::Cursor;
use crate::reading::BySensor;
use crate::{Command, Commands, Event, Fault, Instant, Reading, Vector};

/// How far the node has got with one event. Pass it to [`Node::step`](super::Node::step).
#[derive(Clone, Debug)]
pub struct Job {
    pub(super) event: Event,
    /// The whole job uses this one time, so that its decisions can be replayed from a trace.
    pub(super) now: Instant,
    pub(super) stage: Stage,
    /// These go out before the stage advances.
    pub(super) commands: Commands,
    /// The command that waits for its reply.
    pub(super) running: Option<Command>,
    /// Sensors to read once the observers have had the current sample.
    read_later: BySensor<bool>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Stage {
    Start,
    FanOut(FanOut),
    Finish,
    Done,
}

/// A sample that is being passed to the observers, one at a time.
#[derive(Clone, Copy, Debug)]
pub(super) struct FanOut {
    pub reading: Reading,
    pub cursor: Cursor,
    pub previous: Option<Listener>,
}

impl FanOut {
    pub fn of(reading: Reading) -> Self {
        Self {
            reading,
            cursor: Cursor::default(),
            previous: None,
        }
    }
}

impl Job {
    /// The job of handling `event`, starting at `now`.
    pub const fn new(event: Event, now: Instant) -> Self {
        Self {
            event,
            now,
            stage: Stage::Start,
            commands: Commands::NONE,
            running: None,
            read_later: BySensor {
                accel: false,
                mag: false,
            },
        }
    }

    /// A job holds one sample at a time, so a second read waits until the first sample is delivered.
    pub(super) fn next_command(&mut self) -> Option<Command> {
        let holds_sample = matches!(self.stage, Stage::FanOut(_));
        for command in &mut self.commands {
            match command {
                Command::Read(sensor) if holds_sample => *self.read_later.of(sensor) = true,
                _ => return Some(command),
            }
        }
        if holds_sample {
            return None;
        }
        self.read_later.take_flagged().map(Command::Read)
    }
}

/// What one step of a job came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Step {
    /// The node did some work of its own. Step again.
    Worked,
    /// Carry this out, [reply](super::Node::reply), and step again.
    Run(Command),
    /// The event has been handled.
    Done,
}

/// The result of a [`Command`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// A request or a send was started.
    Done,
    /// A read fetched this sample.
    Sample(Vector),
    /// The command failed.
    Failed(Fault),
}
