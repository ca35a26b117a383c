//! What a board gets from the prelude. `program/differential` runs whole programs on it.

use ringside_core::observer::Leds;
use ringside_core::{Instant, Reading};
use ringside_program::board::{Origins, with_led};
use ringside_program::*;

#[interrupt]
fn button_b() {}

fn main() {}

export_program!();

#[test]
fn only_the_handlers_that_are_written_are_exported() {
    assert_eq!(
        RINGSIDE_PROGRAM.handlers.map(|handler| handler.is_some()),
        [false, false, false, false, false, true]
    );
}

#[test]
fn each_source_is_the_cores_of_the_same_name() {
    use Source::*;
    for source in [Accel, Mag, Timer, RadioDone, ButtonA, ButtonB] {
        let cores = ringside_core::Source::from(source);
        assert_eq!(format!("{source:?}"), format!("{cores:?}"));
        assert_eq!(Source::from(cores), source);
    }
}

#[test]
fn a_sample_is_traced_to_its_sensor() {
    let weak_field = Reading::new(Sensor::Mag, [0, 0, 900], Instant::from_micros(5));
    let mut origins = Origins::default();
    assert_eq!(origins.reading(weak_field.into()).sensor, Sensor::Accel);
    origins.note(weak_field);
    assert_eq!(origins.reading(weak_field.into()), weak_field);
    let made_up = Sample {
        x: i32::MIN,
        y: i32::MIN,
        z: i32::MIN,
        at_us: 0,
    };
    assert_eq!(origins.reading(made_up).sensor, Sensor::Mag);
}

#[test]
fn an_led_is_set_by_column_and_row() {
    let lit = with_led(Leds::default(), 1, 4, true);
    assert_eq!(lit, Leds::from_rows([0, 0, 0, 0, 0b01000]));
    assert_eq!(with_led(lit, 5, 4, true), lit);
    assert_eq!(with_led(lit, 1, 4, false), Leds::default());
}
