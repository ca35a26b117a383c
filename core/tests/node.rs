//! Both wirings, through mock hardware.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ringside_core::node::{Config, Listener, Node, Radio, Sensors, Wiring};
use ringside_core::packet::Packet;
use ringside_core::trace::Record;
use ringside_core::{Event, Fault, Instant, Sensor, Source, Vector};

#[derive(Default)]
struct MockSensors {
    value: Vector,
    fault: Option<Fault>,
    requests: Vec<Sensor>,
    sampled_at: Option<Instant>,
}

impl Sensors for MockSensors {
    fn request(&mut self, sensor: Sensor) -> Result<(), Fault> {
        self.requests.push(sensor);
        self.fault.map_or(Ok(()), Err)
    }

    fn read(&mut self, _: Sensor) -> Result<Vector, Fault> {
        self.fault.map_or(Ok(self.value), Err)
    }

    fn sampled_at(&mut self, _: Sensor) -> Option<Instant> {
        self.sampled_at
    }
}

#[derive(Default)]
struct MockRadio {
    fault: Option<Fault>,
    sent: Vec<Packet>,
}

impl Radio for MockRadio {
    fn send(&mut self, packet: &Packet) -> Result<(), Fault> {
        self.fault.map_or(Ok(()), Err)?;
        self.sent.push(*packet);
        Ok(())
    }
}

struct Bench {
    node: Node,
    sensors: MockSensors,
    radio: MockRadio,
    records: Vec<Record>,
    clock_start_us: u32,
}

impl Bench {
    fn new(configure: impl FnOnce(&mut Config)) -> Self {
        let mut config = Config::default();
        configure(&mut config);
        Self {
            node: Node::new(config),
            sensors: MockSensors::default(),
            radio: MockRadio::default(),
            records: Vec::new(),
            // Every test's clock wraps 5 ms in.
            clock_start_us: 5_000_u32.wrapping_neg(),
        }
    }

    fn fire(&mut self, source: Source, at_us: u32) {
        let now = Instant::from_micros(self.clock_start_us.wrapping_add(at_us));
        let trace = &mut |record| self.records.push(record);
        self.node.dispatch(
            Event::new(source, 0, now),
            now,
            &mut self.sensors,
            &mut self.radio,
            trace,
        );
    }

    fn sample(&mut self, sensor: Sensor, value: Vector, at_us: u32) {
        self.sensors.value = value;
        self.fire(sensor.into(), at_us);
    }

    fn pair(&mut self, at_us: u32) {
        self.sample(Sensor::Accel, LEVEL, at_us);
        self.sample(Sensor::Mag, NORTH, at_us);
    }

    fn sequences(&self) -> Vec<u8> {
        self.radio.sent.iter().map(Packet::sequence).collect()
    }

    fn count(&self, matches: fn(&Record) -> bool) -> usize {
        self.records.iter().filter(|record| matches(record)).count()
    }
}

const LEVEL: Vector = [0, 0, -1000];
const NORTH: Vector = [18_000, 0, 45_000];

#[test]
fn the_mediator_asks_once_fuses_the_newest_and_clears_both() {
    let mut bench = Bench::new(|_| ());
    bench.sample(Sensor::Accel, [1, 2, 3], 0);
    bench.sample(Sensor::Accel, LEVEL, 1_000);
    assert_eq!(bench.sensors.requests, [Sensor::Mag]);
    bench.sample(Sensor::Mag, NORTH, 9_000);
    assert_eq!(bench.radio.sent, [Packet::fuse(0, LEVEL, NORTH)]);

    bench.fire(Source::RadioDone, 10_000);
    bench.sample(Sensor::Mag, NORTH, 11_000);
    assert_eq!(bench.radio.sent.len(), 1);
    assert_eq!(bench.sensors.requests, [Sensor::Mag, Sensor::Accel]);
}

#[test]
fn the_timer_retries_a_late_request_and_then_discards_the_sample() {
    let mut bench = Bench::new(|_| ());
    bench.sample(Sensor::Accel, LEVEL, 0);
    let requests_after = [24_999, 25_000, 49_999, 100_000, 100_001, 200_000].map(|at_us| {
        bench.fire(Source::Timer, at_us);
        bench.sensors.requests.len()
    });
    assert_eq!(requests_after, [1, 2, 2, 3, 3, 3]);
    assert!(bench.records.contains(&Record::Discarded {
        sensor: Sensor::Accel,
        age_us: 100_001
    }));
}

#[test]
fn only_the_mediator_keeps_the_skew_limit_and_it_needs_no_timer_to() {
    let sent = |wiring, skew_us| {
        let mut bench = Bench::new(|config| config.wiring = wiring);
        bench.sample(Sensor::Accel, LEVEL, 0);
        bench.sample(Sensor::Mag, NORTH, skew_us);
        bench.radio.sent.len()
    };
    assert_eq!(sent(Wiring::Mediator, 100_000), 1);
    assert_eq!(sent(Wiring::Mediator, 100_001), 0);
    assert_eq!(sent(Wiring::Observer, 100_001), 1);
}

#[test]
fn a_driver_can_date_a_sample_and_the_older_of_two_is_discarded() {
    let mut bench = Bench::new(|_| ());
    bench.clock_start_us = 0;
    bench.sample(Sensor::Accel, LEVEL, 500_000);
    bench.sensors.sampled_at = Some(Instant::from_micros(1_000));
    bench.sample(Sensor::Mag, [1, 2, 3], 501_000);
    assert_eq!(bench.radio.sent, []);
    assert_eq!(bench.sensors.requests, [Sensor::Mag, Sensor::Mag]);

    bench.sensors.sampled_at = None;
    bench.sample(Sensor::Mag, NORTH, 510_000);
    assert_eq!(bench.radio.sent, [Packet::fuse(0, LEVEL, NORTH)]);
}

#[test]
fn packets_wait_for_the_radio_in_order() {
    for wiring in [Wiring::Mediator, Wiring::Observer] {
        let mut bench = Bench::new(|config| config.wiring = wiring);
        (0..10).for_each(|at_us| bench.pair(at_us));
        assert_eq!(bench.sequences(), [0]);
        (0..10).for_each(|at_us| bench.fire(Source::RadioDone, 100 + at_us));
        assert_eq!(bench.sequences(), [0, 1, 2, 3, 4, 5, 6, 7, 8]);
        assert_eq!(
            bench.count(|record| matches!(record, Record::PacketDropped { .. })),
            1
        );
    }
}

#[test]
fn a_dropped_radio_done_does_not_block_the_radio_for_ever() {
    let mut bench = Bench::new(|_| ());
    bench.pair(0);
    bench.pair(500);
    bench.fire(Source::Timer, 9_999);
    assert_eq!(bench.sequences(), [0]);
    bench.fire(Source::Timer, 10_000);
    assert_eq!(bench.sequences(), [0, 1]);
}

#[test]
fn a_refused_packet_goes_first_next_time() {
    let mut bench = Bench::new(|_| ());
    bench.radio.fault = Some(Fault::Busy);
    bench.pair(0);
    bench.radio.fault = None;
    bench.pair(1_000);
    bench.fire(Source::RadioDone, 2_000);
    assert_eq!(bench.sequences(), [0, 1]);
}

#[test]
fn a_batch_goes_when_full_or_on_the_timer() {
    let mut bench = Bench::new(|config| config.mediator.batch = 3);
    (0..2).for_each(|at_us| bench.pair(at_us));
    assert_eq!(bench.sequences(), []);
    (2..4).for_each(|at_us| bench.pair(at_us));
    (0..5).for_each(|at_us| bench.fire(Source::RadioDone, 10 + at_us));
    assert_eq!(bench.sequences(), [0, 1, 2]);
    bench.fire(Source::Timer, 20);
    assert_eq!(bench.sequences(), [0, 1, 2, 3]);
}

#[test]
fn a_failed_read_is_reported_and_holds_nothing() {
    let mut bench = Bench::new(|_| ());
    bench.sensors.fault = Some(Fault::NoAnswer);
    bench.pair(0);
    assert_eq!(
        bench.count(|record| matches!(
            record,
            Record::Failed {
                fault: Fault::NoAnswer,
                ..
            }
        )),
        2
    );
    assert_eq!((bench.node.log().count(), bench.radio.sent.len()), (0, 0));
}

#[test]
fn observers_hear_in_order_and_never_ask() {
    let mut bench = Bench::new(|config| config.wiring = Wiring::Observer);
    bench.sample(Sensor::Accel, [0, 0, -2_000], 0);
    let told = bench.records.iter().filter_map(|record| match record {
        Record::Notified { listener, .. } => Some(*listener),
        _ => None,
    });
    assert!(told.eq([
        Listener::Display,
        Listener::Logger,
        Listener::Alarm,
        Listener::Compass
    ]));
    assert!(bench.node.is_alarmed() && bench.node.leds().is_lit(2, 2));
    assert_eq!(bench.sensors.requests, []);
}

#[test]
fn a_basic_node_says_which_wiring_it_really_has() {
    let mut node = Node::basic(Config::default());
    let taken = [Wiring::ObserverDeferred, Wiring::Policy].map(|wiring| {
        node.rewire(wiring, &mut |_| ());
        node.wiring()
    });
    assert_eq!(taken, [Wiring::ObserverDeferred, Wiring::Mediator]);
}

#[test]
fn a_restored_node_decides_as_the_original() {
    for wiring in [Wiring::Observer, Wiring::Mediator] {
        let mut original = Bench::new(|config| config.wiring = wiring);
        original.pair(0);
        original.sample(Sensor::Accel, [0, 0, -2_000], 100);
        let mut restored = Bench::new(|_| ());
        restored.node = Node::restore(&original.node.checkpoint().unwrap());
        for bench in [&mut original, &mut restored] {
            bench.records.clear();
            bench.fire(Source::Timer, 30_000);
            bench.pair(31_000);
            bench.fire(Source::RadioDone, 32_000);
        }
        assert_eq!(restored.records, original.records);
        assert_eq!(restored.sequences(), [1]);
    }
}

#[test]
fn rewiring_keeps_the_packets_that_wait() {
    let mut bench = Bench::new(|config| config.mediator.batch = 4);
    bench.pair(0);
    bench.node.rewire(Wiring::Observer, &mut |_| ());
    bench.pair(100);
    bench.fire(Source::RadioDone, 200);
    assert_eq!(bench.sequences(), [0, 1]);
}

const WIRINGS: [Wiring; 8] = [
    Wiring::Direct,
    Wiring::Observer,
    Wiring::ObserverDeferred,
    Wiring::Mediator,
    Wiring::Bus,
    Wiring::Policy,
    Wiring::Hierarchy,
    Wiring::Proxy,
];

const SOURCES: [Source; 6] = [
    Source::Accel,
    Source::Mag,
    Source::Timer,
    Source::RadioDone,
    Source::ButtonA,
    Source::ButtonB,
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 500, failure_persistence: None, ..ProptestConfig::default() })]

    /// Overflow checks are on in tests, so this also looks for panics.
    #[test]
    fn any_input_is_handled_and_every_packet_is_accounted_for(
        limits: (u32, u32, u32),
        batch in prop_oneof![0..10_usize, any::<usize>()],
        steps in prop::collection::vec((0..7_usize, any::<u32>(), any::<Vector>(), 0..8_u8), 0..300),
    ) {
        let mut bench = Bench::new(|config| {
            (config.mediator.skew_limit_us, config.mediator.request_timeout_us, config.alarm_mg) = limits;
            config.mediator.batch = batch;
        });
        let mut fired = 0;
        for (choice, at_us, value, luck) in steps {
            bench.sensors.value = value;
            bench.sensors.fault = (luck == 0).then_some(Fault::TimedOut);
            bench.radio.fault = (luck < 4).then_some(Fault::Busy);
            match SOURCES.get(choice) {
                Some(&source) => {
                    bench.fire(source, at_us);
                    fired += 1;
                }
                None if luck == 0 => bench.node.calibrate(&mut |_| ()),
                None => bench.node.rewire(WIRINGS[at_us as usize % 8], &mut |_| ()),
            }
        }
        prop_assert_eq!(bench.count(|record| matches!(record, Record::Handled { .. })), fired);

        bench.radio.fault = None;
        bench.node.rewire(Wiring::Mediator, &mut |_| ());
        (0..9).for_each(|_| bench.fire(Source::RadioDone, 0));
        let dropped = bench.count(|record| matches!(record, Record::PacketDropped { .. }));
        prop_assert_eq!(bench.count(|record| matches!(record, Record::Fused { .. })), bench.radio.sent.len() + dropped);
    }
}
