//! How long things waited: an interrupt for its handler, the alarm for a sample, a sample for the air.

use std::collections::VecDeque;

use ringside_core::{Sensor, Source};

use super::{Histogram, SOURCES};

/// How soon an interrupt should be handled.
const DEADLINE_NS: u64 = 1_000_000;

/// The waits that are over. [`Metrics`](super::Metrics) has methods that add those that are not.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Waits {
    pub(super) latency: Histogram,
    pub(super) alarm_latency: Histogram,
    pub(super) packet_age: Histogram,
    /// The time between the two samples of a pair.
    pub skew: Histogram,
    /// Latencies over 1 ms.
    pub deadlines_missed: u64,
    /// The latency of the event that has just begun, which counts unless the next record postpones it.
    undecided: Option<(Source, u64)>,
    worst_latency_ns: [Option<u64>; SOURCES],
    /// For each sensor, the request that was last begun, and the first whose read is still put off.
    begun_ns: [u64; 2],
    postponed_ns: [Option<u64>; 2],
    /// The first request that the accelerometer's next read will answer, and that its last read did.
    answered_ns: u64,
    read_since_ns: u64,
    /// The same for the alarm's samples in the worker's queue, and the one that it has just taken.
    deferred_since_ns: VecDeque<u64>,
    worked_since_ns: Option<u64>,
}

impl Waits {
    pub(super) fn on_began(&mut self, source: Source, requested_ns: u64, at_ns: u64) {
        self.undecided = Some((source, at_ns.saturating_sub(requested_ns)));
        if let Some(sensor) = source.sensor() {
            self.begun_ns[sensor as usize] = requested_ns;
        }
        if source == Source::Accel && self.postponed_since_ns(Sensor::Accel).is_none() {
            self.answered_ns = requested_ns;
        }
    }

    pub(super) fn on_postponed(&mut self, sensor: Sensor) {
        self.undecided = None;
        self.postponed_ns[sensor as usize].get_or_insert(self.begun_ns[sensor as usize]);
    }

    /// Any record but a postponement shows that the event that has just begun is being handled.
    pub(super) fn on_progress(&mut self) {
        if let Some((source, latency_ns)) = self.undecided.take() {
            self.add_latency(source, latency_ns);
        }
    }

    pub(super) fn on_transfer(&mut self, sensor: Sensor, at_ns: u64) {
        if let Some(since_ns) = self.postponed_ns[sensor as usize].take() {
            self.add_latency(sensor.into(), at_ns.saturating_sub(since_ns));
        }
    }

    pub(super) const fn on_accel_read(&mut self) {
        self.read_since_ns = self.answered_ns;
    }

    pub(super) fn on_alarm_deferred(&mut self) {
        self.deferred_since_ns.push_back(self.read_since_ns);
    }

    pub(super) fn on_alarm_work_taken(&mut self, at_ns: u64) {
        self.worked_since_ns = Some(self.deferred_since_ns.pop_front().unwrap_or(at_ns));
    }

    pub(super) fn on_alarm_told(&mut self, at_ns: u64) {
        let since_ns = self.worked_since_ns.take().unwrap_or(self.read_since_ns);
        self.alarm_latency.add(at_ns.saturating_sub(since_ns));
    }

    pub(super) const fn postponed_since_ns(&self, sensor: Sensor) -> Option<u64> {
        self.postponed_ns[sensor as usize]
    }

    /// The requests whose samples wait for the worker to tell the alarm.
    pub(super) fn deferred_since_ns(&self) -> impl Iterator<Item = u64> {
        self.deferred_since_ns.iter().copied()
    }

    pub(super) fn undecided_ns(&self, source: Source) -> Option<u64> {
        let (own, latency_ns) = self.undecided?;
        (own == source).then_some(latency_ns)
    }

    pub(super) const fn worst_latency_ns(&self, source: Source) -> Option<u64> {
        self.worst_latency_ns[source as usize]
    }

    /// Requests from before a gap cannot be dated, so they are dated from its end.
    pub(super) fn skip_gap(&mut self, until_ns: u64) {
        (self.begun_ns, self.postponed_ns) = ([until_ns; 2], [None; 2]);
        (self.answered_ns, self.read_since_ns) = (until_ns, until_ns);
        self.worked_since_ns = None;
        self.deferred_since_ns.clear();
    }

    fn add_latency(&mut self, source: Source, ns: u64) {
        self.latency.add(ns);
        self.deadlines_missed += u64::from(ns > DEADLINE_NS);
        let worst_ns = &mut self.worst_latency_ns[source as usize];
        *worst_ns = Some(ns.max(worst_ns.unwrap_or(0)));
    }
}
