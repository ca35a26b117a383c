//! One unchecked index, to show that the search for a panic can find one.

#![no_std]
#![no_main]

use probes::Word;

#[unsafe(no_mangle)]
extern "C" fn probe_index(slots: &[Word; 4], index: usize) -> Word {
    slots[index]
}
