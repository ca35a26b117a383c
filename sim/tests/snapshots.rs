//! Whole traces, as tables that a person can read. Review changes with `cargo insta review`.

mod common;

use ringside_core::node::Wiring;
use ringside_core::ring::{Overflow, Posted};
use ringside_core::trace::Record;
use ringside_core::{Command, Event};
use ringside_scenario::{Named, Scenario};

fn name(event: Event) -> String {
    format!("{}#{}", event.source.name(), event.id)
}

fn command(command: Command) -> String {
    match command {
        Command::Send(packet) => format!("Send({})", packet.sequence()),
        other => format!("{other:?}"),
    }
}

fn describe(record: Record) -> String {
    match record {
        Record::Raised { event } => format!("raise {}", name(event)),
        Record::Lost { event } => format!("LOSE {}", name(event)),
        Record::Entered { event } => format!("enter ISR {}", name(event)),
        Record::Left { event } => format!("leave ISR {}", name(event)),
        Record::Began { event, .. } => format!("begin {}", name(event)),
        Record::Handled { event } => format!("finish {}", name(event)),
        Record::Taken { event, level } => format!("take {}, depth {}", name(event), level.depth),
        Record::Posted {
            event,
            outcome,
            level,
        } => {
            let outcome = match outcome {
                Posted::Overwrote { slot, oldest } => {
                    format!("OVERWRITES {} in slot {slot}", name(oldest))
                }
                Posted::Coalesced { slot, earlier } => {
                    format!("COALESCES {} in slot {slot}", name(earlier))
                }
                Posted::Stored { slot } => format!("slot {slot}"),
                _ => "REJECTED".into(),
            };
            format!("post {}: {outcome}, depth {}", name(event), level.depth)
        }
        Record::Occupied { command: started } => format!("start {}", command(started)),
        Record::Released { command: ended } => format!("end {}", command(ended)),
        Record::Notified { listener, .. } => format!("notify {listener:?}"),
        Record::Drew { .. } => "draw".into(),
        Record::Held { reading, replaced } => {
            format!("hold {:?}, replaced: {replaced}", reading.sensor)
        }
        Record::Fused { packet, skew_us } => {
            format!(
                "fuse: heading {:?}, skew {skew_us} µs",
                packet.heading().map(|angle| angle.degrees())
            )
        }
        Record::Sent { packet } => format!("sent {:02x?}", packet.as_bytes()),
        other => format!("{other:?}"),
    }
}

fn table(scenario: &Scenario, keep: fn(&Record) -> bool) -> String {
    let entries = common::trace(scenario)
        .into_iter()
        .filter(|entry| keep(&entry.record));
    entries
        .map(|entry| {
            format!(
                "{:>12.3} µs  {}\n",
                entry.at_ns as f64 / 1e3,
                describe(entry.record)
            )
        })
        .collect()
}

const BASIC: [Wiring; 2] = [Wiring::Observer, Wiring::Mediator];

fn in_wirings(
    wirings: impl IntoIterator<Item = Wiring>,
    name: &str,
    text: &str,
    keep: fn(&Record) -> bool,
) {
    let mut scenario = Scenario::parse(text).unwrap();
    for wiring in wirings {
        scenario.node.wiring = wiring;
        insta::assert_snapshot!(format!("{name}-{}", wiring.name()), table(&scenario, keep));
    }
}

#[test]
fn two_presses() {
    in_wirings(
        Wiring::all(),
        "two-presses",
        include_str!("../../scenarios/two-presses.toml"),
        |_| true,
    );
}

#[test]
fn bus_conflict() {
    in_wirings(
        BASIC,
        "bus-conflict",
        include_str!("../../scenarios/bus-conflict.toml"),
        |_| true,
    );
}

#[test]
fn free_running() {
    in_wirings(
        BASIC,
        "free-running",
        include_str!("../../scenarios/free-running.toml"),
        |record| matches!(record, Record::Fused { .. }),
    );
}

#[test]
fn overflow() {
    let mut scenario = Scenario::parse(include_str!("../../scenarios/overflow.toml")).unwrap();
    for overflow in Overflow::all() {
        scenario.overflow = overflow;
        let table = table(&scenario, |record| {
            matches!(
                record,
                Record::Posted { .. } | Record::Taken { .. } | Record::Fused { .. }
            )
        });
        insta::assert_snapshot!(format!("overflow-{}", overflow.name()), table);
    }
}
