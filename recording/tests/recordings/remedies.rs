//! Whenever an error suggests a setting, following the suggestions makes the file load.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;
use ringside_recording::{Quantity, Remedy};
use ringside_scenario::Named;

use super::*;

/// The values that a user could try for a setting.
fn values(setting: Setting, columns: &[String]) -> Vec<String> {
    let units = |quantity: Quantity| quantity.units().map(|unit| unit.symbol().into()).collect();
    match setting {
        Setting::Columns(_) => {
            let mut threes = Vec::new();
            for x in 0..columns.len() {
                for y in x + 1..columns.len() {
                    threes.extend(
                        columns[y + 1..]
                            .iter()
                            .map(|z| format!("{}\t{}\t{z}", columns[x], columns[y])),
                    );
                }
            }
            threes
        }
        Setting::Unit(sensor) => units(sensor.into()),
        Setting::TimeUnit => units(Quantity::Time),
        Setting::TimeColumn => columns.into(),
        Setting::Rate => vec!["50".into()],
        Setting::DecimalMark => vec!["point".into(), "comma".into()],
        Setting::Device | Setting::Axes(_) => panic!("no error needs {setting}"),
    }
}

/// Whether the files load by setting only what the errors suggest, each setting once.
fn can_load(files: &[File], options: &Options, tried: &[Setting]) -> bool {
    let mut reader = Reader::new(files.into(), options.clone());
    let setting = match reader.finish().map_err(|error| error.remedy) {
        Ok(_) => return true,
        Err(Remedy::Choose(setting)) if !tried.contains(&setting) => setting,
        Err(_) => return false,
    };
    values(setting, reader.columns()).iter().any(|value| {
        let mut options = options.clone();
        options.set(setting, value);
        can_load(files, &options, &[tried, &[setting]].concat())
    })
}

/// Returns the setting that was suggested first, if one was.
#[track_caller]
pub fn check(files: &[File], options: &Options) -> Option<Setting> {
    let error = Reader::new(files.into(), options.clone()).finish().err()?;
    let Remedy::Choose(setting) = error.remedy else {
        return None;
    };
    let text = String::from_utf8_lossy(&files[0].bytes);
    assert!(can_load(files, options, &[]), "{error}\n{text}");
    Some(setting)
}

#[test]
fn each_setting_that_an_error_can_suggest_makes_its_file_load() {
    let cases = [
        ("p,q,r\n7,12,120\n", "", "accel-columns"),
        (
            "ax,ay,az,p,q,r\n0,0,-1,20,0,40\n",
            "mag-columns=a\tb\tc",
            "mag-columns",
        ),
        (
            "ax,ay,az,p,q,r\n0,0,-1,20,0,40\n",
            "mag-columns=az\tp\tq",
            "mag-columns",
        ),
        ("ax,ay,az\n0,0,-16384\n", "", "accel-unit"),
        ("ax,ay,az\n0.001,0.002,0.014\n", "", "accel-unit"),
        ("ax (g),ay (g),az (g)\n0,0,-1000\n", "", "accel-unit"),
        ("ax,ay,az,mx,my,mz\n0,0,-1,3000,0,0\n", "", "mag-unit"),
        (
            "time,ax,ay,az\n0,0,0,-1\n",
            "time-column=when",
            "time-column",
        ),
        ("time,ax,ay,az\nnoon,0,0,-1\n", "", "rate-hz"),
        ("time (d),ax,ay,az\n0,0,0,-1\n8,0,0,-1\n", "", "rate-hz"),
        ("time (s),ax,ay,az\n1e30,0,0,-1\n", "", "rate-hz"),
        ("ax;ay;az\n0;992;-1,008\n", "", "decimal-mark"),
    ];
    for (text, given, suggested) in cases {
        let mut options = Options::default();
        if let Some((name, value)) = given.split_once('=') {
            options.set(Setting::from_name(name).unwrap(), value);
        }
        assert_eq!(
            check(&one_file(text), &options),
            Setting::from_name(suggested),
            "{text}"
        );
    }
    let other_clock = file("b.csv", "time,mx,my,mz\n2024-03-01 09:00:00,20,0,40\n");
    assert_eq!(
        check(
            &[example("split-accel.csv"), other_clock],
            &Options::default()
        ),
        Some(Setting::Rate)
    );
}

#[test]
fn no_setting_is_suggested_where_none_would_help() {
    for text in [
        "time,light,sound\n0,1,2\n",
        "name,town,pet\nAnn,Oslo,cat\n",
        "ax,ay,az\n0,0,-1000000\n",
        "time,gx,gy,gz\n0,1,2,3\n",
    ] {
        assert!(
            matches!(read(text).unwrap_err().remedy, Remedy::Edit(_)),
            "{text}"
        );
    }
}

/// Groups of columns: their names, and the cells of two rows.
const GROUPS: [[&str; 3]; 14] = [
    ["time", "0", "20"],
    ["time", "noon", "later"],
    ["Time (h)", "0", "999"],
    ["note", "up", "down"],
    ["count", "1700000000", "1700000001"],
    ["ax;ay;az", "0;0;-1", "0;0;-1"],
    ["x;y;z", "0;0;-16384", "0;0;-16000"],
    ["AccX (g);AccY (g);AccZ (g)", "0;992;-1,008", "0;0;-990"],
    ["p;q;r", "7;12;120", "9;1;100"],
    ["gx;gy;gz", "1;2;3", "3;2;1"],
    ["mx;my;mz", "20;0;40", "0;20;40"],
    ["Bx;By;Bz", "3000;0;0", "0;3000;0"],
    ["u;v", "1;2", "3;4"],
    ["light", "40", "41"],
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 300, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn whatever_the_columns_a_suggested_setting_works(groups in subsequence(&GROUPS[..], 1..5), first_line in select(&[0, 0, 0, 1][..])) {
        let lines = (first_line..3).map(|line| Vec::from_iter(groups.iter().map(|group| group[line])).join(";") + "\n");
        check(&one_file(lines.collect::<String>()), &Options::default());
    }
}
