//! Captures of firmware 0.1.0, whose core took no notice of a sample's date being out of order.
//!
//! `LONG_SILENCE` is that firmware in an emulator, with observers. Never change it. Both sensors stop
//! answering while an acceleration is held, the emulator's clock is moved on by 71 minutes, and the
//! sensors come back. The clock has nearly wrapped, so the new sample seems older than the held one.

mod common;

use common::{encode, frames, read};
use ringside_core::trace::{Frame, Message, Record};
use ringside_core::{Instant, Source};
use ringside_link::{Kind, Verdict};

const LONG_SILENCE: &[u8] = include_bytes!("fixtures/emulated-1-long-silence.bin");
const TOUR: &[u8] = include_bytes!("fixtures/emulated-1.bin");

fn as_new_firmware(mut frames: Vec<Frame>) -> Vec<Frame> {
    for frame in &mut frames {
        if let Message::Hello(hello) = &mut frame.message {
            hello.firmware = [0, 2, 0];
        }
    }
    frames
}

/// The tour, with one sample dated before the one ahead of it. Firmware 0.1.0 never dates a sample
/// so, but other firmware on the same core could, and that core would have used the sample.
fn with_a_sample_out_of_order() -> Vec<Frame> {
    let mut frames = frames(TOUR);
    let mut accel_events = frames
        .iter_mut()
        .filter_map(|frame| match &mut frame.message {
            Message::Record(Record::Began { event, .. }) if event.source == Source::Accel => {
                Some(event)
            }
            _ => None,
        });
    accel_events.nth(1).unwrap().at = Instant::from_micros(0);
    frames
}

#[test]
fn a_sample_after_71_minutes_is_used_as_it_always_was() {
    let (_, link) = read(&encode(&frames(LONG_SILENCE)));
    assert_eq!(link.parity().verdict(), Verdict::Agree);
    assert_eq!(link.parity().corrected, 0);
}

#[test]
fn a_corrected_rule_is_named_and_replay_resumes() {
    let (items, link) = read(&encode(&with_a_sample_out_of_order()));
    let corrected = items
        .iter()
        .filter(|item| matches!(item.kind, Kind::Corrected(_)));
    assert_eq!(corrected.count(), 1);
    assert_eq!(link.parity().verdict(), Verdict::Agree);
    let ending = "in 1 place, this old firmware followed a rule that has since been corrected";
    assert!(link.parity().to_string().ends_with(ending));
}

#[test]
fn the_same_decisions_from_new_firmware_differ() {
    let (_, link) = read(&encode(&as_new_firmware(with_a_sample_out_of_order())));
    assert_eq!(link.parity().verdict(), Verdict::Differ);
    assert_eq!(link.parity().corrected, 0);
}

#[test]
fn a_wrong_decision_after_the_corrected_rule_still_differs() {
    let mut frames = with_a_sample_out_of_order();
    let freed = Message::Record(Record::RadioFreed);
    let last = frames.iter_mut().rfind(|frame| frame.message == freed);
    last.unwrap().message = Message::Record(Record::RadioTimedOut);
    let (_, link) = read(&encode(&frames));
    assert_eq!(link.parity().verdict(), Verdict::Differ);
    assert_eq!(link.parity().corrected, 1);
}
