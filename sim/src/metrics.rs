//! Figures about a run, computed from its trace. The memory they need does not grow with the run.

mod alarm;
mod figures;
mod histogram;
mod interrupts;
mod samples;
mod update;
mod useful;
mod waits;

pub(crate) use figures::Marking;
pub use figures::{FIGURES, Figure, MeasuredRun};
pub use histogram::Histogram;
pub use interrupts::Outcomes;
pub use waits::Waits;

use ringside_core::node::Listener;
use ringside_core::{Sensor, Source};
use ringside_scenario::{Named, Scenario};

use crate::costs;
use alarm::AlarmWaits;
use interrupts::Interrupts;
use samples::Samples;
use useful::UsefulPackets;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// Pairs that the radio has finished sending. Every other fused pair was dropped, or is
    /// [waiting](Self::packets_waiting).
    pub packets_sent: u64,
    pub packets_dropped: u64,
    /// Packets with one sensor's sample, because the other was absent.
    pub lone_samples_sent: u64,
    pub lone_samples_dropped: u64,
    /// Samples that were thrown away for being too old.
    pub stale_samples: u64,
    /// Reads that found no new sample, because an earlier read had taken it.
    pub nothing_new: u64,
    pub bus_conflicts: u64,
    pub wakeups: u64,
    pub high_water: u16,
    /// Notifications that the worker's queue had no room for.
    pub work_dropped: u64,
    pub observer_failures: u64,
    /// Times that the alarm started to ring.
    pub alarms: u64,
    /// Times that the radio had to start up for a packet.
    pub radio_starts: u64,
    pub waits: Waits,
    pub(crate) samples: Samples,
    notified: [u64; Listener::INITIAL.len()],
    alarm: AlarmWaits,
    useful: UsefulPackets,
    interrupts: [Interrupts; Source::ALL.len()],
    /// When each running ISR was entered. Innermost last.
    isr_entries_ns: Vec<u64>,
    radio_since_ns: u64,
    radio_on_ns: u64,
    /// Whether the radio refused the last packet that it was given.
    radio_is_refusing: bool,
    longest_finished_isr_ns: u64,
    asleep_since_ns: Option<u64>,
    slept_ns: u64,
}

impl Metrics {
    /// Figures for a run of this scenario, whose skew limit says which packets are useful.
    /// [`Metrics::default`] uses the default limit.
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            useful: UsefulPackets::new(scenario.node.mediator.skew_limit_us),
            ..Self::default()
        }
    }

    /// Pairs that were sent, and whose two samples were new and within the skew limit of each other.
    pub const fn useful_packets(&self) -> u64 {
        self.useful.sent
    }

    /// Useful packets that are on the air, or that wait for a radio that works.
    pub(crate) fn useful_packets_coming(&self) -> u64 {
        if self.radio_is_refusing {
            return 0;
        }
        let unsent = self.samples.unsent.iter();
        unsent.filter(|own| self.useful.is_useful(own)).count() as u64
    }

    pub(crate) const fn last_useful_packet_ns(&self) -> Option<u64> {
        self.useful.last_sent_ns
    }

    /// The longest time without a useful packet.
    pub fn longest_gap_ns(&self, now_ns: u64) -> u64 {
        self.useful.longest_gap_ns(now_ns)
    }

    /// Whether samples keep coming, but useful packets do not.
    pub(crate) fn has_stopped_sending(&self) -> bool {
        self.useful.have_stopped()
    }

    pub(crate) const fn radio_is_refusing(&self) -> bool {
        self.radio_is_refusing
    }

    /// When the oldest sample was taken that the alarm still has to check.
    pub(crate) fn alarm_unchecked_since_ns(&self) -> Option<u64> {
        self.alarm.unchecked_since_ns()
    }

    pub const fn outcomes(&self, source: Source) -> Outcomes {
        self.interrupts[source as usize].outcomes
    }

    pub const fn notified(&self, listener: Listener) -> u64 {
        self.notified[listener as usize]
    }

    pub fn total(&self) -> Outcomes {
        let mut total = Outcomes::default();
        for Interrupts { outcomes, .. } in &self.interrupts {
            total.fired += outcomes.fired;
            total.handled += outcomes.handled;
            total.lost += outcomes.lost;
            total.overflowed += outcomes.overflowed;
            total.coalesced += outcomes.coalesced;
        }
        total
    }

    /// Interrupts that have fired, and are not yet handled, dropped or coalesced.
    pub fn pending(&self) -> u64 {
        self.interrupts
            .iter()
            .map(|own| own.open.len() as u64)
            .sum()
    }

    /// Samples that a newer one overwrote in the sensor, or that are still there.
    pub fn samples_unread(&self) -> u64 {
        self.samples.unread()
    }

    /// Fused pairs that wait for the radio, or that it is still sending.
    pub fn packets_waiting(&self) -> u64 {
        let unsent = self.samples.unsent.iter();
        unsent.filter(|unsent| unsent.skew_ns.is_some()).count() as u64
    }

    pub fn lone_samples_waiting(&self) -> u64 {
        self.samples.unsent.len() as u64 - self.packets_waiting()
    }

    /// From an interrupt's request to the start of its handling or, if that only put a read off, to
    /// the start of the read. Here and below, a wait that is not over is measured up to now.
    pub fn latency(&self, now_ns: u64) -> Histogram {
        let mut open = Source::all().flat_map(|source| self.unserved_since_ns(source));
        let mut latency = self.waits.latency.with_open(&mut open, now_ns);
        if let Some(ns) = Source::all().find_map(|source| self.waits.undecided_ns(source)) {
            latency.add(ns);
        }
        latency
    }

    pub fn worst_latency_ns(&self, source: Source, now_ns: u64) -> Option<u64> {
        let oldest_ns = self.unserved_since_ns(source).min();
        let open_ns = oldest_ns.map(|since_ns| now_ns.saturating_sub(since_ns));
        let over_ns = self.waits.worst_latency_ns(source);
        open_ns.max(over_ns).max(self.waits.undecided_ns(source))
    }

    /// From an accelerometer sample until the alarm has checked it, or a newer one.
    pub fn alarm_latency(&self, now_ns: u64) -> Histogram {
        self.alarm.latency(now_ns)
    }

    /// From the taking of a packet's older sample until the radio has finished sending it.
    pub fn packet_age(&self, now_ns: u64) -> Histogram {
        let mut open = self.samples.unsent.iter().map(|unsent| unsent.since_ns);
        self.waits.packet_age.with_open(&mut open, now_ns)
    }

    /// When each request was made that still waits for its handler, or for a read that was put off.
    fn unserved_since_ns(&self, source: Source) -> impl Iterator<Item = u64> {
        let sensor = source.sensor();
        let postponed = sensor.and_then(|sensor| self.waits.postponed_since_ns(sensor));
        self.interrupts[source as usize]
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

    /// The modelled average current in µA, or `None` before any time has passed.
    pub fn average_current_ua(&self, now_ns: u64) -> Option<f64> {
        (now_ns > 0).then(|| self.charge_uc(now_ns) / now_ns as f64 * 1e9)
    }

    /// How long two AAA cells would last if the run's average current went on for ever.
    pub fn battery_hours(&self, now_ns: u64) -> Option<f64> {
        let average_ma = self.average_current_ua(now_ns)? / 1e3;
        (average_ma > 0.0).then(|| costs::BATTERY_MAH as f64 / average_ma)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulator;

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
