//! How long things waited: an interrupt for its handler, the alarm for a sample, a sample for the air.

use std::collections::{BTreeMap, VecDeque};

use ringside_core::node::Listener;
use ringside_core::trace::Record;
use ringside_core::{Command, Sensor, Source};

use super::Histogram;
use crate::Entry;
use crate::units::NS_PER_US;

/// How soon an interrupt should be handled.
pub const DEADLINE_NS: u64 = 1_000_000;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Waits {
    /// From an interrupt's request to the start of its handling or, if that only put a read off,
    /// to the start of the read.
    pub latency: Histogram,
    /// From an accelerometer's request to the alarm hearing of its sample.
    pub alarm_latency: Histogram,
    /// From the request of a packet's older sample to the packet being sent.
    pub packet_age: Histogram,
    /// The time between the two samples of a pair.
    pub skew: Histogram,
    /// The latency of the event that has just begun, which counts unless the next record postpones it.
    undecided: Option<(Source, u64)>,
    worst_latency_ns: BTreeMap<Source, u64>,
    /// Latencies over [`DEADLINE_NS`].
    pub deadlines_missed: u64,
    sensors: [Requests; 2],
    /// The request behind the sample that the alarm is about to hear of, and those in the worker's queue.
    alarm_since_ns: u64,
    deferred_since_ns: VecDeque<u64>,
    /// By sequence number.
    packets_since_ns: BTreeMap<u8, u64>,
}

/// When one sensor interrupted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Requests {
    latest_ns: u64,
    oldest_postponed_ns: Option<u64>,
    /// For the last read: the sample's own request, and the first that it answered.
    read_ns: u64,
    answered_ns: u64,
}

impl Waits {
    pub fn worst_latency_ns(&self, source: Source) -> Option<u64> {
        self.worst_latency_ns.get(&source).copied()
    }

    fn add_latency(&mut self, source: Source, ns: u64) {
        self.latency.add(ns);
        self.deadlines_missed += u64::from(ns > DEADLINE_NS);
        let worst_ns = self.worst_latency_ns.entry(source).or_default();
        *worst_ns = ns.max(*worst_ns);
    }

    /// `requested_ns` is when the interrupt was requested, if the entry begins to handle one.
    pub(super) fn add(&mut self, &Entry { at_ns, record }: &Entry, requested_ns: Option<u64>) {
        let until_now = |since_ns: u64| at_ns.saturating_sub(since_ns);
        if let Some((source, latency_ns)) = self
            .undecided
            .take()
            .filter(|_| !matches!(record, Record::Postponed { .. }))
        {
            self.add_latency(source, latency_ns);
        }
        match (record, requested_ns) {
            (Record::Began { event, .. }, Some(requested_ns)) => {
                self.undecided = Some((event.source, until_now(requested_ns)));
                if let Some(sensor) = event.source.sensor() {
                    self.sensors[sensor as usize].latest_ns = requested_ns;
                }
            }
            (Record::Postponed { sensor, .. }, _) => {
                let requests = &mut self.sensors[sensor as usize];
                requests
                    .oldest_postponed_ns
                    .get_or_insert(requests.latest_ns);
            }
            (
                Record::Occupied {
                    command: Command::Read(sensor),
                },
                _,
            ) => {
                if let Some(since_ns) = self.sensors[sensor as usize].oldest_postponed_ns {
                    self.add_latency(sensor.into(), until_now(since_ns));
                }
            }
            (
                Record::Failed {
                    command: Command::Read(sensor),
                    ..
                },
                _,
            ) => self.sensors[sensor as usize].oldest_postponed_ns = None,
            (Record::Sampled { sensor, .. }, _) => {
                let requests = &mut self.sensors[sensor as usize];
                requests.read_ns = requests.latest_ns;
                requests.answered_ns = requests
                    .oldest_postponed_ns
                    .take()
                    .unwrap_or(requests.latest_ns);
                if sensor == Sensor::Accel {
                    self.alarm_since_ns = requests.answered_ns;
                }
            }
            (
                Record::Deferred {
                    listener: Listener::Alarm,
                    sensor: Sensor::Accel,
                    ..
                },
                _,
            ) => {
                self.deferred_since_ns
                    .push_back(self.sensors[Sensor::Accel as usize].answered_ns);
            }
            (
                Record::WorkTaken {
                    listener: Listener::Alarm,
                    sensor: Sensor::Accel,
                    ..
                },
                _,
            ) => {
                self.alarm_since_ns = self.deferred_since_ns.pop_front().unwrap_or(at_ns);
            }
            (
                Record::Notified {
                    listener: Listener::Alarm,
                    sensor: Sensor::Accel,
                },
                _,
            ) => {
                self.alarm_latency.add(until_now(self.alarm_since_ns));
            }
            (Record::Fused { packet, skew_us }, _) => {
                let ([accel, mag], skew_ns) = (self.sensors, u64::from(skew_us) * NS_PER_US);
                self.skew.add(skew_ns);
                self.packets_since_ns.insert(
                    packet.sequence(),
                    accel.read_ns.max(mag.read_ns).saturating_sub(skew_ns),
                );
            }
            (Record::Sent { packet }, _) => {
                if let Some(since_ns) = self.packets_since_ns.remove(&packet.sequence()) {
                    self.packet_age.add(until_now(since_ns));
                }
            }
            _ => {}
        }
    }

    /// Samples and packets from before a gap cannot be dated, so they are dated from its end.
    pub(super) fn skip_gap(&mut self, until_ns: u64) {
        self.sensors = [Requests {
            latest_ns: until_ns,
            ..Requests::default()
        }; 2];
        self.alarm_since_ns = until_ns;
        self.deferred_since_ns.clear();
        self.packets_since_ns.clear();
    }
}
