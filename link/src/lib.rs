//! The host's end of a board's USB cable: its serial line, and flashing with [`daplink`]. It does
//! no I/O, so a terminal and a page share it.
//!
//! ```
//! use ringside_core::Instant;
//! use ringside_core::trace::{Frame, Message, Record};
//! use ringside_link::{Kind, Link, Verdict};
//!
//! let mut link = Link::new();
//! let mut items = Vec::new();
//! for sequence in [7, 9] {
//!     let frame = Frame::new(sequence, Instant::from_micros(5), Message::Record(Record::Woke));
//!     for chunk in frame.encode(&mut [0; Frame::MAX_LEN]).unwrap().chunks(3) {
//!         items.extend(link.push(chunk));
//!     }
//! }
//!
//! assert_eq!(items[0].at_ns, 5_000);
//! assert_eq!(items[1].kind, Kind::Gap { missing: Some(1) });
//! assert_eq!(link.parity().verdict(), Verdict::Gaps);
//! ```
//!
//! Bytes pass through three steps: `framing` cuts them into frames, `clock` puts the frames on one
//! time line and finds gaps and resets, and `parity` replays them through the core. The result
//! depends only on the bytes, not on how they were cut into chunks, and memory does not grow.

#![deny(missing_docs)]

mod clock;
pub mod daplink;
mod framing;
mod item;
mod parity;
mod words;

pub use item::{Item, Kind};
pub use parity::{Difference, Parity, Verdict};
pub use words::program_state;

use ringside_core::trace::{Frame, FrameError, Message};

use clock::{Clock, Discontinuity};
use framing::{Framing, Piece};
use parity::Checker;

/// While no program has the port open, the micro:bit's USB interface chip keeps the first bytes
/// that it gets and drops the rest. It keeps 64 in its USB buffer, and a v2.2 up to 512 more.
const MAX_OLD_BYTES: u64 = 64 + 512;

/// Turns a board's bytes into [`Item`]s, and keeps the [`Parity`] of all that it has seen.
///
/// Keep the same link when the board is unplugged and comes back: it works out what was lost.
#[derive(Debug, Default)]
pub struct Link {
    framing: Framing,
    clock: Clock,
    checker: Checker,
    /// Why the previous frame could not be read, so that a run of them is reported once.
    unreadable: Option<FrameError>,
    bytes_seen: u64,
    /// The value of `bytes_seen` at the end of the previous good frame.
    previous_frame_end: u64,
}

impl Link {
    /// A link that has seen no bytes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next bytes, and returns the items that they complete, in order.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Item> {
        let mut items = Vec::new();
        for &byte in bytes {
            self.bytes_seen += 1;
            for piece in self.framing.push(byte).into_iter().flatten() {
                self.on_piece(piece, &mut items);
            }
        }
        items
    }

    /// Ends a capture. If it stopped in the middle of a frame, that is returned as damaged.
    pub fn finish(&mut self) -> Option<Item> {
        let bytes = self.framing.discard();
        (bytes > 0).then(|| self.clock.stamp(None, Kind::Damaged { bytes }))
    }

    /// How the board's decisions compare with the core's, so far.
    pub fn parity(&self) -> &Parity {
        self.checker.parity()
    }

    fn on_piece(&mut self, piece: Piece, items: &mut Vec<Item>) {
        match piece {
            Piece::Frame(frame) => self.on_frame(frame, items),
            Piece::Damaged(bytes) => items.push(self.clock.stamp(None, Kind::Damaged { bytes })),
            Piece::Unreadable(error) => self.on_unreadable(error, items),
        }
    }

    fn on_unreadable(&mut self, error: FrameError, items: &mut Vec<Item>) {
        self.checker.on_gap();
        if self.unreadable.replace(error) != Some(error) {
            items.push(self.clock.stamp(None, Kind::Unreadable(error)));
        }
    }

    fn on_frame(&mut self, frame: Frame, items: &mut Vec<Item>) {
        let discontinuity = self.clock.advance(&frame);
        self.on_discontinuity(discontinuity, items);
        self.previous_frame_end = self.bytes_seen;

        let kind = match frame.message {
            Message::Record(record) => Kind::Record(record),
            Message::Hello(hello) => Kind::Hello(hello),
            Message::Checkpoint(checkpoint) => Kind::Checkpoint(checkpoint),
            Message::Status(status) => Kind::Status(status),
            Message::Program(status) => Kind::Program(status),
            _ => return self.on_unreadable(FrameError::UnknownMessage, items),
        };
        self.unreadable = None;
        let item = self.clock.stamp(Some(frame.sequence), kind);
        let finding = self.checker.check(&frame, item.at_ns);
        items.push(item);
        if let Some(finding) = finding {
            items.push(self.clock.stamp(None, finding));
        }
    }

    fn on_discontinuity(&mut self, found: Discontinuity, items: &mut Vec<Item>) {
        if self.is_end_of_old_bytes(&found) {
            self.checker.forget_state();
            self.clock.forget_uptime();
            items.push(self.clock.stamp(None, Kind::OldBytes));
            return;
        }
        if found.reset {
            self.checker.forget_state();
            items.push(self.clock.stamp(None, Kind::Reset));
        }
        if let Some(gap) = found.gap {
            self.checker.on_gap();
            items.push(self.clock.stamp(None, gap));
        }
    }

    /// Whether frames are missing only because the port was not open yet.
    fn is_end_of_old_bytes(&self, found: &Discontinuity) -> bool {
        match found.gap {
            None => false,
            // A closed port loses hundreds of frames a second. A single one was lost on the line.
            Some(Kind::Gap { missing: Some(1) }) => false,
            Some(_) => self.previous_frame_end <= MAX_OLD_BYTES,
        }
    }
}
