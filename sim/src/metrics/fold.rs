//! What each record does to the figures.

use ringside_core::node::{Adjustment, Listener};
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Fault, Sensor};

use super::samples::Unsent;
use super::{Fates, Metrics};
use crate::{Entry, costs};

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
