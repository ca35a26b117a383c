//! The queue of entries that wait for the serial port. Each is stored with its time after it.

use ringside_core::Instant;

use super::entry::{self, Word};
use crate::{clock, serial};

/// In words. There is room for button B's burst on top of a round, a hello and a checkpoint.
const CAPACITY: usize = 576;

/// In words. This holds a hello and both statuses, or a dozen logged values.
const KEPT_FREE: usize = 48;

pub struct Backlog {
    /// Where the next word goes, in `0..CAPACITY`.
    head: usize,
    /// Where the oldest word is, in `0..CAPACITY`.
    tail: usize,
    len: usize,
    /// Records dropped since the reset.
    dropped: u32,
    /// Records dropped since the last entry went in.
    gap: u32,
    /// From a drop until it is half empty. One long gap leaves more that can be replayed than many
    /// short ones.
    is_refusing: bool,
    /// Whether ordinary records must leave room for logged values and for reports.
    keeps_room: bool,
    /// Whether the last record was `Slept`.
    is_asleep: bool,
    words: [Word; CAPACITY],
}

/// It changes whenever a record is added or dropped.
#[derive(PartialEq, Eq)]
pub struct Position {
    head: usize,
    dropped: u32,
}

impl Backlog {
    pub const fn new() -> Self {
        Self {
            head: 0,
            tail: 0,
            len: 0,
            dropped: 0,
            gap: 0,
            is_refusing: false,
            keeps_room: false,
            is_asleep: false,
            words: [[0; 4]; CAPACITY],
        }
    }

    pub fn dropped(&self) -> u32 {
        self.dropped
    }

    pub fn position(&self) -> Position {
        Position {
            head: self.head,
            dropped: self.dropped,
        }
    }

    /// The CPU wakes hundreds of times a second for the LEDs and for the trace itself. To leave
    /// those out, `Woke` is added only before another record, and `Slept` only after one.
    pub fn add_slept(&mut self) {
        if !self.is_asleep {
            self.is_asleep = true;
            self.add_or_drop(&entry::SLEPT, clock::now(), 1);
        }
    }

    pub fn add_woke_if_asleep(&mut self, at: Instant) {
        if self.is_asleep {
            self.is_asleep = false;
            self.add_or_drop(&entry::WOKE, at, 1);
        }
    }

    /// `records` is how many records the entry stands for.
    pub fn add_or_drop(&mut self, entry: &[Word], at: Instant, records: u32) {
        if !self.try_add(entry, at) {
            self.is_refusing = true;
            self.gap = self.gap.saturating_add(records);
            self.dropped = self.dropped.saturating_add(records);
        }
    }

    /// Adds an entry unless it is full or refusing, and says whether it did.
    pub fn try_add(&mut self, entry: &[Word], at: Instant) -> bool {
        let kept_free = if self.keeps_room { 2 * KEPT_FREE } else { 0 };
        !self.is_refusing && self.add_if_it_fits(entry, at, kept_free)
    }

    /// Adds a logged value even while other records are refused, and says whether there was room.
    pub fn try_add_logged(&mut self, entry: &[Word], at: Instant) -> bool {
        self.end_gap(at) && self.add_if_it_fits(entry, at, KEPT_FREE)
    }

    /// The same for a hello or a status, which may also use the last of the room.
    pub fn try_add_report(&mut self, entry: &[Word], at: Instant) -> bool {
        self.end_gap(at) && self.add_if_it_fits(entry, at, 0)
    }

    pub fn keep_room_for_logs(&mut self) {
        self.keeps_room = true;
    }

    /// Marks the place of any dropped records, and says whether that is done.
    fn end_gap(&mut self, at: Instant) -> bool {
        if self.gap > 0 && self.add_if_it_fits(&entry::gap(self.gap), at, 0) {
            self.gap = 0;
        }
        self.gap == 0
    }

    fn add_if_it_fits(&mut self, entry: &[Word], at: Instant, kept_free: usize) -> bool {
        let len = self.len + entry.len() + 1;
        if len + kept_free > CAPACITY {
            return false;
        }
        if self.len == 0 {
            serial::wake();
        }
        self.len = len;

        let mut head = self.head;
        for &word in entry {
            head = self.write(head, word);
        }
        self.head = self.write(head, at.as_micros().to_le_bytes());
        true
    }

    /// Moves the oldest entry into `entry`, and returns its time.
    pub fn remove(&mut self, entry: &mut [Word; entry::MAX_WORDS]) -> Option<Instant> {
        if self.is_refusing && self.len <= CAPACITY / 2 {
            self.is_refusing = false;
            self.end_gap(clock::now());
        }
        if self.len == 0 {
            return None;
        }
        let len = entry::len(self.words[self.tail]);
        for word in &mut entry[..len] {
            *word = self.read();
        }
        self.len -= len + 1;
        Some(Instant::from_micros(u32::from_le_bytes(self.read())))
    }

    /// Returns the index after `index`.
    fn write(&mut self, index: usize, word: Word) -> usize {
        self.words[index] = word;
        next(index)
    }

    fn read(&mut self) -> Word {
        let word = self.words[self.tail];
        self.tail = next(self.tail);
        word
    }
}

fn next(index: usize) -> usize {
    if index + 1 == CAPACITY { 0 } else { index + 1 }
}
