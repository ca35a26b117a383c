//! Valid CSV is read whatever its quoted cells hold.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

#[test]
fn commas_inside_quotes_are_not_counted() {
    let recording = read_example("quoted-list.csv");
    assert_eq!(times_ms(&recording), [0, 100, 200]);
    assert!(
        warnings_besides_the_times_unit(&recording).is_empty(),
        "{}",
        said(&recording)
    );
}

#[test]
fn rows_inside_quotes_are_one_cell_and_draw_a_warning() {
    let file = "time (s),ax,ay,az,note\n0,0,0,-1,\"\n1,0,0,-1,\"\n2,0,0,-1,\n";
    let recording = read(file).unwrap();
    assert_eq!(times_ms(&recording), [0, 2_000]);
    assert_says(
        &recording,
        "warning: Lines that look like rows are inside quotation marks",
    );
    assert_refused(
        read(file.replacen('"', "", 1)),
        "a quotation mark opens a cell",
    );
}

/// What a quoted cell is made of: the marks of every dialect, and values for them to find.
const PIECES: [&str; 14] = [
    "1.5",
    "2, 3, 4",
    "5;6;7;8",
    "9 8 7 6 5 4",
    "1\t2\t3",
    "1|2|3|",
    "[1, 2, 3]",
    "(4, 5, 6)",
    "x=1 y=2 z=3",
    "\"\"",
    "\n",
    "\r\n",
    ",",
    " ",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 500, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_quoted_cell_leaves_the_samples_alone(
        pieces in prop::collection::vec(select(&PIECES[..]), 0..12),
        separator in select(&[",", ";", "\t", "|"][..]),
        quotes_every_cell: bool,
        column in 0..8_usize,
    ) {
        let line = |mut cells: Vec<String>, extra: String| {
            if quotes_every_cell {
                cells = cells.iter().map(|cell| format!("\"{cell}\"")).collect();
            }
            cells.insert(column, extra);
            cells.join(separator)
        };
        let header = line(HEADER.split(',').map(String::from).collect(), "note".into());
        let quoted = format!("\"{}\"", pieces.concat());
        let file = table(&header, |row| line(cells(row, [1.0; 3]), quoted.clone()));
        prop_assert_eq!(rows_of(&read(file)?), ROWS);
    }
}
