//! Figures about a run, folded from its trace in bounded memory.

mod figures;
mod histogram;
mod ledger;
mod samples;
mod waits;

pub use figures::{Entrant, FIGURES, Figure, Score};
pub use histogram::Histogram;
pub use ledger::Fates;
pub use waits::{DEADLINE_NS, Waits};

use ringside_core::node::{Adjustment, Listener};
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Fault, Sensor, Source};

use crate::{Entry, Named, costs};
use ledger::Ledger;
use samples::{Samples, Unsent};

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
    pub alarms: u64,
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
    pub fn add(&mut self, entry: &Entry) {
        let at_ns = entry.at_ns;
        match entry.record {
            Record::Postponed { sensor, .. } => self.waits.on_postponed(sensor),
            _ => self.waits.on_progress(),
        }
        match entry.record {
            Record::StillLow { .. } => self.samples.on_still_low(),
            Record::Raised { event } => self.open(event, at_ns),
            Record::Lost { event } | Record::MissedEdge { event } => {
                self.open(event, at_ns);
                self.close(event).lost += 1;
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
                self.find_or_open(event, at_ns);
                self.high_water = level.high_water;
                match outcome {
                    Posted::Rejected => self.close(event).overflowed += 1,
                    Posted::Overwrote { oldest, .. } => self.close(oldest).overflowed += 1,
                    Posted::Coalesced { earlier, .. } => self.close(earlier).coalesced += 1,
                    _ => {}
                }
            }
            Record::Began { event, .. } => {
                let index = self.find_or_open(event, at_ns);
                let open = &mut self.ledgers[event.source as usize].open[index];
                open.has_begun = true;
                self.waits.on_began(event.source, open.since_ns, at_ns);
            }
            Record::Handled { event } => self.close(event).handled += 1,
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
            _ => self.add_to_samples(entry),
        }
    }

    /// From a read to the air.
    fn add_to_samples(&mut self, entry: &Entry) {
        let at_ns = entry.at_ns;
        let is_lone = |unsent: Option<Unsent>| unsent.is_some_and(|own| own.skew_ns.is_none());
        match entry.record {
            Record::Occupied {
                command: Command::Read(sensor),
            } => {
                self.samples.on_transfer(sensor);
                self.waits.on_transfer(sensor, at_ns);
            }
            Record::Sampled { sensor, .. } => {
                self.samples.on_read(sensor);
                if sensor == Sensor::Accel {
                    self.waits.on_accel_read();
                }
            }
            Record::Held { reading, .. } => self.samples.on_held(reading.sensor),
            Record::Discarded { .. } => self.stale_samples += 1,
            Record::Unpaired { sensor } => self.samples.on_unpaired(sensor),
            Record::Fused { packet, skew_us } => {
                self.samples.on_fused(packet, skew_us);
                if let Some(skew_ns) = self.samples.newest_skew_ns() {
                    self.waits.skew.add(skew_ns);
                }
            }
            Record::Sent { packet } => {
                let sent = self.samples.on_sent(packet);
                if let Some(Unsent { since_ns, .. }) = sent {
                    self.waits.packet_age.add(at_ns.saturating_sub(since_ns));
                }
                self.lone_samples_sent += u64::from(is_lone(sent));
                self.packets_sent += u64::from(!is_lone(sent));
            }
            Record::PacketDropped { packet } => {
                let dropped = self.samples.on_dropped(packet);
                self.lone_samples_dropped += u64::from(is_lone(dropped));
                self.packets_dropped += u64::from(!is_lone(dropped));
            }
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
            _ => self.add_to_observers(entry),
        }
    }

    fn add_to_observers(&mut self, entry: &Entry) {
        const ALARM: (Listener, Sensor) = (Listener::Alarm, Sensor::Accel);
        match entry.record {
            Record::Notified { listener, sensor } => {
                self.notified[listener as usize] += 1;
                if (listener, sensor) == ALARM {
                    self.waits.on_alarm_told(entry.at_ns);
                }
            }
            Record::Deferred {
                listener, sensor, ..
            } if (listener, sensor) == ALARM => {
                self.waits.on_alarm_deferred();
            }
            Record::WorkTaken {
                listener, sensor, ..
            } if (listener, sensor) == ALARM => {
                self.waits.on_alarm_work_taken(entry.at_ns);
            }
            Record::Adjusted {
                listener: Listener::Alarm,
                adjustment: adjustment @ (Adjustment::Attach | Adjustment::Detach),
            } => self.alarm_is_detached = adjustment == Adjustment::Detach,
            Record::Alarmed { ringing } => self.alarms += u64::from(ringing),
            Record::WorkDropped { .. } => self.work_dropped += 1,
            Record::ListenerFailed { .. } => self.observer_failures += 1,
            _ => {}
        }
    }

    /// Forgets what was in progress, after a gap in the trace that may have hidden its end.
    pub fn skip_gap(&mut self, until_ns: u64) {
        for ledger in &mut self.ledgers {
            ledger.open.clear();
        }
        self.isr_entries_ns.clear();
        self.samples.skip_gap(until_ns);
        self.waits.skip_gap(until_ns);
    }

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

    pub fn worst_latency_ns(&self, source: Source, now_ns: u64) -> Option<u64> {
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

    fn open(&mut self, event: Event, at_ns: u64) {
        self.ledgers[event.source as usize].add(event, at_ns);
        if let Some(sensor) = event.source.sensor() {
            self.samples.on_request(sensor, at_ns);
        }
    }

    /// A board cannot report a request, so an event is counted as fired wherever it first shows.
    fn find_or_open(&mut self, event: Event, at_ns: u64) -> usize {
        let ledger = &self.ledgers[event.source as usize];
        let (found, end) = (ledger.position(event), ledger.open.len());
        found.unwrap_or_else(|| {
            self.open(event, at_ns);
            end
        })
    }

    fn close(&mut self, event: Event) -> &mut Fates {
        self.ledgers[event.source as usize].close(event)
    }
}
