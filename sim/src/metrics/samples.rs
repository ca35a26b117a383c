//! Follows each sample from its sensor to its packet. It uses the trace's 64-bit time, since the
//! node's own clock wraps.

use ringside_core::Sensor;
use ringside_core::packet::Packet;
use ringside_scenario::units::NS_PER_US;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Samples {
    registers: [Register; 2],
    /// Whether the next request comes from a line that is still low, and so brings no new sample.
    next_is_repeat: bool,
    /// The sample that waits for its partner, and when it was taken.
    held: Option<(Sensor, u64)>,
    /// Whose sample the next packet carries alone.
    unpaired: Option<Sensor>,
    /// The packets that the radio has not finished sending, oldest first.
    pub(super) unsent: Vec<Unsent>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Register {
    latest: Sample,
    /// The sample that the transfer under way will fetch, if the trace showed that transfer's start.
    in_transfer: Option<Sample>,
    last_read: Sample,
    /// How many different samples have been read.
    read: u64,
    /// Reads that no packet has used up. If a packet finds none, it repeats an earlier sample.
    spare_reads: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Sample {
    /// The first is 1.
    number: u64,
    taken_ns: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unsent {
    packet: Packet,
    /// When its older sample was taken.
    pub since_ns: u64,
    /// `None` for a lone sample.
    pub skew_ns: Option<u64>,
    /// Whether it holds a sample that was in an earlier packet. A user's program can do that.
    pub repeats_a_sample: bool,
}

impl Samples {
    pub const fn taken(&self, sensor: Sensor) -> u64 {
        self.registers[sensor as usize].latest.number
    }

    /// When the sensor took its newest sample, or 0 if it has taken none.
    pub const fn newest_taken_ns(&self, sensor: Sensor) -> u64 {
        self.registers[sensor as usize].latest.taken_ns
    }

    pub fn unread(&self) -> u64 {
        let unread = |register: &Register| register.latest.number - register.read;
        self.registers.iter().map(unread).sum()
    }

    pub const fn last_read_taken_ns(&self, sensor: Sensor) -> u64 {
        self.registers[sensor as usize].last_read.taken_ns
    }

    /// The skew of the newest packet, if that is a pair.
    pub fn newest_skew_ns(&self) -> Option<u64> {
        self.unsent.last()?.skew_ns
    }

    pub(super) const fn on_still_low(&mut self) {
        self.next_is_repeat = true;
    }

    /// Returns whether the request is for a new sample.
    pub(super) fn on_request(&mut self, sensor: Sensor, at_ns: u64) -> bool {
        if std::mem::take(&mut self.next_is_repeat) {
            return false;
        }
        let latest = &mut self.registers[sensor as usize].latest;
        latest.number += 1;
        latest.taken_ns = at_ns;
        true
    }

    pub(super) const fn on_transfer(&mut self, sensor: Sensor) {
        let register = &mut self.registers[sensor as usize];
        register.in_transfer = Some(register.latest);
    }

    pub(super) fn on_read(&mut self, sensor: Sensor) {
        let register = &mut self.registers[sensor as usize];
        let sample = register.in_transfer.take().unwrap_or(register.latest);
        if sample.number > register.last_read.number {
            register.read += 1;
        }
        register.last_read = sample;
        register.spare_reads += 1;
    }

    pub(super) const fn on_held(&mut self, sensor: Sensor) {
        self.held = Some((sensor, self.last_read_taken_ns(sensor)));
    }

    pub(super) const fn on_unpaired(&mut self, sensor: Sensor) {
        self.unpaired = Some(sensor);
    }

    /// `node_skew_us` is the node's own figure. It can wrap, so it is only used when a gap in the
    /// trace has hidden the held sample.
    pub(super) fn on_fused(&mut self, packet: Packet, node_skew_us: u32) {
        let (since_ns, skew_us) = match (self.unpaired.take(), self.held.take()) {
            (Some(alone), _) => (self.last_read_taken_ns(alone), None),
            (None, Some((held, held_ns))) => {
                let partner_ns = self.last_read_taken_ns(held.partner());
                let skew_us = (held_ns / NS_PER_US).abs_diff(partner_ns / NS_PER_US);
                (held_ns.min(partner_ns), Some(skew_us))
            }
            (None, None) => {
                let [accel_ns, mag_ns] = self.registers.map(|own| own.last_read.taken_ns);
                let skew_us = u64::from(node_skew_us);
                let since_ns = accel_ns.max(mag_ns).saturating_sub(skew_us * NS_PER_US);
                (since_ns, Some(skew_us))
            }
        };
        let repeats_a_sample = skew_us.is_some() && !self.use_up_a_pair();
        self.unsent.push(Unsent {
            repeats_a_sample,
            packet,
            since_ns,
            skew_ns: skew_us.map(|us| us * NS_PER_US),
        });
    }

    /// Returns whether each sensor had a read to spare.
    fn use_up_a_pair(&mut self) -> bool {
        let has_both = self.registers.iter().all(|own| own.spare_reads > 0);
        if has_both {
            for register in &mut self.registers {
                register.spare_reads -= 1;
            }
        }
        has_both
    }

    /// Sequence numbers wrap, so two packets can be alike. The older is sent first.
    pub(super) fn on_sent(&mut self, packet: Packet) -> Option<Unsent> {
        let index = self.unsent.iter().position(|own| own.packet == packet)?;
        Some(self.unsent.remove(index))
    }

    pub(super) fn on_dropped(&mut self, packet: Packet) -> Option<Unsent> {
        let index = self.unsent.iter().rposition(|own| own.packet == packet)?;
        Some(self.unsent.remove(index))
    }

    /// Samples from before a gap cannot be dated, so they are dated from its end.
    pub(super) fn skip_gap(&mut self, until_ns: u64) {
        for register in &mut self.registers {
            register.latest.taken_ns = until_ns;
            register.in_transfer = None;
            // The gap may hide the read of a sample that is still held.
            register.spare_reads = 1;
            register.last_read.taken_ns = until_ns;
        }
        self.held = None;
        self.unpaired = None;
        self.unsent.clear();
    }
}
