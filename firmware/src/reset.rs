//! Restarts the board after a crash, and says at the next start why it restarted.

use cortex_m::peripheral::SCB;
use cortex_m_rt::{ExceptionFrame, exception};
use microbit::pac::POWER;
use ringside_core::trace::ResetCause;

// Before the firmware resets the chip, it leaves one of these in a register that survives that.
const CRASH_MARK: u8 = 0xC5;
const RESTART_MARK: u8 = 0x5E;

/// Why the board started.
///
/// The hardware adds each reason to the earlier ones, until the power goes off or a program clears
/// them. This firmware clears them at every start, but many programs never do. So the first
/// start after flashing can find another program's reasons beside its own.
pub fn take_cause(power: &POWER) -> ResetCause {
    let reasons = power.resetreas.read();
    let mark = power.gpregret2.read().gpregret().bits();
    // SAFETY: writing a one clears a reason, and these are the bits that the hardware set.
    power.resetreas.write(|w| unsafe { w.bits(reasons.bits()) });
    power.gpregret2.reset();

    if mark == CRASH_MARK {
        ResetCause::Crash
    } else if mark == RESTART_MARK {
        ResetCause::Software
    } else if reasons.resetpin().is_detected() {
        // After a pin reset the other bits can be set wrongly (erratum 136).
        ResetCause::Pin
    } else if reasons.sreq().is_detected() {
        // The firmware did not ask, so this came through the debug port. That is how the USB
        // interface chip resets the board, both for the reset button and after flashing.
        // If the watchdog's bit or the lock-up's is set too, an earlier program left it. When this
        // firmware hangs or locks up, that bit is the only one.
        ResetCause::Pin
    } else if reasons.dog().is_detected() {
        ResetCause::Watchdog
    } else if reasons.lockup().is_detected() {
        ResetCause::Crash
    } else if reasons.bits() == 0 || reasons.off().is_detected() {
        ResetCause::PowerOn
    } else {
        ResetCause::Other
    }
}

/// Resets the chip on purpose.
pub fn restart() -> ! {
    reset_with_mark(RESTART_MARK)
}

/// Resets the chip after a fault in the firmware. Each program's panic handler ends here.
pub fn crash() -> ! {
    reset_with_mark(CRASH_MARK)
}

fn reset_with_mark(mark: u8) -> ! {
    // SAFETY: the registers are always there, the byte can hold any value, and no other code that
    // uses it runs again before the reset.
    unsafe {
        let power = &*POWER::ptr();
        power.gpregret2.write(|w| w.gpregret().bits(mark));
    }
    SCB::sys_reset()
}

// SAFETY: a hard fault can interrupt a critical section, and this handler touches no shared data.
#[exception]
unsafe fn HardFault(_: &ExceptionFrame) -> ! {
    crash()
}
