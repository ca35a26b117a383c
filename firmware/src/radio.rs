//! Sends each packet as a MakeCode radio buffer, so that a second micro:bit can receive it.
//!
//! | bytes | field, little-endian |
//! |---|---|
//! | 0 | the length of the rest, 32 |
//! | 1–3 | the micro:bit runtime's header: version 1, group 0, protocol 1 (a datagram) |
//! | 4 | MakeCode's packet type, 3 (a buffer) |
//! | 5–8 | the sender's time in ms |
//! | 9–12 | the sender's serial number, withheld as 0 |
//! | 13 | the buffer's length, 19 |
//! | 14–32 | the [`Packet`] |

use core::sync::atomic::{Ordering::SeqCst, compiler_fence};

use microbit::pac::RADIO;
use ringside_core::node::Radio;
use ringside_core::packet::Packet;
use ringside_core::trace::Record;
use ringside_core::{Command, Fault};

use crate::shared::Shared;
use crate::{clock, trace};

/// What the receiver passes to `radio.setGroup`. It goes in the address, not in the header.
const GROUP: u8 = 42;

const HEADER_LEN: usize = 14;
const FRAME_LEN: usize = HEADER_LEN + Packet::LEN;
/// The length byte does not count itself.
const PAYLOAD_LEN: u8 = FRAME_LEN as u8 - 1;

static TRANSMITTER: Shared<Transmitter> = Shared::new();

struct Transmitter {
    radio: RADIO,
    /// DMA reads this while the frame is on air.
    frame: [u8; FRAME_LEN],
    /// While a frame is on air, the record of its end.
    end_record: Option<trace::Prepared>,
}

pub(crate) fn init(radio: RADIO) {
    radio.mode.write(|w| w.mode().nrf_1mbit());
    radio.txpower.write(|w| w.txpower()._0d_bm());
    radio.crccnf.write(|w| w.len().two());
    // SAFETY: each value is within its field's range, and the maximum length, which bounds DMA,
    // fits `frame`. They are the settings that the micro:bit's own runtime listens with.
    unsafe {
        radio.frequency.write(|w| w.frequency().bits(7));
        radio.base0.write(|w| w.bits(u32::from_be_bytes(*b"ubit")));
        radio.prefix0.write(|w| w.ap0().bits(GROUP));
        radio.pcnf0.write(|w| w.lflen().bits(8));
        radio.pcnf1.write(|w| {
            w.maxlen().bits(PAYLOAD_LEN);
            w.balen().bits(4).whiteen().enabled()
        });
        radio.crcinit.write(|w| w.bits(0xFFFF));
        radio.crcpoly.write(|w| w.bits(0x1_1021));
        radio.datawhiteiv.write(|w| w.bits(0x18));
    }
    // One task then ramps up, sends, switches off and interrupts.
    radio
        .shorts
        .write(|w| w.ready_start().enabled().end_disable().enabled());
    radio.intenset.write(|w| w.disabled().set());
    TRANSMITTER.init(Transmitter {
        radio,
        frame: [0; _],
        end_record: None,
    });
}

/// Whether the radio has finished since the last call.
pub fn take_done() -> bool {
    let is_done = TRANSMITTER.with(|transmitter| {
        let event = &transmitter.radio.events_disabled;
        let is_done = event.read().bits() != 0;
        if is_done {
            event.reset();
        }
        is_done
    });
    if is_done {
        record_end_of_frame();
    }
    is_done
}

fn record_end_of_frame() {
    if let Some(record) = TRANSMITTER.with(|transmitter| transmitter.end_record.take()) {
        trace::record_prepared(&record);
    }
}

/// Whether a frame is still going out.
pub fn is_busy() -> bool {
    TRANSMITTER.with(|transmitter| transmitter.end_record.is_some())
}

pub struct MakeCodeRadio;

impl Radio for MakeCodeRadio {
    fn send(&mut self, packet: &Packet) -> Result<(), Fault> {
        TRANSMITTER.with(Transmitter::check_free)?;
        // The last frame is still open in the trace only if its interrupt never came.
        record_end_of_frame();

        let frame = frame(packet, clock::millis());
        let command = Command::Send(*packet);
        let end_record = trace::prepare(Record::Released { command });
        trace::record(Record::Occupied { command });
        TRANSMITTER.with(|transmitter| transmitter.start(frame, end_record));
        Ok(())
    }
}

impl Transmitter {
    /// The radio can be busy here only after the node's time-out, so it is then switched off.
    fn check_free(&mut self) -> Result<(), Fault> {
        if self.radio.state.read().state().is_disabled() {
            return Ok(());
        }
        self.radio
            .tasks_disable
            .write(|w| w.tasks_disable().set_bit());
        Err(Fault::Busy)
    }

    fn start(&mut self, frame: [u8; FRAME_LEN], end_record: trace::Prepared) {
        self.frame = frame;
        self.end_record = Some(end_record);

        let address = self.frame.as_ptr() as u32;
        // SAFETY: the frame is in a static, and is rewritten only while the radio is disabled.
        self.radio.packetptr.write(|w| unsafe { w.bits(address) });
        // The frame has to be written before DMA reads it.
        compiler_fence(SeqCst);
        self.radio.tasks_txen.write(|w| w.tasks_txen().set_bit());
    }
}

fn frame(packet: &Packet, millis: u32) -> [u8; FRAME_LEN] {
    let mut frame = [0; FRAME_LEN];
    frame[..5].copy_from_slice(&[PAYLOAD_LEN, 1, 0, 1, 3]);
    frame[5..9].copy_from_slice(&millis.to_le_bytes());
    frame[13] = Packet::LEN as u8;
    frame[HEADER_LEN..].copy_from_slice(packet.as_bytes());
    frame
}
