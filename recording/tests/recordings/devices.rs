//! The axes and units of known devices.

use ringside_recording::Device;
use ringside_scenario::Named;

use super::*;

/// What each device writes for a vector on our axes: forward, right and down.
fn as_written(device: Device, sensor: Sensor, [forward, right, down]: Vector) -> Vector {
    match (device, sensor) {
        (Device::MicrobitV1, Sensor::Mag) => [right, forward, down],
        (Device::MicrobitV1 | Device::MicrobitV2, _) => [-right, forward, down],
        // A phone's x is to the right of its screen, y is to the top, and z comes out of it.
        (Device::Android, _) | (Device::Iphone, Sensor::Mag) => [right, forward, -down],
        (Device::Iphone, Sensor::Accel) => [-right, -forward, down],
    }
}

/// North and level, then east with the nose up, then north and rolled each way.
const POSES: [Row; 4] = [
    (0, [0, 0, -1000], [18_000, 0, 45_000]),
    (20, [500, 0, -866], [-22_500, -18_000, 38_971]),
    (40, [0, -500, -866], [18_000, 22_500, 38_971]),
    (60, [0, 500, -866], [18_000, -22_500, 38_971]),
];

fn recorded_by(device: Device) -> [File; 1] {
    let lines = POSES.map(|(ms, accel, mag)| {
        let row = (
            ms,
            as_written(device, Sensor::Accel, accel),
            as_written(device, Sensor::Mag, mag),
        );
        cells(row, [1.0, 1.0, 1e3]).join(",")
    });
    let header = HEADER.replace("time", "time (ms)");
    [file("walk.csv", format!("{header}\n{}", lines.join("\n")))]
}

#[test]
fn naming_the_device_turns_its_axes_into_ours() {
    for device in Device::all() {
        let recording =
            read_files(&recorded_by(device), &[(Setting::Device, device.name())]).unwrap();
        assert_eq!(rows_of(&recording), POSES, "{device:?}");
        assert!(
            !said(&recording).contains("warning"),
            "{}",
            said(&recording)
        );
    }
}

#[test]
fn a_sensors_own_axes_outrank_the_devices() {
    let settings = [
        (Setting::Device, "microbit-v2"),
        (Setting::Axes(Sensor::Mag), "y,x,z"),
    ];
    assert_eq!(
        rows_of(&read_files(&recorded_by(Device::MicrobitV1), &settings).unwrap()),
        POSES
    );
}

#[test]
fn the_device_gives_the_unit_where_the_values_do_not() {
    let falling = [file("drop.csv", "x,y,z\n4,-8,20\n0,12,-16\n8,0,-24\n")];
    let recording = read_files(&falling, &[(Setting::Device, "microbit-v2")]).unwrap();
    assert_eq!(accels(&recording)[0], [-8, -4, 20]);
}

#[test]
fn signs_of_the_wrong_axes_point_at_the_device() {
    let unnamed = |device| read_files(&recorded_by(device), &[]).unwrap();
    assert_says(
        &unnamed(Device::MicrobitV1),
        "With the micro:bit v1's axes it is steadier. [the device]",
    );
    assert_says(
        &unnamed(Device::Android),
        "as on an Android phone, the first is 0°. [the device]",
    );
}

#[test]
fn headings_always_say_that_no_device_was_named() {
    for device in Device::all() {
        let files = recorded_by(device);
        assert_says(
            &read_files(&files, &[]).unwrap(),
            &format!("warning: {NO_DEVICE}"),
        );
    }
    let files = one_file(clean().replace("time", "time (ms)"));
    let both = [Sensor::Accel, Sensor::Mag].map(|sensor| (Setting::Axes(sensor), "x,y,z"));
    assert_says(
        &read_files(&files, &both[..1]).unwrap(),
        "warning: The headings may be wrong until you give the magnetometer's axes too",
    );
    assert!(!said(&read_files(&files, &both).unwrap()).contains("warning"));
    assert!(!said(&read_example("accel-only.csv")).contains("warning"));
}

#[test]
fn an_upright_phone_is_told_what_each_device_would_give() {
    let files =
        ["Accelerometer", "Magnetometer"].map(|name| example(&format!("phone-upright/{name}.csv")));
    let unnamed = read_files(&files, &[]).unwrap();
    assert_says(&unnamed, "the first heading is 90°. It could also be");
    for device in Device::all() {
        let named = read_files(&files, &[(Setting::Device, device.name())]).unwrap();
        let first = headings(&named)[0].unwrap() % 360;
        assert_says(&unnamed, &format!("{first}° ({})", device.title()));
    }
    let android = read_files(&files, &[(Setting::Device, "android")]).unwrap();
    assert_eq!(headings(&android), TURN);
    assert!(!said(&android).contains("warning"));
}

#[test]
fn a_z_that_points_up_asks_which_way_is_forward() {
    let recording = read_example("z-up.csv");
    assert_eq!(headings(&recording), TURN);
    assert_says(
        &recording,
        "Which way was forward? If x, the headings stay as they are. If y, as on an Android phone, the first is 270°.",
    );
    assert!(!said(&recording).contains("mirrored"));

    let with = |settings: &[_]| headings(&read_files(&[example("z-up.csv")], settings).unwrap());
    let x_forward = [Sensor::Accel, Sensor::Mag].map(|sensor| (Setting::Axes(sensor), "x,-y,-z"));
    assert_eq!(with(&x_forward), TURN);
    assert_eq!(with(&[(Setting::Device, "android")])[0], Some(270));
}

#[test]
fn every_setting_survives_being_text() {
    let texts = [
        "iphone",
        "a\tb, c\td",
        "4\t5\t6",
        "m/s²",
        "mG",
        "y,-x,z",
        "-z,y,x",
        "when",
        "µs",
        "0.05",
        "comma",
    ];
    assert_eq!(texts.len(), Setting::all().count());
    let mut options = Options::default();
    for (setting, text) in Setting::all().zip(texts) {
        options.set(setting, text);
        assert_eq!(options.get(setting).as_deref(), Some(text));
        options.set(setting, "");
    }
    options.set(Setting::Columns(Sensor::Mag), "none");
    assert_eq!(options.get(Setting::Columns(Sensor::Mag)).unwrap(), "none");
    options.set(Setting::Columns(Sensor::Mag), "");
    assert_eq!(options, Options::default());
}
