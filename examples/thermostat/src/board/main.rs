//! The thermostat on an nRF52833. The handlers only post events, and the main loop does the rest.

#![no_std]
#![no_main]

mod adc;
mod buttons;
mod clock;
mod debug_port;
mod shared;
mod uart;

use core::fmt::Write;

use cortex_m::peripheral::{NVIC, SCB};
use embedded_hal::digital::OutputPin;
use nrf52833_hal::Clocks;
use nrf52833_hal::gpio::{Level, Output, Pin, PushPull, p0, p1};
use nrf52833_hal::pac::{Interrupt, Peripherals, interrupt};
use ringside_events::Instant;
use ringside_events::mediator::{self, Board};
use ringside_events::ring::Overflow;
use thermostat::{Command, Events, Thermostat};

static EVENTS: Events = Events::new(Overflow::Reject);

#[interrupt]
fn TIMER0() {
    clock::on_interrupt(&EVENTS);
}

#[interrupt]
fn SAADC() {
    adc::on_interrupt(&EVENTS);
}

#[interrupt]
fn UARTE0_UART0() {
    uart::on_interrupt(&EVENTS);
}

#[interrupt]
fn GPIOTE() {
    buttons::on_interrupt(&EVENTS);
}

struct Drivers {
    heater: Pin<Output<PushPull>>,
}

impl Board<Command> for Drivers {
    fn now(&mut self) -> Instant {
        clock::now()
    }

    fn carry_out(&mut self, command: Command) {
        match command {
            Command::StartConversion => adc::start(),
            Command::Heat(on) => {
                let Ok(()) = self.heater.set_state(on.into());
            }
            Command::Print(report) => {
                // If the UART's queue is full, the rest of this line is dropped.
                let _ = write!(uart::Writer, "{report}\r\n");
            }
        }
    }

    fn sleep(&mut self) {
        cortex_m::asm::wfi();
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = Peripherals::take().expect("nothing else takes the peripherals");
    let port0 = p0::Parts::new(chip.P0);
    let port1 = p1::Parts::new(chip.P1);
    let heater = port0.p0_03.into_push_pull_output(Level::Low).degrade();

    debug_port::keep_open(&chip.FICR, &chip.UICR, &chip.NVMC);
    // The chip starts on an RC oscillator, which drifts too far for the UART's baud rate.
    Clocks::new(chip.CLOCK).enable_ext_hfosc();

    clock::init(chip.TIMER0);
    adc::init(chip.SAADC);
    uart::init(
        chip.UART0,
        port0.p0_06.into_push_pull_output(Level::High).degrade(),
        port1.p1_08.into_floating_input().degrade(),
    );
    buttons::init(
        chip.GPIOTE,
        port0.p0_14.into_pullup_input().degrade(),
        port0.p0_23.into_pullup_input().degrade(),
    );
    for interrupt in [
        Interrupt::TIMER0,
        Interrupt::SAADC,
        Interrupt::UARTE0_UART0,
        Interrupt::GPIOTE,
    ] {
        // SAFETY: no critical section is open, so unmasking cannot break one.
        unsafe { NVIC::unmask(interrupt) };
    }
    mediator::run(&EVENTS, &mut Thermostat::default(), &mut Drivers { heater })
}

/// A reset also switches the heater off.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    SCB::sys_reset()
}
