//! The model's behaviour in cases small enough to work out by hand.

mod common;

use ringside_core::trace::Record;
use ringside_core::{Command, Source};
use ringside_scenario::{Action, Input, Pose, Scenario};
use ringside_sim::costs;

use common::{metrics, packets};

fn manual(settings: &str, fires: &[(u64, Source)]) -> Scenario {
    let mut scenario =
        Scenario::parse(&format!("format = 1\nsensors.drive = 'manual'\n{settings}")).unwrap();
    scenario
        .inputs
        .extend(fires.iter().map(|&(at_us, source)| Input {
            at_us,
            action: Action::fire(source),
        }));
    scenario
}

#[test]
fn a_posting_isr_costs_entry_post_and_exit() {
    let metrics = metrics(&manual("", &[(1_000, Source::Timer)]));
    assert_eq!(metrics.longest_isr_ns(0), (12 + 310 + 10) * 1_000 / 64);
    assert_eq!(metrics.wakeups, 1);
}

#[test]
fn an_isr_that_is_cut_off_by_the_end_still_counts() {
    let scenario = manual(
        "wiring = 'observer'\nduration_us = 1_100",
        &[(1_000, Source::Accel)],
    );
    assert_eq!(
        metrics(&scenario).longest_isr_ns(scenario.duration_ns()),
        100_000
    );
}

#[test]
fn a_second_request_while_pending_is_lost() {
    // The first is running, the second is pending, and the third has nowhere to go.
    let fires = [1_000, 1_050, 1_100].map(|at_us| (at_us, Source::Accel));
    let observer = metrics(&manual("wiring = 'observer'", &fires)).total();
    assert_eq!((observer.handled, observer.lost), (2, 1));
    let mediator = metrics(&manual("wiring = 'mediator'", &fires)).total();
    assert_eq!((mediator.handled, mediator.lost), (3, 0));
}

#[test]
fn a_nested_isr_delays_the_one_that_it_preempts() {
    let longest = |fires: &[_]| metrics(&manual("wiring = 'observer'", fires)).longest_isr_ns(0);
    let (accel, timer) = (
        longest(&[(1_000, Source::Accel)]),
        longest(&[(1_000, Source::Timer)]),
    );
    assert_eq!(
        longest(&[(1_000, Source::Accel), (1_001, Source::Timer)]),
        accel + timer
    );
    assert_eq!(
        longest(&[(1_000, Source::Accel), (1_100, Source::Timer)]),
        accel,
        "the transfer goes on meanwhile"
    );
}

#[test]
fn each_wiring_wins_at_something() {
    let [observer, mediator] = ["observer", "mediator"].map(|wiring| {
        metrics(
            &Scenario::parse(&format!(
                "format = 1\nwiring = '{wiring}'\nsensors.mag_hz = 10"
            ))
            .unwrap(),
        )
    });
    assert!(observer.alarm_latency(0).max_ns() < mediator.alarm_latency(0).max_ns());
    assert!(observer.longest_isr_ns(0) > 50 * mediator.longest_isr_ns(0));
    assert!(
        observer.packets_sent <= 10 && mediator.packets_sent >= 49,
        "the mediator asks for samples"
    );
}

#[test]
fn a_request_is_answered_after_the_conversion_time() {
    let mut scenario = manual("", &[(1_000, Source::Accel)]);
    assert_eq!(
        metrics(&scenario).total().fired,
        1,
        "manual sensors do not answer"
    );
    scenario.sensors.answer = true;
    let skew_ns = metrics(&scenario).waits.skew.max_ns().unwrap();
    assert!((9_400_000..9_800_000).contains(&skew_ns), "{skew_ns}");
}

#[test]
fn a_frame_straight_after_another_skips_the_ramp() {
    let sends = |scenario: &Scenario| {
        let edges = common::trace(scenario).into_iter().filter(|entry| {
            matches!(
                entry.record,
                Record::Occupied {
                    command: Command::Send(_)
                } | Record::Released {
                    command: Command::Send(_)
                }
            )
        });
        let edges: Vec<u64> = edges.map(|entry| entry.at_ns).collect();
        edges
            .chunks(2)
            .map(|frame| frame[1] - frame[0])
            .collect::<Vec<_>>()
    };
    let pairs = [
        (0, Source::Accel),
        (1_000, Source::Mag),
        (5_000, Source::Accel),
        (6_000, Source::Mag),
    ];
    assert_eq!(sends(&manual("", &pairs)), [829_000, 829_000]);
    assert_eq!(
        sends(&manual("mediator.batch = 2", &pairs)),
        [829_000, 328_000]
    );
}

#[test]
fn an_idle_node_draws_only_its_sleep_current() {
    let charge_uc = metrics(&manual("", &[])).charge_uc(1_000_000_000);
    assert!((charge_uc - 1.5).abs() < 1e-9, "{charge_uc}");
    let hours = metrics(&manual("", &[]))
        .battery_hours(1_000_000_000)
        .unwrap();
    assert_eq!(hours.round(), 666_667.0, "1000 mAh at 1.5 µA");
}

#[test]
fn the_packet_reports_the_pose() {
    let mut scenario = manual("", &[(1_000, Source::Accel), (2_000, Source::Mag)]);
    scenario.pose = Pose {
        heading_deg: 250.0,
        pitch_deg: 35.0,
        roll_deg: -60.0,
    };
    let packet = packets(&scenario)[0];
    let tilt = packet.tilt().unwrap();
    assert_eq!(
        [packet.heading().unwrap(), tilt.pitch, tilt.roll].map(|angle| angle.degrees().round()),
        [250.0, 35.0, -60.0]
    );
}

#[test]
fn noise_has_its_stated_size_and_follows_the_seed() {
    let run = |seed| {
        packets(
            &Scenario::parse(&format!(
                "format = 1\nduration_us = 20_000_000\nseed = {seed}"
            ))
            .unwrap(),
        )
    };
    let first = run(1);
    let variance = first
        .iter()
        .map(|packet| f64::from(packet.mag()[1]).powi(2))
        .sum::<f64>()
        / first.len() as f64;
    assert!((280.0..320.0).contains(&variance.sqrt()), "{variance}");
    assert_eq!(first, run(1));
    assert_ne!(first, run(2));
}

#[test]
fn calibration_takes_the_boards_own_field_out_of_the_heading() {
    let mut scenario = Scenario::parse(
        "format = 1\nduration_us = 5_000_000\nsensors.hard_iron_nt = [4000, 30000, -9000]",
    )
    .unwrap();
    scenario.inputs.extend((0..200).map(|step| {
        let turn = f64::from(step);
        let pose = Pose {
            heading_deg: turn * 5.0,
            pitch_deg: 60.0 * (turn / 7.0).sin(),
            roll_deg: 60.0 * (turn / 11.0).sin(),
        };
        Input {
            at_us: step as u64 * 20_000,
            action: Action::Move(pose),
        }
    }));
    scenario.inputs.push(Input {
        at_us: 4_000_000,
        action: Action::Move(Pose {
            heading_deg: 90.0,
            ..Pose::default()
        }),
    });
    let error = |scenario: &Scenario| {
        let headings = packets(scenario)
            .into_iter()
            .rev()
            .take(40)
            .map(|packet| packet.heading().unwrap().degrees());
        (headings.sum::<f32>() / 40.0 - 90.0).abs()
    };
    assert!(error(&scenario) > 90.0);
    scenario.inputs.push(Input {
        at_us: 0,
        action: Action::Calibrate,
    });
    assert!(error(&scenario) < 1.0, "{}", error(&scenario));
}

#[test]
fn the_manual_lists_the_cost_table() {
    let manual = include_str!("../../docs/engineers/cost-model.md");
    let row = |cost: &costs::Cost| {
        format!(
            "| {} | {} {} | {} |\n",
            cost.what, cost.value, cost.unit, cost.source
        )
    };
    let rows: String = costs::TABLE.iter().map(row).collect();
    assert!(
        manual.replace('\r', "").contains(&rows),
        "docs/engineers/cost-model.md should hold these rows:\n{rows}"
    );
}
