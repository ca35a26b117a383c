//! What must hold for any scenario.

mod common;

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use ringside_core::node::Wiring;
use ringside_core::ring::Overflow;
use ringside_core::trace::Record;
use ringside_core::{Command, Source};
use ringside_scenario::{Action, Input, Line, Named, Runtime, Scenario, SensorSetup};
use ringside_sim::{Metrics, Scene, Script, Simulator};

use common::trace;

fn any_of<T: Named + std::fmt::Debug>() -> impl Strategy<Value = T> {
    select(T::all().collect::<Vec<_>>())
}

fn any_input() -> impl Strategy<Value = Input> {
    let fire = (
        any_of::<Source>(),
        any::<Option<[i32; 3]>>(),
        1..12_u32,
        1..150_u64,
    );
    let action = prop_oneof![
    6 => fire.prop_map(|(source, value, count, every_us)| Action::Fire { source, value, count, every_us }),
    1 => (any_of(), any_of()).prop_map(|(listener, adjustment)| Action::Adjust { listener, adjustment }),
    1 => (any_of(), any::<bool>()).prop_map(|(outage, active)| Action::Outage { outage, active }),
    ];
    (0..20_000_u64, action).prop_map(|(at_us, action)| Input { at_us, action })
}

/// The scenario in every wiring, on every runtime, with every overflow policy.
fn every_build(scenario: &Scenario) -> impl Iterator<Item = Scenario> {
    let builds = Wiring::all().flat_map(|wiring| {
        Runtime::all().flat_map(move |runtime| {
            Overflow::all().map(move |overflow| (wiring, runtime, overflow))
        })
    });
    builds.map(|(wiring, runtime, overflow)| {
        let mut scenario = scenario.clone();
        scenario.node.wiring = wiring;
        scenario.runtime = runtime;
        scenario.overflow = overflow;
        scenario
    })
}

prop_compose! {
    fn any_scenario()(
        wiring in any_of::<Wiring>(),
        overflow in any_of::<Overflow>(),
        (runtime, policy, yields, worker_priority) in (any_of(), any_of(), any::<bool>(), 1..4_u8),
        capacity in 1..12_usize,
        seed: u64,
        wraps_after_us in 0..40_000_u32,
        rates in prop::option::of([0..3_000_u32, 0..3_000, 0..3_000]),
        priorities in prop::collection::vec(0..4_u8, 6),
        batch in 1..4_usize,
        observer_has_worker: bool,
        inputs in prop::collection::vec(any_input(), 0..40),
    ) -> Scenario {
        let mut scenario = Scenario::default();
        scenario.node.wiring = wiring;
        scenario.node.policy = policy;
        scenario.node.mediator.batch = batch;
        scenario.node.observer.worker = observer_has_worker;
        scenario.runtime = runtime;
        scenario.rtos.yield_from_isr = yields;
        scenario.rtos.worker_priority = worker_priority;
        scenario.overflow = overflow;
        scenario.capacity = capacity;
        scenario.spare_slot = seed.is_multiple_of(5);
        scenario.seed = seed;
        scenario.inputs = inputs;
        scenario.duration_us = 25_000;
        scenario.clock_start_us = wraps_after_us.wrapping_neg();
        match rates {
            Some([accel_hz, mag_hz, timer_hz]) => {
                scenario.sensors.accel_hz = accel_hz;
                scenario.sensors.mag_hz = mag_hz;
                scenario.sensors.timer_hz = timer_hz;
            }
            None => scenario.sensors = SensorSetup::MANUAL,
        }
        scenario.sensors.line = Line::all().nth(seed as usize % 6).unwrap_or(Line::Separate);
        Source::all().zip(priorities).for_each(|(source, priority)| scenario.priorities.set(source, priority));
        scenario
    }
}

fn accounts_for_every_event_at_every_instant(scenario: &Scenario) {
    let mut simulator = Simulator::new(scenario);
    let mut scene = Scene::default();
    let may_oversleep = scenario.runtime == Runtime::Rtos && !scenario.rtos.yield_from_isr;
    while let Some(next_ns) = simulator
        .next_ns()
        .filter(|&ns| ns <= scenario.duration_ns())
    {
        simulator.run_until(next_ns, &mut |entry| scene.add(&entry));
        let (total, pending) = (scene.metrics.total(), simulator.pending() as u64);
        assert_eq!(
            total.fired,
            total.handled + total.dropped() + total.coalesced + pending
        );
        assert_eq!(scene.metrics.pending(), pending);
        assert_eq!(
            scene.slots.iter().flatten().count(),
            usize::from(scene.level.depth)
        );
        let has_work = pending > 0 || scene.modules.work_depth > 0;
        assert!(
            !(scene.asleep && has_work) || may_oversleep,
            "asleep with work to do"
        );
    }
}

fn accounts_for_every_packet_and_dates_it_as_the_node_does(scenario: &Scenario) {
    let mut metrics = Metrics::default();
    let mut packets = 0;
    let mut worst_skew_us = 0;
    for entry in trace(scenario) {
        metrics.add(&entry);
        if let Record::Fused { skew_us, .. } = entry.record {
            packets += 1;
            worst_skew_us = skew_us.max(worst_skew_us);
        }
    }
    let pairs = metrics.packets_sent + metrics.packets_dropped + metrics.packets_waiting();
    let lone =
        metrics.lone_samples_sent + metrics.lone_samples_dropped + metrics.lone_samples_waiting();
    assert_eq!(pairs + lone, packets);
    assert_eq!(
        metrics.waits.skew.max_ns().unwrap_or(0),
        u64::from(worst_skew_us) * 1_000
    );
    let limit_us = scenario.node.mediator.skew_limit_us;
    assert!(worst_skew_us <= limit_us || !scenario.node.wiring.is_mediated());
}

/// Replaces the scenario's samples with ones that each carry their own number.
fn with_numbered_samples(mut scenario: Scenario) -> Scenario {
    let line = scenario.sensors.line;
    scenario.sensors = SensorSetup::MANUAL;
    scenario.sensors.line = line;
    for input in std::mem::take(&mut scenario.inputs) {
        let Action::Fire {
            source,
            count,
            every_us,
            ..
        } = input.action
        else {
            scenario.inputs.push(input);
            continue;
        };
        for nth in 0..u64::from(count) {
            let number = scenario.inputs.len() as i32 + 1;
            scenario.inputs.push(Input {
                at_us: input.at_us + nth * every_us,
                action: Action::Fire {
                    source,
                    value: Some([number, 0, 0]),
                    count: 1,
                    every_us: 0,
                },
            });
        }
    }
    scenario
}

/// Returns how many samples it checked.
fn puts_no_sample_in_two_packets(scenario: &Scenario) -> usize {
    let mut seen = HashSet::new();
    for packet in common::packets(scenario) {
        // A lone sample's packet has zeros in place of its partner.
        for number in [packet.accel()[0], packet.mag()[0]] {
            assert!(
                number == 0 || seen.insert(number),
                "sample {number} is sent twice"
            );
        }
    }
    seen.len()
}

#[test]
fn a_burst_puts_no_sample_in_two_packets() {
    let scenario = Scenario::parse(include_str!("fixtures/faults/duplicates.toml")).unwrap();
    let checked: usize = every_build(&scenario)
        .map(|build| puts_no_sample_in_two_packets(&build))
        .sum();
    assert!(checked > 0);
}

fn nests_by_priority_with_one_owner_for_each_device(scenario: &Scenario) {
    let mut isrs = Vec::new();
    let mut owners = [0, 0];
    let mut metrics = Metrics::default();
    let device = |command: Command| usize::from(command.sensor().is_some());
    let in_isr = scenario.node.wiring.dispatches_in_isr();
    for entry in trace(scenario) {
        metrics.add(&entry);
        match entry.record {
            Record::Entered { event } => isrs.push(event),
            Record::Left { event } => assert_eq!(isrs.pop(), Some(event)),
            Record::Occupied { command } => owners[device(command)] += 1,
            Record::Released { command } => owners[device(command)] -= 1,
            Record::Began { .. } | Record::Notified { .. } => assert_eq!(!isrs.is_empty(), in_isr),
            _ => {}
        }
        assert!(
            isrs.is_sorted_by(|outer, inner| scenario.priorities.get(inner.source)
                < scenario.priorities.get(outer.source))
        );
        assert!(owners.iter().all(|count| (0..=1).contains(count)));
    }
    // The model refuses a second owner, so this is the check that none tried.
    assert!(in_isr || metrics.bus_conflicts == 0);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 24, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_build_accounts_for_every_event(scenario in any_scenario()) {
        every_build(&scenario).for_each(|build| accounts_for_every_event_at_every_instant(&build));
    }

    #[test]
    fn every_build_accounts_for_every_packet(mut scenario in any_scenario(), limit_us in 0..3_000_u32) {
        scenario.node.mediator.skew_limit_us = limit_us;
        every_build(&scenario).for_each(|build| accounts_for_every_packet_and_dates_it_as_the_node_does(&build));
    }

    #[test]
    fn no_build_puts_a_sample_in_two_packets(scenario in any_scenario()) {
        for build in every_build(&with_numbered_samples(scenario)) {
            puts_no_sample_in_two_packets(&build);
        }
    }

    #[test]
    fn no_build_with_a_ring_has_a_bus_conflict(scenario in any_scenario()) {
        every_build(&scenario).for_each(|build| nests_by_priority_with_one_owner_for_each_device(&build));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 200, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_snapshot_carries_on_as_the_original_would(scenario in any_scenario(), cut_ns in 0..25_000_000_u64) {
        let mut original = Simulator::new(&scenario);
        let mut entries = Vec::new();
        original.run_until(cut_ns, &mut |entry| entries.push(entry));
        let mut snapshot = original.clone();
        original.run_until(scenario.duration_ns(), &mut |_| ());
        snapshot.set_script(&Script::new(&scenario.inputs));
        snapshot.run_until(scenario.duration_ns(), &mut |entry| entries.push(entry));
        prop_assert_eq!(entries, trace(&scenario));
    }

    #[test]
    fn inputs_added_live_replay_from_the_scenario(scenario in any_scenario(), clicks in prop::collection::vec(any_input(), 0..10)) {
        let mut scenario = scenario;
        let mut entries = Vec::new();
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
