//! A trace as bytes.

use core::fmt;

use crc::{CRC_16_IBM_3740, Crc, NoTable};
use serde::{Deserialize, Serialize};

use super::{Checkpoint, Hello, ProgramStatus, Record, Status};
use crate::Instant;

/// The version of the trace format, which is the first byte of every frame.
pub const VERSION: u8 = 1;

const CRC: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_IBM_3740);

/// The longest frame, less the byte that COBS adds and the closing zero.
const MAX_PLAIN_LEN: usize = Frame::MAX_LEN - 2;
/// The version takes 1 byte, the sequence number up to 3, and the time up to 5.
const MAX_HEADER_LEN: usize = 1 + 3 + 5;
const CRC_LEN: usize = 2;

/// One message with its place in the stream.
///
/// ```
/// use ringside_core::Instant;
/// use ringside_core::trace::{Frame, Message, Record};
///
/// let frame = Frame::new(0, Instant::from_micros(1_000), Message::Record(Record::Woke));
/// let mut buffer = [0; Frame::MAX_LEN];
/// let bytes = frame.encode(&mut buffer).unwrap();
/// assert_eq!(Frame::decode(bytes), Ok(frame));
/// ```
///
/// The bytes are the [`VERSION`], the frame in `postcard`, and a little-endian CRC-16/IBM-3740 of
/// both. COBS then removes every zero, and a zero ends the frame, so a reader that joins late or
/// meets garbage is back in step at the next zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Frame {
    /// Counts frames and wraps, so that a reader can see a gap.
    pub sequence: u16,
    /// When it happened.
    pub at: Instant,
    /// What happened.
    pub message: Message,
}

/// What a frame carries. It is several times the size of a [`Record`], so queue it
/// [packed](Self::pack).
// A variant's position is its tag in a stored trace: add at the end, and never change one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Message {
    /// One thing that happened.
    Record(Record),
    /// The board's identity and health.
    Hello(Hello),
    /// The node's state, from which a replay can start.
    Checkpoint(Checkpoint),
    /// What the board shows its user.
    Status(Status),
    /// How a user's program stands.
    Program(ProgramStatus),
}

impl Message {
    /// A buffer of this size holds any packed message.
    pub const MAX_PACKED_LEN: usize = MAX_PLAIN_LEN - MAX_HEADER_LEN - CRC_LEN;

    /// Writes the message in its smallest form, about ten bytes for a record, and returns the part
    /// of `buffer` that it fills. [`Frame::encode_packed`] makes a frame of that.
    ///
    /// # Errors
    /// [`FrameError::NoRoom`], which cannot happen with [`Self::MAX_PACKED_LEN`] bytes.
    pub fn pack<'a>(&self, buffer: &'a mut [u8]) -> Result<&'a [u8], FrameError> {
        let packed = postcard::to_slice(self, buffer);
        Ok(packed.map_err(|_| FrameError::NoRoom)?)
    }
}

/// Why a frame could not be written or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrameError {
    /// The buffer is too small for the frame.
    NoRoom,
    /// The bytes are cut short or corrupt.
    Damaged,
    /// The frame is intact, but of this other version.
    Version(u8),
    /// The frame is intact, but holds a message that this release does not know.
    UnknownMessage,
}

impl Frame {
    /// A buffer of this size holds any frame.
    pub const MAX_LEN: usize = 128;

    /// A frame.
    pub const fn new(sequence: u16, at: Instant, message: Message) -> Self {
        Self {
            sequence,
            at,
            message,
        }
    }

    /// Writes the frame, with its closing zero, and returns the part of `buffer` that it fills.
    ///
    /// # Errors
    /// [`FrameError::NoRoom`], which cannot happen with [`Frame::MAX_LEN`] bytes.
    pub fn encode<'a>(&self, buffer: &'a mut [u8]) -> Result<&'a [u8], FrameError> {
        let mut packed = [0; Message::MAX_PACKED_LEN];
        let packed = self.message.pack(&mut packed)?;
        Self::encode_packed(self.sequence, self.at, packed, buffer)
    }

    /// [`Self::encode`], for a message that has been through [`Message::pack`].
    ///
    /// # Errors
    /// [`FrameError::NoRoom`], which cannot happen with [`Frame::MAX_LEN`] bytes.
    pub fn encode_packed<'a>(
        sequence: u16,
        at: Instant,
        packed: &[u8],
        buffer: &'a mut [u8],
    ) -> Result<&'a [u8], FrameError> {
        let mut plain = [0; MAX_PLAIN_LEN];
        write_plain(sequence, at, packed, &mut plain)
            .and_then(|plain| write_cobs(plain, buffer))
            .ok_or(FrameError::NoRoom)
    }

    /// Reads one frame, with or without its closing zero.
    ///
    /// # Errors
    /// A [`FrameError`] that says what is wrong with it.
    pub fn decode(bytes: &[u8]) -> Result<Self, FrameError> {
        // Larger than this version needs, so that a longer frame of a later version gets the
        // error `Version`, and not `Damaged`.
        let mut plain = [0; 256];
        let bytes = bytes.strip_suffix(&[0]).unwrap_or(bytes);
        let plain = plain.get_mut(..bytes.len()).ok_or(FrameError::Damaged)?;
        plain.copy_from_slice(bytes);
        let len = cobs::decode_in_place(plain).map_err(|_| FrameError::Damaged)?;

        let intact = plain
            .get(..len)
            .and_then(<[u8]>::split_last_chunk)
            .filter(|(body, crc)| CRC.checksum(body).to_le_bytes() == **crc);
        match intact {
            Some(([VERSION, frame @ ..], _)) => {
                postcard::from_bytes(frame).map_err(|_| FrameError::UnknownMessage)
            }
            Some(([version, ..], _)) => Err(FrameError::Version(*version)),
            _ => Err(FrameError::Damaged),
        }
    }
}

/// Writes the header, the message and the CRC. It is `None` if they do not fit in `buffer`.
fn write_plain<'a>(
    sequence: u16,
    at: Instant,
    packed: &[u8],
    buffer: &'a mut [u8],
) -> Option<&'a [u8]> {
    let header = (VERSION, sequence, at);
    let header_len = postcard::to_slice(&header, buffer).ok()?.len();
    let len = header_len.checked_add(packed.len())?.checked_add(CRC_LEN)?;
    let plain = buffer.get_mut(..len)?;
    let (body, crc) = plain.split_last_chunk_mut()?;
    // `copy_from_slice` would link a panic into the firmware.
    for (to, &from) in body.get_mut(header_len..)?.iter_mut().zip(packed) {
        *to = from;
    }
    *crc = CRC.checksum(body).to_le_bytes();
    Some(plain)
}

/// Writes `plain` in COBS, and the closing zero. It is `None` if they do not fit in `buffer`.
fn write_cobs<'a>(plain: &[u8], buffer: &'a mut [u8]) -> Option<&'a [u8]> {
    if buffer.len() < plain.len().checked_add(2)? {
        return None;
    }
    let end = cobs::try_encode(plain, buffer).ok()?;
    *buffer.get_mut(end)? = 0;
    buffer.get(..=end)
}

impl fmt::Display for FrameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoRoom => f.write_str("the buffer is too small for the frame"),
            Self::Damaged => f.write_str("the frame is cut short or corrupt"),
            Self::Version(version) => {
                write!(
                    f,
                    "the trace is version {version}, and this release reads version {VERSION}"
                )
            }
            Self::UnknownMessage => f.write_str("the frame holds a message from a later release"),
        }
    }
}

impl core::error::Error for FrameError {}
