//! What flashing reports: its progress, and how it ended.

/// How far the writing has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// DAPLink has accepted this percentage of the HEX.
    Sent(u8),
    /// Erasing single pages failed. The writing starts again, and erases the whole flash.
    StartingAgain,
    /// The new firmware is about to start. Any serial bytes after this are its own.
    Closing,
}

/// What a successful flash did to the compass's calibration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calibration {
    /// The board had one, and its page was left alone.
    Kept,
    /// The board had one, but could be written only after erasing the whole flash.
    Erased,
    /// The board had none. The whole flash was erased.
    Absent,
    /// The flash could not be read, as on a locked chip. The whole flash was erased.
    Unreadable,
}

/// A flash that DAPLink did not confirm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    /// What went wrong.
    pub cause: Cause,
    /// What may have been erased by then.
    pub changed: Changed,
}

/// The most that a failed flash can have erased.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Changed {
    /// The board is as it was.
    Nothing,
    /// The firmware and the program, but not the calibration.
    Program,
    /// The whole flash.
    Everything,
}

/// Why flashing failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The text is not a whole Intel HEX file.
    NotAHex,
    /// The board is a micro:bit v1.
    MicrobitV1,
    /// The board has DAPLink, but is not a micro:bit that Ringside knows.
    OtherBoard,
    /// A USB transfer failed, as it does when the cable is pulled.
    Disconnected,
    /// A USB transfer did not end in time.
    TimedOut,
    /// No reply matched the command.
    WrongReplies,
    /// DAPLink answered with an error.
    Status(Status),
}

impl Cause {
    /// Whether it is useless to send the board anything more.
    pub(super) const fn is_lost_contact(self) -> bool {
        matches!(self, Self::Disconnected | Self::TimedOut)
    }
}

/// A value of `error_t` in DAPLink's `error.h`, as numbered since its release 0254.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub u8);

/// DAPLink's errors, grouped by what they mean to a user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The interface chip could not stop the processor, or load its flashing routine into it.
    NoControl,
    /// The processor is locked.
    Locked,
    /// Erasing a page or the whole flash failed.
    Erase,
    /// Writing failed.
    Write,
    /// The flash did not read back as it was written.
    Verify,
    /// A record of the HEX has a wrong checksum, or cannot be used.
    DamagedHex,
    /// The HEX is for another kind of board.
    Incompatible,
    /// A fault in DAPLink itself, or an error that flashing over USB should never give.
    Internal,
}

impl Status {
    pub(super) const SUCCESS: Self = Self(0);
    /// Among other things, the answer to opening a stream that is open already.
    pub(super) const INTERNAL: Self = Self(2);
    pub(super) const END_OF_FILE: Self = Self(19);

    pub(super) const fn blames_the_hex(self) -> bool {
        matches!(self.kind(), ErrorKind::DamagedHex | ErrorKind::Incompatible)
    }

    /// What kind of error this is.
    pub const fn kind(self) -> ErrorKind {
        match self.0 {
            7..=12 => ErrorKind::NoControl,
            13 | 14 => ErrorKind::Locked,
            15 | 16 => ErrorKind::Erase,
            17 => ErrorKind::Write,
            18 => ErrorKind::Verify,
            // 19 and 20 report the end of the file, which is an error only before its real end.
            19..=25 => ErrorKind::DamagedHex,
            26..=29 => ErrorKind::Incompatible,
            _ => ErrorKind::Internal,
        }
    }
}
