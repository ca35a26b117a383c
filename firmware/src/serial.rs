//! Sends bytes to the USB interface chip, by DMA.

use core::sync::atomic::{Ordering::SeqCst, compiler_fence};

use microbit::hal::uarte::{Baudrate, Parity, Pins, Uarte};
use microbit::pac::{Interrupt, NVIC, UARTE0, uarte0::RegisterBlock};
use ringside_core::trace::Frame;

use crate::shared::Shared;

static PORT: Shared<Port> = Shared::new();

struct Port {
    /// The HAL sets the peripheral up, but its writes block, so they are not used.
    _uarte: Uarte<UARTE0>,
    /// DMA reads this while `is_sending`.
    buffer: [u8; Frame::MAX_LEN],
    is_sending: bool,
}

pub(crate) fn init(uarte: UARTE0, pins: Pins) {
    uarte.intenset.write(|w| w.endtx().set());
    PORT.init(Port {
        _uarte: Uarte::new(uarte, pins, Parity::EXCLUDED, Baudrate::BAUD115200),
        buffer: [0; _],
        is_sending: false,
    });
    // A zero ends whatever garbage or half frame the reset left, so that the first frame is whole.
    send(&[0]);
}

/// Makes the handler run. Otherwise it runs only at the end of a transfer, and there may be none.
pub fn wake() {
    NVIC::pend(Interrupt::UARTE0_UART0);
}

/// Whether a transfer has started, and the handler has not dealt with its end yet.
pub fn is_sending() -> bool {
    PORT.with(|port| port.is_sending)
}

/// For the interrupt handler. Deals with the end of a transfer, and says whether the next can start.
pub(crate) fn is_free() -> bool {
    PORT.with(Port::is_free)
}

/// Starts sending up to [`Frame::MAX_LEN`] bytes. The port has to be free.
pub(crate) fn send(bytes: &[u8]) {
    PORT.with(|port| port.start(bytes));
}

impl Port {
    fn is_free(&mut self) -> bool {
        let ended = &self.registers().events_endtx;
        if ended.read().bits() != 0 {
            ended.reset();
            self.is_sending = false;
        }
        !self.is_sending
    }

    fn start(&mut self, bytes: &[u8]) {
        self.buffer[..bytes.len()].copy_from_slice(bytes);
        self.is_sending = true;

        let uarte = self.registers();
        // SAFETY: these bytes are in a static, and are not rewritten until the transfer has ended.
        unsafe {
            uarte.txd.ptr.write(|w| w.bits(self.buffer.as_ptr() as u32));
            uarte.txd.maxcnt.write(|w| w.bits(bytes.len() as u32));
        }
        // The buffer has to be written before DMA reads it.
        compiler_fence(SeqCst);
        uarte.tasks_starttx.write(|w| w.tasks_starttx().set_bit());
    }

    fn registers(&self) -> &RegisterBlock {
        // SAFETY: the registers are always there, and this port owns UARTE0.
        unsafe { &*UARTE0::ptr() }
    }
}
