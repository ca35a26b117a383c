//! `ringside lessons`.

use std::process::{Command, Output};

use serde_json::Value;

fn lessons(args: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_ringside"))
        .arg("lessons")
        .args(args)
        .output()
        .unwrap()
}

#[test]
fn every_lesson_starts_unsolved_is_won_by_its_answers_and_is_lost_by_its_wrong_ones() {
    let output = lessons(&["--check", "--json"]);
    let rows: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), rows.len()), (Some(0), 42));
    assert_eq!(rows.iter().filter(|row| row["writes"] == true).count(), 29);
    for row in rows {
        assert!(
            row["starts_solved"] == false
                && row["solution_passes"] == true
                && row["problems"] == serde_json::json!([]),
            "{row}"
        );
    }
}

/// The lessons' words quote these outcomes, so a change here means reading them again.
#[test]
fn every_route_scores_what_it_did() {
    insta::assert_snapshot!(
        "routes",
        String::from_utf8(lessons(&["--routes"]).stdout).unwrap()
    );
}

#[test]
fn the_check_fails_for_a_lesson_that_is_too_easy_too_hard_or_broken() {
    let good = include_str!("../../course/tests/fixtures/lesson-1-node.toml");
    let file = tempfile::NamedTempFile::new().unwrap();
    for (old, new, cause) in [
        ("at_most = 0", "at_most = 9", ": it is solved before"),
        ("capacity = 8", "capacity = 5", ": its solution does not"),
        ("title =", "titel =", ":4: unknown key `titel`"),
    ] {
        std::fs::write(&file, good.replace(old, new)).unwrap();
        let output = lessons(&["--check", file.path().to_str().unwrap()]);
        assert_eq!(output.status.code(), Some(1));
        assert!(
            String::from_utf8(output.stderr).unwrap().contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn a_classes_answers_are_marked_and_a_bad_file_does_not_stop_the_rest() {
    let start = String::from_utf8(lessons(&["--start", "shared-count"]).stdout).unwrap();
    let fixed = start.replace(
        "unsafe { JOBS -= 1 }",
        "critical_section(|| unsafe { JOBS -= 1 })",
    );
    let windows = format!("\u{feff}use ringside_program::*;\n{fixed}").replace('\n', "\r\n");
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    for (name, text) in [
        ("a", &*fixed),
        ("b", &start),
        ("c", "int x;"),
        ("e", &windows),
    ] {
        std::fs::write(path(name), text).unwrap();
    }
    let files = ["a", "b", "c", "d", "e"].map(path);
    let mut args = vec!["--json", "--judge", "shared-count"];
    args.extend(files.iter().map(String::as_str));
    let output = lessons(&args);
    let rows: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    let verdicts: Vec<_> = rows
        .iter()
        .map(|row| row["verdict"].as_str().unwrap())
        .collect();
    assert_eq!(
        verdicts,
        ["passes", "fails", "refused", "unreadable", "passes"]
    );
    assert_eq!(rows[1]["case"], "One press, one job");
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        lessons(&["--judge", "shared-count", &files[0]])
            .status
            .code(),
        Some(0)
    );

    let own = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../course/tests/fixtures/lesson-2-code.toml"
    );
    for (lesson, cause) in [
        ("heavy-isr", "is not won by writing code"),
        ("no-such", "is not a file, and not an id"),
        (own, "1 of 1 did not pass"),
    ] {
        let said = String::from_utf8(lessons(&["--judge", lesson, &files[0]]).stderr).unwrap();
        assert!(said.contains(cause), "{said}");
    }
}
