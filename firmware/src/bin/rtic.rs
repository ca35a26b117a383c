//! The compass on RTIC 2, where the mediator is an async task that awaits the ring.
//!
//! | priority | tasks | what they do |
//! |---|---|---|
//! | 4 | `led_row` | lights the next row, which would flicker if it were late |
//! | 3 | `pin_edge`, `alarm`, `radio_done`, `burst_step` | post an event, and return |
//! | 2 | `serial_free` | sends the trace, so that it drains while the mediator works |
//! | 1 | `mediator` | awaits each event, and gives it to the node |
//! | 0 | `idle` | sleeps |
//!
//! The mediator alone owns the node and the I²C bus, so neither needs a lock. The drivers are in
//! [`ringside_board`].

#![no_std]
#![no_main]

use ringside_board::{event, trace};
use ringside_core::ring::{AsyncRing, Overflow};
use ringside_core::{Event, Source};

static EVENTS: AsyncRing<Event, { event::CAPACITY }> = AsyncRing::new(Overflow::Reject);

/// Queues an event and wakes the mediator, which runs once the hardware tasks have returned.
fn post(source: Source) {
    EVENTS.post_with(|ring| event::post(source, ring));
}

/// An empty ring suspends only the task that waits here. Putting the CPU to sleep is `idle`'s job.
async fn next_event() -> Event {
    EVENTS
        .receive_with(|ring| ring.take_or_sleep_traced(|| (), &mut trace::record))
        .await
}

// RTIC runs the software task in the handler of a spare interrupt, its dispatcher.
#[rtic::app(device = microbit::pac, dispatchers = [SWI1_EGU1])]
mod tasks {
    use microbit::Board;
    use ringside_board::app::{self, App};
    use ringside_board::buttons::{self, Click};
    use ringside_board::sensors::line;
    use ringside_board::{burst, clock, matrix, radio, trace};
    use ringside_core::Source;

    use super::{EVENTS, next_event, post};

    #[shared]
    struct Shared {}

    #[local]
    struct Local {
        app: &'static mut App,
    }

    #[init]
    fn init(cx: init::Context) -> (Shared, Local) {
        let app = App::init(Board::new(cx.device, cx.core), EVENTS.ring());
        mediator::spawn().expect("it is spawned once");
        (Shared {}, Local { app })
    }

    #[task(priority = 1, local = [app])]
    async fn mediator(cx: mediator::Context) {
        let app = cx.local.app;
        loop {
            app.dispatch(next_event().await);
            app.housekeep();
        }
    }

    /// No wake-up can be lost here: after a post, the mediator runs before this does.
    #[idle]
    fn idle(_: idle::Context) -> ! {
        loop {
            cortex_m::asm::wfi();
        }
    }

    #[task(binds = GPIOTE, priority = 3)]
    fn pin_edge(_: pin_edge::Context) {
        for sensor in line::take_ready().into_iter().flatten() {
            post(sensor.into());
        }
        match buttons::take_click() {
            Some(Click::A) => post(Source::ButtonA),
            Some(Click::B) => burst::start(),
            Some(Click::Both) => app::ask_for_calibration(),
            None => {}
        }
    }

    #[task(binds = TIMER0, priority = 3)]
    fn alarm(_: alarm::Context) {
        if clock::take_alarm() {
            post(Source::Timer);
        }
    }

    #[task(binds = RADIO, priority = 3)]
    fn radio_done(_: radio_done::Context) {
        if radio::take_done() {
            post(Source::RadioDone);
        }
    }

    #[task(binds = SWI0_EGU0, priority = 3)]
    fn burst_step(_: burst_step::Context) {
        if burst::take_next() {
            post(Source::ButtonB);
        }
    }

    #[task(binds = TIMER1, priority = 4)]
    fn led_row(_: led_row::Context) {
        matrix::light_next_row();
    }

    #[task(binds = UARTE0_UART0, priority = 2)]
    fn serial_free(_: serial_free::Context) {
        trace::send_next_frame();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    ringside_board::reset::crash()
}
