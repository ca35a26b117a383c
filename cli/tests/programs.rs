//! `run` and `compare` with a user's program.

mod common;

use std::fs;

use common::Folder;
use serde_json::{Value, json};

const PRESSES: &str =
    "format = 1\nfire = [{ at_us = 1000, irq = 'button-a', count = 3, every_us = 1000 }]";
const MEDIATOR: &str = include_str!("../../program/starters/mediator.rs");

/// Each press takes one from `left`, and logs what remains.
fn counting_down(left: u8) -> String {
    format!(
        "use ringside_program::*;
static mut LEFT: u8 = {left};
#[interrupt]
fn button_a() {{
    unsafe {{ LEFT -= 1 }};
    log(unsafe {{ LEFT }} as i32);
}}
fn main() {{}}"
    )
}

fn folder(program: &str) -> Folder {
    let folder = Folder::with("s.toml", PRESSES);
    fs::write(folder.path("p.rs"), program).unwrap();
    folder
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn the_report_has_the_programs_log() {
    let folder = folder(&counting_down(5));
    let ran = folder.ringside("run s.toml --program p.rs --json");
    assert_eq!((ran.code, &*ran.stderr), (0, ""));
    let report = parsed(&ran.stdout);
    assert_eq!(report["log"], json!([4, 3, 2]));
    assert_eq!(report["wiring"], "program");
    assert_eq!(report["handled"], 3);
    assert!(report["links"].is_null() && report["failure"].is_null());
    assert!(
        folder
            .ringside("run s.toml --program p.rs")
            .stdout
            .contains("log            4, 3, 2\n")
    );
    assert!(
        !folder
            .ringside("run s.toml --json")
            .stdout
            .contains("\"log\"")
    );
}

#[test]
fn a_program_that_stops_or_does_not_compile_gives_its_place() {
    for command in ["run", "compare"] {
        for (program, place) in [
            (counting_down(1), "p.rs:5:14: "),
            (counting_down(5).replace("log", "lgo"), "p.rs:6:5: "),
        ] {
            let ran = folder(&program).ringside(&format!("{command} s.toml --program p.rs"));
            assert_eq!(ran.code, 1);
            assert!(ran.stderr.contains(place), "{}", ran.stderr);
        }
    }
    let report = parsed(
        &folder(&counting_down(1))
            .ringside("run s.toml --program p.rs --json")
            .stdout,
    );
    assert_eq!(report["log"], json!([0]));
    assert_eq!(report["stopped"]["line"], 5);
    assert_eq!(report["duration_us"], 2_001);
}

#[test]
fn a_scenario_runs_its_own_program() {
    let folder = Folder::with(
        "s.toml",
        include_str!("../../scenario/tests/fixtures/format-2.toml"),
    );
    assert_eq!(
        parsed(&folder.ringside("run s.toml --json").stdout)["log"],
        json!([1, 3])
    );
    fs::write(
        folder.path("s.toml"),
        folder.read("s.toml").replace("now_us", "now"),
    )
    .unwrap();
    let ran = folder.ringside("run s.toml");
    assert!(
        ran.code == 1 && ran.stderr.starts_with("s.toml [program]:6:9: "),
        "{}",
        ran.stderr
    );
}

#[test]
fn compare_has_one_more_column() {
    let folder = folder(MEDIATOR);
    let without = parsed(&folder.ringside("compare s.toml --json").stdout);
    let with = parsed(
        &folder
            .ringside("compare s.toml --program p.rs --json")
            .stdout,
    );
    let (program, others) = with.as_array().unwrap().split_last().unwrap();
    assert_eq!(others, without.as_array().unwrap());
    assert_eq!(program["wiring"], "program");
    assert!(program["useful_packets"].as_u64() >= Some(49));
    let table = folder.ringside("compare s.toml --program p.rs").stdout;
    assert!(table.lines().next().unwrap().ends_with("program"));
}

#[test]
fn an_export_never_replaces_the_program() {
    let folder = folder(MEDIATOR);
    for command in ["run", "compare"] {
        assert_eq!(
            folder
                .ringside(&format!(
                    "{command} s.toml --program p.rs --metrics-csv p.rs"
                ))
                .code,
            1
        );
        assert_eq!(folder.read("p.rs"), MEDIATOR);
    }
}
