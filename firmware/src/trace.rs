//! The backlog of records that wait for the serial port.
//!
//! A round's records come in a few milliseconds and take a hundred to send. Recording one only
//! stamps and copies it, so it is quick enough for a handler and never blocks. If the backlog is
//! full, the record is dropped and counted, and its sequence number is skipped.

use core::cell::RefCell;
use core::mem;

use critical_section::Mutex;
use heapless::Deque;
use ringside_core::Instant;
use ringside_core::trace::{Frame, Message, Record};

use crate::{clock, serial};

/// Room for the 70 records of button B's burst on top of a round's 55, a hello and a checkpoint.
const CAPACITY: usize = 128;

static BACKLOG: Mutex<RefCell<Backlog>> = Mutex::new(RefCell::new(Backlog::new()));

struct Backlog {
    entries: Deque<(Instant, Entry), CAPACITY>,
    /// Hellos and checkpoints are several times the size of a record, so they wait apart.
    reports: Deque<Message, 2>,
    /// Records dropped since the last entry went in.
    gap: u32,
    /// Records dropped since the reset.
    dropped: u32,
    /// The number of the next frame to come out.
    sequence: u16,
    /// Whether the last record was [`Record::Slept`].
    asleep: bool,
}

enum Entry {
    Record(Record),
    /// The place of the oldest of the `reports`.
    Report,
    /// This many records were dropped here.
    Gap(u32),
}

/// Adds a record, from any context.
///
/// The CPU also wakes hundreds of times a second for the LEDs and for the trace itself. To leave
/// those out, a wake-up is recorded only when something else is, and sleep only after a wake-up.
pub fn record(record: Record) {
    with_backlog(|backlog| {
        let sleeps = matches!(record, Record::Slept);
        match (mem::replace(&mut backlog.asleep, sleeps), sleeps) {
            (true, true) => return,
            (true, false) => backlog.push_or_drop(Record::Woke),
            (false, _) => {}
        }
        backlog.push_or_drop(record);
    });
}

/// Adds a hello or a checkpoint if there is room, and says whether there was.
pub fn try_report(message: Message) -> bool {
    with_backlog(|backlog| {
        let fits = backlog.has_room() && backlog.reports.push_back(message).is_ok();
        if fits {
            backlog.push(Entry::Report);
        }
        fits
    })
}

pub fn dropped() -> u32 {
    with_backlog(|backlog| backlog.dropped)
}

/// Removes the oldest frame.
pub fn next_frame() -> Option<Frame> {
    loop {
        let (sequence, at, entry) = with_backlog(Backlog::pop)?;
        let message = match entry {
            Entry::Record(record) => Message::Record(record),
            Entry::Report => with_backlog(|backlog| backlog.reports.pop_front())?,
            Entry::Gap(_) => continue,
        };
        return Some(Frame::new(sequence, at, message));
    }
}

fn with_backlog<R>(action: impl FnOnce(&mut Backlog) -> R) -> R {
    critical_section::with(|cs| action(&mut BACKLOG.borrow_ref_mut(cs)))
}

impl Backlog {
    const fn new() -> Self {
        Self {
            entries: Deque::new(),
            reports: Deque::new(),
            gap: 0,
            dropped: 0,
            sequence: 0,
            asleep: false,
        }
    }

    /// Once full, it takes nothing until it is half empty. One long gap leaves more that can be
    /// replayed than many short ones.
    fn has_room(&self) -> bool {
        let limit = if self.gap > 0 { CAPACITY / 2 } else { CAPACITY };
        self.entries.len() < limit
    }

    fn push_or_drop(&mut self, record: Record) {
        if self.has_room() {
            self.push(Entry::Record(record));
        } else {
            self.gap = self.gap.saturating_add(1);
            self.dropped = self.dropped.saturating_add(1);
        }
    }

    fn pop(&mut self) -> Option<(u16, Instant, Entry)> {
        let (at, entry) = self.entries.pop_front()?;
        let sequence = self.sequence;
        self.sequence = sequence.wrapping_add(match entry {
            Entry::Gap(len) => len as u16,
            _ => 1,
        });
        Some((sequence, at, entry))
    }

    /// The caller has checked for room, so neither push can fail.
    fn push(&mut self, entry: Entry) {
        if self.entries.is_empty() {
            serial::wake();
        }
        let now = clock::now();
        if let gap @ 1.. = mem::take(&mut self.gap) {
            let _ = self.entries.push_back((now, Entry::Gap(gap)));
        }
        let _ = self.entries.push_back((now, entry));
    }
}
