//! One file for each sensor.

use super::*;

/// As Sensor Logger writes it: z first, and nanoseconds since 1970.
fn sensor_logger(
    name: &str,
    first_ms: u64,
    step_ms: u64,
    rows: impl IntoIterator<Item = [f64; 3]>,
) -> File {
    let lines = (0..).zip(rows).map(|(row, [x, y, z])| {
        let ms = first_ms + row * step_ms;
        format!(
            "{}000000,{},{z},{y},{x}\n",
            1_709_283_600_000 + ms,
            ms as f64 / 1e3
        )
    });
    file(
        name,
        format!("time,seconds_elapsed,z,y,x\n{}", lines.collect::<String>()),
    )
}

const LEVEL: [f64; 3] = [0.0, 0.0, -9.81];
const FIELDS: [[f64; 3]; 3] = [[20.0, 0.0, 30.0], [0.0, -20.0, 30.0], [-20.0, 0.0, 30.0]];

#[test]
fn two_files_are_joined_by_time_in_either_order() {
    let mut files = [example("split-accel.csv"), example("split-mag.csv")];
    for _ in 0..2 {
        let recording = read_files(&files, &[]).unwrap();
        assert_eq!(
            (headings(&recording), times_ms(&recording)),
            (TURN.into(), vec![0, 100, 200])
        );
        let inputs = recording.scenario().inputs;
        assert_eq!([inputs[1].at_us, inputs[2].at_us], [0, 20_000]);
        files.reverse();
    }
}

#[test]
fn times_count_from_the_first_sample_of_either_sensor() {
    let files = [
        sensor_logger("Accelerometer.csv", 130, 50, [LEVEL; 8]),
        sensor_logger("Magnetometer.csv", 100, 100, FIELDS),
    ];
    let recording = read_files(&files, &[]).unwrap();
    assert_eq!(times_ms(&recording), [30, 80, 130, 180, 230, 280, 330, 380]);
    assert_eq!(
        headings(&recording),
        [
            Some(0),
            Some(90),
            Some(90),
            Some(180),
            Some(180),
            Some(180),
            None,
            None
        ]
    );
    assert_says(&recording, "in 2 of the 8 rows");
}

#[test]
fn a_whole_export_is_sorted_out_by_names_and_values() {
    let motion =
        || (0..30).map(|row| [0, 1, 2].map(|axis| noise(row, axis) * (row % 4) as f64 / 2.0));
    let total = motion().map(|[x, y, z]| [x / 100.0, y / 100.0, z / 100.0 - 9.81]);
    let mut files = vec![
        file("Annotation.csv", ""),
        file(
            "Metadata.csv",
            "version,device name,platform\n2,Pixel,android\n",
        ),
        sensor_logger("Accelerometer.csv", 0, 10, motion()),
        sensor_logger("Gyroscope.csv", 0, 10, [[0.0, 0.0, 1.0]; 30]),
        sensor_logger(
            "MagnetometerUncalibrated.csv",
            0,
            100,
            [[90.0, 5.0, 3.0]; 3],
        ),
        sensor_logger("Magnetometer.csv", 0, 100, FIELDS),
        sensor_logger("Gravity.csv", 0, 10, [LEVEL; 30]),
        sensor_logger("TotalAcceleration.csv", 0, 10, total),
    ];
    let chosen = |files: &[File]| {
        let recording = read_files(files, &[])?;
        assert_says(&recording, "`Gyroscope.csv` was not used");
        Ok::<_, Error>(
            [Sensor::Accel, Sensor::Mag]
                .map(|sensor| recording.origin(sensor).unwrap().columns[0].clone()),
        )
    };
    assert_eq!(
        chosen(&files).unwrap(),
        ["TotalAcceleration.csv:x", "Magnetometer.csv:x"]
    );
    files.pop();
    assert_eq!(
        chosen(&files).unwrap(),
        ["Gravity.csv:x", "Magnetometer.csv:x"]
    );
    files.pop();
    assert_eq!(chosen(&files).unwrap_err().file, 2);
    assert_refused(read_files(&files, &[]), NO_GRAVITY);
}

#[test]
fn a_steady_push_is_not_taken_for_gravity_beside_gravity_itself() {
    let files = [
        sensor_logger("Accelerometer.csv", 0, 100, [[0.1, -1.0, 0.2]; 3]),
        sensor_logger("Gravity.csv", 0, 100, [LEVEL; 3]),
        sensor_logger("Magnetometer.csv", 0, 100, FIELDS),
    ];
    assert_eq!(headings(&read_files(&files, &[]).unwrap()), TURN);
}

#[test]
fn files_whose_names_say_nothing_go_by_their_values_or_by_the_users_word() {
    let files = [
        sensor_logger("a.csv", 0, 100, FIELDS),
        sensor_logger("b.csv", 0, 100, [LEVEL; 3]),
    ];
    assert_eq!(headings(&read_files(&files, &[]).unwrap()), TURN);
    for [accel, mag] in [
        ["x\ty\tz", "x\ty\tz"],
        ["b.csv:x\tb.csv:y\tb.csv:z", "a.csv:5\ta.csv:4\ta.csv:3"],
    ] {
        let settings = [
            (Setting::Columns(Sensor::Accel), accel),
            (Setting::Columns(Sensor::Mag), mag),
        ];
        assert_eq!(headings(&read_files(&files, &settings).unwrap()), TURN);
    }
}

#[test]
fn one_file_can_start_before_midnight_and_the_other_after() {
    let files = [
        file(
            "a.csv",
            "time,ax,ay,az\n23:59:59.990,0,0,-1\n00:00:00.190,0,0,-1\n",
        ),
        file(
            "b.csv",
            "time,mx,my,mz\n00:00:00.010,20,0,40\n00:00:00.210,0,-20,40\n",
        ),
    ];
    assert_eq!(headings(&read_files(&files, &[]).unwrap()), TURN[..2]);
}

#[test]
fn an_error_is_in_the_file_that_has_it() {
    let files = [
        example("split-accel.csv"),
        file("b.csv", "time,mx,my,mz\n0,20,0,40\n1,20,?,40\n"),
    ];
    let error = read_files(&files, &[]).unwrap_err();
    assert_eq!((error.file, error.line), (1, 3));

    let alone = read_files(&[example("split-mag.csv")], &[]).unwrap_err();
    assert_eq!(
        alone.remedy.to_string(),
        "open it together with the accelerometer's file"
    );
}

#[test]
fn a_short_burst_of_hard_motion_is_not_taken_for_gravity() {
    let burst = [[3.0, 0.5, 2.5], [3.5, 0.0, 2.5], [3.0, -1.0, -3.0]];
    let named = read_files(&[sensor_logger("Accelerometer.csv", 0, 10, burst)], &[]);
    assert_refused(named, NO_GRAVITY);
    let renamed = read_files(&[sensor_logger("run.csv", 0, 10, burst)], &[]).unwrap();
    assert_says(
        &renamed,
        "warning: The acceleration's strength is far from a steady 1 g",
    );
}

#[test]
fn a_clock_that_goes_back_in_one_file_draws_a_warning() {
    let accel = file(
        "a.csv",
        "time (s),ax,ay,az\n1,0,0,-1\n0.1,0,0,-1\n0.2,0,0,-1\n",
    );
    let recording = read_files(&[accel, example("split-mag.csv")], &[]).unwrap();
    assert_says(&recording, "warning: `a.csv`: Time goes back");
}
