//! The backlog of messages that wait for the serial port.
//!
//! A round's records come in a few milliseconds and take a hundred to send. Recording one packs it
//! into about ten bytes and stamps it, and never blocks. If the backlog is full, the record is
//! dropped and counted, and its sequence number is skipped.

use core::cell::RefCell;
use core::mem;

use critical_section::Mutex;
use heapless::Deque;
use ringside_core::Instant;
use ringside_core::trace::{Frame, Message, Record};

use crate::{clock, serial};

/// In bytes. Room for the 70 records of button B's burst on top of a round's 55, a hello and a
/// checkpoint.
const CAPACITY: usize = 2_176;
/// An entry is a length, a word, and a packed message of that length. The word is the message's
/// time or, with no message, how many records were dropped at this point.
const HEADER_LEN: usize = 1 + size_of::<u32>();
/// Twice what the longest record needs.
const RECORD_ROOM: usize = 64;

static BACKLOG: Mutex<RefCell<Backlog>> = Mutex::new(RefCell::new(Backlog::new()));

struct Backlog {
    entries: Deque<u8, CAPACITY>,
    /// Records dropped since the last entry went in.
    gap: u32,
    /// Records dropped since the reset.
    dropped: u32,
    /// The number of the next frame to come out.
    sequence: u16,
    /// Whether the last record was [`Record::Slept`].
    asleep: bool,
}

/// Adds a record, from any context.
///
/// The CPU also wakes hundreds of times a second for the LEDs and for the trace itself. To leave
/// those out, a wake-up is recorded only when something else is, and sleep only after a wake-up.
// Kept apart, so that the count of the node's instructions can leave it out.
#[inline(never)]
pub fn record(record: Record) {
    let sleeps = matches!(record, Record::Slept);
    with_backlog(|backlog| {
        match (mem::replace(&mut backlog.asleep, sleeps), sleeps) {
            (true, true) => return,
            (true, false) => backlog.push_or_drop(Record::Woke),
            (false, _) => {}
        }
        backlog.push_or_drop(record);
    });
}

/// Adds a hello or a checkpoint if there is room, and says whether there was.
pub fn try_report(message: &Message) -> bool {
    let mut buffer = [0; Message::MAX_PACKED_LEN];
    let packed = message.pack(&mut buffer).expect("any message fits");
    with_backlog(|backlog| backlog.try_push(packed))
}

pub fn dropped() -> u32 {
    with_backlog(|backlog| backlog.dropped)
}

/// Removes the oldest message, and encodes it as a frame with interrupts on.
pub fn next_frame(buffer: &mut [u8; Frame::MAX_LEN]) -> Option<&[u8]> {
    let mut packed = [0; Message::MAX_PACKED_LEN];
    let (sequence, at, len) = with_backlog(|backlog| backlog.pop(&mut packed))?;
    Some(Frame::encode_packed(sequence, at, &packed[..len], buffer).expect("any frame fits"))
}

fn with_backlog<R>(action: impl FnOnce(&mut Backlog) -> R) -> R {
    critical_section::with(|cs| action(&mut BACKLOG.borrow_ref_mut(cs)))
}

impl Backlog {
    const fn new() -> Self {
        Self {
            entries: Deque::new(),
            gap: 0,
            dropped: 0,
            sequence: 0,
            asleep: false,
        }
    }

    fn push_or_drop(&mut self, record: Record) {
        let mut buffer = [0; RECORD_ROOM];
        let packed = Message::Record(record).pack(&mut buffer);
        if !packed.is_ok_and(|packed| self.try_push(packed)) {
            self.gap = self.gap.saturating_add(1);
            self.dropped = self.dropped.saturating_add(1);
        }
    }

    /// Once full, it takes nothing until it is half empty. One long gap leaves more that can be
    /// replayed than many short ones.
    fn try_push(&mut self, packed: &[u8]) -> bool {
        let limit = if self.gap > 0 { CAPACITY / 2 } else { CAPACITY };
        if self.entries.len() + HEADER_LEN + packed.len() > limit {
            return false;
        }
        if self.entries.is_empty() {
            serial::wake();
        }
        if let gap @ 1.. = mem::take(&mut self.gap) {
            self.push_entry(gap, &[]);
        }
        self.push_entry(clock::now().as_micros(), packed);
        true
    }

    /// The caller has checked for room, so no byte is refused.
    fn push_entry(&mut self, word: u32, packed: &[u8]) {
        let [a, b, c, d] = word.to_le_bytes();
        for part in [&[packed.len() as u8, a, b, c, d], packed] {
            for &byte in part {
                let _ = self.entries.push_back(byte);
            }
        }
    }

    /// The oldest message's sequence number, time and length.
    fn pop(&mut self, packed: &mut [u8]) -> Option<(u16, Instant, usize)> {
        loop {
            let len = usize::from(self.entries.pop_front()?);
            let mut word = [0; _];
            for part in [&mut word[..], &mut packed[..len]] {
                for byte in part {
                    *byte = self.entries.pop_front()?;
                }
            }
            let (word, sequence) = (u32::from_le_bytes(word), self.sequence);
            if len > 0 {
                self.sequence = sequence.wrapping_add(1);
                return Some((sequence, Instant::from_micros(word), len));
            }
            self.sequence = sequence.wrapping_add(word as u16);
        }
    }
}
