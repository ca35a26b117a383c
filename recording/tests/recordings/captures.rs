//! What comes off a board: `MY_DATA.HTM`, printed tuples and a serial monitor's window.

use super::*;

const LEVEL: Vector = [0, 0, -1000];

/// A page, the log's marker and offsets, its journal, then the CSV in flash that is otherwise erased.
fn data_log(csv: &str) -> Vec<u8> {
    let page = "<meta charset=utf-8><script>/^UBIT_LOG_FS_V_002/.test(raw),1,2,3</script>";
    let mut bytes = format!("{page:2036}<!--FS_START").into_bytes();
    bytes.extend(b"UBIT_LOG_FS_V_002\n0x0001EFFC\x000x00002000\x000257\x00stale,names\n");
    bytes.resize(0x2000, 0xFF);
    bytes.extend(csv.as_bytes());
    bytes.resize(0x1F000, 0xFF);
    bytes
}

#[test]
fn my_data_htm_reads_as_the_csv_inside_it() {
    let csv = clean();
    let recording = read(data_log(&csv)).unwrap();
    assert_eq!(rows_of(&recording), ROWS);

    assert_eq!(
        read(data_log("")).unwrap_err().cause,
        "this micro:bit's log is empty"
    );
    let cut_short = read(&data_log(&csv)[..0x1000]).unwrap_err();
    assert!(cut_short.cause.contains("no micro:bit log"), "{cut_short}");
}

#[test]
fn a_log_of_one_value_is_refused_for_having_no_accelerometer() {
    let csv = "Time (seconds),\nTime (seconds),\n2.50,0\n";
    for file in [data_log(csv), csv.into()] {
        assert_eq!(
            read(file).unwrap_err().to_string(),
            "line 1: the file has no accelerometer, since no line has three separate numbers; \
             record x, y and z of the accelerometer"
        );
    }
}

#[test]
fn printed_tuples_and_lists_need_no_header() {
    let by_number = [
        (Setting::Columns(Sensor::Accel), "1\t2\t3"),
        (Setting::Columns(Sensor::Mag), "4\t5\t6"),
    ];
    let named = read_files(&[example("tuples.txt")], &by_number).unwrap();
    assert_eq!(headings(&named), TURN);
    let guessed = read_example("tuples.txt");
    assert_eq!(headings(&guessed), TURN);
    assert_says(&guessed, "warning: No name says where the magnetometer is");

    for line in [
        "(0, 0, -1000)",
        "[0, 0, -1000]",
        "0 0 -1000",
        "0,0,-1000",
        "(0.0, 0.0, -9.80665)",
    ] {
        let file = format!(
            "00)\nMicroPython v1.18 on 2023-10-30; micro:bit v2.1.2\n>>> \n{}",
            format!("{line}\r\n").repeat(3)
        );
        assert_eq!(accels(&read(file).unwrap()), [LEVEL; 3], "{line}");
    }
    let nested = "510 (0, 0, -1000) (20000, 0, 40000)\n560 (0, 0, -1000) (0, -20000, 40000)\n\
                  610 (0, 0, -1000) (-20000, 0, 40000)\n660 (0, 0, -10";
    let recording = read(nested).unwrap();
    assert_eq!(
        (headings(&recording), times_ms(&recording)),
        (TURN.into(), vec![0, 50, 100])
    );
}

#[test]
fn nameless_columns_that_could_be_a_gyroscope_are_not_taken_for_a_field() {
    let recording = read("(0, 0, -1000, -30, 25, 12)\n".repeat(5)).unwrap();
    assert_eq!(headings(&recording), [None; 5]);
    assert_says(&recording, "the alarm. [the magnetometer's columns]");
}

#[test]
fn a_number_in_brackets_is_not_a_tuple() {
    assert!(read("ax,ay,az\n(12),5,(1000)\n(12),5,(1000)\n").is_err());
}

#[test]
fn a_serial_monitor_gives_its_own_times() {
    let recording = read_example("serial-monitor.txt");
    assert_eq!(
        (headings(&recording), times_ms(&recording)),
        (TURN.into(), vec![0, 100, 200])
    );

    let lines = [
        "\u{fffd}\u{fffd}ets Jun  8 2016 00:22:57",
        "rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)",
        "",
        "Accelerometer sample rate = 119.00 Hz",
        "ax,ay,az,mx,my,mz",
        "0,0,-1,20,0,40",
        "Button pressed, count 3",
        "0,0,-1,0,-20,40",
        "clk_drv:0x00,q_drv:0x00,d_drv:0x00,cs0_drv:0x00,hd_drv:0x00,wp_drv:0x00",
        "0,0,-1,-20,0,40",
    ];
    for prefix in [
        "09:00:0_.250 -> ",
        "09:00:0_.250 > ",
        "[2024-03-01 09:00:0_.250] ",
    ] {
        let stamped = (0..)
            .zip(lines)
            .map(|(second, line)| prefix.replace('_', &second.to_string()) + line + "\r\n");
        let recording = read(stamped.collect::<String>()).unwrap();
        assert_eq!(headings(&recording), TURN, "{prefix}");
        assert_eq!(times_ms(&recording), [0, 2_000, 4_000], "{prefix}");
    }
}

#[test]
fn the_boards_own_time_outranks_the_monitors() {
    let file =
        "09:00:00.100 -> millis,x,y,z\n09:00:00.200 -> 10,0,0,-1\n09:00:00.200 -> 35,0,0,-1\n";
    assert_eq!(times_ms(&read(file).unwrap()), [0, 25]);
}

#[test]
fn values_with_names_are_read_on_one_line_or_on_several() {
    let recording = read_example("serial-labelled.txt");
    assert_eq!(times_ms(&recording), [0, 1_000]);
    assert_eq!(accels(&recording), [[10, 20, -1000], [20, 10, -990]]);

    for shape in [
        "ax=0 ay=0 az=-1 mx=@ my=# mz=40\n",
        "ax:0,ay:0,az:-1,mx:@,my:#,mz:40\n",
        "accel.x:0\naccel.y:0\naccel.z:-1000\nmag.x:@\nmag.y:#\nmag.z:40\n",
        "Accel X: 0 Y: 0 Z: -9.81 m/s^2\nGyro X: 3 Y: 4 Z: 5 rad/s\nMag X: @ Y: # Z: 40 uT\nTemp: 21 C\n\n",
        "Acceleration: (0, 0, -9.81)\nMagnetometer: (@, #, 40)\n",
        "Accelerometer:\n X1 = 0\n Y1 = 0\n Z1 = -1\n\nMagnetometer:\n X1 = @\n Y1 = #\n Z1 = 40\n\n",
        "accel: 0, 0, -1\n-----\nmag: @, #, 40\n-----\n",
        "{'ax': 0, 'ay': 0, 'az': -1, 'mx': @, 'my': #, 'mz': 40}\n",
    ] {
        let rows = [["20", "0"], ["0", "-20"], ["-20", "0"]]
            .map(|[x, y]| shape.replace('@', x).replace('#', y));
        let file = format!("Sensor found\nRange: 8\nReady\n{}", rows.concat());
        let recording = read(file).unwrap_or_else(|error| panic!("{error}\n{shape}"));
        assert_eq!(headings(&recording), TURN, "{shape}");
        assert_eq!(accels(&recording), [LEVEL; 3], "{shape}");
    }
}
