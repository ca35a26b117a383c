//! Which columns are taken for each sensor, where the names alone would mislead.

use super::*;

fn columns(recording: &Recording, sensor: Sensor) -> String {
    recording.origin(sensor).unwrap().columns.join(",")
}

/// Forty rows, each with the time and then these cells.
fn rows(header: &str, cells: impl Fn(usize) -> Vec<f64>) -> String {
    let lines = (0..40).map(|row| {
        let cells = Vec::from_iter(cells(row).iter().map(|cell| format!("{cell:.4}")));
        format!("{},{}\n", row * 20, cells.join(","))
    });
    format!("time,{header}\n{}", lines.collect::<String>())
}

/// Acceleration with gravity removed, which comes in bursts.
fn motion(row: usize, strength: f64) -> Vec<f64> {
    let burst = strength * (1.0 + (row % 4) as f64) / 2.5;
    (0..3).map(|axis| burst * noise(row, axis)).collect()
}

fn with_gravity(motion: &[f64]) -> Vec<f64> {
    vec![motion[0], motion[1], motion[2] - 9.81]
}

const FIELD: [f64; 3] = [20.0, 0.0, 40.0];

#[test]
fn acceleration_without_gravity_loses_to_the_accelerometer_whatever_its_name() {
    for (name, first_column) in [
        ("linear-beats-real.csv", "accelerometer_abc1.x"),
        ("toolbox-linear.csv", "gFx"),
    ] {
        let recording = read_example(name);
        assert_eq!(headings(&recording), TURN, "{name}");
        assert_eq!(
            recording.origin(Sensor::Accel).unwrap().columns[0],
            first_column
        );
        assert_says(&recording, "behave less like gravity");
    }
    for strength in [0.01, 0.3, 1.0, 3.0, 8.0] {
        let file = rows("ax,ay,az,imu_acc1_x,imu_acc1_y,imu_acc1_z", |row| {
            let motion = motion(row, strength);
            [motion.clone(), with_gravity(&motion)].concat()
        });
        let chosen = columns(&read(file).unwrap(), Sensor::Accel);
        assert_eq!(chosen, "imu_acc1_x,imu_acc1_y,imu_acc1_z", "{strength}");
    }
}

#[test]
fn acceleration_without_gravity_is_refused_when_it_is_all_there_is() {
    let headers = [
        "x,y,z",
        "ax,ay,az",
        "Linear Acceleration x (m/s^2),Linear Acceleration y (m/s^2),Linear Acceleration z (m/s^2)",
    ];
    for header in headers {
        for strength in [0.01, 0.3, 1.0, 3.0] {
            let file = rows(&format!("{header},mx,my,mz"), |row| {
                [motion(row, strength), FIELD.into()].concat()
            });
            assert_refused(read(file), NO_GRAVITY);
        }
    }
    let forced = read_with(rows("ax,ay,az", |row| motion(row, 1.0)), |options| {
        options.accel.columns = names(["ax", "ay", "az"]);
    });
    assert_says(
        &forced.unwrap(),
        "warning: The acceleration seems to have gravity removed",
    );
}

#[test]
fn motion_that_is_mostly_one_way_does_not_pass_for_gravity_in_silence() {
    let pushed = |push: f64| {
        read(rows("x,y,z", |row| {
            let mut motion = motion(row, 0.7);
            motion[1] += push * (1 + row % 3) as f64 / 2.0;
            motion
        }))
    };
    assert_refused(pushed(0.5), NO_GRAVITY);
    assert_says(
        &pushed(1.2).unwrap(),
        "warning: The acceleration's strength is far from a steady 1 g",
    );
}

#[test]
fn an_accelerometer_that_is_shaken_or_tumbled_is_not_refused() {
    let shaken = rows("ax,ay,az", |row| with_gravity(&motion(row, 12.0)));
    let tumbled = rows("ax,ay,az", |row| {
        vec![(row as f64).sin(), 0.0, (row as f64).cos()]
    });
    let both_in_mg = rows("x,y,z", |row| motion(row, 1_200.0));
    let ros = rows(
        "linear_acceleration.x,linear_acceleration.y,linear_acceleration.z",
        |row| with_gravity(&motion(row, 3.0)),
    );
    for file in [shaken, tumbled, both_in_mg, ros] {
        assert_eq!(read(file).unwrap().samples().len(), 40);
    }
}

#[test]
fn the_raw_series_wins_over_a_filtered_copy_and_over_gravity_alone() {
    for other in ["accel _ filtered", "Gravity _ (m/s^2)"] {
        let header = ["x", "y", "z"]
            .map(|axis| other.replace('_', axis))
            .join(",");
        let file = rows(&format!("{header},ax,ay,az"), |row| {
            [vec![0.0, 0.0, -9.81], with_gravity(&motion(row, 3.0))].concat()
        });
        assert_eq!(columns(&read(file).unwrap(), Sensor::Accel), "ax,ay,az");
    }
}

#[test]
fn an_accelerometer_alone_has_no_heading_and_says_why() {
    for (name, times) in [
        ("accel-only.csv", &[0, 50, 100][..]),
        ("accel-gyro.csv", &[0, 20]),
        ("makecode-accel-only.csv", &[0, 100]),
    ] {
        let recording = read_example(name);
        assert_eq!(times_ms(&recording), times, "{name}");
        assert_eq!(headings(&recording), vec![None; times.len()]);
        assert_says(
            &recording,
            "No magnetometer was found, so there is no heading",
        );
        // No other columns could be one, so choosing them is not offered.
        assert!(
            !said(&recording).contains("magnetometer's columns"),
            "{name}"
        );
        // One of the files has no times.
        let mut all = warnings(&recording).into_iter();
        assert!(all.all(|own| own.setting == Some(Setting::Rate)), "{name}");
    }
    let unnamed = read("ax,ay,az,p,q,r\n0,0,-1,20,0,40\n").unwrap();
    assert_says(&unnamed, "the alarm. [the magnetometer's columns]");
    let partial = read("ax,ay,az,mx,my\n0,0,-1,20,0\n").unwrap();
    assert_says(
        &partial,
        "warning: No row has all three axes of the magnetometer",
    );
}

#[test]
fn columns_that_are_no_field_draw_a_warning() {
    let gyroscope = rows("ax,ay,az,mx,my,mz", |row| {
        [vec![0.0, 0.0, -1.0], motion(row, 50.0)].concat()
    });
    assert_says(
        &read(gyroscope).unwrap(),
        "warning: The magnetometer's values do not behave like the Earth's field",
    );

    let chosen = [(Setting::Columns(Sensor::Mag), "Gyro_X\tGyro_Y\tGyro_Z")];
    let recording = read_files(&[example("accel-gyro.csv")], &chosen).unwrap();
    assert_says(
        &recording,
        "warning: The names `Gyro_X`, `Gyro_Y` and `Gyro_Z` say that they are not the magnetometer",
    );
}

#[test]
fn a_later_header_can_give_the_sensors_other_names_and_units() {
    let file = "t (s),ax (g),ay (g),az (g),mx,my,mz\n0,0,0,-1,20,0,40\n\
                t (s),Bx,By,Bz,AccX,AccY,AccZ\n1,0,-20,40,0,0,-1000\n2,-20,0,40,0,0,-1000\n";
    let recording = read(file).unwrap();
    assert_eq!(headings(&recording), TURN);
    assert_eq!(accels(&recording), [[0, 0, -1000]; 3]);
}

#[test]
fn a_header_of_two_rows_names_the_sensors_and_keeps_its_time() {
    let recording = read_example("two-row-header.csv");
    assert_eq!(
        (headings(&recording), times_ms(&recording)),
        (TURN.into(), vec![0, 10, 20])
    );

    let rows = "0,0,0,-1,20,0,40\n2,0,0,-1,0,-20,40\n4,0,0,-1,-20,0,40\n";
    for header in [
        "Time,Accel,Accel,Accel,Mag,Mag,Mag\n(s),X,Y,Z,X,Y,Z",
        ",,Accelerometer,,,Magnetometer,\nTime (s),X (g),Y (g),Z (g),X (uT),Y (uT),Z (uT)",
        "time,x,y,z,x,y,z\ns,g,g,g,uT,uT,uT",
    ] {
        let recording = read(format!("{header}\n{rows}")).unwrap();
        assert_eq!(headings(&recording), TURN, "{header}");
        assert_eq!(times_ms(&recording), [0, 2_000, 4_000], "{header}");
    }

    let by_number = [
        (Setting::Columns(Sensor::Accel), "X\tY\tZ"),
        (Setting::Columns(Sensor::Mag), "5\t6\t7"),
    ];
    let recording = read_files(&[example("two-row-header.csv")], &by_number).unwrap();
    assert_eq!(times_ms(&recording), [0, 10, 20]);
}

#[test]
fn a_phones_many_sensors_are_told_apart() {
    let with = |names: &[&str], cells: &str| {
        let header = names
            .iter()
            .map(|name| format!("{name}.x,{name}.y,{name}.z"));
        read(format!("{}\n{cells}\n", Vec::from_iter(header).join(","))).unwrap()
    };
    let names = [
        "accelerometer_a1",
        "geomagnetic_Rotation_Vector",
        "uncalibrated_Magnetic_Field",
        "akm_akm09918",
    ];
    let cells = "0,0,-9.81,0.1,0.2,0.7,-50,30,40";
    let calibrated = with(&names, &format!("{cells},20,0,40"));
    assert_eq!(headings(&calibrated), [Some(0)]);
    assert_says(
        &with(&names[..3], cells),
        "warning: The field is uncalibrated",
    );
}
