//! The USB interface chip. It pulls the sensors' line low while it has an unread message.
//!
//! It has one whenever USB is plugged in, which includes most power-ons, and after the reset button
//! has been held down. The bytes here are those of its firmware, DAPLink.

use embedded_hal::delay::DelayNs;
use ringside_core::trace::ResetCause;

use super::bus::Bus;
use super::line;
use crate::clock::{Deadline, Delay};

const ADDRESS: u8 = 0x70;
const LONGEST_MESSAGE: usize = 12;

const NO_OPERATION: [u8; 1] = [0x00];
// Each of these is a kind of message, a property, the length of its value, and the value.
const RESET_WAS_HELD: [u8; 4] = [0x11, 0x09, 1, 0x03];
const POWER_LED_OFF_IN_SLEEP: [u8; 4] = [0x12, 0x08, 1, 0x00];
const POWER_DOWN: [u8; 4] = [0x12, 0x07, 1, 0x08];

/// After power-on, the chip needs this long before it can be asked anything.
const START_UP_US: u32 = 1_000_000;
/// How long the chip gets to wake, or to answer a command.
const ANSWER_US: u32 = 10_000;
/// The line counts as stuck when this many reads in a row have not released it.
const READS_BEFORE_STUCK: u8 = 2;

/// Something that the user did, which only the interface chip can see.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UserEvent {
    /// The reset button was held down, which means "switch off".
    ResetHeld,
}

pub struct InterfaceChip {
    starting_until: Option<Deadline>,
    /// Reads in a row after which the line was still low.
    failed_reads: u8,
}

impl InterfaceChip {
    pub fn new(reset: ResetCause) -> Self {
        // A chip that has just reset the board is running already.
        let may_be_starting = reset != ResetCause::Pin;
        Self {
            starting_until: may_be_starting.then(|| Deadline::after(START_UP_US)),
            failed_reads: 0,
        }
    }

    /// Call this once a round, before any sensor is asked for a sample. If the line is low, it
    /// reads the chip's message, which releases the line.
    pub fn read_event(&mut self, bus: &mut Bus) -> Option<UserEvent> {
        self.starting_until.take_if(|until| until.has_passed());
        let mut event = None;
        if line::is_low() && self.starting_until.is_none() {
            wake(bus);
            if read_message(bus).starts_with(&RESET_WAS_HELD) {
                event = Some(UserEvent::ResetHeld);
            }
            self.failed_reads = self.failed_reads.saturating_add(1);
        }
        // A sample that nobody has read holds the line low too, and that is no fault.
        if !line::is_low_unexplained() {
            self.failed_reads = 0;
        }
        event
    }

    pub fn is_line_stuck(&self) -> bool {
        self.failed_reads >= READS_BEFORE_STUCK
    }

    /// Tells the chip to turn its LED off and to sleep until the reset button or USB wakes it.
    pub fn power_down(&mut self, bus: &mut Bus) {
        wake(bus);
        Delay.delay_us(ANSWER_US);
        for command in [POWER_LED_OFF_IN_SLEEP, POWER_DOWN] {
            // If this fails the interface chip stays on, and the rest of the board still goes off.
            let _ = bus.transfer(ADDRESS, &command, &mut []);
            Delay.delay_us(ANSWER_US);
            // Its answer holds the line low until it is read.
            read_message(bus);
            Delay.delay_us(ANSWER_US);
        }
    }
}

/// A sleeping chip misses the transfer that wakes it, so this sends one that does nothing.
fn wake(bus: &mut Bus) {
    let _ = bus.transfer(ADDRESS, &NO_OPERATION, &mut []);
}

/// All zeros if the chip does not answer.
fn read_message(bus: &mut Bus) -> [u8; LONGEST_MESSAGE] {
    let mut message = [0; _];
    let _ = bus.transfer(ADDRESS, &[], &mut message);
    message
}
