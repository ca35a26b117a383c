//! Which samples reach a packet when they come late, early or not at all.

use ringside_core::mediator::{self, Mediator};
use ringside_core::node::Wiring;
use ringside_core::observer::{Compass, Observer};
use ringside_core::packet::Packet;
use ringside_core::trace::Record;
use ringside_core::{Command, Fault, Instant, Reading, Sensor, Source, Vector};

use crate::rig::{LEVEL, NORTH, Rig};

const KNOCK: Vector = [0, 0, -2_500];
const MINUTE_US: u32 = 60_000_000;

fn at(micros: u32) -> Instant {
    Instant::from_micros(micros)
}

/// A node that reads each sample at once, whatever its wiring.
fn prompt_rig(wiring: Wiring) -> Rig {
    let mut rig = Rig::new(|config| {
        config.wiring = wiring;
        config.policy.deadline_us = 0;
        config.policy.batch = 1;
    });
    rig.clock_start_us = 0;
    rig
}

#[test]
fn an_older_sample_never_replaces_a_newer_one() {
    for &wiring in Wiring::ALL {
        let mut rig = prompt_rig(wiring);
        rig.sample(Sensor::Accel, KNOCK, 90_000);
        rig.sensors.sampled_at = Some(at(10_000));
        rig.sample(Sensor::Accel, LEVEL, 91_000);
        rig.sensors.sampled_at = None;
        rig.sample(Sensor::Mag, NORTH, 92_000);

        assert_eq!(
            rig.radio.sent,
            [Packet::fuse(0, KNOCK, NORTH)],
            "{wiring:?}"
        );
        assert!(rig.node.is_alarmed(), "{wiring:?}");
        assert_eq!(
            rig.count(|record| matches!(record, Record::OutOfOrder { .. })),
            1
        );
    }
}

#[test]
fn a_mediator_and_a_compass_keep_the_newer_sample_without_a_node() {
    let readings = [
        Reading::new(Sensor::Accel, KNOCK, at(90_000)),
        Reading::new(Sensor::Accel, LEVEL, at(10_000)),
        Reading::new(Sensor::Mag, NORTH, at(92_000)),
    ];
    let mut mediator = Mediator::new(mediator::Config::default());
    let mut compass = Compass::new();
    let mut commands = Vec::new();
    for reading in readings {
        commands.extend(mediator.on_reading(reading, at(92_000), &mut |_| ()));
        compass.notify(&reading);
    }
    let packet = Packet::fuse(0, KNOCK, NORTH);
    assert_eq!(
        commands,
        [Command::Request(Sensor::Mag), Command::Send(packet)]
    );
    assert_eq!(compass.take_pair().unwrap().accel, KNOCK);
}

#[test]
fn a_sample_dated_just_after_now_is_the_newest() {
    let mut rig = Rig::new(|config| config.mediator.skew_limit_us = 100);
    rig.clock_start_us = 0;
    rig.sample(Sensor::Accel, KNOCK, 1_000);
    rig.sensors.sampled_at = Some(at(1_500));
    rig.sample(Sensor::Mag, NORTH, 1_000);
    rig.fire(Source::Timer, 1_001);
    rig.sample(Sensor::Accel, LEVEL, 1_002);

    assert_eq!(rig.radio.sent, [Packet::fuse(0, LEVEL, NORTH)]);
    let discarded = Record::Discarded {
        sensor: Sensor::Accel,
        age_us: 500,
    };
    assert!(rig.records.contains(&discarded));
}

#[test]
fn a_long_silence_does_not_make_new_samples_look_old() {
    for &wiring in Wiring::ALL {
        let mut rig = prompt_rig(wiring);
        rig.sample(Sensor::Accel, KNOCK, 0);
        rig.pair(40 * MINUTE_US);
        assert_eq!(
            rig.radio.sent,
            [Packet::fuse(0, LEVEL, NORTH)],
            "{wiring:?}"
        );
    }
}

#[test]
fn a_read_that_finds_nothing_new_is_no_failure_and_makes_no_packet() {
    for &wiring in Wiring::ALL {
        let mut rig = prompt_rig(wiring);
        rig.pair(0);
        rig.fire(Source::RadioDone, 500);
        rig.records.clear();
        rig.sensors.fault = Some(Fault::NoNewSample);
        rig.pair(1_000);

        assert_eq!(rig.sequences(), [0], "{wiring:?}");
        assert_eq!(
            rig.count(|record| matches!(record, Record::NothingNew { .. })),
            2
        );
        let faults =
            rig.count(|record| matches!(record, Record::Failed { .. } | Record::Powered { .. }));
        assert_eq!(faults, 0, "{wiring:?}");
    }
}

#[test]
fn observers_can_have_a_skew_limit_and_drop_the_older_sample() {
    for wiring in [Wiring::Observer, Wiring::ObserverDeferred] {
        let mut rig = Rig::new(|config| {
            config.wiring = wiring;
            config.observer.skew_limit_us = Some(1_000);
        });
        rig.clock_start_us = 0;
        rig.sample(Sensor::Accel, KNOCK, 0);
        rig.sample(Sensor::Mag, NORTH, 5_000);
        rig.sensors.sampled_at = Some(at(3_999));
        rig.sample(Sensor::Accel, KNOCK, 5_500);
        assert_eq!(
            rig.count(|record| matches!(record, Record::Discarded { .. })),
            2
        );

        rig.sensors.sampled_at = None;
        rig.sample(Sensor::Accel, LEVEL, 6_000);
        assert_eq!(rig.radio.sent, [Packet::fuse(0, LEVEL, NORTH)]);
        assert_eq!(rig.sensors.requests, [], "an observer still cannot ask");
    }
}

#[test]
fn a_sensor_that_returns_just_before_the_clock_laps_is_heard() {
    for &wiring in Wiring::ALL {
        let mut rig = Rig::new(|config| config.wiring = wiring);
        rig.pair(0);
        rig.fire(Source::RadioDone, 1_000);
        rig.fire(Source::Timer, 30 * MINUTE_US);
        rig.pair(71 * MINUTE_US);
        let ignored = rig.count(|record| matches!(record, Record::OutOfOrder { .. }));
        assert_eq!(ignored, 0, "{wiring:?}");
        assert_eq!(
            rig.count(|record| matches!(record, Record::Fused { .. })),
            2,
            "{wiring:?}"
        );
    }
}

#[test]
fn a_sample_held_for_71_minutes_gives_way_to_a_new_one() {
    let just_before_the_lap_us = u32::MAX - 500_000;
    for new_at_us in [71 * MINUTE_US, just_before_the_lap_us] {
        for &wiring in Wiring::ALL {
            let mut rig = prompt_rig(wiring);
            rig.sample(Sensor::Accel, KNOCK, 0);
            rig.fire(Source::Timer, 30 * MINUTE_US);
            rig.pair(new_at_us);
            assert_eq!(
                rig.radio.sent,
                [Packet::fuse(0, LEVEL, NORTH)],
                "{wiring:?} at {new_at_us}"
            );
        }
    }
}
