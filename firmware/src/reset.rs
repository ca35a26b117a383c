//! The last resort: a hang or a crash resets the board, and the next start says why.

use core::panic::PanicInfo;

use cortex_m::peripheral::SCB;
use cortex_m_rt::{ExceptionFrame, exception};
use microbit::hal::clocks::LFCLK_FREQ;
use microbit::hal::wdt::{Watchdog, WatchdogHandle, count, handles::Hdl0};
use microbit::pac::{POWER, WDT};
use ringside_core::trace::ResetCause;

/// A programmer's reset does not stop the watchdog, so it has to outlast the flashing of the next
/// program.
const WATCHDOG_SECONDS: u32 = 8;

/// Kept over a reset, in a register made for that. Any value but zero would do.
const CRASH_MARK: u8 = 0xC5;

pub type WatchdogFeeder = WatchdogHandle<Hdl0>;

pub fn start_watchdog(wdt: WDT) -> WatchdogFeeder {
    let parts = match Watchdog::try_new(wdt) {
        Ok(mut watchdog) => {
            watchdog.set_lfosc_ticks(WATCHDOG_SECONDS * LFCLK_FREQ);
            watchdog.run_during_sleep(true);
            watchdog.run_during_debug_halt(false);
            watchdog.activate::<count::One>()
        }
        // It is still running from before a soft reset, and cannot be changed. If another program
        // set it up differently, it is left to bite, since that reset does stop it.
        Err(wdt) => Watchdog::try_recover::<count::One>(wdt).unwrap_or_else(|_| {
            loop {
                cortex_m::asm::wfi();
            }
        }),
    };
    let (mut feeder,) = parts.handles;
    feeder.pet();
    feeder
}

/// Why the board started. The hardware adds each cause to the earlier ones, so this clears them.
pub fn take_cause(power: &POWER) -> ResetCause {
    let reasons = power.resetreas.read();
    let crashed = power.gpregret2.read().gpregret().bits() == CRASH_MARK;
    // SAFETY: writing a one clears a reason, and these are the bits that the hardware set.
    power.resetreas.write(|w| unsafe { w.bits(reasons.bits()) });
    power.gpregret2.reset();

    if crashed {
        ResetCause::Crash
    } else if reasons.resetpin().is_detected() {
        // After a pin reset the other bits can be set wrongly (erratum 136).
        ResetCause::Pin
    } else if reasons.dog().is_detected() {
        ResetCause::Watchdog
    } else if reasons.lockup().is_detected() {
        ResetCause::Crash
    } else if reasons.sreq().is_detected() {
        ResetCause::Software
    } else if reasons.bits() == 0 {
        ResetCause::PowerOn
    } else {
        ResetCause::Other
    }
}

fn crash() -> ! {
    // SAFETY: the registers are always there, the byte can hold any value, and no other code that
    // uses it runs again before the reset.
    unsafe {
        let power = &*POWER::ptr();
        power.gpregret2.write(|w| w.gpregret().bits(CRASH_MARK));
    }
    SCB::sys_reset()
}

#[panic_handler]
fn panic(_: &PanicInfo) -> ! {
    crash()
}

// SAFETY: a hard fault can interrupt a critical section, and this handler touches no shared data.
#[exception]
unsafe fn HardFault(_: &ExceptionFrame) -> ! {
    crash()
}
