//! The sentences for a user's program, where the built-in wirings' would be untrue.

use ringside_core::node::Wiring;
use ringside_core::ring::Posted;
use ringside_core::trace::{ProgramStep, Record};
use ringside_core::{Command, Fault, Source};
use ringside_machine::Entry;
use ringside_sim::Scene;

use crate::text::sentence::Importance;
use crate::text::words;

/// `None` if the record matters no more and no less than in any other wiring.
pub fn importance(record: &Record) -> Option<Importance> {
    Some(match record {
        Record::Stopped { .. } => Importance::Trouble,
        Record::Ignored { .. }
        | Record::Ran {
            step: ProgramStep::Spinning | ProgramStep::Busy { .. },
            ..
        } => Importance::Outcome,
        Record::Logged { .. }
        | Record::Occupied { .. }
        | Record::Sampled { .. }
        | Record::Notified { .. }
        | Record::Ran {
            step: ProgramStep::Ended,
            ..
        } => Importance::Normal,
        _ => return None,
    })
}

pub fn sentence(record: &Record, scene: &Scene) -> Option<String> {
    if scene.wiring != Wiring::Program {
        return None;
    }
    let who = match scene.lanes.isrs.last() {
        Some(event) => format!("The {} ISR", words::source(event.source)),
        None => "The main loop".into(),
    };
    Some(match *record {
        Record::Ran { instruction, step } => {
            format!("{who} {}.", step_taken(instruction, step, scene)?)
        }
        Record::Logged { value } => format!("{who} logs {}.", words::signed(value)),
        Record::Stopped { line, .. } => stopped(line),
        Record::Ignored { source } => ignored(source),
        Record::Raised { event } if scene.program.masked => format!(
            "The {} interrupt must wait, because a critical section has masked interrupts.",
            words::source(event.source)
        ),
        Record::Posted {
            event,
            outcome: Posted::Stored { slot },
            ..
        } => {
            format!(
                "{who} posts one {} event to slot {slot} of the ring.",
                words::source(event.source)
            )
        }
        Record::Taken { event, .. } => format!(
            "{who} takes the oldest event, from {}.",
            words::the_source(event.source)
        ),
        Record::Slept if scene.level.depth > 0 => {
            "The CPU sleeps, although an event waits in the ring.".into()
        }
        Record::Slept => "The CPU sleeps until the next interrupt.".into(),
        Record::Occupied {
            command: Command::Read(sensor),
        } => {
            format!(
                "{who} reads the {}, and waits for the I²C bus meanwhile.",
                words::sensor(sensor)
            )
        }
        Record::Occupied {
            command: Command::Request(sensor),
        } => format!("{who} asks the {} for a sample.", words::sensor(sensor)),
        Record::Notified { listener, .. } => format!(
            "{who} tells the {} about the sample.",
            words::listener(listener)
        ),
        Record::Alarmed { ringing: true } => {
            "The acceleration is over the threshold, so the alarm rings.".into()
        }
        Record::Failed {
            command: Command::Send(_),
            ..
        } => "The radio is busy, so “send” gives false and no packet goes out.".into(),
        Record::Failed {
            command: Command::Read(_),
            fault: Fault::Busy,
        } => "The code that was interrupted is still using the bus, so “read” gives None.".into(),
        _ => return None,
    })
}

/// How a program stands when it has no event to handle.
pub fn at_rest(scene: &Scene) -> Option<String> {
    Some(match scene.program.stopped_at_line {
        _ if scene.wiring != Wiring::Program => return None,
        Some(line) => stopped(line),
        None if scene.program.is_looping() => {
            "The program goes round a loop, so the CPU never sleeps.".into()
        }
        None if scene.asleep => "The program is waiting for the next interrupt.".into(),
        None => "The program is running.".into(),
    })
}

fn stopped(line: u16) -> String {
    if line == 0 {
        return "The program stopped, and will not run again.".into();
    }
    format!("The program stopped at line {line}, and will not run again.")
}

fn ignored(source: Source) -> String {
    format!(
        "The program has no handler called “{}”, so the {} interrupt is disabled.",
        Entry::Handler(source).name(),
        words::source(source)
    )
}

/// These words follow the name of whoever took the step.
fn step_taken(instruction: u16, step: ProgramStep, scene: &Scene) -> Option<String> {
    let line = scene.program.line_of(instruction)?;
    Some(match step {
        ProgramStep::Line => format!("is at line {line}"),
        ProgramStep::Busy { .. } => {
            "keeps the CPU busy in a long loop, so it is not sleeping".into()
        }
        ProgramStep::Spinning => format!(
            "goes round a loop at line {line} that changes nothing, so the CPU never sleeps"
        ),
        ProgramStep::Ended => "has ended, because “main” returned. The handlers still run".into(),
        _ => scene.program.describe_access(step)?,
    })
}
