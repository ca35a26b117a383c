//! Files that must be refused, with the line, the cause and the remedy.

use ringside_recording::Axes;
use ringside_scenario::limits::RECORDING_SIZE;

use super::*;

#[test]
fn each_fault_is_named() {
    let clean = clean();
    let edited = |from: &str, to: &str| clean.replacen(from, to, 1);
    let files = [
        String::new(),
        "PK\x03\x04\x14\0".into(),
        "<!DOCTYPE html>\n<meta charset=utf-8>".into(),
        "\x7fELF\x01\x01\x01\0\0\0\0\0".into(),
        "Dear diary\n".into(),
        "{\"x\": [0, 0], \"y\": [0, 0], \"z\": [-1, -1]}".into(),
        "<?xml version=\"1.0\"?>\n<sample x=\"0\" y=\"0\" z=\"-1\"/>".into(),
        "Time (seconds),strength\n0.85,1023\n".into(),
        "time,mx,my,mz\n0,18,0,45\n".into(),
        "time,gyro x,gyro y,gyro z\n0,0,0,1\n".into(),
        format!("Walk\r\n\r\n{HEADER}\r\n"),
        format!("{HEADER}\n0,,,,18,0,45\n"),
        "time,p,q,\x1b[31mr\n0,7,12,120\n".into(),
        "time,ax,ay,az\nnoon,0,0,-1\nlater,0,0,-1\n".into(),
        "time,ax,ay,az\n0,0g,0g,-1g\n".into(),
        edited("-866", "#REF!"),
        edited("-866", "1,2,3"),
        edited("-866", "-86.6.6").replace('\n', "\r"),
        edited("-866", "-1e30"),
        edited("-866", "\"-866"),
        edited("\n41,", "\n\"a\nnote\"\n41,x").replace('\n', "\r\n"),
        edited("\n41,", "\na,b,c,d,e,f,g\n41,"),
        edited("\n0,", "\n12:00:00,"),
        edited("\n41,", "\n41000000000,"),
        format!("{clean}Total,500,0,-4108,722,-23147,218991\n"),
        format!("{HEADER}\n0,0,0,-16384,18,0,45\n"),
        format!("{HEADER}\n0,0,0,-1000,\"18,000\",0,\"45,000\"\n"),
        format!("{HEADER}\n0,0,0,-1,18,0,45\n").replace("az", "az (mg)"),
        edited("az", "az (g)"),
        edited("\n41,", &format!("\n{}", "9".repeat(70_000))),
    ];
    let messages = files.map(|file| {
        let error = read(file.clone()).expect_err(&file);
        remedies::check(&one_file(file), &Options::default());
        error.to_string()
    });
    insta::assert_snapshot!("errors", messages.join("\n"));
}

#[test]
fn json_is_refused_by_name() {
    let lines = file("log.txt", "{\"x\": 0, \"y\": 0, \"z\": -1}\n".repeat(3));
    for json in [example("createai.json"), lines] {
        let error = read_files(&[json], &[]).unwrap_err();
        assert!(error.cause.starts_with("this is JSON"), "{error}");
    }
}

#[test]
fn a_choice_that_does_not_fit_the_file_is_refused() {
    let cause = |choose: fn(&mut Options)| read_with(clean(), choose).unwrap_err().cause;
    assert!(
        cause(|options| options.mag.columns = names(["mx", "my", "8"]))
            .starts_with("there is no column `8` among `time`, ")
    );
    assert!(
        cause(|options| options.time_column = Some("when".into()))
            .starts_with("there is no column `when`")
    );
    assert_eq!(
        cause(|options| options.mag.columns = names(["mx", "my", "AZ"])),
        "column `az` would be used twice"
    );
    assert_eq!(
        cause(|options| options.time_column = Some("2".into())),
        "column `ax` would be used twice"
    );
}

#[test]
fn a_long_text_is_refused_without_reading_it_all() {
    for top in ["", &clean()] {
        let file = top.to_owned() + &"call me, Ishmael\n".repeat(100_000);
        let mut reader = Reader::new(one_file(file), Options::default());
        assert!((0..2).any(|_| reader.advance(50_000).is_err()));
    }
}

#[test]
fn axes_name_each_of_x_y_and_z_once() {
    assert_eq!(" Y,−x,+z".parse::<Axes>().unwrap().to_string(), "y,-x,z");
    for text in ["", "x,y", "x,y,z,x", "x,x,z", "x,-x,z", "x,y,w", "--x,y,z"] {
        assert!(text.parse::<Axes>().is_err(), "{text}");
    }
}

#[test]
fn a_file_past_the_size_limit_is_refused_at_the_first_slice() {
    assert!(RECORDING_SIZE.check(100 << 20).is_ok());
    let mut reader = Reader::new(
        one_file(vec![0; RECORDING_SIZE.bytes() as usize + 1]),
        Options::default(),
    );
    let error = reader.advance(1).unwrap_err();
    assert_eq!(
        error.cause,
        "the file is larger than the limit of 128 MB for a recording"
    );
}

#[test]
fn columns_that_hold_numbers_only_above_the_table_are_refused() {
    let file = "1,2,3,4,0,0,-1000\ntime,x,y,z\n0,0,0,-1000\n";
    let error = read_with(file, |options| {
        options.accel.columns = names(["5", "6", "7"])
    });
    assert_refused(error, "no row of the table has all three");
}
