//! `ringside check`.

mod common;

use common::Folder;
use ringside_checker::Bounds;
use ringside_core::Source;
use serde_json::{Value, json};

const COUNTER: &str = include_str!("../../program/starters/counter.rs");
const OBSERVER: &str = include_str!("../../program/starters/observer.rs");

fn fixed_counter() -> String {
    COUNTER.replace(
        "unsafe { WAITING -= 1 }",
        "critical_section(|| unsafe { WAITING -= 1 })",
    )
}

#[test]
fn a_race_fails_with_its_schedule() {
    let folder = Folder::with("counter.rs", COUNTER);
    let ran = folder.ringside("check counter.rs --fire button-a=2");
    assert_eq!(ran.code, 1);
    insta::assert_snapshot!("fails", ran.stderr + &ran.stdout);

    let ran = folder.ringside("check counter.rs --fire button_a=2 --json");
    let report: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!((ran.code, &report["verdict"]), (1, &json!("fails")));
    let steps = report["schedule"].as_array().unwrap();
    assert_eq!(
        steps
            .iter()
            .filter(|step| step["interrupt"] == "button-a")
            .count(),
        2
    );
    assert_eq!(report["failure"]["statics"], json!({ "WAITING": "0" }));
}

#[test]
fn the_fixed_program_holds_and_says_what_was_tried() {
    let folder = Folder::with("fixed.rs", &fixed_counter());
    let ran = folder.ringside("check fixed.rs --fire button-a=3 --json");
    assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
    insta::assert_snapshot!("holds", ran.stdout);
    assert!(
        folder
            .ringside("check fixed.rs")
            .stdout
            .contains("`button_a` runs 2 times")
    );
}

#[test]
fn the_ring_and_the_priorities_can_decide_the_verdict() {
    let folder = Folder::with("fixed.rs", &fixed_counter());
    assert_eq!(folder.ringside("check fixed.rs --capacity 1").code, 1);

    let whole = OBSERVER.replace("send(accel, sample);", "assert_eq!(accel.z, -1000);");
    let folder = Folder::with("observer.rs", &whole);
    assert_eq!(
        folder
            .ringside("check observer.rs --fire accel=1,mag=1")
            .code,
        0
    );
    let nested = folder.ringside("check observer.rs --fire accel=1,mag=1 --priority mag=1");
    assert!(
        nested.stdout.contains("mag interrupts accel"),
        "{}",
        nested.stdout
    );
}

#[test]
fn running_out_of_memory_is_not_a_pass() {
    let folder = Folder::with(
        "count.rs",
        "static mut N: u32 = 0; fn main() { loop { unsafe { N += 1 } } }",
    );
    let ran = folder.ringside("check count.rs --memory 1");
    assert_eq!(ran.code, 1);
    assert!(
        ran.stdout
            .starts_with("incomplete: it reached the limit of 1 MB"),
        "{}",
        ran.stdout
    );
}

#[test]
fn bad_input_names_its_cause() {
    let folder = Folder::with("counter.rs", COUNTER);
    std::fs::write(folder.path("c.rs"), "fn main() {\n    int x;\n}").unwrap();
    std::fs::write(folder.path("large.rs"), " ".repeat(200_000)).unwrap();
    for (words, cause) in [
        ("c.rs", "c.rs:2:5: error: `int x` is C"),
        ("large.rs", "limit of 64 KB"),
        ("absent.rs", "absent.rs: cannot read it"),
        ("counter.rs --fire timer=1", "no `#[interrupt] fn timer`"),
        (
            "counter.rs --fire uart=1",
            "`uart` is not one of accel, mag",
        ),
        ("counter.rs --fire button-a", "as in `button-a=2`"),
        ("counter.rs --fire button-a=256", "from 0 to 255"),
        (
            "counter.rs --fire button-a=1,button-a=2",
            "names button-a twice",
        ),
        ("counter.rs --priority mag=8", "from 0 to 7"),
        ("counter.rs --capacity 0", "the ring holds 1 to 4096"),
    ] {
        let ran = folder.ringside(&format!("check {words}"));
        assert!(
            ran.code != 0 && ran.stdout.is_empty() && ran.stderr.contains(cause),
            "{words}: {}",
            ran.stderr
        );
    }
}

#[test]
fn a_program_saved_by_notepad_opens() {
    let folder = Folder::with("fixed.rs", "");
    let text = format!("\u{feff}{}", fixed_counter().replace('\n', "\r\n"));
    for bytes in [
        text.clone().into_bytes(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        std::fs::write(folder.path("fixed.rs"), bytes).unwrap();
        assert_eq!(folder.ringside("check fixed.rs").code, 0);
    }
}

#[test]
fn the_default_bounds_are_the_default_scenarios() {
    let (bounds, scenario) = (Bounds::default(), ringside_scenario::Scenario::default());
    for &source in Source::ALL {
        assert_eq!(bounds.priority(source), scenario.priorities.get(source));
    }
    assert_eq!(
        (bounds.ring_capacity, bounds.overflow),
        (scenario.capacity, scenario.overflow)
    );
    assert_eq!(
        Bounds::MAX_RING_CAPACITY,
        ringside_scenario::limits::MAX_CAPACITY
    );
}
