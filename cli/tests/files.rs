//! What the commands do to files, and which they refuse. `tests/test_exports.py` checks the contents.

mod common;

use std::fs::{self, File};

use ringside_scenario::limits::{RECORDING_SIZE, SCENARIO_SIZE};

use common::Folder;

const SHORT: &str = "format = 1\nduration_us = 100_000\n";

#[test]
fn a_bad_export_path_is_refused_and_leaves_everything_as_it_was() {
    let folder = Folder::with("in.toml", SHORT);
    fs::write(folder.path("old.vcd"), "old").unwrap();
    for (path, cause) in [
        ("in.toml", "it is the input"),
        ("./in.toml", "it is the input"),
        ("./old.vcd", "two exports have this name"),
        (".", "it is a folder"),
        ("new/", "it is not a file's name"),
        ("nowhere/out.csv", "its folder does not exist"),
    ] {
        let ran = folder.ringside(&format!("run in.toml --vcd old.vcd --metrics-csv {path}"));
        assert_eq!((ran.code, ran.stdout.as_str()), (1, ""));
        let expected = format!("error: {path}: cannot write it: {cause}");
        assert!(ran.stderr.starts_with(&expected), "{}", ran.stderr);
        assert_eq!(folder.list(), ["in.toml", "old.vcd"]);
        assert_eq!(
            [folder.read("in.toml"), folder.read("old.vcd")],
            [SHORT, "old"]
        );
    }
    assert_eq!(folder.ringside("replay in.toml --vcd old.vcd").code, 1);
    assert_eq!(
        (folder.list().len(), folder.read("old.vcd")),
        (2, "old".into())
    );

    assert_eq!(folder.ringside("run in.toml --vcd old.vcd").code, 0);
    assert!(folder.read("old.vcd").starts_with("$version"));
}

#[test]
fn compare_exports_each_figure_of_each_wiring() {
    let folder = Folder::with("-2+3.toml", SHORT);
    assert_eq!(
        folder
            .ringside("compare ./-2+3.toml --metrics-csv all.csv")
            .code,
        0
    );
    let file = folder.read("all.csv");
    let links: Vec<&str> = file.lines().filter(|line| line.contains("Links")).collect();
    assert_eq!(links.len(), 8);
    assert!(
        links[0].starts_with("\"'-2+3.toml\",direct,\"Links\","),
        "{}",
        links[0]
    );
}

#[test]
fn a_file_past_its_limit_is_refused_by_name() {
    let folder = Folder::with("big", "");
    for (command, limit, words) in [
        ("replay", RECORDING_SIZE, "128 MB for a recording"),
        ("run", SCENARIO_SIZE, "64 MB for a scenario or a lesson"),
        ("lessons", SCENARIO_SIZE, "64 MB for a scenario or a lesson"),
    ] {
        let sparse = File::create(folder.path("big")).unwrap();
        sparse.set_len(limit.bytes() + 1).unwrap();
        let ran = folder.ringside(&format!("{command} big"));
        assert_eq!(ran.code, 1);
        assert!(
            ran.stderr
                .ends_with(&format!("larger than the limit of {words}\n")),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn a_scenario_opens_alike_in_any_unicode_encoding_and_with_any_line_end() {
    let folder = Folder::with("in.toml", SHORT);
    let expected = folder.ringside("run in.toml --json").stdout;
    for text in ["\u{feff}", ""].map(|mark| format!("{mark}# 20 µs\n{SHORT}")) {
        for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
            let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
            for bytes in [
                utf16(u16::to_le_bytes),
                utf16(u16::to_be_bytes),
                text.clone().into_bytes(),
            ] {
                fs::write(folder.path("in.toml"), bytes).unwrap();
                assert_eq!(
                    folder.ringside("run in.toml --json").stdout,
                    expected,
                    "{text:?}"
                );
            }
        }
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through_unless_it_leads_to_the_input() {
    let folder = Folder::with("in.toml", SHORT);
    fs::write(folder.path("real.vcd"), "old").unwrap();
    for (target, link, code) in [("in.toml", "a", 1), ("real.vcd", "b", 0)] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
        assert_eq!(
            folder.ringside(&format!("run in.toml --vcd {link}")).code,
            code
        );
    }
    assert_eq!(folder.read("in.toml"), SHORT);
    assert!(folder.read("real.vcd").starts_with("$version"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_old_file_and_no_draft() {
    let folder = Folder::with("week.toml", "format = 1\nduration_us = 604_800_000_000\n");
    fs::write(folder.path("out.vcd"), "old").unwrap();
    let mut child = folder
        .command("run week.toml --summary --vcd out.vcd")
        .spawn()
        .unwrap();
    let has_begun = |name: &String| name.ends_with(".part") && !folder.read(name).is_empty();
    while !folder.list().iter().any(has_begun) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let interrupt = format!("kill -INT {}", child.id());
    std::process::Command::new("sh")
        .args(["-c", &interrupt])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(folder.list(), ["out.vcd", "week.toml"]);
    assert_eq!(folder.read("out.vcd"), "old");
}
