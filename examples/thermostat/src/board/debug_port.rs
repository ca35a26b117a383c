//! Lets a debugger attach. From build code B on, an nRF52833 locks its debug port at every reset,
//! and only erasing the whole chip gets a debugger past that lock.
//!
//! An open port also lets anyone read the firmware. Leave this out of a product that must be locked.

use cortex_m::asm::dsb;
use cortex_m::peripheral::SCB;
use nrf52833_hal::pac::{FICR, NVMC, UICR};

const ERASED: u32 = 0xFFFF_FFFF;
const OPEN: u32 = 0x5A;
/// The HAL does not know this register, which the older chips lack.
const APPROTECT_DISABLE: *mut u32 = 0x4000_0558 as *mut u32;

/// The port is open only while a word in flash and a register both say so.
pub fn keep_open(ficr: &FICR, uicr: &UICR, nvmc: &NVMC) {
    // The variant is four letters, such as "AAB0", and the third is the build code.
    if ficr.info.variant.read().bits().to_be_bytes()[2] < b'B' {
        return;
    }
    // SAFETY: this chip has the register, which controls only the debug port.
    unsafe { APPROTECT_DISABLE.write_volatile(OPEN) };

    if uicr.approtect.read().bits() == ERASED {
        nvmc.config.write(|w| w.wen().wen());
        dsb();
        // SAFETY: the word is erased, and this is the value that the data sheet gives.
        uicr.approtect.write(|w| unsafe { w.bits(OPEN) });
        dsb();
        while nvmc.ready.read().ready().is_busy() {}
        nvmc.config.write(|w| w.wen().ren());
        // The chip reads the word only as it resets. After a failed write it would reset for ever.
        if uicr.approtect.read().bits() == OPEN {
            SCB::sys_reset();
        }
    }
}
