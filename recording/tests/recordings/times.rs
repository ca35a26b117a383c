//! Dates, times of day, rates, and series that have clocks of their own.

use ringside_recording::Rate;

use super::*;

fn with_times(header: &str, times: &[&str]) -> Result<Recording, Error> {
    let rows: String = times
        .iter()
        .map(|time| format!("{time};0;0;-1\n"))
        .collect();
    read(format!("{header};ax;ay;az\n{rows}"))
}

#[test]
fn dates_and_times_of_day_in_every_usual_form() {
    let recording = read_example("dates.csv");
    assert_eq!(
        (headings(&recording), times_ms(&recording)),
        (TURN.into(), vec![0, 5_000, 10_000])
    );

    for (times, gap_ms) in [
        (["2024-02-28 23:59:59", "2024-02-29 00:00:01"], 2_000),
        (
            ["2023-12-31T23:59:59.750Z", "2024-01-01T00:00:00.250Z"],
            500,
        ),
        (
            ["2024-03-31T01:59:59+01:00", "2024-03-31T03:00:01+02:00"],
            2_000,
        ),
        (
            [
                "2024-03-01 09:00:00.000001 +0000",
                "2024-03-01 09:00:00.020001 +0000",
            ],
            20,
        ),
        (["2024/03/01 9:00", "2024/03/01 9:01"], 60_000),
        (["2024-03-01_09-00-00", "2024-03-01_09-00-05"], 5_000),
        (["31.03.2024 23:59:59,5", "01.04.2024 00:00:00,5"], 1_000),
        (["3/31/24 11:59:59 PM", "4/1/24 12:00:01 AM"], 2_000),
        (
            ["01-Mar-2024 09:00:00.100", "01-Mar-2024 09:00:00.200"],
            100,
        ),
        (
            ["Fri Mar  1 09:00:00 2024", "Fri Mar  1 09:00:07 2024"],
            7_000,
        ),
        (["23:59:59.900", "00:00:00.100"], 200),
        (["13:05:01:250", "13:05:01:275"], 25),
        (["59:59.5", "00:00.5"], 1_000),
        (["45352.375", "45352.375625"], 54_000),
        (["1709283600", "1709283605"], 5_000),
        (["1709283600000", "1709283610000"], 10_000),
        (["1709283600000000000", "1709283600002000000"], 2),
    ] {
        for header in ["time", "Date/Time"] {
            let recording = with_times(header, &times).unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(times_ms(&recording), [0, gap_ms], "{header}: {times:?}");
        }
    }
}

#[test]
fn a_date_in_its_own_column_completes_the_time() {
    let recording =
        with_times("Date;Time", &["2024-03-01;09:00:00", "2024-03-03;09:00:01"]).unwrap();
    assert_eq!(times_ms(&recording), [0, 2 * 86_400_000 + 1_000]);
}

#[test]
fn a_time_of_day_that_goes_back_a_little_is_a_reset() {
    let recording = with_times("time", &["09:00:05", "09:00:06", "09:00:01"]).unwrap();
    assert_eq!(times_ms(&recording), [0, 1_000, 2_000]);
}

#[test]
fn where_day_and_month_are_ambiguous_it_says_so() {
    for (second, first, days) in [("02/03/2024", "day", 30), ("01/04/2024", "month", 30)] {
        let times = ["01/03/2024 23:59:59", &format!("{second} 00:00:01")];
        let recording = with_times("time", &times).unwrap();
        assert_eq!(times_ms(&recording), [0, 2_000]);
        assert_says(
            &recording,
            "warning: It is ambiguous whether the day or the month comes first",
        );
        assert_says(
            &recording,
            &format!(
                "The {first} was taken first. The other way, the recording is {days} days longer"
            ),
        );
    }
    let one_day = with_times("time", &["01/03/2024 09:00:00", "01/03/2024 09:00:01"]).unwrap();
    assert!(!said(&one_day).contains("ambiguous"));
    let clear = with_times("time", &["12/03/2024 23:59:59", "13/03/2024 00:00:01"]).unwrap();
    assert!(!said(&clear).contains("ambiguous"));
}

#[test]
fn a_date_that_does_not_exist_is_refused_at_its_line() {
    let times = ["2023-02-28 23:59:59", "2023-02-29 00:00:01"];
    assert_eq!(with_times("time", &times).unwrap_err().line, 3);
}

#[test]
fn a_column_that_only_has_time_in_its_name_is_no_clock() {
    let recording = with_times("loop time", &["12", "9", "14", "11", "10"]).unwrap();
    assert_eq!(times_ms(&recording), [0, 20, 40, 60, 80]);
}

#[test]
fn the_rate_can_be_a_fraction() {
    for (rate, times) in [
        ("0.5", [0, 2_000, 4_000]),
        ("12.5", [0, 80, 160]),
        ("1/60", [0, 60_000, 120_000]),
    ] {
        let recording = read_files(&[example("dates.csv")], &[(Setting::Rate, rate)]).unwrap();
        assert_eq!(times_ms(&recording), times);
        assert_eq!(rate.parse::<Rate>().unwrap().to_string(), rate);
    }
    for text in ["", "0", "0.0", "-1", "1/0", "fast", "nan", "inf", "1.2.3"] {
        assert!(text.parse::<Rate>().is_err(), "{text}");
    }
}

#[test]
fn tables_pasted_side_by_side_keep_their_own_clocks() {
    let recording = read_example("pasted-two-clocks.csv");
    assert_eq!(headings(&recording), [Some(0), None, None]);
    assert_eq!(
        Vec::from_iter(recording.values(Sensor::Mag).map(|(at_us, _)| at_us)),
        [0, 1_000_000, 2_000_000]
    );

    // The field comes half as often, so its table ends first, and its rows drift from the others.
    let file = "acc_time,ax,ay,az,mag_time,mx,my,mz\n0,0,0,-1,10,20,0,40\n50,0,0,-1,110,0,-20,40\n\
                100,0,0,-1,210,-20,0,40\n150,0,0,-1,,,,\n200,0,0,-1,,,,\n";
    assert_eq!(
        headings(&read(file).unwrap()),
        [0, 0, 90, 90, 180].map(Some)
    );
}

#[test]
fn sensors_that_take_turns_in_one_file_are_paired() {
    let file = "Time (ms),ax,ay,az,mx,my,mz\n0,0,0,-1,,,\n5,,,,20,0,40\n200,0,0,-1,,,\n205,,,,0,-20,40\n\
                400,0,0,-1,,,\n405,,,,-20,0,40\n";
    let recording = read(file).unwrap();
    assert_eq!(
        (headings(&recording), times_ms(&recording)),
        (TURN.into(), vec![0, 200, 400])
    );
}

#[test]
fn a_time_column_that_stands_still_gives_way_to_one_that_moves() {
    let recording = with_times("Time (h);Time (ms)", &["1;267", "1;300", "1;310"]).unwrap();
    assert_eq!(times_ms(&recording), [0, 33, 43]);
}
