//! What each record does to the figures.

use ringside_core::node::Listener;
use ringside_core::packet::Packet;
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Fault, Sensor};

use super::{Metrics, Outcomes};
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
                let open = &mut self.interrupts[event.source as usize].open[index];
                // A program can begin on an event in its ISR, and again in `main`. It waited once.
                if !std::mem::replace(&mut open.has_begun, true) {
                    self.waits.on_began(event.source, open.since_ns, at_ns);
                }
            }
            Record::Made { event } => self.interrupts[event.source as usize].add(event, at_ns),
            Record::Ignored { source } => {
                if let Some(sensor) = source.sensor() {
                    self.on_sensor_request(sensor, at_ns);
                }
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
            Record::Failed {
                command: Command::Send(_),
                ..
            } => self.radio_is_refusing = true,
            _ => self.add_to_samples(entry),
        }
    }

    /// The records from the read of a sample to the end of its packet's transmission.
    fn add_to_samples(&mut self, entry: &Entry) {
        let at_ns = entry.at_ns;
        match entry.record {
            Record::Occupied {
                command: Command::Read(sensor),
            } => {
                self.samples.on_transfer(sensor);
                self.waits.on_transfer(sensor, at_ns);
                if sensor == Sensor::Accel {
                    self.alarm.on_transfer();
                }
            }
            Record::Sampled { sensor, .. } => {
                self.samples.on_read(sensor);
                if sensor == Sensor::Accel {
                    self.alarm.on_read();
                }
            }
            Record::NothingNew { sensor } => {
                self.nothing_new += 1;
                if sensor == Sensor::Accel {
                    self.alarm.on_nothing_new();
                }
            }
            Record::Held { reading, .. } => self.samples.on_held(reading.sensor),
            Record::Discarded { .. } | Record::OutOfOrder { .. } => self.stale_samples += 1,
            Record::Unpaired { sensor } => self.samples.on_unpaired(sensor),
            Record::Fused { packet, skew_us } => {
                self.samples.on_fused(packet, skew_us);
                if let Some(skew_ns) = self.samples.newest_skew_ns() {
                    self.waits.skew.add(skew_ns);
                }
            }
            Record::PacketDropped { packet } => match self.samples.on_dropped(packet) {
                Some(dropped) if dropped.skew_ns.is_none() => self.lone_samples_dropped += 1,
                _ => self.packets_dropped += 1,
            },
            Record::Occupied {
                command: Command::Send(_),
            } => {
                self.radio_since_ns = at_ns;
                self.radio_is_refusing = false;
            }
            Record::Released {
                command: Command::Send(packet),
            } => self.on_radio_finished(packet, at_ns),
            _ => self.add_to_observers(entry),
        }
    }

    /// A packet counts as sent here. [`Record::Sent`] only says that the radio has accepted it.
    fn on_radio_finished(&mut self, packet: Packet, at_ns: u64) {
        let busy_ns = at_ns.saturating_sub(self.radio_since_ns);
        if busy_ns > costs::RADIO_AIR_NS {
            self.radio_starts += 1;
        }
        // The radio itself is off while its crystal starts.
        self.radio_on_ns += busy_ns.min(costs::RADIO_RAMP_NS + costs::RADIO_AIR_NS);

        let Some(sent) = self.samples.on_sent(packet) else {
            // It was fused before the trace began, or in a gap. Nothing more is known about it.
            self.packets_sent += 1;
            return;
        };
        self.waits
            .packet_age
            .add(at_ns.saturating_sub(sent.since_ns));
        if sent.skew_ns.is_none() {
            self.lone_samples_sent += 1;
            return;
        }
        self.packets_sent += 1;
        if self.useful.is_useful(&sent) {
            self.useful.on_sent(at_ns);
        }
    }

    fn add_to_observers(&mut self, entry: &Entry) {
        match entry.record {
            Record::Notified { listener, .. } => self.notified[listener as usize] += 1,
            Record::Alarmed { ringing: true } => self.alarms += 1,
            Record::WorkDropped { .. } => self.work_dropped += 1,
            Record::ListenerFailed { .. } => self.observer_failures += 1,
            _ => {}
        }
        self.add_to_alarm(entry);
    }

    #[rustfmt::skip]
    fn add_to_alarm(&mut self, entry: &Entry) {
        use Listener::Alarm;
        use Sensor::Accel;
        match entry.record {
            Record::Notified { listener: Alarm, sensor: Accel } => self.alarm.on_notified(entry.at_ns),
            Record::Deferred { listener: Alarm, sensor: Accel, .. } => self.alarm.on_deferred(),
            Record::WorkTaken { listener: Alarm, sensor: Accel, .. } => self.alarm.on_work_taken(),
            Record::WorkCancelled { listener: Alarm, sensor: Accel, .. } => self.alarm.on_work_cancelled(),
            Record::Adjusted { listener: Alarm, adjustment } => self.alarm.on_adjusted(adjustment),
            _ => {}
        }
    }

    /// Forgets what was in progress, after a gap in the trace that may have hidden its end.
    pub fn skip_gap(&mut self, until_ns: u64) {
        for interrupts in &mut self.interrupts {
            interrupts.open.clear();
        }
        self.isr_entries_ns.clear();
        self.samples.skip_gap(until_ns);
        self.waits.skip_gap(until_ns);
        self.alarm.skip_gap();
        self.useful.skip_gap();
    }

    fn open(&mut self, event: Event, at_ns: u64) {
        self.interrupts[event.source as usize].add(event, at_ns);
        if let Some(sensor) = event.source.sensor() {
            self.on_sensor_request(sensor, at_ns);
        }
    }

    fn on_sensor_request(&mut self, sensor: Sensor, at_ns: u64) {
        let is_new_sample = self.samples.on_request(sensor, at_ns);
        if is_new_sample {
            self.useful.on_sample_taken(at_ns);
            if sensor == Sensor::Accel {
                self.alarm.on_sample_taken(at_ns);
            }
        }
    }

    /// A board cannot see an interrupt's request, so an event counts as fired at its first record.
    fn find_or_open(&mut self, event: Event, at_ns: u64) -> usize {
        let interrupts = &self.interrupts[event.source as usize];
        let (found, end) = (interrupts.position(event), interrupts.open.len());
        found.unwrap_or_else(|| {
            self.open(event, at_ns);
            end
        })
    }

    fn close(&mut self, event: Event) -> &mut Outcomes {
        self.interrupts[event.source as usize].close(event)
    }
}
