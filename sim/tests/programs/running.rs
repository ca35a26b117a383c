//! Handlers, the prelude, and what the trace says about them.

use ringside_catalog::STARTERS;
use ringside_core::node::Wiring;
use ringside_core::trace::Record;
use ringside_core::{Command, Source};
use ringside_scenario::Scenario;
use ringside_sim::lanes::Lane;
use ringside_sim::{Entry, Scene, Simulator};

use crate::{MANUAL, firing, run, scenario, starter};

#[test]
fn the_mediator_starter_sends_the_built_in_mediators_packets() {
    let mut own = scenario(
        &firing(&[
            (1_000, "accel"),
            (3_000, "mag"),
            (9_000, "accel"),
            (9_500, "mag"),
        ]),
        starter("mediator"),
    );
    let sent = |scenario: &Scenario| -> Vec<Command> {
        let on_air = |entry: &Entry| match entry.record {
            Record::Released {
                command: command @ Command::Send(_),
            } => Some(command),
            _ => None,
        };
        run(scenario).trace.iter().filter_map(on_air).collect()
    };
    let from_program = sent(&own);
    assert_eq!(from_program.len(), 2);
    own.node.wiring = Wiring::Mediator;
    assert_eq!(from_program, sent(&own));
}

#[test]
fn every_starter_survives_a_storm_on_every_kind_of_line_and_ring() {
    for starter in STARTERS {
        for (line, overflow) in [
            ("separate", "reject"),
            ("shared-edge", "overwrite"),
            ("shared-level", "coalesce"),
        ] {
            let settings = format!(
                "duration_us = 60_000\nqueue = {{ capacity = 2, overflow = '{overflow}' }}\n\
                 sensors = {{ accel_hz = 5000, mag_hz = 700, timer_hz = 900, line = '{line}' }}\n\
                 fire = [{{ at_us = 5, irq = 'button-a', count = 300, every_us = 3 }}]"
            );
            let outcome = run(&scenario(&settings, starter.source));
            assert!(outcome.scene.metrics.total().handled > 0, "{}", starter.id);
        }
    }
}

#[test]
fn moving_a_read_from_the_handler_into_main_shortens_the_isr() {
    let longest_us = |source| {
        let outcome = run(&scenario(&firing(&[(1_000, "accel")]), source));
        let outcomes = outcome.scene.metrics.outcomes(Source::Accel);
        assert_eq!((outcomes.fired, outcomes.handled), (1, 1));
        assert!(outcome.scene.lanes.handling.is_empty());
        assert!(outcome.scene.metrics.latency(0).max_ns() < Some(20_000));
        outcome.scene.metrics.longest_isr_ns(0) / 1_000
    };
    let in_handler = "#[interrupt] fn accel() { read(Sensor::Accel); post(Source::Accel); }
        fn main() { loop { take_or_sleep(); } }";
    let in_main = "#[interrupt] fn accel() { post(Source::Accel); }
        fn main() { loop { if take_or_sleep().is_some() { read(Sensor::Accel); } } }";
    assert_eq!([longest_us(in_handler), longest_us(in_main)], [221, 5]);
}

const TWO_HANDLERS: &str = "#[interrupt] fn button_a() { log(1);
    busy_us(100);
    log(2); }
    #[interrupt] fn timer() { log(3); }
    fn main() {}";

#[test]
fn only_a_more_urgent_handler_preempts() {
    let fires = firing(&[(1_000, "button-a"), (1_050, "timer")]);
    assert_eq!(run(&scenario(&fires, TWO_HANDLERS)).log(), [1, 3, 2]);
    assert_eq!(
        run(&scenario(
            &format!("priority.timer = 5\n{fires}"),
            TWO_HANDLERS
        ))
        .log(),
        [1, 2, 3]
    );
}

#[test]
fn an_isr_that_follows_straight_on_is_tail_chained_in_a_program_and_in_a_built_in_wiring() {
    // The third press is alone, so its ISR has an ordinary entry and exit.
    let fires = firing(&[
        (1_000, "button-a"),
        (1_000, "button-b"),
        (9_000, "button-a"),
    ]);
    let source = "#[interrupt] fn button_a() {} #[interrupt] fn button_b() {} fn main() {}";
    let mut own = scenario(&fires, source);
    for wiring in [Wiring::Program, Wiring::Mediator] {
        own.node.wiring = wiring;
        let cycles: Vec<u64> = (run(&own).scene.timeline.spans())
            .filter(|span| matches!(span.work.lane, Lane::Isr(_)))
            .map(|span| ((span.end_ns.unwrap() - span.start_ns) * 64).div_ceil(1_000))
            .collect();
        // The first saves its exit of 10 cycles, and the second is entered in 6 cycles, not 12.
        let alone = cycles[2];
        assert_eq!(cycles, [alone - 10, alone - 6, alone], "{wiring:?}");
    }
}

#[test]
fn the_scene_has_the_preempted_line_and_the_running_one() {
    let scenario = scenario(
        &firing(&[(1_000, "button-a"), (1_050, "timer")]),
        TWO_HANDLERS,
    );
    let outcome = run(&scenario);
    let mut scene = Scene::new(&scenario);
    for entry in
        (outcome.trace.iter()).take_while(|entry| entry.record != Record::Logged { value: 3 })
    {
        scene.add(entry);
    }
    let program = &scene.program;
    let lines: Vec<_> = program
        .handlers
        .iter()
        .map(|own| (own.source, program.line_of(own.at.unwrap())))
        .collect();
    assert_eq!(
        lines,
        [(Source::ButtonA, Some(3)), (Source::Timer, Some(5))]
    );
    assert_eq!(program.main_at, None);
}

#[test]
fn a_critical_section_holds_an_interrupt_back_but_wfi_still_wakes() {
    let source = "#[interrupt] fn timer() { log(3); }
        fn main() {
            critical_section(|| { wfi(); log(is_pending(Source::Timer) as i32); busy_us(500); log(timer_count() as i32 / 100); });
            log(4);
        }";
    assert_eq!(
        run(&scenario(&firing(&[(1_000, "timer")]), source)).log(),
        [1, 5, 3, 4]
    );
}

#[test]
fn an_interrupt_between_a_load_and_its_store_loses_an_update() {
    let source = "static mut COUNT: u32 = 0;
        #[interrupt] fn button_a() { unsafe { COUNT += 1000 }; }
        fn main() { for _ in 0..200 { unsafe { COUNT += 1 }; } }";
    let mut counts: Vec<u32> = (1..20)
        .map(|at_us| {
            run(&scenario(&firing(&[(at_us, "button-a")]), source))
                .scene
                .program
                .statics[0]
        })
        .collect();
    counts.sort_unstable();
    counts.dedup();
    assert_eq!(counts, [200, 1_200]);
}

#[test]
fn a_handler_finds_the_bus_in_use_and_a_second_send_finds_the_radio_busy() {
    let source = "#[interrupt] fn timer() { log(read(Sensor::Mag).is_some() as i32); }
        #[interrupt] fn accel() {
            let sample = read(Sensor::Accel).unwrap();
            log(read(Sensor::Accel).is_some() as i32);
            log(send(sample, sample) as i32);
            log(send(sample, sample) as i32);
        }
        fn main() {}";
    let outcome = run(&scenario(
        &firing(&[
            (500, "mag"),
            (1_000, "accel"),
            (1_100, "timer"),
            (5_000, "timer"),
        ]),
        source,
    ));
    assert_eq!(outcome.log(), [0, 0, 1, 0, 1]);
    let metrics = &outcome.scene.metrics;
    assert_eq!((metrics.bus_conflicts, metrics.packets_sent), (1, 1));
    // The magnetometer has no handler, so its sample was taken but no interrupt fired.
    assert_eq!(
        (
            metrics.outcomes(Source::Mag).fired,
            metrics.samples_unread()
        ),
        (0, 0)
    );
}

#[test]
fn post_says_when_the_ring_is_full_and_a_made_up_event_is_no_sample() {
    let source = "fn main() { for _ in 0..3 { log(post(Source::Accel) as i32); } while take().is_some() { log(9); } }";
    let outcome = run(&scenario(&format!("queue.capacity = 2\n{MANUAL}"), source));
    assert_eq!(outcome.log(), [1, 1, 0, 9, 9]);
    assert_eq!(outcome.scene.metrics.outcomes(Source::Accel).overflowed, 1);
    assert_eq!(outcome.scene.metrics.samples_unread(), 0);
}

#[test]
fn notify_goes_through_the_cores_observers() {
    let knock = "[[fire]]\nat_us = 1000\nirq = 'accel'\nvalue = [0, 0, -3000]\n";
    let outcome = run(&scenario(&format!("{MANUAL}{knock}"), starter("observer")));
    assert!(outcome.scene.alarm);
    let blink = run(&scenario(&firing(&[(1_000, "timer")]), starter("blink")));
    assert!(blink.scene.leds.is_lit(2, 2));
}

#[test]
fn a_program_that_stops_says_where_and_never_runs_again() {
    let source = "static mut LEFT: u8 = 1;
#[interrupt] fn timer() {
    unsafe { LEFT -= 1 }; log(1);
}
fn main() {}";
    let outcome = run(&scenario(
        &firing(&[(1_000, "timer"), (2_000, "timer"), (3_000, "timer")]),
        source,
    ));
    assert_eq!(outcome.log(), [1]);
    assert_eq!(outcome.scene.program.stopped_at_line, Some(4));
    let stop = outcome.simulator.program_stop().unwrap();
    assert!(
        outcome
            .simulator
            .program()
            .unwrap()
            .describe_stop(&stop)
            .contains("0 - 1")
    );
}

#[test]
fn a_snapshot_carries_on_as_the_original_does() {
    let scenario = scenario("duration_us = 200_000", starter("mediator"));
    let whole = run(&scenario).trace;
    let mut simulator = Simulator::new(&scenario);
    simulator.trace_program_steps();
    let mut in_parts = Vec::new();
    for until_ns in (0..scenario.duration_ns())
        .step_by(7_919)
        .chain([scenario.duration_ns()])
    {
        simulator = simulator.clone();
        simulator.run_until(until_ns, &mut |entry| in_parts.push(entry));
    }
    assert!(in_parts == whole);
}

#[test]
fn a_packet_that_repeats_a_sample_is_sent_but_is_not_useful() {
    // This starter keeps its last acceleration, and pairs it with every later field.
    let fires = firing(&[
        (1_000, "accel"),
        (3_000, "mag"),
        (6_000, "mag"),
        (9_000, "mag"),
    ]);
    let scenario = scenario(&fires, starter("observer"));
    let mut metrics = ringside_sim::Metrics::new(&scenario);
    Simulator::new(&scenario).run_until(scenario.duration_ns(), &mut |entry| metrics.add(&entry));
    assert_eq!((metrics.packets_sent, metrics.useful_packets()), (3, 1));
}
