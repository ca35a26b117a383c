//! Keeps the debug port open. Newer chips lock it at every reset unless the firmware objects, and
//! a locked chip has to be erased before a debugger can attach.

use microbit::pac::{FICR, NVMC, UICR};

/// The first build of the nRF52833 that locks itself.
const FIRST_LOCKING_BUILD: u8 = b'B';

const UNPROTECTED: u32 = 0x5A;
const ERASED: u32 = 0xFFFF_FFFF;

/// The register `APPROTECT.DISABLE`, which is newer than the crate that describes the chip.
const APPROTECT_DISABLE: *mut u32 = 0x4000_0558 as *mut u32;

/// It takes two settings: one in flash, which counts from the next reset, and one at every start.
pub fn open(ficr: &FICR, uicr: &UICR, nvmc: &NVMC) {
    let [_, _, build, _] = ficr.info.variant.read().bits().to_be_bytes();
    if build < FIRST_LOCKING_BUILD {
        return;
    }
    // Any other value is somebody's choice, or ours from an earlier start.
    if uicr.approtect.read().bits() == ERASED {
        let wait_until_ready = || while nvmc.ready.read().ready().is_busy() {};
        nvmc.config.write(|w| w.wen().wen());
        wait_until_ready();
        // SAFETY: this is the documented value, and the word is erased and holds no code or data.
        uicr.approtect.write(|w| unsafe { w.bits(UNPROTECTED) });
        wait_until_ready();
        nvmc.config.write(|w| w.wen().ren());
    }
    // SAFETY: these builds have the register, and it affects nothing but the debug port.
    unsafe { APPROTECT_DISABLE.write_volatile(UNPROTECTED) };
}
