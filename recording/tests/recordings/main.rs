//! Recordings as people save them. Every shape is written from one table of samples, and must give it back.

mod captures;
mod choosing;
mod devices;
mod errors;
mod guesses;
mod properties;
mod quoting;
mod remedies;
mod replaying;
mod several_files;
mod shapes;
mod times;

use ringside_core::{Sensor, Vector};
use ringside_recording::{Assumption, Error, File, Options, Reader, Recording, Setting};

/// The time in ms, the acceleration in mg and the field in nT.
type Row = (i64, Vector, Vector);

/// North, east, east with the nose up, free fall, and south-west with a shake.
const ROWS: [Row; 5] = [
    (0, [0, 0, -1000], [18_000, 0, 45_000]),
    (20, [0, 0, -1008], [0, -18_000, 45_000]),
    (41, [500, 0, -866], [-22_500, -18_000, 38_971]),
    (60, [0, 0, 0], [17_950, 125, 45_020]),
    (1_080, [0, 0, -1_234], [-12_728, 12_728, 45_000]),
];

const HEADER: &str = "time,ax,ay,az,mx,my,mz";

fn read(file: impl Into<Vec<u8>>) -> Result<Recording, Error> {
    read_with(file, |_| ())
}

fn read_with(file: impl Into<Vec<u8>>, choose: impl Fn(&mut Options)) -> Result<Recording, Error> {
    let mut options = Options::default();
    choose(&mut options);
    Reader::new(one_file(file), options).finish()
}

fn one_file(bytes: impl Into<Vec<u8>>) -> Vec<File> {
    vec![file("walk.csv", bytes)]
}

fn file(name: &str, bytes: impl Into<Vec<u8>>) -> File {
    File::new(name, bytes.into())
}

/// One of the small inputs in `files/`.
fn example(name: &str) -> File {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/recordings/files");
    file(name, std::fs::read(format!("{folder}/{name}")).unwrap())
}

fn read_files(files: &[File], settings: &[(Setting, &str)]) -> Result<Recording, Error> {
    let mut options = Options::default();
    for &(setting, text) in settings {
        options.set(setting, text);
        assert!(options.get(setting).is_some(), "{text}");
    }
    Reader::new(files.into(), options).finish()
}

fn read_example(name: &str) -> Recording {
    read_files(&[example(name)], &[]).unwrap()
}

/// North, east and south, which is what most of the examples hold.
const TURN: [Option<i32>; 3] = [Some(0), Some(90), Some(180)];

fn times_ms(recording: &Recording) -> Vec<u64> {
    recording
        .samples()
        .map(|sample| sample.at_us() / 1_000)
        .collect()
}

fn accels(recording: &Recording) -> Vec<Vector> {
    recording
        .values(Sensor::Accel)
        .map(|(_, value)| value)
        .collect()
}

/// Every assumption, one to a line, with its level and its setting.
fn said(recording: &Recording) -> String {
    let lines = recording.assumptions().iter().map(|assumption| {
        let level = if assumption.is_warning {
            "warning"
        } else {
            "note"
        };
        let setting = assumption.setting.map(|setting| format!(" [{setting}]"));
        format!(
            "{level}: {}{}\n",
            assumption.text,
            setting.unwrap_or_default()
        )
    });
    lines.collect()
}

/// The warnings, apart from the one that headings always draw when no device is named.
fn warnings(recording: &Recording) -> Vec<&Assumption> {
    let all = recording.assumptions().iter();
    all.filter(|own| own.is_warning && !own.text.starts_with(NO_DEVICE))
        .collect()
}

/// The same, apart from the one that times draw where the file gives no unit for them.
fn warnings_besides_the_times_unit(recording: &Recording) -> Vec<&Assumption> {
    let mut all = warnings(recording);
    all.retain(|own| !own.text.contains(" was taken to be in "));
    all
}

const NO_DEVICE: &str = "The headings may be wrong until you name the device";

#[track_caller]
fn assert_says(recording: &Recording, words: &str) {
    assert!(said(recording).contains(words), "{}", said(recording));
}

#[track_caller]
fn assert_refused(result: Result<Recording, Error>, words: &str) {
    let error = result.map(|recording| said(&recording)).unwrap_err();
    assert!(error.cause.contains(words), "{error}");
}

/// Both refusals of acceleration that lacks gravity have these words.
const NO_GRAVITY: &str = " removed";

/// A value from -1 to 1 that looks random, and is the same on every run.
fn noise(row: usize, axis: usize) -> f64 {
    ((row * row * 3 + axis * 17 + row * axis * 5) as f64).sin()
}

/// A header, then a line for each of [`ROWS`].
fn table(header: &str, line: impl Fn(Row) -> String) -> String {
    format!("{header}\n{}\n", ROWS.map(line).join("\n"))
}

fn clean() -> String {
    table(HEADER, |row| cells(row, [1.0; 3]).join(","))
}

/// The time, acceleration and field, each divided by the size of its unit.
fn cells((ms, accel, mag): Row, units: [f64; 3]) -> Vec<String> {
    let axes = |vector: Vector, unit: f64| vector.map(|axis| f64::from(axis) / unit);
    let values = [
        &[ms as f64 / units[0]][..],
        &axes(accel, units[1]),
        &axes(mag, units[2]),
    ];
    values.concat().iter().map(f64::to_string).collect()
}

fn rows_of(recording: &Recording) -> Vec<Row> {
    let rows = recording.samples().map(|sample| {
        let [accel, mag] = [Sensor::Accel, Sensor::Mag].map(|sensor| sample.value(sensor).unwrap());
        assert_eq!(sample.at_us() % 1_000, 0);
        (sample.at_us() as i64 / 1_000, accel, mag)
    });
    rows.collect()
}

fn headings(recording: &Recording) -> Vec<Option<i32>> {
    let samples = recording.samples();
    samples
        .map(|sample| Some(sample.heading()?.degrees().round() as i32))
        .collect()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn names(names: [&str; 3]) -> Option<[String; 3]> {
    Some(names.map(String::from))
}
