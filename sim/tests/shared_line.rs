//! Both sensors on one level-triggered line.

mod common;

use ringside_core::Source;
use ringside_core::node::Wiring;
use ringside_core::trace::Record;
use ringside_scenario::{Named, Scenario};
use ringside_sim::Metrics;

fn on_a_level(wiring: Wiring, rest: &str) -> Scenario {
    common::scenario(
        wiring.name(),
        &format!("sensors.line = 'shared-level'\n{rest}"),
    )
}

fn pairs(scenario: &Scenario) -> u64 {
    let metrics = common::metrics(scenario);
    metrics.packets_sent + metrics.packets_waiting()
}

#[test]
fn it_interrupts_again_after_its_event_is_dropped() {
    for wiring in Wiring::all() {
        // The radio's ISR runs before the sensor's, and the button's after it.
        for (overflow, other) in [
            ("reject", "radio-done"),
            ("overwrite", "button-a"),
            ("coalesce", "radio-done"),
        ] {
            let crowded = format!(
                "queue = {{ capacity = 1, overflow = '{overflow}' }}\n\
                fire = [{{ at_us = 100_500, irq = '{other}' }}, {{ at_us = 100_500, irq = 'accel' }}]"
            );
            let scenario = on_a_level(wiring, &crowded);
            assert_eq!(pairs(&scenario), 50, "{wiring:?} {overflow}");
            let is_reminder =
                |entry: &&ringside_sim::Entry| matches!(entry.record, Record::StillLow { .. });
            let reminders = common::trace(&scenario).iter().filter(is_reminder).count();
            assert_eq!(
                reminders,
                usize::from(!wiring.dispatches_in_isr()),
                "{wiring:?} {overflow}"
            );
        }
    }
}

#[test]
fn it_interrupts_again_after_a_bus_conflict() {
    // The accelerometer's ISR cuts into the timer's request, and finds the bus taken.
    let conflict = "sensors.drive = 'manual'\npriority.timer = 7\n\
        fire = [{ at_us = 0, irq = 'mag' }, { at_us = 30_000, irq = 'timer' }, { at_us = 30_060, irq = 'accel' }]";
    let metrics = common::metrics(&on_a_level(Wiring::Direct, conflict));
    assert!(metrics.bus_conflicts > 0);
    assert_eq!((metrics.packets_sent, metrics.samples_unread()), (1, 0));
}

#[test]
fn a_dead_sensor_does_not_hold_it() {
    let outage = "fire = [{ at_us = 150_000, irq = 'mag' }]\n\
        fault = [{ at_us = 100_000, kind = 'dead-mag' }, { at_us = 200_000, kind = 'dead-mag', active = false }]";
    for wiring in Wiring::all() {
        assert_eq!(pairs(&on_a_level(wiring, outage)), 45, "{wiring:?}");
    }
}

#[test]
fn every_sample_is_counted_and_paid_for() {
    let burst = |count: u32| -> Metrics {
        let fire =
            format!("fire = [{{ at_us = 1000, irq = 'accel', count = {count}, every_us = 1 }}]");
        common::metrics(&on_a_level(
            Wiring::Mediator,
            &format!("sensors.drive = 'manual'\n{fire}"),
        ))
    };
    let outcomes = burst(100).outcomes(Source::Accel);
    assert_eq!(
        (outcomes.fired, outcomes.handled, outcomes.lost),
        (100, 1, 99)
    );
    let [one, hundred] = [1, 100].map(|count| burst(count).charge_uc(1_000_000_000));
    assert!(
        (hundred - one - 99.0 * 0.25).abs() < 1e-6,
        "{one} and {hundred}"
    );
}
