//! A program and its settings, into a HEX and out again.

use proptest::prelude::*;
use ringside_catalog::STARTERS;
use ringside_core::Source;
use ringside_core::ring::Overflow;
use ringside_machine::MAX_SOURCE_BYTES;
use ringside_machine::image::{self, Settings};
use ringside_scenario::board_file::{read, scenario_of, settings_of, write};
use ringside_scenario::{Priorities, Scenario};

const IMAGE_1: &str = include_str!("fixtures/program-image-1.hex");
const FIRMWARE: &str = ":020000040000FA\n:0400000001020304F2\n:00000001FF\n";

fn hex_of(source: &str) -> String {
    let program = ringside_compiler::compile(source).program.unwrap();
    write(FIRMWARE, &Settings::DEFAULT, &program, source).unwrap()
}

fn source_in(hex: &str) -> Result<String, String> {
    Ok(read(hex)?.program.unwrap().source.to_string())
}

fn settings(tables: &str) -> Result<Settings, String> {
    settings_of(&Scenario::parse(&format!("format = 1\n{tables}")).unwrap())
}

#[test]
fn image_1_opens_whole() {
    let scenario = read(IMAGE_1).unwrap();
    let expected = Settings {
        priorities: [0, 1, 7, 6, 4, 2],
        capacity: 5,
        overflow: Overflow::Coalesce,
        sensor_hz: [25, 1],
        timer_hz: 30,
    };
    assert_eq!(settings_of(&scenario), Ok(expected));
    let source = scenario.program.unwrap().source;
    assert!(source.starts_with("// Zählt die Ticks: ≥ 1.\n") && source.ends_with("    }\n}\n"));
    assert_eq!(source.len(), 351);
}

#[test]
fn the_largest_source_comes_back_from_beyond_the_first_64_kb_of_flash() {
    let mut source = format!("{}\r\n// ", STARTERS[0].source);
    source += &"x".repeat(MAX_SOURCE_BYTES - source.len());
    let hex = hex_of(&source);
    assert!(hex.starts_with(FIRMWARE.strip_suffix(":00000001FF\n").unwrap()));
    assert_eq!(hex.matches(":00000001FF").count(), 1);
    assert_eq!(source_in(&hex), Ok(source));
}

#[test]
fn a_hex_opens_however_an_editor_has_saved_it() {
    let source = STARTERS[2].source;
    let hex = hex_of(source);
    for saved in [
        hex.replace('\n', "\r\n"),
        hex.replace('\n', "\r"),
        hex.replace('\n', " \n\n"),
        hex.to_lowercase(),
        hex.replace(":0400000001020304F2", ":04000é0001020304F2"),
    ] {
        assert_eq!(source_in(&saved).as_deref(), Ok(source));
    }
}

#[test]
fn a_lost_line_is_found_unless_only_the_bytecode_needs_it() {
    let source = STARTERS[0].source;
    let hex = hex_of(source);
    let mut outcomes = Vec::new();
    for line in hex.lines().filter(|line| line.starts_with(":10E")) {
        let outcome = source_in(&hex.replace(line, ""));
        if outcomes.last() != Some(&outcome) {
            outcomes.push(outcome);
        }
    }
    let damaged = Err("the program in this HEX is damaged or cut short".into());
    assert!(
        outcomes[0]
            .as_ref()
            .unwrap_err()
            .contains("holds no program")
    );
    assert_eq!(outcomes[1..], [damaged.clone(), Ok(source.into()), damaged]);
}

#[test]
fn other_files_are_refused_with_the_cause() {
    for other in ["", "hello", FIRMWARE] {
        assert!(read(other).unwrap_err().contains("holds no program"));
    }
    let later = ":06E00000525350490200DA";
    assert_eq!(image::ADDRESS, 0xE000);
    assert!(
        read(later)
            .unwrap_err()
            .starts_with("its program is in format 2")
    );
    let program = ringside_compiler::compile("fn main() {}").program.unwrap();
    assert_eq!(write("<html>", &Settings::DEFAULT, &program, ""), None);
}

#[test]
fn a_board_starts_with_the_simulators_priorities() {
    assert_eq!(
        scenario_of(&Settings::DEFAULT, "").priorities,
        Priorities::default()
    );
}

#[test]
fn a_board_gets_the_latest_rates_and_the_room_that_the_ring_really_has() {
    let settings = settings(
        "queue = { capacity = 8, spare_slot = true }
         priority = { mag = 0 }
         rate = [{ at_us = 9, irq = 'timer', hz = 7 }, { at_us = 5, irq = 'timer', hz = 4000 }]",
    );
    let settings = settings.unwrap();
    assert_eq!((settings.capacity, settings.timer_hz), (7, 7));
    assert_eq!(settings.priorities[Source::Mag as usize], 0);
}

#[test]
fn settings_that_a_board_cannot_follow_are_named() {
    for (tables, cause) in [
        (
            "queue.capacity = 65",
            "the ring holds 65 events, and on a board it holds from 1 to 64",
        ),
        (
            "queue.capacity = 257",
            "the ring holds 257 events, and on a board it holds from 1 to 64",
        ),
        (
            "sensors.mag_hz = 51",
            "the magnetometer's rate is 51 Hz, and on a board it is at most 50 Hz",
        ),
        (
            "sensors.timer_hz = 65537",
            "the timer's rate is 65537 Hz, and on a board it is at most 1000 Hz",
        ),
    ] {
        assert_eq!(settings(tables), Err(cause.into()));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// The added record has a right checksum of its own, so only the image's can find it.
    #[test]
    fn a_changed_hex_opens_unchanged_or_not_at_all(
        offset in 0xDFF0_u16..0xE320,
        value in prop::collection::vec(any::<u8>(), 1..5),
    ) {
        let added = ihex::Record::Data { offset, value }.to_record_string().unwrap();
        if let Ok(scenario) = read(&format!("{IMAGE_1}{added}")) {
            prop_assert_eq!(scenario, read(IMAGE_1).unwrap());
        }
    }
}
