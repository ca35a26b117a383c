//! Records what happens, for the serial port to send later.
//!
//! A round's records are made in a few milliseconds, and take a hundred to send. So recording one
//! only dates it and adds it to the [`backlog`], and never blocks. If the backlog is full, the
//! record is dropped and counted, and its sequence number is skipped.
//!
//! Interrupts are masked only while an [`entry`] is copied into the backlog. That one step fixes
//! both its time and its place, so the trace is in the order in which things happened. Turning
//! entries into frames is left to the serial port's handler, which has the lowest priority.

mod backlog;
mod entry;

use core::cell::RefCell;
use core::sync::atomic::{AtomicU16, Ordering::Relaxed};

use critical_section::Mutex;
use ringside_core::ring::{Level, Posted};
use ringside_core::trace::{Frame, Message, Record};
use ringside_core::{Event, Instant};

use crate::{clock, serial};
use backlog::Backlog;
use entry::{Entry, Word};

static BACKLOG: Mutex<RefCell<Backlog>> = Mutex::new(RefCell::new(Backlog::new()));

/// The number of the next frame. Only the serial port's handler uses it.
static NEXT_SEQUENCE: AtomicU16 = AtomicU16::new(0);

/// Adds a record, from any context.
// Never inlined, so that the benchmark can count its instructions apart from the node's. The same
// goes for the other functions here that are never inlined.
#[inline(never)]
pub fn record(record: Record) {
    match record {
        // The main loop makes these two with interrupts masked, so there is no time to pack them.
        Record::Slept => with_backlog(Backlog::add_slept),
        Record::Taken { event, level } => add(&entry::taken(event, level)),
        // Packing these would make a short handler several times longer.
        Record::Entered { event } => add(&entry::entered(event)),
        Record::Left { event } => add(&entry::left(event)),
        Record::Posted {
            event,
            outcome: Posted::Stored { slot },
            level,
        } => add(&entry::posted(event, slot, level)),
        _ => {
            let mut words = [Word::default(); entry::MAX_RECORD_WORDS];
            add(entry::pack(&Message::Record(record), &mut words));
        }
    }
}

/// Adds a record that must not be dropped. If the backlog is full, this waits for the serial
/// port's handler, so that has to be able to preempt the caller.
pub fn record_or_wait(record: Record) {
    let mut words = [Word::default(); entry::MAX_RECORD_WORDS];
    let entry = entry::pack(&Message::Record(record), &mut words);
    while !with_backlog(|backlog| backlog.try_add_logged(entry, clock::now())) {}
}

/// From now on other records are dropped a little early, so that they never make
/// [`record_or_wait`] wait.
pub fn keep_room_for_logs() {
    with_backlog(Backlog::keep_room_for_logs);
}

/// Records the whole of a handler that has posted `event`: its entry, its post and its return.
///
/// Nothing may have been recorded since the event was dated.
pub fn record_post(event: Event, outcome: Posted<Event>, level: Level) {
    match entry::post(event, outcome, level) {
        Some(entry) => add_post(&entry, event.at),
        None => {
            record(Record::Entered { event });
            record(Record::Posted {
                event,
                outcome,
                level,
            });
            record(Record::Left { event });
        }
    }
}

#[inline(never)]
fn add_post(entry: &[Word], entered_at: Instant) {
    const RECORDS: u32 = 3;
    with_backlog(|backlog| backlog.add_woke_if_asleep(entered_at));
    with_backlog(|backlog| backlog.add_or_drop(entry, clock::now(), RECORDS));
}

/// A record that was packed ahead of time, so that a handler can add it quickly.
// Aligned, so that it is copied a word at a time.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub struct Prepared([Word; 6]);

/// Packs a record of up to 23 bytes, for [`record_prepared`].
#[inline(never)]
pub fn prepare(record: Record) -> Prepared {
    let mut words = [Word::default(); _];
    entry::pack(&Message::Record(record), &mut words);
    Prepared(words)
}

#[inline(never)]
pub fn record_prepared(Prepared(words): &Prepared) {
    add(&words[..entry::len(words[0])]);
}

/// Adds the entry of one record.
fn add(entry: &[Word]) {
    with_backlog(|backlog| backlog.add_woke_if_asleep(clock::now()));
    with_backlog(|backlog| backlog.add_or_drop(entry, clock::now(), 1));
}

/// Adds the message that `describe` makes, and says whether it did.
///
/// It does not if there is no room, or if a handler recorded something meanwhile: the message
/// might then be out of date at its place in the trace.
pub fn try_report(describe: &dyn Fn() -> Message) -> bool {
    let before = with_backlog(|backlog| backlog.position());
    let mut words = [Word::default(); entry::MAX_WORDS];
    let message = describe();
    let entry = entry::pack(&message, &mut words);
    // A checkpoint is of use only after a gap. The others must get through even a lasting flood.
    let add = match message {
        Message::Checkpoint(_) => Backlog::try_add,
        _ => Backlog::try_add_report,
    };
    with_backlog(|backlog| backlog.position() == before && add(backlog, entry, clock::now()))
}

/// How many records have been dropped since the reset.
pub fn dropped() -> u32 {
    with_backlog(|backlog| backlog.dropped())
}

/// For the serial port's interrupt handler.
pub fn send_next_frame() {
    if serial::is_free()
        && let Some(frames) = next_frames(&mut [0; Frame::MAX_LEN])
    {
        serial::send(frames);
    }
}

/// Removes the oldest entry, and encodes it with interrupts on. A post becomes three frames.
fn next_frames(buffer: &mut [u8; Frame::MAX_LEN]) -> Option<&[u8]> {
    let mut words = [Word::default(); entry::MAX_WORDS];
    let len = loop {
        let at = with_backlog(|backlog| backlog.remove(&mut words))?;
        match entry::read(&words) {
            Entry::Gap { dropped } => {
                take_sequence_numbers(dropped);
            }
            Entry::Packed(packed) => {
                let frame = Frame::encode_packed(take_sequence_numbers(1), at, packed, buffer);
                break frame.expect("any frame fits").len();
            }
            Entry::Record(record) => break encode(record, at, buffer),
            Entry::Post {
                event,
                outcome,
                level,
            } => {
                let mut len = encode(Record::Entered { event }, event.at, buffer);
                len += encode(
                    Record::Posted {
                        event,
                        outcome,
                        level,
                    },
                    at,
                    &mut buffer[len..],
                );
                len += encode(Record::Left { event }, at, &mut buffer[len..]);
                break len;
            }
        }
    };
    Some(&buffer[..len])
}

/// Returns the length of the frame.
fn encode(record: Record, at: Instant, buffer: &mut [u8]) -> usize {
    let frame = Frame::new(take_sequence_numbers(1), at, Message::Record(record));
    frame
        .encode(buffer)
        .expect("these frames have at most 32 bytes each")
        .len()
}

/// Returns the first of them.
fn take_sequence_numbers(count: u16) -> u16 {
    let first = NEXT_SEQUENCE.load(Relaxed);
    NEXT_SEQUENCE.store(first.wrapping_add(count), Relaxed);
    first
}

fn with_backlog<R>(action: impl FnOnce(&mut Backlog) -> R) -> R {
    critical_section::with(|cs| action(&mut BACKLOG.borrow_ref_mut(cs)))
}
