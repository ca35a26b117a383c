//! Figures about a run, folded from its trace in bounded memory.

mod histogram;

pub use histogram::Histogram;

use std::collections::{BTreeMap, HashMap};

use ringside_core::node::Listener;
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Fault, Sensor, Source};

use crate::units::NS_PER_US;
use crate::{Entry, costs};

/// What became of some interrupts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fates {
    pub fired: u64,
    pub handled: u64,
    /// Requested again while already pending at the interrupt controller.
    pub lost: u64,
    /// Rejected or overwritten by a full ring.
    pub overflowed: u64,
    pub coalesced: u64,
}

impl Fates {
    pub const fn dropped(&self) -> u64 {
        self.lost + self.overflowed
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    pub packets_sent: u64,
    pub packets_dropped: u64,
    pub stale_samples: u64,
    pub bus_conflicts: u64,
    pub wakeups: u64,
    pub high_water: u16,

    /// From an interrupt's request to the start of its handling.
    pub latency: Histogram,
    /// From an accelerometer's request to the alarm hearing of its sample.
    pub alarm_latency: Histogram,
    /// The time between the two samples of a pair.
    pub skew: Histogram,
    by_source: BTreeMap<Source, Fates>,
    /// When each event that has not met its fate was first seen.
    open: HashMap<Event, u64>,
    /// When each running ISR was entered, and each event in hand was first seen. Innermost last.
    isr_entries_ns: Vec<u64>,
    handling_since_ns: Vec<u64>,
    longest_finished_isr_ns: u64,
    asleep_since_ns: Option<u64>,
    slept_ns: u64,
}

impl Metrics {
    pub fn add(&mut self, &Entry { at_ns, record }: &Entry) {
        match record {
            Record::Raised { event } => drop(self.first_seen(event, at_ns)),
            Record::Lost { event } => {
                let fates = self.by_source.entry(event.source).or_default();
                fates.fired += 1;
                fates.lost += 1;
            }
            Record::Entered { .. } => self.isr_entries_ns.push(at_ns),
            Record::Left { .. } => {
                let entered_ns = self.isr_entries_ns.pop().unwrap_or(at_ns);
                self.longest_finished_isr_ns = self
                    .longest_finished_isr_ns
                    .max(at_ns.saturating_sub(entered_ns));
            }
            Record::Posted {
                event,
                outcome,
                level,
            } => {
                self.first_seen(event, at_ns);
                self.high_water = level.high_water;
                match outcome {
                    Posted::Rejected => self.close(event).overflowed += 1,
                    Posted::Overwrote { oldest, .. } => self.close(oldest).overflowed += 1,
                    Posted::Coalesced { earlier, .. } => self.close(earlier).coalesced += 1,
                    _ => {}
                }
            }
            Record::Began { event, .. } => {
                let since_ns = self.first_seen(event, at_ns);
                self.latency.add(at_ns.saturating_sub(since_ns));
                self.handling_since_ns.push(since_ns);
            }
            Record::Handled { event } => {
                self.handling_since_ns.pop();
                self.close(event).handled += 1;
            }
            Record::Notified {
                listener: Listener::Alarm,
                sensor: Sensor::Accel,
            } => {
                if let Some(&since_ns) = self.handling_since_ns.last() {
                    self.alarm_latency.add(at_ns.saturating_sub(since_ns));
                }
            }
            Record::Slept => self.asleep_since_ns = self.asleep_since_ns.or(Some(at_ns)),
            Record::Woke => {
                self.slept_ns = self.asleep_ns(at_ns);
                self.asleep_since_ns = None;
                self.wakeups += 1;
            }
            Record::Failed {
                command: Command::Read(_) | Command::Request(_),
                fault: Fault::Busy,
            } => {
                self.bus_conflicts += 1;
            }
            Record::Discarded { .. } => self.stale_samples += 1,
            Record::Fused { skew_us, .. } => self.skew.add(u64::from(skew_us) * NS_PER_US),
            Record::Sent { .. } => self.packets_sent += 1,
            Record::PacketDropped { .. } => self.packets_dropped += 1,
            _ => {}
        }
    }

    /// Forgets what was in progress, after a gap in the trace that may have hidden its end.
    pub fn skip_gap(&mut self) {
        self.open.clear();
        self.isr_entries_ns.clear();
        self.handling_since_ns.clear();
    }

    pub fn fates(&self, source: Source) -> Fates {
        self.by_source.get(&source).copied().unwrap_or_default()
    }

    pub fn total(&self) -> Fates {
        self.by_source
            .values()
            .fold(Fates::default(), |sum, fates| Fates {
                fired: sum.fired + fates.fired,
                handled: sum.handled + fates.handled,
                lost: sum.lost + fates.lost,
                overflowed: sum.overflowed + fates.overflowed,
                coalesced: sum.coalesced + fates.coalesced,
            })
    }

    /// Interrupts that have been fired and have not yet met a fate.
    pub fn pending(&self) -> u64 {
        self.open.len() as u64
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
        let radio_ns = self.packets_sent * (costs::RADIO_RAMP_NS + costs::RADIO_AIR_NS);
        let nc = |ns: u64, na: u64| ns as f64 * na as f64 / 1e9;
        let samples_nc = self.fates(Source::Accel).fired * costs::ACCEL_SAMPLE_NC
            + self.fates(Source::Mag).fired * costs::MAG_SAMPLE_NC;
        let total_nc = nc(now_ns.saturating_sub(asleep_ns), costs::AWAKE_NA)
            + nc(asleep_ns, costs::ASLEEP_NA)
            + nc(radio_ns, costs::RADIO_NA)
            + samples_nc as f64;
        total_nc / 1e3
    }

    /// A board cannot report a request, so an event is counted as fired wherever it first shows.
    fn first_seen(&mut self, event: Event, at_ns: u64) -> u64 {
        *self.open.entry(event).or_insert_with(|| {
            self.by_source.entry(event.source).or_default().fired += 1;
            at_ns
        })
    }

    fn close(&mut self, event: Event) -> &mut Fates {
        self.open.remove(&event);
        self.by_source.entry(event.source).or_default()
    }
}
