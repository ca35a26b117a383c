//! A recording as a scenario.

use ringside_core::Source;
use ringside_core::trace::Record;
use ringside_core::wiring::Wiring;
use ringside_scenario::Named;
use ringside_sim::{Metrics, Simulator};

use super::*;

#[test]
fn every_wiring_sends_one_packet_a_row_at_ordinary_rates() {
    for step_ms in [10, 20, 25, 36, 100, 1_000] {
        let rows: Vec<Row> = (0..40)
            .map(|index| {
                (
                    i64::from(index) * step_ms,
                    [index, 0, -1000],
                    [18_000, index * 100, 45_000],
                )
            })
            .collect();
        let lines: Vec<String> = rows
            .iter()
            .map(|&row| cells(row, [1.0; 3]).join(","))
            .collect();
        let mut scenario = read(format!("{HEADER}\n{}", lines.join("\n")))
            .unwrap()
            .scenario();
        for wiring in Wiring::all() {
            scenario.node.wiring = wiring;
            let (mut sent, mut metrics) = (Vec::new(), Metrics::default());
            Simulator::new(&scenario).run_until(scenario.duration_ns(), &mut |entry| {
                metrics.add(&entry);
                if let Record::Sent { packet } = entry.record {
                    sent.push((packet.accel(), packet.mag()));
                }
            });
            let expected: Vec<_> = rows.iter().map(|&(_, accel, mag)| (accel, mag)).collect();
            assert_eq!(sent, expected, "{wiring:?}, {step_ms} ms apart");
            assert_eq!(metrics.total().handled, metrics.total().fired);
        }
    }
}

#[test]
fn a_day_of_rows_is_within_the_limits() {
    let file = "Time (hours),ax,ay,az,mx,my,mz\n0,0,0,-1,18,0,45\n24,0,0,-1,18,0,45\n";
    assert_eq!(
        read(file).unwrap().scenario().duration_us,
        24 * 3_600_000_000 + 100_000
    );
}

#[test]
fn an_accelerometer_alone_interrupts_and_rings_the_alarm_in_every_wiring() {
    let mut scenario = read_example("accel-only.csv").scenario();
    for wiring in Wiring::all() {
        scenario.node.wiring = wiring;
        let mut interrupts_ms = Vec::new();
        let mut alarms_ms = Vec::new();
        Simulator::new(&scenario).run_until(
            scenario.duration_ns(),
            &mut |entry| match entry.record {
                Record::Raised { event } if event.source == Source::Accel => {
                    interrupts_ms.push(entry.at_ns / 1_000_000)
                }
                Record::Alarmed { ringing: true } => alarms_ms.push(entry.at_ns / 1_000_000),
                Record::Sent { .. } => panic!("{wiring:?} sent a packet with no field"),
                _ => {}
            },
        );
        assert_eq!(interrupts_ms, [0, 50, 100], "{wiring:?}");
        assert!(
            matches!(alarms_ms[..], [50..100, ..]),
            "{wiring:?}: {alarms_ms:?}"
        );
    }
}

#[test]
fn a_preview_is_small_and_keeps_a_knock_of_one_sample() {
    let rows = (0..5_000).map(|row| {
        let forward = if row == 3_333 { 2_500 } else { 500 };
        format!("{},{forward},0,-866,-22500,-18000,38971\n", row * 20)
    });
    let file = format!("{HEADER}\n{}", rows.collect::<String>());
    let preview = read(file).unwrap().preview();
    let forward = &preview.accel.lines[0];
    assert!(forward.len() <= 480 && preview.headings.len() <= 480);
    assert!(forward.is_sorted_by_key(|point| point.at_us));
    let knock = forward.iter().max_by_key(|point| point.value).unwrap();
    assert_eq!((knock.at_us, knock.value), (66_660_000, 2_500));

    let pose = preview.start.unwrap().pose();
    let angles = [pose.heading_deg, pose.pitch_deg, pose.roll_deg];
    assert_eq!(angles.map(f64::round), [90.0, 30.0, 0.0]);
    assert_eq!(
        read_example("accel-only.csv")
            .preview()
            .start
            .unwrap()
            .heading,
        None
    );
}
