//! A comparison never rewards a node for failing, and says so when one fails.

mod common;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use ringside_core::node::{Adjustment, Listener, Wiring};
use ringside_core::{Fault, Sensor, Source};
use ringside_scenario::units::NS_PER_MS;
use ringside_scenario::{Action, Input, Named, Outage, Runtime, Scenario};
use ringside_sim::Metrics;
use ringside_sim::history::NodeChoice;
use ringside_sim::metrics::{FIGURES, MeasuredRun};
use ringside_sim::verdict::{Verdict, differences};

use common::scenario;

/// Some finished runs. Each is called by the name of its wiring.
struct Comparison(Vec<(Scenario, Metrics)>);

impl Comparison {
    fn of(scenarios: impl IntoIterator<Item = Scenario>) -> Self {
        let run = |scenario| {
            let metrics = common::metrics(&scenario);
            (scenario, metrics)
        };
        Self(scenarios.into_iter().map(run).collect())
    }

    fn of_wirings(wirings: &[Wiring], file: &str) -> Self {
        Self::of(wirings.iter().map(|&wiring| {
            let mut scenario = Scenario::parse(file).unwrap();
            scenario.node.wiring = wiring;
            scenario
        }))
    }

    fn of_all(file: &str) -> Self {
        Self::of_wirings(Wiring::ALL, file)
    }

    fn names(&self) -> Vec<&'static str> {
        let scenarios = self.0.iter().map(|(scenario, _)| scenario);
        scenarios.map(|own| own.node.wiring.name()).collect()
    }

    fn runs(&self) -> Vec<MeasuredRun<'_>> {
        let runs = self.0.iter().map(|(scenario, metrics)| MeasuredRun {
            wiring: scenario.node.wiring,
            metrics,
            now_ns: scenario.duration_ns(),
        });
        runs.collect()
    }

    fn verdict(&self) -> Verdict<'_> {
        Verdict::of(&self.runs())
    }

    fn outcome(&self) -> Vec<String> {
        self.verdict().outcome(&self.names())
    }

    /// The figures on which one node gets the mark.
    fn marks(&self, index: usize) -> Vec<&'static str> {
        let verdict = self.verdict();
        let won = FIGURES
            .iter()
            .filter(|figure| verdict.scores(figure)[index].wins);
        won.map(|figure| figure.name).collect()
    }

    fn winners(&self, figure: &str) -> Vec<&'static str> {
        assert!(FIGURES.iter().any(|own| own.name == figure), "{figure}");
        let mut names = Vec::new();
        for (index, name) in self.names().into_iter().enumerate() {
            if self.marks(index).contains(&figure) {
                names.push(name);
            }
        }
        names
    }

    fn has_no_marks(&self) -> bool {
        (0..self.0.len()).all(|index| self.marks(index).is_empty())
    }

    fn text(&self, figure: &str, index: usize) -> String {
        let figure = FIGURES.iter().find(|own| own.name == figure).unwrap();
        figure.text(self.runs()[index])
    }
}

const TWO: &[Wiring] = &[Wiring::Observer, Wiring::Mediator];

#[test]
fn nodes_that_work_get_marks_for_what_they_do_best() {
    let all = Comparison::of_all("format = 1");
    assert!(all.verdict().failures().all(|failure| failure.is_none()));
    assert_eq!(all.winners("Worst latency"), ["direct", "observer"]);
    assert_eq!(all.winners("Charge a pair"), ["policy"]);
    assert_eq!(all.winners("Links"), ["mediator", "bus"]);
}

#[test]
fn a_node_that_has_stopped_gets_no_mark() {
    let all = Comparison::of_all(include_str!("fixtures/faults/dead-node-wins.toml"));
    assert_eq!(all.marks(0), [""; 0]);
    assert!(
        all.outcome()[1]
            .starts_with("direct fails at its job: no useful packet has gone out since")
    );
    assert_eq!(all.outcome().len(), 2, "the others still work");
    assert!(!all.winners("Charge a pair").is_empty());

    let direct = all.runs()[0];
    let alarm_ns = direct.metrics.alarm_latency(direct.now_ns).max_ns();
    assert!(alarm_ns > Some(880 * NS_PER_MS), "{alarm_ns:?}");
}

#[test]
fn a_starved_node_is_named_and_never_sleeping_earns_nothing() {
    let two = Comparison::of_wirings(TWO, include_str!("fixtures/faults/starved.toml"));
    insta::assert_snapshot!("starved", two.outcome().join("\n"));
    let all = Comparison::of_all(include_str!("fixtures/faults/starved.toml"));
    assert_eq!(all.winners("Wake-ups"), [""; 0]);
}

#[test]
fn sending_one_pair_many_times_wins_nothing() {
    let all = Comparison::of_all(include_str!("fixtures/faults/duplicates.toml"));
    assert_eq!(all.names()[3], "mediator");
    assert_eq!(all.text("Packets", 3), "1");
    assert_eq!(all.text("Nothing new", 3), "5");
    assert_eq!(all.winners("Useful packets"), [""; 0]);
    assert_eq!(all.winners("Drops"), [""; 0], "all lose the same samples");
}

#[test]
fn dropping_an_event_whose_sample_is_gone_anyway_counts_for_neither_side() {
    let two = Comparison::of_wirings(TWO, include_str!("fixtures/faults/duplicates.toml"));
    assert_eq!([two.text("Drops", 0), two.text("Drops", 1)], ["5", "0"]);
    assert_eq!(two.winners("Charge a pair"), ["observer"]);
    assert_eq!(
        two.verdict().withheld_marks(&two.names()),
        ["mediator dropped the fewest interrupts, but that saved no samples."]
    );
}

#[test]
fn dropping_a_slow_observers_calls_is_no_saving() {
    let file = "format = 1\nsensors.drive = 'manual'\nobserver = [{ at_us = 0, name = 'logger', action = 'slow' }]\n\
        fire = [{ at_us = 0, irq = 'accel', count = 7, every_us = 260 }, { at_us = 50_000, irq = 'mag' }]";
    let mut slower = Scenario::parse(file).unwrap();
    slower.inputs[1].action = Action::Fire {
        source: Source::Accel,
        value: None,
        count: 7,
        every_us: 3_000,
    };
    let two = Comparison::of([Scenario::parse(file).unwrap(), slower]);
    assert_eq!(
        [two.text("Calls dropped", 0), two.text("Calls dropped", 1)],
        ["3", "0"]
    );
    let charge_uc = |run: &MeasuredRun| run.metrics.charge_uc(run.now_ns);
    assert!(charge_uc(&two.runs()[0]) < charge_uc(&two.runs()[1]));
    assert_eq!(two.winners("Charge"), [""; 0]);
}

#[test]
fn there_is_no_verdict_before_a_useful_packet() {
    for rest in [
        "duration_us = 0",
        "duration_us = 500",
        "sensors.drive = 'manual'",
        "sensors.drive = 'manual'\nfire = [{ at_us = 1, irq = 'accel', count = 3, every_us = 1000 }]",
    ] {
        let two = Comparison::of_wirings(TWO, &format!("format = 1\n{rest}"));
        assert!(two.has_no_marks(), "{rest}");
        assert_eq!(
            two.outcome(),
            ["There is no verdict yet, because no node has sent a useful packet."]
        );
    }
}

#[test]
fn when_the_hardware_stops_every_node_the_verdict_says_which_part() {
    for (kind, cause) in [
        ("dead-mag", "the magnetometer is silent."),
        ("dead-accel", "the accelerometer is silent."),
        ("busy-radio", "the radio is refusing packets."),
    ] {
        let all = Comparison::of_all(&format!(
            "format = 1\nfault = [{{ at_us = 200_000, kind = '{kind}' }}]"
        ));
        assert!(all.has_no_marks(), "{kind}");
        assert!(
            all.verdict().failures().all(|failure| failure.is_some()),
            "{kind}"
        );
        assert!(all.outcome()[1].ends_with(cause), "{:?}", all.outcome());
    }
}

#[test]
fn the_verdict_says_when_both_sensors_have_died() {
    let file = "format = 1\nfault = [{ at_us = 300_000, kind = 'dead-mag' }, { at_us = 300_000, kind = 'dead-accel' }]";
    assert_eq!(
        Comparison::of_wirings(TWO, file).outcome(),
        [
            "Each node has sent 15 useful packets.",
            "Both sensors have been silent since 293 ms into the run."
        ]
    );
}

#[test]
fn a_slow_but_steady_node_has_not_stopped() {
    let file = "format = 1\nduration_us = 5_400_000\nsensors = { mag_hz = 1, answer = false }";
    let two = Comparison::of_wirings(TWO, file);
    assert_eq!(two.outcome().len(), 1, "{:?}", two.outcome());
}

#[test]
fn a_node_that_sends_less_gets_no_mark_for_spending_less() {
    let two = Comparison::of_wirings(TWO, "format = 1\nsensors.mag_hz = 10");
    assert_eq!(two.marks(0), [""; 0]);
    assert_eq!(two.winners("Useful packets"), ["mediator"]);
    assert_eq!(two.winners("Charge"), [""; 0], "the mediator spends more");
    assert_eq!(
        two.verdict().withheld_marks(&two.names()),
        ["observer gets no mark for savings that may come from sending fewer useful packets."]
    );
}

#[test]
fn a_pair_that_is_too_far_apart_is_not_useful() {
    let file = "format = 1\nsensors.drive = 'manual'\nmediator.skew_limit_us = 2000\n\
        fire = [{ at_us = 1000, irq = 'accel' }, { at_us = 3001, irq = 'mag' }]";
    let two = Comparison::of_wirings(TWO, file);
    assert_eq!(
        [two.text("Packets", 0), two.text("Useful packets", 0)],
        ["1", "0"]
    );
    let two = Comparison::of_wirings(TWO, &file.replace("3001", "3000"));
    assert_eq!(two.outcome(), ["Each node has sent 1 useful packet."]);
}

#[test]
fn an_alarm_that_checks_nothing_is_a_failure() {
    let file = "format = 1\nobserver = [{ at_us = 0, name = 'alarm', action = 'fail' }]";
    let two = Comparison::of_wirings(TWO, file);
    assert!(two.has_no_marks());
    assert!(two.outcome()[1].contains("the alarm has not checked"));
}

#[test]
fn battery_life_is_not_guessed_from_seconds() {
    let life = |rest: &str| Comparison::of([scenario("mediator", rest)]).text("Battery life", 0);
    assert_eq!(
        life("duration_us = 59_000_000\nsensors.drive = 'manual'"),
        "needs 60 s"
    );
    assert_eq!(
        life("duration_us = 60_000_000\nsensors.drive = 'manual'"),
        "1+ years"
    );
    assert!(life("duration_us = 60_000_000").ends_with(" days"));
}

fn differences_between(wirings: [Wiring; 2], setup: &Scenario) -> Vec<String> {
    let choices = wirings.map(|wiring| NodeChoice {
        wiring,
        runtime: setup.runtime,
    });
    differences(&["A", "B"], setup, &choices)
}

#[test]
fn differences_besides_the_pattern_are_named_until_they_are_removed() {
    let between = |observer: Wiring, rest: &str| {
        differences_between([observer, Wiring::Mediator], &scenario("mediator", rest))
    };
    assert_eq!(
        between(Wiring::Observer, ""),
        [
            "Only A does the work inside ISRs, with no ring.",
            "Only B has a worker for slow observers.",
            "Only B has a skew limit of 100 ms."
        ]
    );
    let fair = "observer_wiring = { worker = true, skew_limit_us = 100_000 }";
    assert_eq!(between(Wiring::ObserverDeferred, fair), [""; 0]);
}

#[test]
fn a_skew_limit_is_claimed_for_exactly_the_wirings_that_keep_it() {
    let rest = "sensors.drive = 'manual'\nfire = [{ at_us = 0, irq = 'accel' }, { at_us = 200_000, irq = 'mag' }]";
    for wiring in Wiring::ALL {
        let scenario = scenario(wiring.name(), rest);
        let said = differences_between([*wiring, Wiring::Observer], &scenario);
        let is_claimed = said.iter().any(|sentence| sentence.contains("skew limit"));
        let has_fused = common::metrics(&scenario).waits.skew.max_ns().is_some();
        assert_ne!(is_claimed, has_fused, "{wiring:?}");
    }
}

/// Something that harms a node from the middle of a run to its end, or for a part of that time.
fn any_damage() -> impl Strategy<Value = Vec<Input>> {
    let outage = |outage| [true, false].map(|active| Action::Outage { outage, active });
    let adjust = |listener, adjustments: [Adjustment; 2]| {
        adjustments.map(|adjustment| Action::Adjust {
            listener,
            adjustment,
        })
    };
    let fail = [
        Adjustment::Failing(Some(Fault::NoAnswer)),
        Adjustment::Failing(None),
    ];
    let storm = [20_000, 0].map(|hz| Action::Rate {
        source: Source::ButtonA,
        hz,
    });
    let kinds = vec![
        outage(Outage::DeadSensor(Sensor::Accel)),
        outage(Outage::DeadSensor(Sensor::Mag)),
        outage(Outage::BusyRadio),
        adjust(Listener::Logger, fail),
        adjust(Listener::Alarm, fail),
        adjust(Listener::Compass, fail),
        adjust(Listener::Compass, [Adjustment::Detach, Adjustment::Attach]),
        storm,
    ];
    (select(kinds), 0..700_000_u64, 300_000..1_200_000_u64).prop_map(
        |([start, end], at_us, lasts_us)| {
            vec![
                Input {
                    at_us,
                    action: start,
                },
                Input {
                    at_us: at_us + lasts_us,
                    action: end,
                },
            ]
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 128, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn breaking_a_node_never_earns_it_a_mark(
        wiring in select(Wiring::ALL),
        rival in select(Wiring::ALL),
        runtime in select(&[Runtime::BareMetal, Runtime::Rtos][..]),
        accel_hz in 20..200_u32,
        mag_hz in 20..200_u32,
        seed: u64,
        damage in any_damage(),
    ) {
        let build = |wiring, inputs| {
            let mut scenario = Scenario::default();
            scenario.node.wiring = wiring;
            scenario.runtime = runtime;
            scenario.sensors.accel_hz = accel_hz;
            scenario.sensors.mag_hz = mag_hz;
            scenario.seed = seed;
            scenario.inputs = inputs;
            scenario
        };
        // Against its own healthy twin a node has no marks, so that is the strictest rival.
        for rival in [wiring, rival] {
            let marks = |inputs| Comparison::of([build(wiring, inputs), build(rival, Vec::new())]).marks(0);
            let healthy = marks(Vec::new());
            for mark in marks(damage.clone()) {
                prop_assert!(healthy.contains(&mark), "it gains {mark} against {rival:?}");
            }
        }
    }
}
