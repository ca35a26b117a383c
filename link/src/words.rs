//! Frames in plain words.
//!
//! A difference shows two of these side by side, so two values that differ must never read alike.

mod parts;

pub(crate) use parts::{command, count};

use ringside_core::fusion::{Advice, HardIron, Progress};
use ringside_core::ring::Posted;
use ringside_core::trace::{
    Calibration, Checkpoint, Health, Hello, ProgramState, Record, ResetCause, Status,
};

use parts::{event, leds, level, name, packet, reading, sample, sensor, time};

pub(crate) const SENT_CHECKPOINT: &str = "sent a checkpoint";

/// What was done, in words that can follow "the board".
pub(crate) fn record(record: &Record) -> String {
    match *record {
        Record::Started {
            wiring,
            capacity,
            overflow,
        } => format!(
            "started in the {} wiring, with a ring of {capacity} ({} when full)",
            name(wiring),
            name(overflow)
        ),
        Record::Rewired { wiring } => format!("changed to the {} wiring", name(wiring)),
        Record::Raised { event: e } => format!("raised {}", event(e)),
        Record::Lost { event: e } => format!("lost {} at the interrupt controller", event(e)),
        Record::Entered { event: e } => format!("entered the ISR for {}", event(e)),
        Record::Left { event: e } => format!("left the ISR for {}", event(e)),
        Record::Slept => "found the ring empty and slept".into(),
        Record::Woke => "woke".into(),
        Record::Occupied { command: c } => format!("started to {}", command(c)),
        Record::Released { command: c } => format!("finished the command to {}", command(c)),
        Record::Posted {
            event: e,
            outcome,
            level: l,
        } => format!("{} ({})", post(&event(e), outcome), level(l)),
        Record::Taken { event: e, level: l } => format!("took {} ({})", event(e), level(l)),
        Record::Began { event: e, now } => format!("began on {} at {}", event(e), time(now)),
        Record::Handled { event: e } => format!("finished with {}", event(e)),
        Record::Sampled { sensor: s, raw } => {
            format!("read {} from the {}", sample(s, raw), sensor(s))
        }
        Record::Failed { command: c, fault } => format!("failed to {}: {fault}", command(c)),
        Record::Notified {
            listener,
            sensor: s,
        } => format!("told the {} of the {}'s sample", name(listener), sensor(s)),
        Record::Drew { leds: picture } => format!("drew {}", leds(picture)),
        Record::Alarmed { ringing: true } => "started the alarm".into(),
        Record::Alarmed { ringing: false } => "stopped the alarm".into(),
        Record::Held {
            reading: r,
            replaced,
        } => {
            let how = if replaced {
                " in place of an older one"
            } else {
                ""
            };
            format!("held {}{how}", reading(r))
        }
        Record::Asked { sensor: s, again } => {
            let again = if again { " again" } else { "" };
            format!("asked the {}{again} for a sample", sensor(s))
        }
        Record::Discarded { sensor: s, age_us } => {
            format!("discarded the {}'s sample, {age_us} µs old", sensor(s))
        }
        Record::Fused { packet: p, skew_us } => {
            format!("fused samples {skew_us} µs apart into {}", packet(p))
        }
        Record::Sent { packet: p } => format!("sent {}", packet(p)),
        Record::PacketDropped { packet: p } => format!("had no room for {}", packet(p)),
        Record::RadioFreed => "heard that the radio is free".into(),
        Record::RadioTimedOut => "gave up waiting for the radio".into(),
        Record::Calibrating => "started to calibrate".into(),
        Record::Calibrated { hard_iron } => {
            format!("calibrated to an offset of {:?} nT", hard_iron.0)
        }
        Record::NothingNew { sensor: s } => format!("found no new sample in the {}", sensor(s)),
        Record::OutOfOrder { sensor: s } => {
            format!("ignored the {}'s sample as older than its last", sensor(s))
        }
        Record::Logged { value } => format!("logged {value}"),
        Record::Made { event: e } => format!("made up {}", event(e)),
        Record::Stopped { line, column } => format!("stopped its program {}", place(line, column)),
        other => format!("recorded {other:?}"),
    }
}

fn post(posted: &str, outcome: Posted<ringside_core::Event>) -> String {
    match outcome {
        Posted::Stored { slot } => format!("posted {posted} to slot {slot}"),
        Posted::Rejected => format!("dropped {posted}: the ring is full"),
        Posted::Overwrote { slot, oldest } => {
            format!("posted {posted} to slot {slot}, dropping {}", event(oldest))
        }
        Posted::Coalesced { slot, earlier } => {
            format!("merged {posted} in slot {slot} with {}", event(earlier))
        }
        other => format!("posted {posted}: {other:?}"),
    }
}

pub(crate) fn hello(hello: &Hello) -> String {
    let [major, minor, patch] = hello.firmware;
    let cause = match hello.reset {
        ResetCause::PowerOn => "power-on",
        ResetCause::Pin => "the reset button or flashing",
        ResetCause::Watchdog => "a watchdog reset",
        ResetCause::Software => "a reset by software",
        ResetCause::Crash => "a crash",
        _ => "a reset",
    };
    format!(
        "firmware {major}.{minor}.{patch}, up {} s since {cause}, {} wiring; accelerometer {}, \
         magnetometer {}{}; {} dropped",
        hello.uptime_s,
        name(hello.wiring),
        health(hello.accel),
        health(hello.mag),
        if hello.line_stuck {
            ", interrupt line stuck"
        } else {
            ""
        },
        count(hello.frames_dropped.into(), "frame"),
    )
}

fn health(health: Health) -> String {
    match health {
        Health::Failing(fault) => format!("failing ({fault})"),
        other => name(other),
    }
}

pub(crate) fn status(status: &Status) -> String {
    let calibration = match status.calibration {
        Calibration::First(so_far) => format!("no heading until calibrated: {}", progress(so_far)),
        Calibration::Again(so_far) => format!("calibrating again: {}", progress(so_far)),
        Calibration::Saved => "the calibration is saved in flash".into(),
        Calibration::NotSaved => "the calibration could not be saved, so a reset loses it".into(),
        Calibration::NotNeeded => "the compass is not in use".into(),
        other => format!("calibration {other:?}"),
    };
    match status.picture {
        Some(picture) => format!("{calibration}; the LEDs show {}", leds(picture)),
        None => calibration,
    }
}

/// How a program stands, as a sentence without its capital and its full stop.
pub fn program_state(state: ProgramState) -> String {
    let refused = |cause: &str| format!("the program is not run, because {cause}");
    match state {
        ProgramState::Running => "the program is running".into(),
        ProgramState::Stopped { line, column } => {
            let place = place(line, column);
            format!("the program has stopped {place}; press reset to run it again")
        }
        ProgramState::NotRestarted => {
            refused("the board crashed or hung; press reset to run it again")
        }
        ProgramState::Missing => {
            "there is no program on the board; download one from the editor".into()
        }
        ProgramState::Damaged => refused("it is damaged; download it again"),
        ProgramState::OtherVersion => {
            refused("it is for another version of the firmware; download it again")
        }
        ProgramState::TooLarge => refused("it needs more memory than the board has"),
        other => format!("the program is {other:?}"),
    }
}

fn place(line: u16, column: u16) -> String {
    match line {
        0 => "inside one of Rust's own methods, such as an `abs` or a `pow` that overflowed".into(),
        _ => format!("at line {line}, column {column}"),
    }
}

fn progress(progress: Progress) -> String {
    let advice = match progress.advice {
        Advice::TurnOver => "turn the board upside down and back",
        _ => "tilt the board in every direction",
    };
    format!("{}% done, {advice}", progress.percent)
}

/// A hello's account of the ring.
pub(crate) fn ring(hello: &Hello) -> String {
    format!(
        "a ring of {} ({} when full; {}) with {} coalesced and drops by source of {:?}",
        hello.capacity,
        name(hello.overflow),
        level(hello.level),
        hello.coalesced,
        hello.dropped
    )
}

/// Each part of a node's state, in words that can follow "had".
pub(crate) fn checkpoint(state: &Checkpoint) -> impl Iterator<Item = String> {
    let or_none = |value: Option<String>| value.unwrap_or_else(|| "none".into());
    [
        format!("the {} wiring", name(state.wiring)),
        format!("a skew limit of {} µs", state.skew_limit_us),
        format!("a request time-out of {} µs", state.request_timeout_us),
        format!("a batch size of {}", state.batch),
        format!("an alarm threshold of {} mg", state.alarm_mg),
        match state.hard_iron {
            HardIron::UNKNOWN => "no calibration".into(),
            HardIron(offset) => format!("a calibration offset of {offset:?} nT"),
        },
        format!("{} as its held sample", or_none(state.held.map(reading))),
        format!(
            "{} as the time of its open request",
            or_none(state.asked_at.map(time))
        ),
        format!("{} as its next packet number", state.next_packet),
        match state.on_air_since {
            Some(since) => format!("the radio busy since {}", time(since)),
            None => "the radio free".into(),
        },
        format!(
            "{} as the display's acceleration",
            or_none(state.last_accel.map(|mg| format!("{mg:?} mg")))
        ),
        format!(
            "{} as the display's field",
            or_none(state.last_mag.map(|nt| format!("{nt:?} nT")))
        ),
        format!("{} on the display", leds(state.leds)),
        format!("the alarm {}", if state.ringing { "on" } else { "off" }),
    ]
    .into_iter()
}
