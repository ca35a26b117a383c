//! The USB interface chip. It pulls the sensors' line low while it has an unread message.

use super::bus::Bus;
use crate::clock::Deadline;

const ADDRESS: u8 = 0x70;
const NO_OPERATION: u8 = 0x00;
const LONGEST_MESSAGE: usize = 12;

/// After power-on, the chip needs this long before it can be asked anything.
const START_UP_US: u32 = 1_000_000;

pub struct InterfaceChip {
    starting_until: Option<Deadline>,
}

impl InterfaceChip {
    pub fn new() -> Self {
        Self {
            starting_until: Some(Deadline::after(START_UP_US)),
        }
    }

    /// Call this once a round. If the line is low, it makes one try to release it.
    pub fn attend(&mut self, bus: &mut Bus, line_is_low: bool) {
        self.starting_until.take_if(|until| until.has_passed());
        if line_is_low && self.starting_until.is_none() {
            // A sleeping chip misses the transfer that wakes it, so the first one does nothing.
            // Neither answer matters: the next round sees whether the line has risen.
            let _ = bus.transfer(ADDRESS, &[NO_OPERATION], &mut []);
            let _ = bus.transfer(ADDRESS, &[], &mut [0; LONGEST_MESSAGE]);
        }
    }
}
