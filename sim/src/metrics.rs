//! Figures about a run, folded from its trace in bounded memory.

mod figures;
mod fold;
mod histogram;
mod ledger;
mod samples;
mod waits;

pub use figures::{Entrant, FIGURES, Figure, Score};
pub use histogram::Histogram;
pub use ledger::Fates;
pub use waits::Waits;

use ringside_core::node::Listener;
use ringside_core::{Sensor, Source};

use crate::{Named, costs};
use ledger::Ledger;
use samples::Samples;

const SOURCES: usize = Source::NAMES.len();

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// Fused pairs. Each is sent, dropped or [waiting](Self::packets_waiting).
    pub packets_sent: u64,
    pub packets_dropped: u64,
    /// Packets with one sensor's sample, because the other was absent.
    pub lone_samples_sent: u64,
    pub lone_samples_dropped: u64,
    pub stale_samples: u64,
    pub bus_conflicts: u64,
    pub wakeups: u64,
    pub high_water: u16,
    /// Notifications that the worker's queue had no room for.
    pub work_dropped: u64,
    pub observer_failures: u64,
    /// Times that the alarm started to ring.
    pub(crate) alarms: u64,
    pub waits: Waits,
    pub(crate) samples: Samples,
    notified: [u64; Listener::INITIAL.len()],
    alarm_is_detached: bool,
    ledgers: [Ledger; SOURCES],
    /// When each running ISR was entered. Innermost last.
    isr_entries_ns: Vec<u64>,
    radio_since_ns: u64,
    radio_on_ns: u64,
    longest_finished_isr_ns: u64,
    asleep_since_ns: Option<u64>,
    slept_ns: u64,
}

impl Metrics {
    pub const fn fates(&self, source: Source) -> Fates {
        self.ledgers[source as usize].fates
    }

    pub const fn notified(&self, listener: Listener) -> u64 {
        self.notified[listener as usize]
    }

    pub fn total(&self) -> Fates {
        let mut total = Fates::default();
        for Ledger { fates, .. } in &self.ledgers {
            total.fired += fates.fired;
            total.handled += fates.handled;
            total.lost += fates.lost;
            total.overflowed += fates.overflowed;
            total.coalesced += fates.coalesced;
        }
        total
    }

    /// Interrupts that have been fired and have not yet met a fate.
    pub fn pending(&self) -> u64 {
        self.ledgers.iter().map(|own| own.open.len() as u64).sum()
    }

    /// Samples that a newer one overwrote in the sensor, or that are still there.
    pub fn samples_unread(&self) -> u64 {
        self.samples.unread()
    }

    /// Fused pairs that wait for the radio.
    pub fn packets_waiting(&self) -> u64 {
        let unsent = self.samples.unsent.iter();
        unsent.filter(|unsent| unsent.skew_ns.is_some()).count() as u64
    }

    pub fn lone_samples_waiting(&self) -> u64 {
        self.samples.unsent.len() as u64 - self.packets_waiting()
    }

    /// From an interrupt's request to the start of its handling or, if that only put a read off, to
    /// the start of the read. Here and below, a wait that is not over counts as far as it has got.
    pub fn latency(&self, now_ns: u64) -> Histogram {
        let mut open = Source::all().flat_map(|source| self.unserved_since_ns(source));
        let mut latency = self.waits.latency.with_open(&mut open, now_ns);
        if let Some(ns) = Source::all().find_map(|source| self.waits.undecided_ns(source)) {
            latency.add(ns);
        }
        latency
    }

    pub(crate) fn worst_latency_ns(&self, source: Source, now_ns: u64) -> Option<u64> {
        let oldest_ns = self.unserved_since_ns(source).min();
        let open_ns = oldest_ns.map(|since_ns| now_ns.saturating_sub(since_ns));
        let over_ns = self.waits.worst_latency_ns(source);
        open_ns.max(over_ns).max(self.waits.undecided_ns(source))
    }

    /// From an accelerometer's request to the alarm hearing of its sample.
    pub fn alarm_latency(&self, now_ns: u64) -> Histogram {
        let unread = self.unserved_since_ns(Source::Accel);
        let mut open = unread
            .filter(|_| !self.alarm_is_detached)
            .chain(self.waits.deferred_since_ns());
        self.waits.alarm_latency.with_open(&mut open, now_ns)
    }

    /// From the taking of a packet's older sample to the packet being sent.
    pub fn packet_age(&self, now_ns: u64) -> Histogram {
        let mut open = self.samples.unsent.iter().map(|unsent| unsent.since_ns);
        self.waits.packet_age.with_open(&mut open, now_ns)
    }

    /// When each request was made that still waits for its handler, or for a read that was put off.
    fn unserved_since_ns(&self, source: Source) -> impl Iterator<Item = u64> {
        let sensor = source.sensor();
        let postponed = sensor.and_then(|sensor| self.waits.postponed_since_ns(sensor));
        self.ledgers[source as usize]
            .waiting_since_ns()
            .chain(postponed)
    }

    /// From entry to return, with any ISRs nested inside. One that is still running counts so far.
    pub fn longest_isr_ns(&self, now_ns: u64) -> u64 {
        let running_ns = self
            .isr_entries_ns
            .first()
            .map_or(0, |&entered_ns| now_ns.saturating_sub(entered_ns));
        self.longest_finished_isr_ns.max(running_ns)
    }

    pub fn asleep_ns(&self, now_ns: u64) -> u64 {
        self.slept_ns
            + self
                .asleep_since_ns
                .map_or(0, |since_ns| now_ns.saturating_sub(since_ns))
    }

    /// The modelled charge of the CPU, the radio and the sensors' samples, in µC. LEDs are left out.
    pub fn charge_uc(&self, now_ns: u64) -> f64 {
        let asleep_ns = self.asleep_ns(now_ns);
        let nc = |ns: u64, na: u64| ns as f64 * na as f64 / 1e9;
        let samples_nc = self.samples.taken(Sensor::Accel) * costs::ACCEL_SAMPLE_NC
            + self.samples.taken(Sensor::Mag) * costs::MAG_SAMPLE_NC;
        let total_nc = nc(now_ns.saturating_sub(asleep_ns), costs::AWAKE_NA)
            + nc(asleep_ns, costs::ASLEEP_NA)
            + nc(self.radio_on_ns, costs::RADIO_NA)
            + samples_nc as f64;
        total_nc / 1e3
    }

    /// How long two AAA cells would last at the run's modelled average current.
    pub fn battery_hours(&self, now_ns: u64) -> Option<f64> {
        let average_ma = self.charge_uc(now_ns) / now_ns as f64 * 1e6;
        (average_ma > 0.0 && now_ns > 0).then(|| costs::BATTERY_MAH as f64 / average_ma)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Scenario, Simulator};

    #[test]
    fn a_sources_worst_latency_includes_a_wait_that_is_not_over() {
        let text = "format = 1\nwiring = 'policy'\nsensors.drive = 'manual'\nfire = [{ at_us = 1, irq = 'mag' }]";
        let mut metrics = Metrics::default();
        Simulator::new(&Scenario::parse(text).unwrap())
            .run_until(9_000, &mut |entry| metrics.add(&entry));
        let worst_ns =
            [Source::Mag, Source::Accel].map(|source| metrics.worst_latency_ns(source, 9_000));
        assert_eq!(worst_ns, [Some(8_000), None]);
    }
}
