//! A guess that another reading of the file contradicts is a warning. It names both readings, and
//! its setting picks the other.

use super::*;

/// Checks that the file draws one warning, with these words. Returns the file as it was read, and
/// as it is read with the setting that the warning offers.
#[track_caller]
fn both_readings(file: File, words: &str) -> [Recording; 2] {
    let files = [file];
    let taken = read_files(&files, &[]).unwrap();
    let [warning] = warnings(&taken)[..] else {
        panic!("{}", said(&taken));
    };
    assert!(warning.text.contains(words), "{}", warning.text);
    let setting = (
        warning.setting.unwrap(),
        warning.other_value.as_deref().unwrap(),
    );
    let other = read_files(&files, &[setting]).unwrap();
    assert!(!said(&other).contains(words), "{}", said(&other));
    [taken, other]
}

fn lengths_ms(recordings: [Recording; 2]) -> [u64; 2] {
    recordings.map(|recording| recording.length_us() / 1_000)
}

/// Twenty rows of a level board, each after the cells that `start` gives for it.
fn level(header: &str, start: impl Fn(u64) -> String) -> File {
    let rows = (0..20).map(|row| format!("{},0,0,-1\n", start(row)));
    file(
        "walk.csv",
        format!("{header},ax,ay,az\n{}", rows.collect::<String>()),
    )
}

#[test]
fn a_step_that_suits_two_units_names_both() {
    let words =
        "taken to be in s, so the rows are about 800 ms apart. In ms they would be 800 µs apart";
    assert_eq!(
        lengths_ms(both_readings(example("ms-step-one.csv"), words)),
        [4_000, 4]
    );
    for (step, words, lengths) in [
        (1, "In ms they would be 1 ms apart", [19_000, 19]),
        (5, "In s they would be 5 s apart", [95, 95_000]),
        (20, "In s they would be 20 s apart", [380, 380_000]),
        (20_000, "In ms they would be 20 s apart", [380, 380_000]),
        (60, "In s they would be 60 s apart", [1_140, 1_140_000]),
        (1_000, "In µs they would be 1 ms apart", [19_000, 19]),
        (2_000_000, "In ns they would be 2 ms apart", [38_000, 38]),
    ] {
        let file = level("time", |row| (row * step).to_string());
        assert_eq!(lengths_ms(both_readings(file, words)), lengths);
    }
}

#[test]
fn every_unit_that_fits_is_named() {
    let file = level("time", |row| (row * 500).to_string());
    both_readings(
        file,
        "In s they would be 500 s apart. In µs they would be 500 µs apart",
    );
    let file = level("elapsed", |row| format!("0.{:02}", row * 5));
    let readings = both_readings(file, "In min they would be 3 s apart");
    assert_eq!(lengths_ms(readings), [950, 57_000]);
}

#[test]
fn a_time_in_two_parts_may_end_in_minutes_or_in_seconds() {
    let from = |start: u64| {
        level("time", |row| {
            format!("{:02}:{:02}", (start + row) / 60 % 60, (start + row) % 60)
        })
    };
    let readings = both_readings(from(0), "60 s apart. In s they would be 1 s apart");
    assert_eq!(lengths_ms(readings), [1_140_000, 19_000]);
    // No day has an hour 24, and a stopwatch goes from 59:59 to 00:00.
    for start in [24 * 60 - 10, 60 * 60 - 10] {
        assert_eq!(
            read_files(&[from(start)], &[]).unwrap().length_us(),
            19_000_000
        );
    }
    let midnight = read("time,ax,ay,az\n23:59,0,0,-1\n00:00,0,0,-1\n00:01,0,0,-1\n").unwrap();
    assert_eq!(times_ms(&midnight), [0, 60_000, 120_000]);

    let dated = level("date,time", |row| format!("2024-03-01,09:{row:02}"));
    let dated = read_files(&[dated], &[]).unwrap();
    assert_eq!(dated.length_us(), 1_140_000_000);
    assert!(warnings(&dated).is_empty(), "{}", said(&dated));
}

#[test]
fn a_clock_with_one_likely_reading_draws_no_warning() {
    for file in [
        level("time", |row| format!("0.{:03}", row * 5)),
        level("time", |row| (1_709_283_600 + row).to_string()),
        level("time (s)", |row| row.to_string()),
        level("Date/Time", |row| format!("45352.{row:04}")),
        level("time,when", |row| format!("{row},09:00:{row:02}")),
        level("millis,when", |row| {
            format!("{},09:00:0{}", row * 20, row / 19)
        }),
        level("Rate: 100 Hz\ntime", |row| (row * 10).to_string()),
        level("Rate: 50 Hz\ncount", |row| row.to_string()),
    ] {
        let recording = read_files(&[file], &[]).unwrap();
        assert!(warnings(&recording).is_empty(), "{}", said(&recording));
    }
}

#[test]
fn a_rising_column_with_no_name_is_offered_as_the_clock() {
    let words = "20 ms apart. But `f` keeps rising, and as a clock it puts them about 50 ms apart";
    assert_eq!(
        lengths_ms(both_readings(example("unnamed-clock.csv"), words)),
        [60, 150]
    );
}

#[test]
fn a_rate_above_the_rows_is_offered_where_the_times_are_a_guess() {
    let words = "20 ms apart. But line 1 speaks of 100.0 Hz, which puts them 10 ms apart";
    assert_eq!(
        lengths_ms(both_readings(example("stated-rate.txt"), words)),
        [40, 20]
    );
    let ticks = level("SampleRate,25,Hz\ntime", |row| (row * 400).to_string());
    assert_eq!(
        lengths_ms(both_readings(ticks, "speaks of 25 Hz")),
        [7_600, 760]
    );
}

#[test]
fn two_clocks_that_disagree_are_both_named() {
    let file = level("time,when", |row| format!("{},09:{:02}:00", row * 100, row));
    let words = "taken from `time`, and span 1.9 s. But by `when` they span 1140 s";
    assert_eq!(lengths_ms(both_readings(file, words)), [1_900, 1_140_000]);
}

#[test]
fn times_that_the_file_does_not_settle_draw_a_warning() {
    for (file, words) in [
        (
            level("SampleTimeFine", |row| (row * 100).to_string()),
            "In s they would be 100 s apart",
        ),
        (
            level("count", |row| row.to_string()),
            "If they came at another rate",
        ),
        (
            level("time", |_| "1.70928E+12".into()),
            "changes too seldom",
        ),
        (
            level("time", |row| format!("2024-03-01 09:0{}", row / 15)),
            "changes too seldom",
        ),
        (
            level("time (s)", |row| (20 - row).to_string()),
            "not as rows out of order",
        ),
    ] {
        let recording = read_files(&[file], &[]).unwrap();
        assert!(
            matches!(warnings(&recording)[..], [only] if only.text.contains(words)),
            "{}",
            said(&recording)
        );
    }
}

#[test]
fn a_field_that_points_up_offers_the_accelerometer_reversed() {
    let words = "If only the accelerometer's signs are reversed, the first heading is 30°";
    let [taken, other] = both_readings(example("sensehat-on-edge.csv"), words);
    assert_says(&taken, "so the first heading is 330°");
    assert_eq!(headings(&other), [30, 90, 120].map(Some));
}

#[test]
fn a_pressure_among_nameless_columns_is_no_field() {
    let recording = read_example("pressure-as-field.txt");
    assert_eq!(headings(&recording), [None; 4]);
    assert_eq!(accels(&recording)[0], [10, -20, -1010]);
}

#[test]
fn a_field_that_was_guessed_or_named_can_be_left_out() {
    let timed = "0,0,0,-1,20000,0,40000\n20,0,0,-1,0,-20000,40000\n40,0,0,-1,-20000,0,40000\n";
    let files = [file("walk.txt", timed)];
    let guessed = read_files(&files, &[]).unwrap();
    let offer = *warnings(&guessed).last().unwrap();
    let none = [(
        offer.setting.unwrap(),
        offer.other_value.as_deref().unwrap(),
    )];
    assert_eq!(headings(&guessed), TURN);
    assert_eq!(headings(&read_files(&files, &none).unwrap()), [None; 3]);
    assert_eq!(
        headings(&read_files(&one_file(clean()), &none).unwrap()),
        [None; 5]
    );
}

#[test]
fn of_two_equal_series_the_other_is_offered() {
    let two = file(
        "walk.csv",
        "acc1_x,acc1_y,acc1_z,acc2_x,acc2_y,acc2_z\n0,0,-1,0,1,0\n",
    );
    let readings = both_readings(two, "could just as well be in `acc2_x`");
    assert_eq!(
        readings.map(|own| accels(&own)[0]),
        [[0, 0, -1000], [0, 1000, 0]]
    );
}

#[test]
fn raw_counts_do_not_pass_for_mg_in_silence() {
    let recording = read("time (s),ax,ay,az\n0,0,0,-2048\n").unwrap();
    assert_says(
        &recording,
        "warning: The acceleration's strength is far from a steady 1 g",
    );
}
