//! The observer pattern at its plainest: a sensor with a display, a logger and an alarm.

use ringside_core::observer::{Alarm, Logger, Observer, Subject};
use ringside_core::{Instant, Reading, Sensor};

fn main() {
    let mut display = |reading: &Reading| println!("display: {:?} mg", reading.value);
    let (mut logger, mut alarm) = (Logger::<2>::new(), Alarm::new(1_800));

    let mut sensor: Subject<&mut dyn Observer<Reading>, 3> = Subject::new();
    let showing = sensor.attach(&mut display).unwrap();
    sensor.attach(&mut logger).unwrap();
    sensor.attach(&mut alarm).unwrap();

    let reading = |z, at_us| Reading::new(Sensor::Accel, [0, 0, z], Instant::from_micros(at_us));
    sensor.notify(&reading(-1_000, 0));
    sensor.notify(&reading(-990, 20_000));

    // The sensor's code does not change when an observer goes.
    sensor.detach(showing);
    println!(
        "the display is off, and {} observers are left",
        sensor.len()
    );
    sensor.notify(&reading(-2_400, 40_000));

    drop(sensor);
    for reading in logger.recent() {
        println!(
            "log: {} mg at {} µs",
            reading.value[2],
            reading.at.as_micros()
        );
    }
    println!("alarm ringing: {}", alarm.is_ringing());
}
