//! The figures tell the truth about runs that go badly.

mod common;

use ringside_core::node::{Listener, Wiring};
use ringside_core::trace::Record;
use ringside_core::wiring::Policy;
use ringside_scenario::units::{NS_PER_MS, NS_PER_S};
use ringside_scenario::{Named, Scenario};
use ringside_sim::metrics::{FIGURES, MeasuredRun};
use ringside_sim::{Metrics, Scene, Simulator};

use common::{packets, scenario};

const MANUAL: &str = "sensors.drive = 'manual'\n";

/// The figures at the end of a run, and when that is.
fn run(wiring: &str, rest: &str) -> (Metrics, u64) {
    let scenario = scenario(wiring, rest);
    (common::metrics(&scenario), scenario.duration_ns())
}

#[test]
fn a_read_that_is_never_made_waits_until_the_end() {
    let knock =
        format!("{MANUAL}fire = [{{ at_us = 1000, irq = 'accel', value = [0, 0, -5000] }}]");
    let (metrics, end_ns) = run("policy", &knock);
    assert_eq!(metrics.latency(end_ns).max_ns(), Some(999 * NS_PER_MS));
    assert_eq!(
        metrics.alarm_latency(end_ns).max_ns(),
        Some(999 * NS_PER_MS)
    );
    assert_eq!(metrics.samples_unread(), 1);

    let (metrics, end_ns) = run("policy", "policy.budget_ua = 0");
    assert!(metrics.latency(end_ns).max_ns() > Some(800 * NS_PER_MS));
    assert_eq!(
        metrics.samples_unread(),
        100 - 2 * 8,
        "eight pairs are saved up"
    );

    let detached =
        format!("{knock}\nobserver = [{{ at_us = 0, name = 'alarm', action = 'detach' }}]");
    let (metrics, end_ns) = run("policy", &detached);
    assert_eq!(metrics.alarm_latency(end_ns).max_ns(), None);
}

#[test]
fn a_node_that_reads_nothing_has_long_waits() {
    let jam = "duration_us = 5_000_000\nfault = [{ at_us = 100_000, kind = 'busy-radio' }]";
    let (bus, end_ns) = run("bus", jam);
    assert!(bus.latency(end_ns).max_ns() > Some(4_800 * NS_PER_MS));
    assert!(bus.packet_age(end_ns).max_ns() > Some(4_800 * NS_PER_MS));
    assert_eq!(bus.samples_unread(), 500 - 2 * (5 + 2));
}

#[test]
fn an_event_that_is_still_in_the_ring_has_waited_too() {
    let stuck = format!(
        "{MANUAL}duration_us = 2500\nobserver = [{{ at_us = 0, name = 'logger', action = 'slow' }}]\n\
        fire = [{{ at_us = 1000, irq = 'mag' }}, {{ at_us = 1100, irq = 'accel' }}]"
    );
    let (metrics, end_ns) = run("observer-deferred", &stuck);
    let waited_ns = Some(1_400_000);
    assert_eq!(metrics.latency(end_ns).max_ns(), waited_ns);
    assert_eq!(metrics.alarm_latency(end_ns).max_ns(), waited_ns);
}

#[test]
fn a_packet_that_is_not_sent_is_counted() {
    let presses = format!(
        "{MANUAL}duration_us = 10_000\nfire = [{{ at_us = 1000, irq = 'accel' }}, {{ at_us = 4000, irq = 'mag' }}]"
    );
    let (policy, end_ns) = run("policy", &presses);
    assert_eq!((policy.packets_sent, policy.packets_waiting()), (0, 1));
    assert_eq!(policy.packet_age(end_ns).max_ns(), Some(9 * NS_PER_MS));
}

#[test]
fn a_sample_is_dated_by_its_register_and_not_by_its_event() {
    // The magnetometer's event waits behind a thousand others, which read a newer sample at the end.
    let backlog = format!(
        "{MANUAL}queue.capacity = 4096\nfire = [{{ at_us = 0, irq = 'accel', count = 1000, every_us = 10 }}, \
        {{ at_us = 10_000, irq = 'mag' }}, {{ at_us = 200_000, irq = 'accel', value = [0, 700, -700] }}]"
    );
    let (observers, end_ns) = run("observer-deferred", &backlog);
    assert_eq!(observers.waits.skew.max_ns(), Some(190 * NS_PER_MS));
    assert!(observers.packet_age(end_ns).max_ns() > Some(200 * NS_PER_MS));
    for wiring in Wiring::all().filter(|wiring| wiring.is_mediated()) {
        let skew_ns = run(wiring.name(), &backlog).0.waits.skew.max_ns();
        assert!(skew_ns <= Some(100 * NS_PER_MS), "{wiring:?}");
    }
}

fn three_pairs(wiring: &str, apart_us: i32) -> Scenario {
    let fires = (0..6).map(|nth| {
        let (at_us, irq) = (1_000 + nth * apart_us, ["accel", "mag"][nth as usize % 2]);
        format!("{{ at_us = {at_us}, irq = '{irq}', value = [{nth}, 0, 0] }},")
    });
    let fires: String = fires.collect();
    scenario(
        wiring,
        &format!("{MANUAL}fire = [{fires} {{ at_us = 50_000, irq = 'timer' }}]"),
    )
}

fn labels(scenario: &Scenario) -> Vec<[i32; 2]> {
    let packets = packets(scenario).into_iter();
    packets
        .map(|packet| [packet.accel()[0], packet.mag()[0]])
        .collect()
}

#[test]
fn samples_a_millisecond_apart_arrive_exactly() {
    for wiring in Wiring::all() {
        let scenario = three_pairs(wiring.name(), 1_000);
        assert_eq!(labels(&scenario), [[0, 1], [2, 3], [4, 5]], "{wiring:?}");
        assert_eq!(common::metrics(&scenario).samples_unread(), 0);
    }
}

#[test]
fn samples_that_outrun_the_bus_are_overwritten_and_counted() {
    let scenario = three_pairs("mediator", 30);
    assert_eq!(labels(&scenario), [[0, 5]]);
    let metrics = common::metrics(&scenario);
    assert_eq!(metrics.samples_unread(), 3);
    assert_eq!(metrics.nothing_new, 3);
    assert_eq!(metrics.waits.skew.max_ns(), Some(150_000));
}

#[test]
fn skew_and_age_outlast_the_nodes_clock() {
    let an_hour = scenario(
        "observer",
        &format!(
            "{MANUAL}fire = [{{ at_us = 1000, irq = 'accel' }}, {{ at_us = 3_600_001_000, irq = 'mag' }}]"
        ),
    );
    let mut scene = Scene::default();
    let end_ns = an_hour.duration_ns();
    Simulator::new(&an_hour).run_until(end_ns, &mut |entry| scene.add(&entry));
    assert_eq!(scene.metrics.waits.skew.max_ns(), Some(3_600 * NS_PER_S));
    assert_eq!(scene.packets[0].skew_us, 3_600_000_000);
    let age_ns = scene.metrics.packet_age(end_ns).max_ns().unwrap();
    assert_eq!(age_ns / NS_PER_MS, 3_600_001);
}

#[test]
fn a_lone_sample_is_no_pair() {
    let (metrics, now_ns) = run("proxy", "fault = [{ at_us = 100_000, kind = 'dead-mag' }]");
    assert_eq!((metrics.packets_sent, metrics.lone_samples_sent), (5, 45));
    assert!(metrics.waits.skew.percentile_ns(1) > Some(0));
    let run = MeasuredRun {
        wiring: Wiring::Proxy,
        metrics: &metrics,
        now_ns,
    };
    let figure = FIGURES
        .iter()
        .find(|own| own.name == "Charge a pair")
        .unwrap();
    let fifth = format!("{:.1} µC", metrics.charge_uc(now_ns) / 5.0);
    assert_eq!(figure.text(run), fifth);
}

#[test]
fn a_packet_is_sent_only_when_the_radio_has_finished() {
    let presses = "fire = [{ at_us = 1000, irq = 'accel' }, { at_us = 2000, irq = 'mag' }]";
    for wiring in Wiring::ALL {
        let scenario = scenario(
            wiring.name(),
            &format!("{MANUAL}policy.batch = 1\n{presses}"),
        );
        let mut metrics = Metrics::default();
        let mut accepted_ns = None;
        for entry in common::trace(&scenario) {
            metrics.add(&entry);
            if let Record::Sent { .. } = entry.record {
                accepted_ns = Some(entry.at_ns);
            }
            // A cold radio needs 829 µs for a frame.
            if accepted_ns.is_none_or(|ns| entry.at_ns < ns + 829_000) {
                assert_eq!(metrics.packets_sent, 0, "{wiring:?}");
            }
        }
        assert_eq!(metrics.packets_sent, 1, "{wiring:?}");
    }
}

#[test]
fn a_detached_observer_is_never_called_again() {
    let mut scenario =
        Scenario::parse(include_str!("fixtures/faults/detached-still-called.toml")).unwrap();
    scenario.node.observer.worker = true;
    // Direct calls cannot be detached.
    for wiring in Wiring::all().filter(|&wiring| wiring != Wiring::Direct) {
        scenario.node.wiring = wiring;
        scenario.node.policy = Policy::RESPONSIVE;
        let mut calls_ns = Vec::new();
        for entry in common::trace(&scenario) {
            if let Record::Notified {
                listener: Listener::Logger,
                ..
            } = entry.record
            {
                calls_ns.push(entry.at_ns);
            }
        }
        assert!(
            matches!(calls_ns[..], [ns] if ns < 2_500_000),
            "{wiring:?}: {calls_ns:?}"
        );
    }
}

#[test]
fn an_observer_with_a_worker_has_short_isrs() {
    let slow = "observer = [{ at_us = 0, name = 'logger', action = 'slow' }]";
    let (without, end_ns) = run("observer", slow);
    let (with, _) = run(
        "observer",
        &format!("{slow}\nobserver_wiring.worker = true"),
    );
    assert!(without.longest_isr_ns(end_ns) > 2 * NS_PER_MS);
    assert!(with.longest_isr_ns(end_ns) < NS_PER_MS / 2);
    assert_eq!(
        with.notified(Listener::Logger),
        without.notified(Listener::Logger)
    );
}

#[test]
fn an_observer_with_a_skew_limit_discards_an_old_sample() {
    let presses =
        format!("{MANUAL}fire = [{{ at_us = 0, irq = 'accel' }}, {{ at_us = 6000, irq = 'mag' }}]");
    for wiring in ["observer", "observer-deferred"] {
        assert_eq!(run(wiring, &presses).0.packets_sent, 1);
        let (limited, _) = run(
            wiring,
            &format!("{presses}\nobserver_wiring.skew_limit_us = 5000"),
        );
        assert_eq!((limited.packets_sent, limited.stale_samples), (0, 1));
    }
}

#[test]
fn a_radio_time_out_that_is_too_short_gives_up_on_a_healthy_radio() {
    let time_outs = |rest: &str| {
        let fast =
            format!("duration_us = 50_000\nsensors = {{ accel_hz = 1500, mag_hz = 1500 }}\n{rest}");
        let trace = common::trace(&scenario("mediator", &fast));
        trace
            .iter()
            .filter(|entry| entry.record == Record::RadioTimedOut)
            .count()
    };
    assert_eq!(time_outs(""), 0);
    assert!(time_outs("radio.timeout_us = 100") > 0);
}
