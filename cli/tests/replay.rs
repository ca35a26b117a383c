//! `ringside replay`, as a user calls it.

mod common;

use std::io::Write;
use std::path::PathBuf;

use common::Folder;
use serde_json::{Value, json};

const WALK: &str =
    "Time (s),ax,ay,az,mx,my,mz\n0,0,0,-1,18,0,45\n0.1,0,0,-1,0,-18,45\n0.2,0,0,0,0,-18,45\n";

fn headings(stdout: &str) -> Vec<Option<f64>> {
    let report: Value = serde_json::from_str(stdout).unwrap();
    let samples = report["samples"].as_array().unwrap().iter();
    samples
        .map(|sample| sample["heading_deg"].as_f64())
        .collect()
}

#[test]
fn json_has_a_heading_and_a_time_for_each_row_and_nothing_else() {
    let ran = Folder::with("walk.csv", WALK).ringside("replay walk.csv --json");
    assert_eq!(
        serde_json::from_str::<Value>(&ran.stdout).unwrap(),
        json!({"samples": [
            {"heading_deg": 0.0, "at_us": 0},
            {"heading_deg": 90.0, "at_us": 100_000},
            {"heading_deg": null, "at_us": 200_000},
        ]})
    );
    assert!(
        ran.stderr.contains(
            "values are in g, since that makes them the size of gravity. [--accel-unit]\n"
        )
    );
}

#[test]
fn the_summary_shows_the_rows_and_the_run() {
    let ran = Folder::with("walk.csv", WALK).ringside("replay walk.csv --wiring observer");
    let (rows, run) = ran.stdout.split_once("The observer wiring").unwrap();
    insta::assert_snapshot!("rows", rows);
    assert!(run.contains("3 sent"), "{run}");
}

#[test]
fn every_flag_for_reading_has_its_effect() {
    let file = "p;q;r;s;u;v;when\n-1.000;0;0;0;180;450;0\n-1.000;0;0;180;0;450;1\n";
    let folder = Folder::with("odd.csv", file);
    let flags = "--accel-columns r,q,p --mag-columns 4,5,6 --decimal-mark comma --mag-unit mG --accel-unit mg \
                 --accel-axes x,y,z --mag-axes -y,x,z --packets-csv out.csv";
    for (timing, second_us) in [
        ("--time-column when --time-unit min", 60_000_000),
        ("--rate-hz 4", 250_000),
        ("--rate-hz 0.4", 2_500_000),
    ] {
        let ran = folder.ringside(&format!("replay odd.csv --json {flags} {timing}"));
        assert_eq!(
            headings(&ran.stdout),
            [Some(180.0), Some(270.0)],
            "{}",
            ran.stderr
        );
        let packets = folder.read("out.csv");
        let (time, rest) = packets.lines().last().unwrap().split_once(',').unwrap();
        assert_eq!(time.parse::<u64>().unwrap() / 1_000, second_us / 1_000);
        assert!(rest.starts_with("1,0,0,-1000,0,18000,45000,"), "{rest}");
    }
}

#[test]
fn a_warning_gives_the_flag_for_the_other_reading() {
    let file = "my count,ax,ay,az,mx,my,mz\n0,0,0,-1,18,0,45\n50,0,0,-1,0,-18,45\n";
    let folder = Folder::with("walk.csv", file);
    let ran = folder.ringside("replay walk.csv --json");
    for flag in [
        "about 50 ms apart. [--time-column 'my count']\n",
        "[--device microbit-v1|microbit-v2|android|iphone]\n",
    ] {
        assert!(ran.stderr.contains(flag), "{}", ran.stderr);
    }
    let without =
        folder.ringside("replay walk.csv --json --mag-columns none --time-column 1 --time-unit ms");
    assert_eq!(headings(&without.stdout), [None, None]);
    assert!(!without.stderr.contains("warning"), "{}", without.stderr);
}

#[test]
fn an_error_names_the_file_the_line_and_the_flag() {
    let folder = Folder::with("raw.csv", "Walk\nax,ay,az,mx,my,mz\n0,0,-16384,18,0,45\n");
    let ran = folder.ringside("replay raw.csv --json");
    assert_eq!((ran.code, ran.stdout.as_str()), (1, ""));
    assert!(
        ran.stderr
            .starts_with("error: raw.csv:2: the header gives no unit")
    );
    assert!(
        ran.stderr
            .ends_with("; choose the accelerometer's unit with --accel-unit mg|g|m/s2\n")
    );

    for flags in [
        "--accel-axes x,x,z",
        "--mag-unit volts",
        "--mag-columns a,b",
        "--rate-hz 0",
        "--device toaster",
        "--wiring star",
    ] {
        assert_eq!(
            folder.ringside(&format!("replay raw.csv {flags}")).code,
            2,
            "{flags}"
        );
    }
}

#[test]
fn each_sensor_can_have_a_file_of_its_own() {
    let folder = Folder::with(
        "a.csv",
        "Time (s),X (m/s^2),Y (m/s^2),Z (m/s^2)\n0.02,0,0,9.81\n",
    );
    let field = "Time (s),X (µT),Y (µT),Z (µT)\n0.01,-20,0,-40\n";
    std::fs::write(folder.path("m.csv"), field).unwrap();
    let ran = folder.ringside("replay m.csv a.csv --json --device android");
    assert_eq!(
        serde_json::from_str::<Value>(&ran.stdout).unwrap(),
        json!({"samples": [{"heading_deg": 90.0, "at_us": 10_000}]})
    );

    let alone = folder.ringside("replay a.csv").stdout;
    assert!(
        alone.contains("With no magnetometer, there is no heading."),
        "{alone}"
    );

    assert_eq!(
        folder
            .ringside("replay a.csv m.csv --packets-csv m.csv")
            .code,
        1
    );
    assert_eq!(folder.read("m.csv"), field);

    std::fs::write(folder.path("m.csv"), format!("{field}0.02,?,0,0\n")).unwrap();
    let broken = folder.ringside("replay a.csv m.csv").stderr;
    assert!(broken.starts_with("error: m.csv:3: `?`"), "{broken}");
}

#[test]
fn exported_packets_read_back_as_a_recording() {
    let folder = Folder::with("walk.csv", WALK);
    let first = folder.ringside("replay walk.csv --json --packets-csv sent.csv");
    let second = folder.ringside("replay sent.csv --json");
    assert_eq!(headings(&second.stdout), headings(&first.stdout));
    assert_eq!(headings(&first.stdout).len(), 3);
}

/// The recording is not ours to ship. `docs/engineers/recordings.md` says where it comes from.
#[test]
fn a_real_microbit_agrees_with_its_own_compass_on_every_row() {
    const USUAL_PLACE: &str = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../shared/data/data-compass-heading-with-tilt.csv"
    );
    let chosen = std::env::var_os("RINGSIDE_REAL_RECORDING").map(PathBuf::from);
    let Some(path) = chosen.or(Some(PathBuf::from(USUAL_PLACE)).filter(|path| path.exists()))
    else {
        // Unlike `eprintln!`, this is not captured.
        let notice =
            "\nSKIPPED: the real recording is absent; set RINGSIDE_REAL_RECORDING to its path\n";
        return std::io::stderr().write_all(notice.as_bytes()).unwrap();
    };
    let file = std::fs::read_to_string(path).unwrap();
    let folder = Folder::with("real.csv", &file);
    let ran = folder.ringside("replay real.csv --json --device microbit-v1 --time-unit ms");
    let by_axes = folder.ringside("replay real.csv --json --accel-axes y,-x,z --mag-axes y,x,z");
    assert_eq!(by_axes.stdout, ran.stdout);
    let unnamed = folder.ringside("replay real.csv --json").stderr;
    assert!(
        unnamed.contains("warning: The headings may be wrong"),
        "{unnamed}"
    );

    let ours = headings(&ran.stdout);
    assert_eq!(ours.len(), 711);
    for (ours, line) in ours.into_iter().zip(file.lines().skip(1)) {
        let own: f64 = line.split(',').nth(7).unwrap().parse().unwrap();
        let error = (ours.unwrap() - own + 180.0).rem_euclid(360.0) - 180.0;
        assert!(error.abs() <= 1.5, "{ours:?} for {line}");
    }
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
}
