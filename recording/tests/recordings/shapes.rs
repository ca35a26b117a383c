//! Files that must read as the clean one does.

use ringside_recording::{DecimalMark, Quantity};

use super::*;

#[track_caller]
fn same(file: impl Into<Vec<u8>>) -> Recording {
    let file = file.into();
    let shown = String::from_utf8_lossy(&file).into_owned();
    let recording = read(file).unwrap_or_else(|error| panic!("{error}\n{shown}"));
    assert_eq!(rows_of(&recording), ROWS, "{shown}");
    assert!(
        warnings_besides_the_times_unit(&recording).is_empty(),
        "{}\n{shown}",
        said(&recording)
    );
    recording
}

fn makecode(lag_s: f64) -> String {
    let names =
        ["ax", "ay", "az", "mx", "my", "mz"].map(|name| format!("time (source1)\tdata.{name}"));
    table(&format!("sep=\t\n{}", names.join("\t")), |row| {
        let cells = cells(row, [1e3, 1.0, 1e3]);
        let series = (1..7).map(|at| {
            let time = row.0 as f64 / 1e3 + if at > 3 { lag_s } else { 0.0 };
            format!("{time:.3}\t{}", cells[at])
        });
        series.collect::<Vec<_>>().join("\t")
    })
    .replace('\n', "\r\n")
}

#[test]
fn the_clean_file_gives_the_right_headings() {
    assert_eq!(
        headings(&same(clean())),
        [Some(0), Some(90), Some(90), None, Some(225)]
    );
}

#[test]
fn the_data_logger_in_every_unit_of_time() {
    for (unit, ms) in [
        ("milliseconds", 1.0),
        ("seconds", 1e3),
        ("minutes", 6e4),
        ("hours", 36e5),
        ("days", 864e5),
    ] {
        let file = table(&format!("Time ({unit}),x,y,z,mag x,mag y,mag z"), |row| {
            cells(row, [ms, 1.0, 1e3]).join(",")
        });
        same(file.replace(',', "\t"));
        same(file);
    }
}

#[test]
fn the_data_logger_with_a_new_header_and_a_second_time_column() {
    let mut file = String::from("Time (seconds),ax,ay,az,mx,my,mz\n");
    for &row in &ROWS[..2] {
        file += &(cells(row, [1e3, 1.0, 1.0]).join(",") + "\n");
    }
    file += "Time (seconds),ax,ay,az,mx,my,mz,Time (milliseconds),light\n";
    for &row in &ROWS[2..] {
        file += &format!(",{},{},12\n", cells(row, [1.0; 3])[1..].join(","), row.0);
    }
    same(file);
}

#[test]
fn a_row_with_empty_cells_keeps_its_place_and_has_no_heading() {
    let file = "Time (seconds),light\n0,7\nTime (seconds),light,ax,ay,az,mx,my,mz\n\
                1,,0,0,-1000,,,\n2,,,,,18,0,45\n3,,0,,-1000,18,0,45\n4,,0,0,-1000,18,NaN,45\n5,,0,0,-1000,0,18,45\n";
    let recording = read(file).unwrap();
    assert_eq!(
        headings(&recording),
        [None, None, None, None, None, Some(270)]
    );
    assert_eq!(times_ms(&recording), [0, 1_000, 2_000, 3_000, 4_000, 5_000]);
    assert_eq!(
        recording.sample(2).value(Sensor::Mag),
        Some([18_000, 0, 45_000])
    );
    assert!(said(&recording).contains("has no heading (5 lines, from line 2)"));
}

#[test]
fn makecode_with_a_time_for_each_series_or_one_for_all() {
    same(makecode(0.0));
    same(makecode(0.004));
    let shared = table(
        "sep=;\ntime (source1);accel.x;accel.y;accel.z;mag.x;mag.y;mag.z;",
        |row| cells(row, [1e3, 1.0, 1e3]).join(";") + ";",
    );
    same(shared.replace('\n', "\r\n"));
    // Saved again with another separator, but with its first line as it was.
    same(shared.replace(';', ",").replace("sep=,", "sep=;"));
}

#[test]
fn series_that_are_far_apart_in_time_are_not_paired() {
    let recording = read(makecode(0.5)).unwrap();
    assert_eq!(headings(&recording), [None; 5]);
    assert!(said(&recording).contains("warning: The two sensors' samples are too far apart"));
    let inputs = recording.scenario().inputs;
    assert_eq!([inputs[1].at_us, inputs[2].at_us], [0, 500_000]);
}

#[test]
fn fusion_with_its_gyroscope_ignored() {
    let header = [
        "Gyroscope _ (deg/s)",
        "Accelerometer _ (g)",
        "Magnetometer _ (uT)",
    ]
    .map(|name| {
        ["X", "Y", "Z"]
            .map(|axis| name.replace('_', axis))
            .join(",")
    });
    same(table(&format!("Time (s),{}", header.join(",")), |row| {
        cells(row, [1e3; 3])
            .join(",")
            .replacen(',', ",0.5,-900,3,", 1)
    }));
}

#[test]
fn every_unit_from_the_header_and_the_usual_ones_from_magnitudes() {
    let accel = [
        ("mg", 1.0),
        ("g", 1e3),
        ("m/s²", 1e3 / 9.80665),
        ("m/s^2", 1e3 / 9.80665),
    ];
    let mag = [
        ("nT", 1.0),
        ("µT", 1e3),
        ("mT", 1e6),
        ("T", 1e9),
        ("gauss", 1e5),
        ("mG", 100.0),
    ];
    let time = [("ms", 1.0), ("s", 1e3), ("µs", 1e-3), ("ns", 1e-6)];
    for (index, &(m, nt)) in mag.iter().enumerate() {
        for (&(a, mg), &(t, ms)) in accel.iter().zip(time.iter().cycle().skip(index)) {
            let line = |row| cells(row, [ms, mg, nt]).join(",");
            let header = format!("t ({t}),ax ({a}),ay [{a}],az_{a},mx ({m}),my {m},mz/{m}");
            same(table(&header.to_uppercase(), line));
            same(table(&header, line));
            same(table(
                &format!("{HEADER}\n{t},{a},{a},{a},({m}),({m}),({m})"),
                line,
            ));
            if m != "mG" {
                same(table(HEADER, line));
            }
        }
    }
}

#[test]
fn columns_as_people_name_them() {
    for header in [
        "Time,AccX,AccY,AccZ,MagX,MagY,MagZ",
        "TIMESTAMP,ACCEL_X,ACCEL_Y,ACCEL_Z,MAG_X,MAG_Y,MAG_Z",
        "millis,x acceleration,y acceleration,z acceleration,x field,y field,z field",
        "running time,acceleration (mg) x,acceleration (mg) y,acceleration (mg) z,Bx,By,Bz",
        "t,x (mg),y (mg),z (mg),x (nT),y (nT),z (nT)",
        "# time, \"imu.acc.x\", \"imu.acc.y\", \"imu.acc.z\", compassX, compassY, compassZ",
        "Time（ms）,Ａｘ,Ａｙ,Ａｚ,mx,my,mz",
    ] {
        same(clean().replace(HEADER, header));
    }
    let others = "T,max,sorted by,accel x filtered,Timestamp,time (ms),ax,ay,az,mx,my,mz";
    same(table(others, |row| {
        format!("21,9,9,9,noon,{}", cells(row, [1.0; 3]).join(","))
    }));
}

#[test]
fn columns_in_any_order() {
    let reversed = |file: String, separator: &str| {
        let lines = file
            .lines()
            .map(|line| line.rsplit(separator).collect::<Vec<_>>().join(separator));
        lines
            .filter(|line| !line.contains("sep="))
            .collect::<Vec<_>>()
            .join("\n")
    };
    same(reversed(clean(), ","));
    let recording = same(reversed(makecode(0.004), "\t"));
    assert_eq!(recording.scenario(), same(makecode(0.004)).scenario());
}

#[test]
fn every_encoding_and_line_end() {
    let file = table("Café,\ntime,ax,ay,az,mx (µT),my (µT),mz (µT)", |row| {
        cells(row, [1.0, 1.0, 1e3]).join(",")
    });
    for line_end in ["\n", "\r\n", "\r"] {
        let file = file.replace('\n', line_end);
        for text in [file.clone(), format!("\u{feff}{file}")] {
            same(utf16(&text, u16::to_le_bytes));
            same(utf16(&text, u16::to_be_bytes));
            same(text);
        }
        let legacy = same(file.chars().map(|c| c as u8).collect::<Vec<_>>());
        assert!(said(&legacy).contains("values are in µT, as the header says"));
    }
}

#[test]
fn what_a_spreadsheet_or_an_editor_adds() {
    let clean = clean();
    let lines: Vec<&str> = clean.lines().collect();
    let between = |text: &str| [&lines[..3], &[text], &lines[3..]].concat().join("\n");
    for above in [
        "Accelerometer X and magnetometer Y, by class 7b",
        "Walk,,,,,,\n,,,,,,",
        "Exported by,Ann\nRate,50\nTime,12:00\noffsets,1,2,3,4,5,6\n",
        "\"sep=,\"",
        ",Accelerometer,,,Magnetometer,,",
    ] {
        same(format!("{above}\n{clean}"));
    }
    for text in [
        "",
        "  ",
        ",,,,,,",
        HEADER,
        &HEADER.to_uppercase(),
        "# turned, 90, degrees",
        "Second walk",
    ] {
        same(between(text));
    }
    same(between(&format!("\u{feff}Second walk,,,,,,\n\n{HEADER}")));
    same(clean.replacen('\n', "\n-,-,-,-,-,-,-\n", 1));
    same(format!("```csv\n{clean}```"));
    same(clean.replace('\n', ",\n"));
    same(clean.replace(',', " , ").replace('-', "−"));
    same(format!(
        "\"{}\"",
        clean.trim().replace(',', "\",\"").replace('\n', "\"\n\"")
    ));
    same(table(&format!("{HEADER},note"), |row| {
        cells(row, [1.0; 3]).join(",") + ",\"left, then\n\"\"up\"\"\""
    }));
}

#[test]
fn decimal_commas_thousands_and_exponents() {
    let with = |units, separator: &str, cell: &dyn Fn(&str) -> String| {
        table(&HEADER.replace(',', separator), |row| {
            let cells = cells(row, units).into_iter().map(|text| cell(&text));
            cells.collect::<Vec<_>>().join(separator)
        })
    };
    let number = |text: &str| text.parse::<f64>().unwrap();
    for separator in [";", "\t", "|"] {
        same(with([1e3; 3], separator, &|text| text.replace('.', ",")));
        same(with([1e3; 3], separator, &|text| {
            format!("{:.3}", number(text)).replace('.', ",")
        }));
    }
    same(with([1e3; 3], ",", &|text| {
        format!("\"{}\"", text.replace('.', ","))
    }));
    same(with([1e3, 1e3, 1e9], ",", &|text| {
        format!("{:E}", number(text))
    }));

    let grouped = |text: &str, mark: &str| match text.trim_start_matches('-').len() {
        ..4 => text.to_owned(),
        _ => format!(
            "{}{mark}{}",
            &text[..text.len() - 3],
            &text[text.len() - 3..]
        ),
    };
    same(with([1.0; 3], ";", &|text| grouped(text, "\u{a0}")));
    same(with([1.0; 3], ";", &|text| grouped(text, ".") + ",0"));
    same(with([1.0; 3], "\t", &|text| grouped(text, ",") + ".0"));
    for (mark, decimal) in [(".", DecimalMark::Comma), (",", DecimalMark::Point)] {
        let file = with([1.0; 3], ";", &|text| grouped(text, mark));
        assert!(read(file.clone()).is_err(), "{file}");
        let chosen = read_with(file, |options| options.decimal_mark = Some(decimal));
        assert_eq!(rows_of(&chosen.unwrap()), ROWS);
    }
}

#[test]
fn the_user_can_choose_columns_units_and_axes() {
    let lines = table("", |(ms, [ax, ay, az], [mx, my, mz])| {
        format!("{ay},{},{az},{my},{mx},{mz},{ms}", -ax)
    });
    for file in [
        lines.clone(),
        format!("By,Ann,,,,,\nRate,50,,,,,\np,q,r,p,q,r,when{lines}"),
    ] {
        let recording = read_with(file, |options| {
            options.accel.columns = names(["1", "2", "3"]);
            options.mag.columns = names(["4", "5", "6"]);
            options.accel.axes = "-Y, +x, z".parse().ok();
            options.mag.axes = "y,x,z".parse().ok();
            options.time_column = Some("7".into());
        });
        assert_eq!(rows_of(&recording.unwrap()), ROWS);
    }

    let mislabelled = clean().replace(HEADER, "time (s),ax (g),ay (g),az (g),mx,my,mz");
    let recording = read_with(mislabelled, |options| {
        options.accel.unit = Quantity::Acceleration.unit("mg");
        options.time_unit = Quantity::Time.unit("ms");
    });
    assert_eq!(rows_of(&recording.unwrap()), ROWS);
}

#[test]
fn after_an_error_the_reader_lists_its_columns_and_can_start_again() {
    let file = clean().replace(HEADER, "time,x,y,z,X,Y,Z");
    let mut mistaken = Options::default();
    mistaken.accel.columns = names(["a", "b", "c"]);
    let mut reader = Reader::new(one_file(utf16(&file, u16::to_le_bytes)), mistaken);
    assert!(reader.finish().is_err());
    let columns = reader.columns().to_vec();
    assert_eq!(
        columns,
        [
            "time",
            "x",
            "y",
            "z",
            "X (column 5)",
            "Y (column 6)",
            "Z (column 7)"
        ]
    );

    let mut options = Options::default();
    options.accel.columns = columns[1..4].to_vec().try_into().ok();
    options.mag.columns = columns[4..].to_vec().try_into().ok();
    reader.restart(options);
    assert_eq!(rows_of(&reader.finish().unwrap()), ROWS);
}

#[test]
fn times_start_at_zero_and_only_go_forward() {
    let with_times = |times: &[&str]| {
        let rows: String = times
            .iter()
            .map(|time| format!("{time},0,0,-1000,18,0,45\n"))
            .collect();
        format!("time (ms),ax,ay,az,mx,my,mz\n{rows}")
    };
    for (times, expected) in [
        (&["1700000000000", "1700000000030"][..], &[0, 30][..]),
        (&["500", "530", "560", "5", "35"], &[0, 30, 60, 90, 120]),
        (&["0", "0", "0", "90", "90"], &[0, 30, 60, 90, 135]),
        (&["0", "", "80"], &[0, 40, 80]),
        (&["7", "7", "7"], &[0, 20, 40]),
        (&["", "", ""], &[0, 20, 40]),
    ] {
        assert_eq!(
            times_ms(&read(with_times(times)).unwrap()),
            expected,
            "{times:?}"
        );
    }
    let at_rate = read_with(with_times(&["12:00:01", "12:00:01"]), |options| {
        options.rate_hz = "8".parse().ok()
    });
    assert_eq!(times_ms(&at_rate.unwrap()), [0, 125]);
}

#[test]
fn a_unit_that_changes_part_way_does_not_pass_in_silence() {
    let [fine, coarse] = ["0,0,-1000,18000,0,45000\n", "0,0,-1000,18.4,0.4,45\n"];
    let joined = |most: &str, last: &str| read(format!("ax,ay,az,mx,my,mz\n{most}{most}{last}"));
    assert!(said(&joined(fine, coarse).unwrap()).contains("as if its unit had changed (line 4)"));
    assert_eq!(joined(coarse, fine).unwrap_err().line, 4);
}

#[test]
fn it_says_what_it_assumed() {
    let odd =
        "Walk\nax (g);ay (g);az (g);mx;my;mz\n0;0;1,0;400;0;0\n0;0;1,0;100;0;400\n0;0;1,0;400\n";
    let reset = clean() + &clean();
    let files = [clean(), makecode(0.004), reset, odd.into()];
    insta::assert_snapshot!(
        "assumptions",
        files.map(|file| said(&read(file).unwrap())).join("\n")
    );
}
