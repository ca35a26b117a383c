//! What must hold for any scenario.

mod common;

use common::trace;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use ringside_core::node::Wiring;
use ringside_core::ring::Overflow;
use ringside_core::trace::Record;
use ringside_core::{Command, Source};
use ringside_sim::scenario::{Action, Input, SensorSetup};
use ringside_sim::{Metrics, Named, Scenario, Scene, Simulator};

fn any_of<T: Named + std::fmt::Debug>() -> impl Strategy<Value = T> {
    select(T::all().collect::<Vec<_>>())
}

fn any_input() -> impl Strategy<Value = Input> {
    (
        0..20_000_u64,
        any_of::<Source>(),
        any::<Option<[i32; 3]>>(),
        1..12_u32,
        1..150_u64,
    )
        .prop_map(|(at_us, source, value, count, every_us)| Input {
            at_us,
            action: Action::Fire {
                source,
                value,
                count,
                every_us,
            },
        })
}

prop_compose! {
    fn any_scenario()(
        wiring in any_of::<Wiring>(),
        overflow in any_of::<Overflow>(),
        capacity in 1..12_usize,
        seed: u64,
        wraps_after_us in 0..40_000_u32,
        rates in prop::option::of([0..3_000_u32, 0..3_000, 0..3_000]),
        priorities in prop::collection::vec(0..4_u8, 6),
        batch in 1..4_usize,
        inputs in prop::collection::vec(any_input(), 0..40),
    ) -> Scenario {
        let mut scenario = Scenario::default();
        (scenario.node.wiring, scenario.overflow, scenario.capacity) = (wiring, overflow, capacity);
        (scenario.seed, scenario.inputs, scenario.node.mediator.batch) = (seed, inputs, batch);
        (scenario.duration_us, scenario.clock_start_us) = (25_000, wraps_after_us.wrapping_neg());
        match rates {
            Some(rates) => [scenario.sensors.accel_hz, scenario.sensors.mag_hz, scenario.sensors.timer_hz] = rates,
            None => scenario.sensors = SensorSetup::MANUAL,
        }
        Source::all().zip(priorities).for_each(|(source, priority)| scenario.priorities.set(source, priority));
        scenario
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 200, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_event_is_accounted_for_at_every_instant(scenario in any_scenario()) {
        let (mut simulator, mut scene) = (Simulator::new(&scenario), Scene::default());
        while let Some(next_ns) = simulator.next_ns().filter(|&ns| ns <= scenario.duration_ns()) {
            simulator.run_until(next_ns, &mut |entry| scene.add(&entry));
            let (total, pending) = (scene.metrics.total(), simulator.pending() as u64);
            prop_assert_eq!(total.fired, total.handled + total.dropped() + total.coalesced + pending);
            prop_assert_eq!(scene.metrics.pending(), pending);
            prop_assert_eq!(scene.slots.iter().flatten().count(), usize::from(scene.level.depth));
            prop_assert!(!scene.asleep || pending == 0, "asleep with work to do");
        }
    }

    #[test]
    fn isrs_nest_by_priority_and_each_device_has_one_owner(scenario in any_scenario()) {
        let (mut isrs, mut owners, mut metrics) = (Vec::new(), [0, 0], Metrics::default());
        let device = |command| usize::from(matches!(command, Command::Send(_)));
        for entry in trace(&scenario) {
            metrics.add(&entry);
            match entry.record {
                Record::Entered { event } => isrs.push(event),
                Record::Left { event } => prop_assert_eq!(isrs.pop(), Some(event)),
                Record::Occupied { command } => owners[device(command)] += 1,
                Record::Released { command } => owners[device(command)] -= 1,
                Record::Began { .. } => prop_assert_eq!(isrs.is_empty(), scenario.node.wiring == Wiring::Mediator),
                _ => {}
            }
            prop_assert!(isrs.is_sorted_by(|outer, inner| scenario.priorities.get(inner.source) < scenario.priorities.get(outer.source)));
            prop_assert!(owners.iter().all(|count| (0..=1).contains(count)));
        }
        prop_assert!(scenario.node.wiring != Wiring::Mediator || metrics.bus_conflicts == 0);
    }

    #[test]
    fn a_snapshot_carries_on_as_the_original_would(scenario in any_scenario(), cut_ns in 0..25_000_000_u64) {
        let (mut original, mut entries) = (Simulator::new(&scenario), Vec::new());
        original.run_until(cut_ns, &mut |entry| entries.push(entry));
        let mut snapshot = original.clone();
        original.run_until(scenario.duration_ns(), &mut |_| ());
        snapshot.run_until(scenario.duration_ns(), &mut |entry| entries.push(entry));
        prop_assert_eq!(entries, trace(&scenario));
    }

    #[test]
    fn inputs_added_live_replay_from_the_scenario(scenario in any_scenario(), clicks in prop::collection::vec(any_input(), 0..10)) {
        let (mut scenario, mut entries) = (scenario, Vec::new());
        let mut simulator = Simulator::new(&scenario);
        for click in clicks {
            simulator.run_until(click.at_us * 1_000, &mut |entry| entries.push(entry));
            scenario.inputs.push(simulator.add_input(0, click.action));
        }
        simulator.run_until(scenario.duration_ns(), &mut |entry| entries.push(entry));
        prop_assert_eq!(entries, trace(&scenario));
    }

    #[test]
    fn where_the_clock_wraps_changes_nothing(scenario in any_scenario()) {
        let sent = |scenario| trace(scenario).into_iter().filter(|entry| matches!(entry.record, Record::Sent { .. })).collect::<Vec<_>>();
        let mut unwrapped = scenario.clone();
        unwrapped.clock_start_us = 0;
        prop_assert_eq!(sent(&scenario), sent(&unwrapped));
    }
}
