//! A value change dump. For PulseView's sake, it has only flat one-bit wires, and ticks of 1 µs.

use ringside_core::trace::Record;
use ringside_scenario::units::NS_PER_US;

use super::changes::{Change, lane_name};
use super::text::{put, put_vcd_text};
use crate::Entry;
use crate::lanes::{Lane, LossCause};

/// The signals after the lanes. The last is a number, with a wire for each bit.
#[derive(Clone, Copy)]
enum Extra {
    Dropped,
    Coalesced,
    Packet,
    Alarm,
    Depth,
}

const EXTRA_NAMES: [&str; 4] = ["dropped", "coalesced", "packet", "alarm"];

#[derive(Clone, Debug, Default)]
pub(super) struct Vcd {
    signals: Vec<Signal>,
    /// The tick that changes are being gathered for.
    tick: u64,
    last_written_tick: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Signal {
    bits: u32,
    written: u16,
    /// The value in this tick that differed most from `written`. That is the one to write, so that
    /// a pulse shorter than a tick still shows.
    furthest: u16,
    now: u16,
}

impl Vcd {
    pub fn begin(&mut self, title: &str, first: Option<&Entry>, out: &mut String) {
        let deepest = match first.map(|entry| entry.record) {
            Some(Record::Started { capacity, .. }) => capacity.max(1),
            _ => u16::MAX,
        };
        let lanes = Lane::all().map(|lane| lane_name(lane).concat().replace([' ', '-'], "_"));
        let mut names: Vec<String> = lanes.chain(EXTRA_NAMES.map(Into::into)).collect();
        let signal = |bits| Signal {
            bits,
            ..Signal::default()
        };
        self.signals = vec![signal(1); names.len()];
        self.signals.push(signal(deepest.ilog2() + 1));
        names.extend((0..=deepest.ilog2()).map(|bit| format!("depth_bit{bit}")));

        out.push_str("$version Ringside $end\n$comment ");
        put_vcd_text(title, out);
        out.push_str(" $end\n$timescale 1 us $end\n$scope module node $end\n");
        for (wire, name) in names.iter().enumerate() {
            put!(out, "$var wire 1 {} {name} $end\n", code(wire));
        }
        out.push_str("$upscope $end\n$enddefinitions $end\n");
    }

    pub fn add(&mut self, at_ns: u64, change: Change, out: &mut String) {
        self.write_until(at_ns / NS_PER_US, out);
        let extra = |extra: Extra| Lane::Sleep.index() + 1 + extra as usize;
        let (index, values): (_, &[u16]) = match change {
            Change::Begin(work) => (work.lane.index(), &[1]),
            Change::End(lane) => (lane.index(), &[0]),
            Change::Lost(loss) if loss.cause == LossCause::Coalesced => {
                (extra(Extra::Coalesced), &[1, 0])
            }
            Change::Lost(_) => (extra(Extra::Dropped), &[1, 0]),
            Change::Sending(_) => (extra(Extra::Packet), &[1, 0]),
            Change::Alarm(ringing) => (extra(Extra::Alarm), &[ringing.into()]),
            Change::Depth(depth) => (extra(Extra::Depth), &[depth]),
            Change::Posted(_) | Change::Taken(_) => return,
        };
        let signal = &mut self.signals[index];
        for &value in values {
            if value.abs_diff(signal.written) > signal.furthest.abs_diff(signal.written) {
                signal.furthest = value;
            }
            signal.now = value;
        }
    }

    pub fn end(mut self, end_ns: u64, out: &mut String) {
        let end = end_ns / NS_PER_US;
        self.write_until(end + 1, out);
        // A viewer draws up to the last time in the file.
        put!(out, "#{}\n", end.max(self.last_written_tick + 1));
    }

    fn write_until(&mut self, tick: u64, out: &mut String) {
        while self.tick < tick {
            let is_settled = |signal: &Signal| signal.furthest == signal.written;
            if self.tick > 0 && self.signals.iter().all(is_settled) {
                self.tick = tick;
            } else {
                self.write_tick(out);
                self.tick += 1;
            }
        }
    }

    fn write_tick(&mut self, out: &mut String) {
        let is_first = self.tick == 0;
        put!(
            out,
            "#{}\n{}",
            self.tick,
            if is_first { "$dumpvars\n" } else { "" }
        );
        for (first_wire, signal) in self.signals.iter_mut().enumerate() {
            for bit in 0..signal.bits as usize {
                let level = signal.furthest >> bit & 1;
                if is_first || level != signal.written >> bit & 1 {
                    put!(out, "{level}{}\n", code(first_wire + bit));
                }
            }
            signal.written = signal.furthest;
            signal.furthest = signal.now;
        }
        if is_first {
            out.push_str("$end\n");
        }
        self.last_written_tick = self.tick;
    }
}

/// A wire's short name. From `A` on, none can be taken for a time, a keyword or a level.
fn code(wire: usize) -> char {
    char::from(b'A' + wire as u8)
}
