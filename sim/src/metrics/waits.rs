//! How long things waited: an interrupt for its handler, and a sample for the radio.

use ringside_core::{Sensor, Source};

use super::Histogram;

/// How soon an interrupt should be handled.
const DEADLINE_NS: u64 = 1_000_000;

/// The waits that are over. [`Metrics`](super::Metrics) has methods that add those that are not.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Waits {
    pub(super) latency: Histogram,
    pub(super) packet_age: Histogram,
    /// The time between the two samples of a pair.
    pub skew: Histogram,
    /// Latencies over 1 ms.
    pub deadlines_missed: u64,
    /// The latency of the event that has just begun. It is not counted yet, because the next record
    /// may say that its read is put off, and then the wait goes on.
    undecided: Option<(Source, u64)>,
    worst_latency_ns: [Option<u64>; Source::ALL.len()],
    /// For each sensor, the time of the request whose handling began last.
    begun_ns: [u64; 2],
    /// For each sensor, the time of the oldest request whose read is still put off.
    postponed_ns: [Option<u64>; 2],
}

impl Waits {
    pub(super) fn on_began(&mut self, source: Source, requested_ns: u64, at_ns: u64) {
        self.undecided = Some((source, at_ns.saturating_sub(requested_ns)));
        if let Some(sensor) = source.sensor() {
            self.begun_ns[sensor as usize] = requested_ns;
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

    pub(super) const fn postponed_since_ns(&self, sensor: Sensor) -> Option<u64> {
        self.postponed_ns[sensor as usize]
    }

    pub(super) fn undecided_ns(&self, source: Source) -> Option<u64> {
        let (own, latency_ns) = self.undecided?;
        (own == source).then_some(latency_ns)
    }

    pub(super) const fn worst_latency_ns(&self, source: Source) -> Option<u64> {
        self.worst_latency_ns[source as usize]
    }

    /// Requests from before a gap cannot be dated, so they are dated from its end.
    pub(super) const fn skip_gap(&mut self, until_ns: u64) {
        self.begun_ns = [until_ns; 2];
        self.postponed_ns = [None; 2];
    }

    fn add_latency(&mut self, source: Source, ns: u64) {
        self.latency.add(ns);
        if ns > DEADLINE_NS {
            self.deadlines_missed += 1;
        }
        let worst_ns = &mut self.worst_latency_ns[source as usize];
        *worst_ns = Some(ns.max(worst_ns.unwrap_or(0)));
    }
}
