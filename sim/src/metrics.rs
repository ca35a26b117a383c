//! Figures about a run, folded from its trace in bounded memory.

mod figures;
mod histogram;
mod waits;

pub use figures::{Entrant, FIGURES, Figure, Score};
pub use histogram::Histogram;
pub use waits::{DEADLINE_NS, Waits};

use std::collections::{BTreeMap, HashMap};

use ringside_core::node::Listener;
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Fault, Source};

use crate::{Entry, costs};

/// What became of some interrupts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fates {
    pub fired: u64,
    pub handled: u64,
    /// Requested again while already pending at the interrupt controller, or made no edge on a shared line.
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

    /// Notifications that the worker's queue had no room for.
    pub work_dropped: u64,
    pub observer_failures: u64,
    /// Times that the alarm started to ring.
    pub alarms: u64,
    pub waits: Waits,
    notified: BTreeMap<u8, u64>,
    by_source: BTreeMap<Source, Fates>,
    /// When each event that has not met its fate was first seen.
    open: HashMap<Event, u64>,
    /// When each running ISR was entered. Innermost last.
    isr_entries_ns: Vec<u64>,
    radio_since_ns: u64,
    radio_on_ns: u64,
    longest_finished_isr_ns: u64,
    asleep_since_ns: Option<u64>,
    slept_ns: u64,
}

impl Metrics {
    pub fn add(&mut self, entry: &Entry) {
        let Entry { at_ns, record } = *entry;
        let requested_ns = match record {
            Record::Began { event, .. } => Some(self.first_seen(event, at_ns)),
            _ => None,
        };
        self.waits.add(entry, requested_ns);

        match record {
            Record::Raised { event } => drop(self.first_seen(event, at_ns)),
            Record::Lost { event } | Record::MissedEdge { event } => {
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
            Record::Handled { event } => self.close(event).handled += 1,
            Record::Occupied {
                command: Command::Send(_),
            } => self.radio_since_ns = at_ns,
            Record::Released {
                command: Command::Send(_),
            } => {
                // The radio itself is off while its crystal starts.
                self.radio_on_ns += at_ns
                    .saturating_sub(self.radio_since_ns)
                    .min(costs::RADIO_RAMP_NS + costs::RADIO_AIR_NS);
            }
            Record::Alarmed { ringing } => self.alarms += u64::from(ringing),
            Record::Notified { listener, .. } => {
                *self.notified.entry(listener as u8).or_default() += 1
            }
            Record::WorkDropped { .. } => self.work_dropped += 1,
            Record::ListenerFailed { .. } => self.observer_failures += 1,
            Record::Slept => self.asleep_since_ns = self.asleep_since_ns.or(Some(at_ns)),
            Record::Woke => {
                self.slept_ns = self.asleep_ns(at_ns);
                self.asleep_since_ns = None;
                self.wakeups += 1;
            }
            Record::Failed {
                command,
                fault: Fault::Busy,
            } if command.sensor().is_some() => self.bus_conflicts += 1,
            Record::Discarded { .. } => self.stale_samples += 1,
            Record::Sent { .. } => self.packets_sent += 1,
            Record::PacketDropped { .. } => self.packets_dropped += 1,
            _ => {}
        }
    }

    /// Forgets what was in progress, after a gap in the trace that may have hidden its end.
    pub fn skip_gap(&mut self, until_ns: u64) {
        self.open.clear();
        self.isr_entries_ns.clear();
        self.waits.skip_gap(until_ns);
    }

    pub fn fates(&self, source: Source) -> Fates {
        self.by_source.get(&source).copied().unwrap_or_default()
    }

    pub fn notified(&self, listener: Listener) -> u64 {
        self.notified.get(&(listener as u8)).copied().unwrap_or(0)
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
        let nc = |ns: u64, na: u64| ns as f64 * na as f64 / 1e9;
        let samples_nc = self.fates(Source::Accel).fired * costs::ACCEL_SAMPLE_NC
            + self.fates(Source::Mag).fired * costs::MAG_SAMPLE_NC;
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
