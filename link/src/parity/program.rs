//! What can be checked of a user's program, which the reader has no copy of.

use ringside_core::packet::Packet;
use ringside_core::trace::Record;

use super::outcome::Mismatch;
use crate::words;

/// A packet holds its two samples, so the core can work its heading out again.
pub(super) fn check_packet(board: Packet) -> Result<(), Mismatch> {
    let core = Packet::fuse(board.sequence(), board.accel(), board.mag());
    if core == board || may_be_clamped(board) {
        return Ok(());
    }
    let sent = |packet| words::record(&Record::Sent { packet });
    Err(Mismatch::new(sent(board), sent(core)))
}

/// A program can make up a sample that is too large for a packet. The heading is of the whole one.
fn may_be_clamped(packet: Packet) -> bool {
    let limits = [i32::MIN, i32::MAX].map(|axis| Packet::fuse(0, [axis; 3], [axis; 3]));
    limits.iter().any(|limit| {
        packet.accel().contains(&limit.accel()[0]) || packet.mag().contains(&limit.mag()[0])
    })
}
