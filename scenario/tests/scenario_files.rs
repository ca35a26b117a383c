//! Reading scenario files, good and bad.

use ringside_core::node::{Adjustment, Listener};
use ringside_core::ring::Overflow;
use ringside_core::wiring::{Class, Wiring};
use ringside_core::{Sensor, Source};
use ringside_scenario::{Action, Input, Named, Outage, Pose, Scenario};

const FORMAT_1: &str = include_str!("fixtures/format-1.toml");

#[test]
fn format_1_opens_whole() {
    let file = Scenario::parse(FORMAT_1).unwrap();
    let (node, sensors) = (file.node, file.sensors);
    assert_eq!((node.wiring, node.alarm_mg), (Wiring::Observer, 1200));
    assert_eq!(
        (file.duration_us, file.seed, file.clock_start_us),
        (50_000, 9, 4_294_960_000)
    );
    assert_eq!((file.capacity, file.overflow), (5, Overflow::Coalesce));
    assert_eq!(
        (sensors.accel_hz, sensors.mag_hz, sensors.timer_hz),
        (100, 10, 4)
    );
    assert_eq!(
        (sensors.answer, sensors.noise, sensors.hard_iron_nt),
        (false, false, [100, -200, 300])
    );
    assert_eq!(
        (
            node.mediator.skew_limit_us,
            node.mediator.request_timeout_us,
            node.mediator.batch
        ),
        (40_000, 12_000, 2)
    );
    assert!(
        Source::all()
            .map(|source| file.priorities.get(source))
            .eq([0, 1, 2, 3, 4, 7])
    );
    assert_eq!(
        file.pose,
        Pose {
            heading_deg: 12.5,
            pitch_deg: -30.0,
            roll_deg: 10.0
        }
    );
    let (policy, rtos) = (node.policy, file.rtos);
    assert_eq!((policy.accel, policy.mag), (Class::Urgent, Class::Routine));
    assert_eq!(
        (policy.deadline_us, policy.batch, policy.budget_ua),
        (9000, 3, 500)
    );
    assert_eq!(
        (
            rtos.event_priority,
            rtos.worker_priority,
            rtos.yield_from_isr
        ),
        (4, 5, false)
    );
    let inputs = [
        (
            3000,
            Action::Move(Pose {
                heading_deg: 90.0,
                pitch_deg: 1.0,
                roll_deg: 2.0,
            }),
        ),
        (
            4000,
            Action::Rate {
                source: Source::Mag,
                hz: 0,
            },
        ),
        (5000, Action::Calibrate),
        (
            6000,
            Action::Adjust {
                listener: Listener::Logger,
                adjustment: Adjustment::Slow(true),
            },
        ),
        (
            7000,
            Action::Outage {
                outage: Outage::DeadSensor(Sensor::Mag),
                active: false,
            },
        ),
        (
            1000,
            Action::Fire {
                source: Source::Accel,
                value: Some([0, 0, -1000]),
                count: 1,
                every_us: 0,
            },
        ),
        (
            2000,
            Action::Fire {
                source: Source::ButtonA,
                value: None,
                count: 3,
                every_us: 50,
            },
        ),
    ];
    let mut inputs = inputs.map(|(at_us, action)| Input { at_us, action });
    inputs.sort_by_key(|input| input.at_us);
    assert_eq!(file.inputs, inputs);
}

#[test]
fn the_observers_settings_and_the_radios_are_written_as_they_were_read() {
    let text = "format = 1\nwiring = \"observer\"\nduration_us = 5\n\n\
        [observer_wiring]\nworker = true\nskew_limit_us = 0\n\n[radio]\ntimeout_us = 30000\n";
    let scenario = Scenario::parse(text).unwrap();
    assert!(scenario.node.observer.worker);
    assert_eq!(scenario.node.observer.skew_limit_us, Some(0));
    assert_eq!(scenario.node.mediator.radio_timeout_us, 30_000);
    assert_eq!(scenario.to_toml(), text);
}

#[test]
fn only_the_format_is_required() {
    assert_eq!(Scenario::parse("format = 1"), Ok(Scenario::default()));
}

#[test]
fn the_manual_shows_the_real_defaults() {
    let manual = include_str!("../../docs/engineers/scenarios.md");
    let example = manual
        .split("```")
        .find_map(|block| block.strip_prefix("toml"))
        .unwrap();
    assert_eq!(Scenario::parse(example), Ok(Scenario::default()));
}

#[test]
fn without_a_duration_the_run_outlasts_its_inputs() {
    let file = Scenario::parse(
        "format = 1\nfire = [{ at_us = 5_000_000, irq = 'timer', count = 2, every_us = 7 }]",
    );
    assert_eq!(file.unwrap().duration_us, 5_100_007);
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let windows = format!(
        "\u{feff}{}",
        FORMAT_1.replace("\r\n", "\n").replace('\n', "\r\n")
    );
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [
        windows.clone().into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        assert_eq!(
            Scenario::from_bytes(&bytes),
            Ok(Scenario::parse(FORMAT_1).unwrap())
        );
    }
    let error = Scenario::from_bytes(b"format = 1\n# 3 \xB5s").unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 2: this is not UTF-8 text; save the file as UTF-8"
    );
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let after_format = [
        "wirring = 'mediator'",
        "colour = 'red'",
        "capacity = 8",
        "wiring = 'Mediator'",
        "wiring = 3",
        "runtime = 'linux'",
        "wiring = mediator",
        "seed = 1\nseed = 2",
        "```",
        "seed =\u{a0}1",
        "wiring = “bus”",
        "duration_us = -1",
        "duration_us = 1.5",
        "duration_us = 999999999999999999999999999999999999999999",
        "[queue]\ncapacity = 0",
        "[queue]\ncapacity = '8'",
        "[queue]\nseed = 4",
        "[[queue]]\ncapacity = 4",
        "[fire]\nat_us = 1",
        "[[fire]]\nat_us = 1\nirq = 'mag'\n[[fire]]\nirq = 'mag'",
        "[[fire]]\nat = 1\nirq = 'mag'",
        "[[fire]]\nat_us = 1\nirq = 'radio_done'",
        "[[fire]]\nat_us = 1\nirq = 'accel'\nvalue = [0, 0]",
        "[[fire]]\nat_us = 1\nirq = 'accel'\nvalue = [0, 0, 99999]",
        "[[fire]]\nat_us = 1\nirq = 'timer'\nvalue = [0, 0, 0]",
        "[[fire]]\nat_us = 1\nirq = 'timer'\ncount = 2",
        "[[rate]]\nat_us = 1\nirq = 'button-a'\nhz = 1_000_000",
        "[sensors]\ndrive = 'manual'\naccel_hz = 50",
        "[pose]\npitch_deg = nan",
        "[policy]\npreset = 'frugl'",
        "[observer]\nskew_limit_us = 5000",
        "[[observer]]\nat_us = 0\nname = 'logger'",
        "[[fault]]\nat_us = 0\nkind = 'dead_mag'",
        "\"\\u001b[2J\" = 1",
    ];
    let files = after_format.map(|text| format!("format = 1\n{text}"));
    let files = [
        "",
        "fromat = 1",
        "format = 3\nnovelty = 1",
        "format = 'one'",
    ]
    .into_iter()
    .chain(files.iter().map(String::as_str));
    let table: String = files
        .map(|text| format!("{text:?}\n    {}\n", Scenario::parse(text).unwrap_err()))
        .collect();
    insta::assert_snapshot!("errors", table);
}

#[test]
fn too_many_inputs_are_refused_before_they_are_read() {
    let text = format!(
        "format = 1\n{}",
        "[[fire]]\n".repeat(ringside_scenario::limits::MAX_INPUTS + 1)
    );
    let error = Scenario::parse(&text).unwrap_err();
    assert!(
        error.cause.contains("limit of 2000000 inputs") && error.line == 2_000_002,
        "{error}"
    );
}
