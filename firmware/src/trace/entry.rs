//! How a message is stored while it waits: as a few words, of which the first byte is a tag.
//!
//! A whole [`Record`] is 32 bytes, and the backlog has to hold over a hundred. So most records are
//! *packed*, which makes them small but takes hundreds of instructions. Where there is no time for
//! that, the fields are only copied, and the serial port's handler packs them later.
//!
//! | tag | the rest of the first word | the following words |
//! |---|---|---|
//! | a length, up to 115 | the start of a packed message | the rest of it |
//! | `SLEPT`, `WOKE` | | |
//! | `TAKEN` | an event's source and id | its time, and the ring's level |
//! | `STORED`, `REJECTED` | an event's source and id | its time, the ring's level, and the slot |
//! | `ENTERED`, `LEFT` | an event's source and id | its time |
//! | `POSTED` | as `STORED`, but it stands for the post alone, and not for its whole handler | |
//! | `GAP` | how many records were dropped here | |

use ringside_core::ring::{Level, Posted};
use ringside_core::trace::{Message, Record};
use ringside_core::{Event, Instant, Source};

pub type Word = [u8; 4];

/// The length of the longest entry.
pub const MAX_WORDS: usize = words_after_a_tag(Message::MAX_PACKED_LEN);
/// The longest packed record has 36 bytes.
pub const MAX_RECORD_WORDS: usize = words_after_a_tag(47);

pub const SLEPT: [Word; 1] = [[tag::SLEPT, 0, 0, 0]];
pub const WOKE: [Word; 1] = [[tag::WOKE, 0, 0, 0]];

/// Each is above the length of any packed message.
mod tag {
    pub const GAP: u8 = 0x80;
    pub const SLEPT: u8 = 0x81;
    pub const WOKE: u8 = 0x82;
    pub const TAKEN: u8 = 0x83;
    pub const STORED: u8 = 0x84;
    pub const REJECTED: u8 = 0x85;
    pub const ENTERED: u8 = 0x86;
    pub const LEFT: u8 = 0x87;
    pub const POSTED: u8 = 0x88;
}

const _: () = assert!(Message::MAX_PACKED_LEN < tag::GAP as usize);

/// An entry that has been read back.
pub enum Entry<'a> {
    Packed(&'a [u8]),
    Record(Record),
    /// A handler that posted an event and returned.
    Post {
        event: Event,
        outcome: Posted<Event>,
        level: Level,
    },
    Gap {
        dropped: u16,
    },
}

pub fn entered(event: Event) -> [Word; 2] {
    event_words(tag::ENTERED, event)
}

pub fn left(event: Event) -> [Word; 2] {
    event_words(tag::LEFT, event)
}

pub fn posted(event: Event, slot: u16, level: Level) -> [Word; 4] {
    post_words(tag::POSTED, event, slot, level)
}

pub fn taken(event: Event, level: Level) -> [Word; 3] {
    let [name, time] = event_words(tag::TAKEN, event);
    [name, time, level_word(level)]
}

/// `None` for the outcomes that only a ring with another overflow policy has.
pub fn post(event: Event, outcome: Posted<Event>, level: Level) -> Option<[Word; 4]> {
    let (tag, slot) = match outcome {
        Posted::Stored { slot } => (tag::STORED, slot),
        Posted::Rejected => (tag::REJECTED, 0),
        _ => return None,
    };
    Some(post_words(tag, event, slot, level))
}

fn post_words(tag: u8, event: Event, slot: u16, level: Level) -> [Word; 4] {
    let [name, time] = event_words(tag, event);
    [name, time, level_word(level), [slot as u8, 0, 0, 0]]
}

/// Packs a message into `words`, which must have room for it.
pub fn pack<'a>(message: &Message, words: &'a mut [Word]) -> &'a [Word] {
    let bytes = words.as_flattened_mut();
    let packed_len = message.pack(&mut bytes[1..]).expect("there is room").len();
    bytes[0] = packed_len as u8;
    &words[..words_after_a_tag(packed_len)]
}

/// Sequence numbers wrap at 16 bits, so the rest of the count does not matter.
pub fn gap(dropped: u32) -> [Word; 1] {
    let [low, high, ..] = dropped.to_le_bytes();
    [[tag::GAP, 0, low, high]]
}

/// How many words the entry has that starts with this one.
pub fn len([tag, ..]: Word) -> usize {
    match tag {
        tag::GAP | tag::SLEPT | tag::WOKE => 1,
        tag::ENTERED | tag::LEFT => 2,
        tag::TAKEN => 3,
        tag::STORED | tag::REJECTED | tag::POSTED => 4,
        packed_len => words_after_a_tag(packed_len.into()),
    }
}

pub fn read(words: &[Word; MAX_WORDS]) -> Entry<'_> {
    let [tag, source, low, high] = words[0];
    let number = u16::from_le_bytes([low, high]);
    let at = Instant::from_micros(u32::from_le_bytes(words[1]));
    let event = || Event::new(Source::ALL[usize::from(source)], number, at);
    let level = read_level(words[2]);
    let [slot, ..] = words[3];
    let post = |outcome| Entry::Post {
        event: event(),
        outcome,
        level,
    };

    match tag {
        tag::GAP => Entry::Gap { dropped: number },
        tag::SLEPT => Entry::Record(Record::Slept),
        tag::WOKE => Entry::Record(Record::Woke),
        tag::TAKEN => Entry::Record(Record::Taken {
            event: event(),
            level,
        }),
        tag::ENTERED => Entry::Record(Record::Entered { event: event() }),
        tag::LEFT => Entry::Record(Record::Left { event: event() }),
        tag::POSTED => Entry::Record(Record::Posted {
            event: event(),
            outcome: Posted::Stored { slot: slot.into() },
            level,
        }),
        tag::STORED => post(Posted::Stored { slot: slot.into() }),
        tag::REJECTED => post(Posted::Rejected),
        packed_len => Entry::Packed(&words.as_flattened()[1..][..packed_len.into()]),
    }
}

fn event_words(tag: u8, event: Event) -> [Word; 2] {
    let [low, high] = event.id.to_le_bytes();
    [
        [tag, event.source as u8, low, high],
        event.at.as_micros().to_le_bytes(),
    ]
}

fn level_word(level: Level) -> Word {
    [
        level.head as u8,
        level.tail as u8,
        level.depth as u8,
        level.high_water as u8,
    ]
}

fn read_level([head, tail, depth, high_water]: Word) -> Level {
    let mut level = Level::default();
    level.head = head.into();
    level.tail = tail.into();
    level.depth = depth.into();
    level.high_water = high_water.into();
    level
}

/// How many words a tag and this many bytes fill.
const fn words_after_a_tag(bytes: usize) -> usize {
    (1 + bytes).div_ceil(size_of::<Word>())
}
