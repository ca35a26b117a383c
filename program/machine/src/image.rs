//! A program as it lies in a board's flash: its settings, its bytecode and its source.
//! Every number is little-endian.
//!
//! | bytes | hold |
//! |---|---|
//! | 4 | `RSPI` |
//! | 2 | the version, 1 |
//! | 6 | the priority of each source |
//! | 1 | the ring's capacity |
//! | 1 | what a full ring does: 0 rejects, 1 overwrites and 2 coalesces |
//! | 2 each | the rates of the accelerometer, the magnetometer and the timer |
//! | 4 each | the lengths of the bytecode and of the source |
//! | 4 | the CRC-32 of the source |
//! | 4 | the CRC-32 of all the above |
//! | | the bytecode, which has a version and a CRC of its own |
//! | | the source, in UTF-8 |
//!
//! Each part is checked by itself, so the source still opens when the bytecode is damaged or old.

use ringside_core::ring::Overflow;

use crate::code::CRC;

pub const VERSION: u16 = 1;

/// The first page of flash after the firmware. A later release may move it to another page.
pub const ADDRESS: usize = 0xE000;
/// The image ends before the page that holds the compass's calibration.
pub const MAX_BYTES: usize = 0x7_F000 - ADDRESS;
pub const PAGE_BYTES: usize = 4_096;

const MAGIC: [u8; 4] = *b"RSPI";
const HEADER_BYTES: usize = 36;
/// In the order of their numbers in the header.
const OVERFLOWS: [Overflow; 3] = [Overflow::Reject, Overflow::Overwrite, Overflow::Coalesce];

/// The parts of a scenario that a board follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// In the order of `Source::ALL`. The lower number preempts.
    pub priorities: [u8; 6],
    /// From 1 to [`Self::MAX_CAPACITY`].
    pub capacity: u8,
    pub overflow: Overflow,
    /// The accelerometer's and the magnetometer's, up to [`Self::MAX_SENSOR_HZ`]. A sensor with 0
    /// samples at [`Self::UNASKED_SENSOR_HZ`] until the program first requests a sample from it.
    pub sensor_hz: [u16; 2],
    /// Up to [`Self::MAX_TIMER_HZ`]. With 0 it never ticks.
    pub timer_hz: u16,
}

impl Settings {
    /// What the editor starts with.
    pub const DEFAULT: Self = Self {
        priorities: [3, 3, 2, 1, 5, 5],
        capacity: 8,
        overflow: Overflow::Reject,
        sensor_hz: [0, 0],
        timer_hz: 10,
    };

    pub const MAX_CAPACITY: u8 = 64;
    /// A sample takes the magnetometer 10 ms.
    pub const MAX_SENSOR_HZ: u16 = 50;
    pub const MAX_TIMER_HZ: u16 = 1_000;
    /// On a board, nobody can fire a sensor's interrupt by hand. The trace of this many samples a
    /// second fills half of the serial link.
    pub const UNASKED_SENSOR_HZ: u16 = 5;

    fn are_in_range(&self) -> bool {
        (1..=Self::MAX_CAPACITY).contains(&self.capacity)
            && self.priorities.iter().all(|&priority| priority < 8)
            && self.sensor_hz.iter().all(|&hz| hz <= Self::MAX_SENSOR_HZ)
            && self.timer_hz <= Self::MAX_TIMER_HZ
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageError {
    Missing,
    /// It is an image of this other version.
    Version(u16),
    Damaged,
}

#[derive(Clone, Copy, Debug)]
pub struct Image<'a> {
    pub settings: Settings,
    /// It is not checked yet. [`Code::load`](crate::Code::load) does that.
    pub bytecode: &'a [u8],
    source: &'a [u8],
    source_checksum: u32,
}

impl<'a> Image<'a> {
    /// Checks the header. Bytes after the image's end are ignored.
    pub fn read(mut bytes: &'a [u8]) -> Result<Self, ImageError> {
        let whole = bytes;
        if take(&mut bytes) != Ok(MAGIC) {
            return Err(ImageError::Missing);
        }
        let version = take_u16(&mut bytes)?;
        if version != VERSION {
            return Err(ImageError::Version(version));
        }
        let priorities = take(&mut bytes)?;
        let [capacity, overflow] = take(&mut bytes)?;
        let overflow = OVERFLOWS.get(usize::from(overflow));
        let settings = Settings {
            priorities,
            capacity,
            overflow: *overflow.ok_or(ImageError::Damaged)?,
            sensor_hz: [take_u16(&mut bytes)?, take_u16(&mut bytes)?],
            timer_hz: take_u16(&mut bytes)?,
        };
        let bytecode_len = take_u32(&mut bytes)? as usize;
        let source_len = take_u32(&mut bytes)? as usize;
        let source_checksum = take_u32(&mut bytes)?;
        let checksum = take_u32(&mut bytes)?;
        if checksum != CRC.checksum(&whole[..HEADER_BYTES - 4]) || !settings.are_in_range() {
            return Err(ImageError::Damaged);
        }
        Ok(Self {
            settings,
            bytecode: bytes.split_off(..bytecode_len).ok_or(ImageError::Damaged)?,
            source: bytes.split_off(..source_len).ok_or(ImageError::Damaged)?,
            source_checksum,
        })
    }

    pub fn source(&self) -> Result<&'a str, ImageError> {
        if CRC.checksum(self.source) != self.source_checksum {
            return Err(ImageError::Damaged);
        }
        str::from_utf8(self.source).map_err(|_| ImageError::Damaged)
    }
}

/// The bytes of an image. The settings must be within their limits.
#[cfg(feature = "alloc")]
pub fn write(settings: &Settings, bytecode: &[u8], source: &str) -> alloc::vec::Vec<u8> {
    assert!(settings.are_in_range(), "{settings:?} are out of range");
    let overflow = OVERFLOWS.iter().position(|&own| own == settings.overflow);
    let overflow = overflow.expect("every policy has a number") as u8;
    let [accel_hz, mag_hz] = settings.sensor_hz;

    let mut bytes = MAGIC.to_vec();
    bytes.extend(VERSION.to_le_bytes());
    bytes.extend(settings.priorities);
    bytes.extend([settings.capacity, overflow]);
    for hz in [accel_hz, mag_hz, settings.timer_hz] {
        bytes.extend(hz.to_le_bytes());
    }
    bytes.extend((bytecode.len() as u32).to_le_bytes());
    bytes.extend((source.len() as u32).to_le_bytes());
    bytes.extend(CRC.checksum(source.as_bytes()).to_le_bytes());
    bytes.extend(CRC.checksum(&bytes).to_le_bytes());
    bytes.extend(bytecode);
    bytes.extend(source.as_bytes());
    bytes
}

/// Takes `N` bytes off the front.
fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], ImageError> {
    let (taken, rest) = bytes.split_first_chunk().ok_or(ImageError::Damaged)?;
    *bytes = rest;
    Ok(*taken)
}

fn take_u16(bytes: &mut &[u8]) -> Result<u16, ImageError> {
    take(bytes).map(u16::from_le_bytes)
}

fn take_u32(bytes: &mut &[u8]) -> Result<u32, ImageError> {
    take(bytes).map(u32::from_le_bytes)
}
