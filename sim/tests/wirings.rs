//! What each wiring and runtime is for, shown against the base mediator.

mod common;

use ringside_core::node::Listener;
use ringside_core::trace::{Record, Task};
use ringside_core::wiring::{Power, Wiring};
use ringside_core::{Sensor, Source};
use ringside_scenario::{Named, Scenario};
use ringside_sim::Metrics;

use common::{metrics, packets, scenario, trace};

fn run(wiring: &str, rest: &str) -> Metrics {
    metrics(&scenario(wiring, rest))
}

fn count(scenario: &Scenario, matches: impl Fn(Record) -> bool) -> usize {
    trace(scenario)
        .iter()
        .filter(|entry| matches(entry.record))
        .count()
}

fn told(scenario: &Scenario) -> Vec<&'static str> {
    let told = trace(scenario)
        .into_iter()
        .filter_map(|entry| match entry.record {
            Record::Notified { listener, .. } => Some(listener.name()),
            _ => None,
        });
    told.collect()
}

const ONE_ACCEL: &str = "sensors.drive = 'manual'\nfire = [{ at_us = 1000, irq = 'accel' }]\n";
const SLOW_LOGGER: &str = "observer = [{ at_us = 0, name = 'logger', action = 'slow' }]\n";

#[test]
fn every_wiring_on_every_runtime_makes_the_same_packet() {
    let fires = "sensors.drive = 'manual'\npose.heading_deg = 70\n\
        fire = [{ at_us = 1000, irq = 'accel' }, { at_us = 4000, irq = 'mag' }, { at_us = 9000, irq = 'timer' }]";
    let expected = packets(&scenario("mediator", fires));
    assert_eq!(expected.len(), 1);
    for wiring in Wiring::all() {
        for runtime in ["bare-metal", "rtos"] {
            assert_eq!(
                packets(&scenario(
                    wiring.name(),
                    &format!("runtime = '{runtime}'\n{fires}")
                )),
                expected,
                "{wiring:?} {runtime}"
            );
        }
    }
}

#[test]
fn deferring_changes_the_context_and_not_the_pattern() {
    let fires = "sensors.drive = 'manual'\nfire = [{ at_us = 0, irq = 'accel' }, { at_us = 500_000, irq = 'mag' }]";
    let [observer, deferred, mediator] =
        ["observer", "observer-deferred", "mediator"].map(|wiring| run(wiring, fires));
    assert_eq!(deferred.longest_isr_ns(0), mediator.longest_isr_ns(0));
    assert_eq!(deferred.waits.skew, observer.waits.skew);
    assert_eq!(
        [observer, deferred, mediator].map(|metrics| metrics.packets_sent),
        [1, 1, 0]
    );
}

#[test]
fn direct_calls_have_the_most_links_and_collide_on_the_bus() {
    assert_eq!(
        Wiring::all().max_by_key(|wiring| wiring.links().count()),
        Some(Wiring::Direct)
    );
    // The timer retries the magnetometer while the accelerometer's ISR is reading.
    let fires = "sensors.drive = 'manual'\n\
        fire = [{ at_us = 0, irq = 'accel' }, { at_us = 30_000, irq = 'accel' }, { at_us = 30_100, irq = 'timer' }]";
    assert_eq!(
        ["direct", "mediator"].map(|wiring| run(wiring, fires).bus_conflicts),
        [1, 0]
    );
}

#[test]
fn back_pressure_stops_reads_instead_of_dropping_packets() {
    let jam = "fault = [{ at_us = 100_000, kind = 'busy-radio' }, { at_us = 600_000, kind = 'busy-radio', active = false }]";
    let [bus, mediator] = ["bus", "mediator"].map(|wiring| run(wiring, jam));
    assert!(bus.packets_dropped == 0 && mediator.packets_dropped > 10);
    assert!(
        count(&scenario("bus", jam), |record| matches!(
            record,
            Record::Postponed { .. }
        )) > 40
    );
    assert!(
        bus.packets_sent >= 5 + 2 + 20,
        "it resumes: {}",
        bus.packets_sent
    );
}

#[test]
fn the_bus_delivers_by_topic() {
    let mag = "sensors.drive = 'manual'\nfire = [{ at_us = 1000, irq = 'mag' }]";
    assert_eq!(told(&scenario("bus", mag)), ["display", "logger"]);
    assert_eq!(
        told(&scenario("bus", ONE_ACCEL)),
        ["display", "logger", "alarm"]
    );
}

#[test]
fn the_policy_spends_less_on_each_pair_and_pays_in_latency() {
    for seed in 1..=20 {
        for runtime in ["bare-metal", "rtos"] {
            let settings = format!("seed = {seed}\nruntime = '{runtime}'\nduration_us = 2_000_000");
            let [policy, mediator] = ["policy", "mediator"].map(|wiring| run(wiring, &settings));
            let each =
                |metrics: &Metrics| metrics.charge_uc(2_000_000_000) / metrics.packets_sent as f64;
            assert!(
                each(&policy) < 0.95 * each(&mediator),
                "{settings}: {} and {}",
                each(&policy),
                each(&mediator)
            );
            assert!(policy.packets_sent + 3 >= mediator.packets_sent);
            assert!(policy.latency(0).max_ns() > mediator.latency(0).max_ns());
            assert!(policy.packet_age(0).max_ns() > mediator.packet_age(0).max_ns());
        }
    }
}

#[test]
fn the_policy_spends_less_at_any_rates_that_fill_a_batch() {
    const RATES: [u32; 7] = [0, 10, 25, 50, 100, 200, 400];
    for (accel_hz, mag_hz) in RATES
        .into_iter()
        .flat_map(|hz| RATES.map(|other| (hz, other)))
    {
        let faster_hz = accel_hz.max(mag_hz);
        let Some(duration_us) = 200_000_000_u64.checked_div(faster_hz.into()) else {
            continue;
        };
        let rates = format!(
            "duration_us = {duration_us}\nsensors = {{ accel_hz = {accel_hz}, mag_hz = {mag_hz} }}"
        );
        let [policy, mediator] = ["policy", "mediator"].map(|wiring| {
            let metrics = run(wiring, &rates);
            metrics.charge_uc(duration_us * 1_000) / metrics.packets_sent as f64
        });
        // At 10 Hz, no window has two packets to share a ramp-up.
        let bound = if faster_hz > 10 { 1.0 } else { 1.01 };
        assert!(
            policy < bound * mediator,
            "{rates}: {policy} and {mediator}"
        );
    }
}

#[test]
fn of_two_samples_too_far_apart_the_older_goes_whichever_is_read_first() {
    for (stale, fresh) in [("mag", "accel"), ("accel", "mag")] {
        let fires = format!(
            "sensors.drive = 'manual'\nfire = [{{ at_us = 1000, irq = '{stale}' }}, {{ at_us = 500_000, irq = '{fresh}' }}, \
            {{ at_us = 501_000, irq = '{stale}' }}, {{ at_us = 550_000, irq = 'timer' }}]"
        );
        for wiring in Wiring::all().filter(|wiring| wiring.is_mediated()) {
            let metrics = run(wiring.name(), &fires);
            assert_eq!((metrics.packets_sent, metrics.stale_samples), (1, 1));
            assert_eq!(metrics.waits.skew.max_ns(), Some(1_000_000));
        }
    }
}

#[test]
fn policies_are_values_that_swap() {
    let with = |policy: &str| {
        run(
            "policy",
            &format!("duration_us = 10_000_000\n[policy]\n{policy}"),
        )
    };
    let [balanced, responsive, frugal] =
        ["balanced", "responsive", "frugal"].map(|preset| with(&format!("preset = '{preset}'")));
    assert!(responsive.alarm_latency(0).max_ns() < Some(1_000_000));
    assert!(frugal.charge_uc(10_000_000_000) < 0.6 * balanced.charge_uc(10_000_000_000));
    // 35 µA buys five pairs a second at 7 µC each, after the eight that can be saved up.
    assert!((55..=58).contains(&with("budget_ua = 35").packets_sent));
}

#[test]
fn background_reads_happen_only_in_radio_windows() {
    let frugal = scenario(
        "policy",
        "policy.preset = 'frugal'\npolicy.budget_ua = 1000",
    );
    let reads = trace(&frugal)
        .into_iter()
        .filter(|entry| matches!(entry.record, Record::Sampled { .. }));
    let into_window_ns: Vec<u64> = reads.map(|entry| entry.at_ns % 50_000_000).collect();
    assert!(
        into_window_ns.len() >= 36 && into_window_ns.iter().all(|&ns| ns < 1_000_000),
        "{into_window_ns:?}"
    );
}

#[test]
fn a_routine_sample_is_read_at_its_deadline_without_its_partner() {
    let lone = |timer_us: u32| {
        let fires = format!(
            "sensors.drive = 'manual'\nfire = [{{ at_us = 0, irq = 'accel' }}, {{ at_us = {timer_us}, irq = 'timer' }}]"
        );
        count(&scenario("policy", &fires), |record| {
            matches!(record, Record::Sampled { .. })
        })
    };
    assert_eq!((lone(29_000), lone(31_000)), (0, 1));
}

#[test]
fn the_hierarchy_decides_what_the_mediator_decides() {
    let settings = "mediator.batch = 3\nsensors.mag_hz = 7";
    assert_eq!(
        packets(&scenario("hierarchy", settings)),
        packets(&scenario("mediator", settings))
    );
    assert!(packets(&scenario("hierarchy", settings)).len() > 40);
}

#[test]
fn proxies_carry_on_without_a_sensor_and_notice_its_return() {
    for (kind, sensor) in [("dead-mag", Sensor::Mag), ("dead-accel", Sensor::Accel)] {
        let outage = format!(
            "duration_us = 2_000_000\nfault = [{{ at_us = 200_000, kind = '{kind}' }}, {{ at_us = 1_500_000, kind = '{kind}', active = false }}]"
        );
        let proxy = scenario("proxy", &outage);
        let alone = packets(&proxy)
            .iter()
            .filter(|packet| packet.heading().is_none())
            .count();
        assert!(alone > 45, "{kind}: {alone}");
        assert!(packets(&proxy).last().unwrap().heading().is_some());
        assert_eq!(
            count(&proxy, |record| record
                == Record::Powered {
                    sensor,
                    power: Power::Absent
                }),
            1
        );
        assert!(run("mediator", &outage).packets_sent < 40);
    }
}

#[test]
fn a_sensor_that_can_be_read_is_present_again_without_a_tick() {
    let outage = "sensors.timer_hz = 0\n\
        fault = [{ at_us = 100_000, kind = 'dead-mag' }, { at_us = 200_000, kind = 'dead-mag', active = false }]";
    let metrics = run("proxy", outage);
    assert_eq!((metrics.packets_sent, metrics.lone_samples_sent), (45, 5));
}

#[test]
fn a_proxy_lets_the_magnetometer_doze_between_requests() {
    let fast_mag = "sensors.accel_hz = 10\nsensors.mag_hz = 100\nsensors.answer = false\nduration_us = 5_000_000";
    let [proxy, mediator] =
        ["proxy", "mediator"].map(|wiring| run(wiring, fast_mag).outcomes(Source::Mag).fired);
    assert!(proxy < 70 && mediator == 500, "{proxy} and {mediator}");
}

#[test]
fn observers_can_be_detached_and_reordered_unless_they_are_called_by_name() {
    let changes = format!(
        "{ONE_ACCEL}observer = [{{ at_us = 0, name = 'logger', action = 'detach' }}, {{ at_us = 0, name = 'display', action = 'attach' }}]"
    );
    assert_eq!(
        told(&scenario("observer", &changes)),
        ["alarm", "compass", "display"]
    );
    assert_eq!(told(&scenario("mediator", &changes)), ["alarm", "display"]);
    assert_eq!(
        told(&scenario("direct", &changes)),
        ["display", "logger", "alarm", "compass"]
    );
}

#[test]
fn a_failing_observer_stops_the_rest_only_in_direct_calls() {
    let failing =
        format!("{ONE_ACCEL}observer = [{{ at_us = 0, name = 'logger', action = 'fail' }}]");
    assert_eq!(
        told(&scenario("observer", &failing)),
        ["display", "logger", "alarm", "compass"]
    );
    assert_eq!(told(&scenario("direct", &failing)), ["display", "logger"]);
    assert_eq!(run("observer", &failing).observer_failures, 1);
}

#[test]
fn a_slow_observer_holds_up_an_isr_but_goes_to_a_mediators_worker() {
    let slow = format!("{ONE_ACCEL}{SLOW_LOGGER}");
    assert!(run("observer", &slow).alarm_latency(0).max_ns() > Some(2_000_000));
    assert!(run("mediator", &slow).alarm_latency(0).max_ns() < Some(300_000));
    assert_eq!(
        told(&scenario("mediator", &slow)),
        ["display", "alarm", "logger"]
    );
}

#[test]
fn a_slow_observer_that_pulls_goes_to_the_worker_too() {
    let both = "runtime = 'rtos'\nobserver = [{ at_us = 0, name = 'logger', action = 'slow' }, { at_us = 0, name = 'logger', action = 'pull' }]";
    for wiring in Wiring::all() {
        let scenario = scenario(wiring.name(), &format!("duration_us = 990_000\n{both}"));
        let worked = count(&scenario, |record| {
            matches!(record, Record::WorkTaken { .. })
        });
        let told = metrics(&scenario).notified(Listener::Logger) as usize;
        assert!(told >= 2 * 19, "{wiring:?}: {told}");
        assert_eq!(
            worked,
            if wiring.is_mediated() { told } else { 0 },
            "{wiring:?}"
        );
    }
}

#[test]
fn the_workers_queue_is_bounded_and_its_drops_are_counted() {
    let flood = scenario(
        "mediator",
        &format!(
            "sensors.drive = 'manual'\nfire = [{{ at_us = 10, irq = 'accel', count = 7, every_us = 260 }}]\n{SLOW_LOGGER}"
        ),
    );
    assert_eq!(
        count(&flood, |record| matches!(
            record,
            Record::Notified {
                listener: Listener::Logger,
                ..
            }
        )),
        4
    );
    assert_eq!(metrics(&flood).work_dropped, 3);
}

#[test]
fn only_an_rtos_preempts_the_worker_and_only_by_priority() {
    let during_work = format!(
        "sensors.drive = 'manual'\nfire = [{{ at_us = 1000, irq = 'accel' }}, {{ at_us = 1500, irq = 'timer' }}]\n{SLOW_LOGGER}"
    );
    let worst_us = |settings: &str| {
        run("mediator", &format!("{settings}\n{during_work}"))
            .latency(0)
            .max_ns()
            .unwrap()
            / 1_000
    };
    assert!(worst_us("runtime = 'bare-metal'") > 1_500);
    assert!(worst_us("runtime = 'rtos'") < 20);
    assert!(worst_us("runtime = 'rtos'\nrtos.worker_priority = 2") > 1_500);
    assert!(worst_us("runtime = 'rtos'\nrtos.worker_priority = 3") > 1_500);

    let tasks = trace(&scenario(
        "mediator",
        &format!("runtime = 'rtos'\n{during_work}"),
    ))
    .into_iter()
    .filter_map(|entry| match entry.record {
        Record::Switched { task } => Some(task),
        _ => None,
    });
    assert!(tasks.eq([
        Task::Idle,
        Task::Events,
        Task::Worker,
        Task::Events,
        Task::Worker,
        Task::Idle
    ]));
}

#[test]
fn without_a_yield_the_woken_task_waits_for_the_tick() {
    let fire =
        "runtime = 'rtos'\nsensors.drive = 'manual'\nfire = [{ at_us = 1300, irq = 'timer' }]";
    let latency_us = |settings: &str| {
        run("mediator", &format!("{fire}\n{settings}"))
            .latency(0)
            .max_ns()
            .unwrap()
            / 1_000
    };
    assert_eq!(
        (latency_us(""), latency_us("rtos.yield_from_isr = false")),
        (10, 704)
    );
    assert_eq!(scenario("mediator", fire).capacity, 16);
}
