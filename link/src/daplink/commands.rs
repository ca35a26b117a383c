//! DAPLink's own commands, from its `DAP_vendor.c`. Each is one packet and gets one reply, which
//! starts with the command's byte.

use super::outcome::{Cause, Status};

const UNIQUE_ID: u8 = 0x80;
const RESET_IF_NOT_AUTOMATIC: u8 = 0x89;
const OPEN_STREAM: u8 = 0x8A;
const CLOSE_STREAM: u8 = 0x8B;
const WRITE_STREAM: u8 = 0x8C;
const SELECT_ERASE: u8 = 0x8D;

const HEX_STREAM: u8 = 1;
const PACKET_BYTES: usize = 64;
/// Newer firmware collects this many bytes of the stream before it parses them.
const BLOCK_BYTES: usize = 512;
/// More than DAPLink's queue holds.
const MAX_STALE_REPLIES: usize = 16;

/// A pair of USB bulk endpoints. Each call must end in time, if need be with [`Cause::TimedOut`].
pub trait Transport {
    /// Sends one packet.
    fn send(&mut self, packet: &[u8]) -> impl Future<Output = Result<(), Cause>>;
    /// Receives the next packet.
    fn receive(&mut self) -> impl Future<Output = Result<Vec<u8>, Cause>>;
}

#[derive(Clone, Copy)]
pub(super) enum Erase {
    Chip = 0,
    Pages = 1,
}

/// Cuts the HEX into the parts that fit a packet, after its command and its length.
///
/// No part crosses the end of a block. Newer firmware would answer such a part with success,
/// even if it had just failed to write the block.
pub(super) fn parts(hex: &[u8]) -> impl Iterator<Item = &[u8]> {
    hex.chunks(BLOCK_BYTES)
        .flat_map(|block| block.chunks(PACKET_BYTES - 2))
}

pub(super) struct Commands<'a, T>(pub &'a mut T);

impl<T: Transport> Commands<'_, T> {
    /// Returns the reply, without its first byte.
    ///
    /// Replies to an earlier attempt can still be waiting. They come first, and are skipped. One
    /// of them can be taken for the reply to the same command. But replies come in order, so the
    /// first command that has no such twin skips all that are left, and flashing starts with
    /// several different commands that erase nothing.
    pub async fn ask(&mut self, command: u8, arguments: &[u8]) -> Result<Vec<u8>, Cause> {
        let mut packet = [&[command], arguments].concat();
        packet.resize(PACKET_BYTES, 0);
        self.0.send(&packet).await?;
        for _ in 0..=MAX_STALE_REPLIES {
            if let Some(reply) = self.0.receive().await?.strip_prefix(&[command]) {
                return Ok(reply.to_vec());
            }
        }
        Err(Cause::WrongReplies)
    }

    pub async fn board_id(&mut self) -> Result<String, Cause> {
        let reply = self.ask(UNIQUE_ID, &[]).await?;
        let (&length, text) = reply.split_first().ok_or(Cause::WrongReplies)?;
        let text = text.get(..length.into()).ok_or(Cause::WrongReplies)?;
        Ok(String::from_utf8_lossy(text).into())
    }

    pub async fn select_erase(&mut self, erase: Erase) -> Result<(), Cause> {
        require_success(self.status(SELECT_ERASE, &[erase as u8]).await?)
    }

    /// First closes any stream that an earlier page left open.
    pub async fn open_stream(&mut self) -> Result<(), Cause> {
        let mut status = self.status(OPEN_STREAM, &[HEX_STREAM]).await?;
        if status == Status::INTERNAL {
            self.abandon_stream().await?;
            status = self.status(OPEN_STREAM, &[HEX_STREAM]).await?;
        }
        require_success(status)
    }

    pub async fn write_stream(&mut self, part: &[u8], is_last: bool) -> Result<(), Cause> {
        let arguments = [&[part.len() as u8], part].concat();
        match self.status(WRITE_STREAM, &arguments).await? {
            // Newer firmware answers with plain success, and parses the last block as it closes.
            Status::END_OF_FILE if is_last => Ok(()),
            status => require_success(status),
        }
    }

    /// Writes what DAPLink still holds, and resets the processor.
    pub async fn close_stream(&mut self) -> Result<(), Cause> {
        require_success(self.status(CLOSE_STREAM, &[]).await?)
    }

    /// Closes the stream, whatever state it is in.
    pub async fn abandon_stream(&mut self) -> Result<(), Cause> {
        // Newer firmware leaves the stream open if it cannot write its last block.
        if self.status(CLOSE_STREAM, &[]).await? != Status::SUCCESS {
            self.status(CLOSE_STREAM, &[]).await?;
        }
        Ok(())
    }

    /// Restores the erase mode, which also applies to files that are copied to the board's drive.
    /// Then it starts the processor, if closing the stream has not done so.
    pub async fn finish(&mut self) -> Result<(), Cause> {
        self.select_erase(Erase::Chip).await?;
        self.ask(RESET_IF_NOT_AUTOMATIC, &[]).await.map(drop)
    }

    async fn status(&mut self, command: u8, arguments: &[u8]) -> Result<Status, Cause> {
        let reply = self.ask(command, arguments).await?;
        let code = reply.first().ok_or(Cause::WrongReplies)?;
        Ok(Status(*code))
    }
}

fn require_success(status: Status) -> Result<(), Cause> {
    match status {
        Status::SUCCESS => Ok(()),
        error => Err(Cause::Status(error)),
    }
}
