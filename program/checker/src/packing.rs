//! A world as a short run of bytes, which is the same for worlds that must behave alike.
//!
//! Most words are small, so each takes seven bits to a byte, with the top bit for "more follows".

use ringside_core::Source;
use ringside_machine::{Entry, Link, Thread};

use crate::devices::Devices;
use crate::liveness::Liveness;
use crate::world::World;

const MASKED: u8 = 1 << 4;
const ASLEEP: u8 = 1 << 5;
const AT_REST_STARTED: u8 = 1 << 6;
/// The rest of the byte of flags counts the contexts.
const DEPTH: u8 = 0x0F;

#[inline(always)]
fn put(bytes: &mut Vec<u8>, mut word: u32) {
    while word >= 0x80 {
        bytes.push(word as u8 | 0x80);
        word >>= 7;
    }
    bytes.push(word as u8);
}

struct Reader<'a>(std::slice::Iter<'a, u8>);

impl Reader<'_> {
    #[inline(always)]
    fn byte(&mut self) -> u8 {
        self.0.next().copied().unwrap_or(0)
    }

    #[inline(always)]
    fn word(&mut self) -> u32 {
        let mut byte = self.byte();
        let mut word = u32::from(byte & 0x7F);
        let mut shift = 7;
        while byte >= 0x80 {
            byte = self.byte();
            word |= u32::from(byte & 0x7F) << shift;
            shift += 7;
        }
        word
    }
}

impl World {
    /// Adds to the end of `bytes`.
    pub fn pack(&self, liveness: &Liveness, bytes: &mut Vec<u8>) {
        let threads = self.machine.threads();
        let flag = |is_set: bool, flag: u8| if is_set { flag } else { 0 };
        let flags = threads.len() as u8
            | flag(self.machine.is_masked(), MASKED)
            | flag(self.interrupts.is_asleep, ASLEEP)
            | flag(self.interrupts.has_at_rest_started, AT_REST_STARTED);
        bytes.extend([flags, self.interrupts.pending]);
        bytes.extend(self.interrupts.remaining);
        for &word in self.machine.statics() {
            put(bytes, word);
        }
        for thread in threads {
            pack_thread(thread, self.machine.stack(thread.entry), liveness, bytes);
        }
        if let Some(devices) = &self.devices {
            devices.pack(bytes);
        }
        bytes.extend(self.ring.iter().map(|&source| source as u8));
    }

    /// A register that the program will not read again keeps whatever it held.
    pub fn unpack(&mut self, liveness: &Liveness, bytes: &[u8]) {
        let mut reader = Reader(bytes.iter());
        let flags = reader.byte();
        self.machine.clear(flags & MASKED != 0);
        self.interrupts.is_asleep = flags & ASLEEP != 0;
        self.interrupts.has_at_rest_started = flags & AT_REST_STARTED != 0;
        self.interrupts.pending = reader.byte();
        self.interrupts.remaining = std::array::from_fn(|_| reader.byte());
        for word in self.machine.statics_mut() {
            *word = reader.word();
        }
        for _ in 0..flags & DEPTH {
            let entry = Entry::ALL[usize::from(reader.byte())];
            let thread = unpack_thread(entry, self.machine.stack_mut(entry), liveness, &mut reader);
            self.machine.resume(thread);
        }
        if let Some(devices) = &mut self.devices {
            *devices = Devices::unpack(&mut reader);
        }
        self.ring.clear();
        self.ring
            .extend(reader.0.map(|&index| Source::ALL[usize::from(index)]));
    }
}

/// The frames go from the running function's down to the entry's, which is at 0.
#[inline]
fn pack_thread(thread: &Thread, stack: &[u32], liveness: &Liveness, bytes: &mut Vec<u8>) {
    bytes.push(thread.entry.index() as u8);
    put(bytes, thread.pc.into());
    put(bytes, thread.frame.into());
    let mut frame = usize::from(thread.frame);
    let mut live = liveness.before(thread.pc);
    loop {
        for &register in live {
            put(bytes, stack[frame + usize::from(register)]);
        }
        let Some(link) = Link::from_word(stack[frame]) else {
            break;
        };
        put(bytes, stack[frame]);
        frame -= usize::from(link.distance);
        live = liveness.across_call(link.pc, link.distance);
    }
}

#[inline]
fn unpack_thread(
    entry: Entry,
    stack: &mut [u32],
    liveness: &Liveness,
    reader: &mut Reader,
) -> Thread {
    let thread = Thread::at(entry, reader.word() as u16, reader.word() as u16);
    let mut frame = usize::from(thread.frame);
    let mut live = liveness.before(thread.pc);
    loop {
        for &register in live {
            stack[frame + usize::from(register)] = reader.word();
        }
        stack[frame] = if frame == 0 { 0 } else { reader.word() };
        let Some(link) = Link::from_word(stack[frame]) else {
            return thread;
        };
        frame -= usize::from(link.distance);
        live = liveness.across_call(link.pc, link.distance);
    }
}

impl Devices {
    fn pack(&self, bytes: &mut Vec<u8>) {
        put(bytes, self.clock_us);
        put(bytes, self.last_tick_us);
        bytes.push(self.is_radio_busy.into());
        for optional in [
            self.unread[0],
            self.unread[1],
            self.bus_owner.map(u32::from),
        ] {
            bytes.push(optional.is_some().into());
            if let Some(word) = optional {
                put(bytes, word);
            }
        }
    }

    fn unpack(reader: &mut Reader) -> Self {
        let clock_us = reader.word();
        let last_tick_us = reader.word();
        let is_radio_busy = reader.byte() != 0;
        let mut optional = || (reader.byte() != 0).then(|| reader.word());
        let unread = [optional(), optional()];
        let bus_owner = optional().map(|index| index as u8);
        Self {
            clock_us,
            last_tick_us,
            unread,
            bus_owner,
            is_radio_busy,
        }
    }
}
