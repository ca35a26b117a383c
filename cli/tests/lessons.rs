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
fn all_22_start_unsolved_and_are_won_by_their_solutions() {
    let output = lessons(&["--check", "--json"]);
    let rows: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), rows.len()), (Some(0), 22));
    for row in rows {
        assert!(
            row["starts_solved"] == false && row["solution_passes"] == true,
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
    let good = include_str!("../../sim/tests/fixtures/lesson-1-node.toml");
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
