//! The trace of a board that runs a user's program.
//!
//! `CAPTURE` is the mediator starter in an emulator, changed to log each sample's z and to panic on
//! button B. Never change it.

mod common;

use common::{encode, frames, read};
use ringside_core::packet::Packet;
use ringside_core::trace::{Message, ProgramState, Record};
use ringside_link::{Kind, Verdict};

const CAPTURE: &[u8] = include_bytes!("fixtures/emulated-1-program.bin");

/// The verdict, once `change` has been made to each record.
fn verdict_with(change: impl Fn(&mut Record)) -> Verdict {
    let mut frames = frames(CAPTURE);
    for frame in &mut frames {
        if let Message::Record(record) = &mut frame.message {
            change(record);
        }
    }
    read(&encode(&frames)).1.parity().verdict()
}

#[test]
fn the_stored_capture_opens_whole() {
    let (items, link) = read(CAPTURE);
    let logged = Kind::Record(Record::Logged { value: -1000 });
    assert_eq!(items.iter().filter(|item| item.kind == logged).count(), 5);
    let last_status = items.iter().rev().find_map(|item| match item.kind {
        Kind::Program(status) => Some(status),
        _ => None,
    });
    let status = last_status.unwrap();
    assert_eq!(
        status.state,
        ProgramState::Stopped {
            line: 53,
            column: 5
        }
    );
    assert_eq!(status.handles, [true, true, false, false, false, true]);
    assert_eq!(
        link.parity().to_string(),
        "board and core agree on 25 decisions; that covers a program's ring and headings, and not its own code"
    );
}

#[test]
fn a_wrong_heading_or_a_wrong_take_is_a_difference() {
    assert_eq!(verdict_with(|_| ()), Verdict::Agree);
    let wrong_heading = verdict_with(|record| {
        if let Record::Fused { packet, .. } = record {
            let mut bytes = *packet.as_bytes();
            bytes[2] += 1;
            *packet = Packet::decode(&bytes).unwrap();
        }
    });
    let wrong_take = verdict_with(|record| {
        if let Record::Taken { event, .. } = record {
            event.id += 1;
        }
    });
    assert_eq!([wrong_heading, wrong_take], [Verdict::Differ; 2]);
}

#[test]
fn a_made_up_sample_that_no_packet_can_hold_is_no_difference() {
    let too_large = Packet::fuse(0, [0, 0, -1000], [30_000_000, 1_000_000, 0]);
    let from_its_samples = Packet::fuse(0, too_large.accel(), too_large.mag());
    assert_ne!(too_large, from_its_samples);
    let verdict = verdict_with(|record| {
        if let Record::Fused { packet, .. } = record {
            *packet = too_large;
        }
    });
    assert_eq!(verdict, Verdict::Agree);
}
