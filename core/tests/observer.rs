//! The compass node's four observers.

use ringside_core::observer::{Alarm, Compass, Display, Leds, Logger, Observer};
use ringside_core::{Instant, Reading, Sensor, Vector};

const LEVEL: Vector = [0, 0, -1000];

fn reading(sensor: Sensor, value: Vector, at_us: u32) -> Reading {
    Reading::new(sensor, value, Instant::from_micros(at_us))
}

#[test]
fn the_alarm_follows_the_size_of_the_acceleration() {
    let mut alarm = Alarm::new(1_500);
    let mut rings = |sensor, value| {
        alarm.notify(&reading(sensor, value, 0));
        alarm.is_ringing()
    };
    assert!(
        !rings(Sensor::Accel, [900, -1200, 0]),
        "exactly the threshold"
    );
    assert!(rings(Sensor::Accel, [900, -1201, 0]));
    assert!(rings(Sensor::Mag, [0; 3]), "the field is not its business");
    assert!(!rings(Sensor::Accel, LEVEL));
    assert!(rings(Sensor::Accel, [i32::MIN; 3]));
}

#[test]
fn the_logger_keeps_the_newest_and_counts_all() {
    let mut logger = Logger::<2>::new();
    (1..=5).for_each(|at_us| logger.notify(&reading(Sensor::Mag, [0; 3], at_us)));
    let times: Vec<_> = logger
        .recent()
        .map(|reading| reading.at.as_micros())
        .collect();
    assert_eq!((times, logger.total()), (vec![4, 5], 5));
}

#[test]
fn the_compass_pairs_the_newest_samples_however_skewed() {
    let mut compass = Compass::new();
    compass.notify(&reading(Sensor::Mag, [1, 1, 1], 0));
    compass.notify(&reading(Sensor::Mag, [2, 2, 2], 1_000));
    assert_eq!(compass.take_pair(), None);
    compass.notify(&reading(Sensor::Accel, LEVEL, 5_001_000));
    let pair = compass.take_pair().unwrap();
    assert_eq!(
        (pair.accel, pair.mag, pair.skew_us),
        (LEVEL, [2, 2, 2], 5_000_000)
    );
    assert_eq!((compass.held(), compass.take_pair()), (None, None));
}

#[test]
fn the_compass_ignores_a_late_sample_but_not_one_that_comes_71_minutes_on() {
    const HELD_AT_US: u32 = 5_000_000;
    let held_after = |at_us| {
        let mut compass = Compass::new();
        compass.notify(&reading(Sensor::Mag, [1, 1, 1], HELD_AT_US));
        compass.notify(&reading(Sensor::Mag, [2, 2, 2], at_us));
        compass.held().unwrap().value
    };
    assert_eq!(held_after(HELD_AT_US - 1_000_000), [1, 1, 1]);
    for seconds in [0, 1, 40 * 60, 71 * 60, 71 * 60 + 33] {
        let at_us = HELD_AT_US.wrapping_add(seconds * 1_000_000);
        assert_eq!(held_after(at_us), [2, 2, 2], "{seconds} s later");
    }
}

#[test]
fn the_display_points_north() {
    let shown = |mag| {
        let mut display = Display::new();
        display.notify(&reading(Sensor::Accel, LEVEL, 0));
        display.notify(&reading(Sensor::Mag, mag, 0));
        display.leds()
    };
    assert_eq!(
        shown([18_000, 0, 45_000]),
        Leds::from_rows([0b00100, 0b00100, 0b00100, 0, 0]),
        "facing north"
    );
    assert_eq!(
        shown([0, -18_000, 45_000]),
        Leds::from_rows([0, 0, 0b11100, 0, 0]),
        "facing east"
    );
    assert_eq!(
        shown([-9_000, 9_000, 45_000]),
        Leds::from_rows([0, 0, 0b00100, 0b00010, 0b00001]),
        "facing south-west"
    );
    assert_eq!(
        shown([18_000, 7_400, 45_000]),
        Leds::from_rows([0b00010, 0b00100, 0b00100, 0, 0]),
        "facing 338°"
    );
}

#[test]
fn without_a_heading_the_display_is_a_spirit_level() {
    let mut display = Display::new();
    display.notify(&reading(Sensor::Accel, [500, -250, -830], 0));
    assert_eq!(
        display.leds(),
        Leds::from_rows([0b01000, 0, 0, 0, 0]),
        "nose and left side up"
    );
    assert!(display.leds().is_lit(0, 1) && !display.leds().is_lit(9, 99));
}
