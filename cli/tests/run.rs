//! `ringside run`, as a user calls it.

use std::io::Write;
use std::process::{Command, Output};

use serde_json::{Value, json};

const TWO_PRESSES: &str = include_str!("../../scenarios/two-presses.toml");
const OVERFLOW: &str = include_str!("../../scenarios/overflow.toml");

fn ringside(args: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_ringside"))
        .args(args)
        .output()
        .unwrap()
}

/// Returns the output, and the path that the scenario was given.
fn run(scenario: &str, flags: &[&str]) -> (Output, String) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(scenario.as_bytes()).unwrap();
    let path = file.path().to_str().unwrap();
    (ringside(&[&["run", path], flags].concat()), path.to_owned())
}

fn json(scenario: &str, flags: &[&str]) -> Value {
    serde_json::from_slice(&run(scenario, &[&["--json"], flags].concat()).0.stdout).unwrap()
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

#[test]
fn prints_a_readable_summary() {
    insta::assert_snapshot!("summary", text(run(OVERFLOW, &[]).0.stdout));
}

#[test]
fn prints_json() {
    insta::assert_snapshot!("json", text(run(TWO_PRESSES, &["--json"]).0.stdout));
}

#[test]
fn summary_leaves_out_only_the_packets() {
    let mut full = json(TWO_PRESSES, &[]);
    assert!(full.as_object_mut().unwrap().remove("packets").is_some());
    assert_eq!(json(TWO_PRESSES, &["--summary"]), full);
}

#[test]
fn a_run_cut_short_accounts_for_what_is_pending_and_says_what_it_missed() {
    let scenario = OVERFLOW.replace("duration_us = 10_000", "duration_us = 1_150");
    let report = json(&scenario, &[]);
    let counts = ["fired", "handled", "dropped", "coalesced", "pending"]
        .map(|key| report[key].as_u64().unwrap());
    assert_eq!(counts, [8, 0, 3, 0, 5]);
    assert!(
        text(run(&scenario, &[]).0.stderr)
            .contains("the run ends at duration_us = 1150, before 2 of its inputs")
    );
}

#[test]
fn an_undefined_heading_is_null() {
    let report = json(&TWO_PRESSES.replace("[0, 0, -1000]", "[0, 0, 0]"), &[]);
    assert_eq!(report["packets"][0].get("heading_deg"), Some(&json!(null)));
}

#[test]
fn a_bad_scenario_gets_the_file_line_and_cause() {
    let (output, path) = run("format = 1\n\n[queue]\ncapacty = 4\n", &["--json"]);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert_eq!(
        text(output.stderr),
        format!("error: {path}:4: unknown key `capacty`; did you mean `capacity`?\n")
    );
}

#[test]
fn a_missing_file_is_an_error_and_bad_usage_is_another() {
    let missing = ringside(&["run", "no-such-file.toml"]);
    assert_eq!(missing.status.code(), Some(1));
    assert!(text(missing.stderr).starts_with("error: no-such-file.toml: cannot read it: "));
    for args in [&["run"][..], &["run", "a.toml", "--jsno"], &["walk"], &[]] {
        assert_eq!(ringside(args).status.code(), Some(2), "{args:?}");
    }
}

#[test]
fn compare_tabulates_every_wiring() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../scenarios/slow-logger.toml");
    insta::assert_snapshot!("compare", text(ringside(&["compare", path]).stdout));

    let reports: Vec<Value> =
        serde_json::from_slice(&ringside(&["compare", path, "--json"]).stdout).unwrap();
    let scenario = std::fs::read_to_string(path)
        .unwrap()
        .replace("format = 1", "format = 1\nwiring = 'policy'");
    assert_eq!(
        (reports.len(), &reports[5]),
        (8, &json(&scenario, &["--summary"]))
    );
}
