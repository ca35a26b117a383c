//! The node, and the housekeeping that the board does between the node's events.
//!
//! Housekeeping looks at the clock and at the hardware, never at which event came. So when a full
//! ring drops an event, the work is late but is never lost.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use microbit::Board;
use ringside_core::fusion::HardIron;
use ringside_core::node::{Config, Node, Wiring};
use ringside_core::trace::{Record, Status};
use ringside_core::wiring::Basic;
use ringside_core::{Event, Sensor};

use crate::board::{self, Drivers};
use crate::calibration::CompassCalibration;
use crate::clock::{self, Deadline, Periodic};
use crate::event::{CAPACITY, EventRing};
use crate::radio::MakeCodeRadio;
use crate::report::Reporter;
use crate::screen::Screen;
use crate::sensors::{self, MotionSensors, UserEvent};
use crate::watchdog::Watchdog;
use crate::{matrix, power, trace};

/// A round is one sample from each sensor. The trace of five a second fills half the serial link.
pub const ROUND_US: u32 = 200_000;

/// Set by the buttons' handler, and cleared by the next housekeeping.
static CALIBRATION_WANTED: AtomicBool = AtomicBool::new(false);

pub fn ask_for_calibration() {
    CALIBRATION_WANTED.store(true, Relaxed);
}

pub struct App {
    ring: &'static EventRing,
    node: Node<Basic>,
    sensors: MotionSensors,
    calibration: CompassCalibration,
    screen: Screen,
    reporter: Reporter,
    watchdog: Watchdog,
    rounds: Periodic,
}

impl App {
    /// Sets up every driver and starts the app. No handler may run until it returns.
    ///
    /// The app only reports on `ring`: posting and taking are up to the program.
    #[expect(clippy::mut_from_ref, reason = "the app is in a static of its own")]
    pub fn init(board: Board, ring: &'static EventRing) -> &'static mut Self {
        let drivers = board::start_drivers(board);
        // The app lives in a static. If it were returned by value, copies would stay on the stack.
        let app =
            cortex_m::singleton!(: App = App::new(ring, drivers)).expect("there is one board");
        app.start();
        app
    }

    fn new(ring: &'static EventRing, drivers: Drivers) -> Self {
        let Drivers {
            sensors,
            flash,
            watchdog,
            reset_cause,
        } = drivers;
        let mut config = Config::default();
        config.hard_iron = flash.load_calibration().unwrap_or(HardIron::UNKNOWN);
        let node = Node::basic(config);
        Self {
            calibration: CompassCalibration::new(flash),
            screen: Screen::starting(node.wiring(), reset_cause),
            reporter: Reporter::new(reset_cause),
            rounds: Periodic::every(ROUND_US),
            ring,
            node,
            sensors,
            watchdog,
        }
    }

    fn start(&mut self) {
        trace::record(Record::Started {
            wiring: self.wiring(),
            capacity: CAPACITY as u16,
            overflow: self.ring.overflow(),
        });
        self.sensors.start();
        self.rounds.next = Deadline::after(sensors::SETTLING_US);
        self.housekeep();
    }

    pub fn wiring(&self) -> Wiring {
        self.node.wiring()
    }

    /// Gives one event to the node. [`Self::housekeep`] has to follow.
    pub fn dispatch(&mut self, event: Event) {
        self.node.dispatch(
            event,
            clock::now(),
            &mut self.sensors,
            &mut MakeCodeRadio,
            &mut trace::record,
        );
    }

    pub fn toggle_wiring(&mut self) {
        let wiring = match self.wiring() {
            Wiring::Mediator => Wiring::Observer,
            _ => Wiring::Mediator,
        };
        self.node.rewire(wiring, &mut trace::record);
        self.screen.announce_wiring(wiring);
    }

    /// Does whatever is due, and sets the alarm that brings the next event.
    // Never inlined, so that the benchmark can count its instructions apart from the node's.
    #[inline(never)]
    pub fn housekeep(&mut self) {
        self.calibrate();
        if self.rounds.take_due() {
            self.start_round();
        }
        self.sensors.poll();

        let condition = self.sensors.condition();
        let calibration = self.calibration.state();
        let picture = self.screen.picture(condition, calibration);
        matrix::show(picture.unwrap_or(self.node.leds()));
        self.reporter
            .send_hello(self.wiring(), self.ring, condition);
        self.reporter.send_checkpoint(&self.node);
        self.reporter.send_status(Status::new(calibration, picture));

        let deadlines = self.sensors.deadlines();
        clock::set_alarm(deadlines.fold(self.rounds.next, Deadline::earlier));
    }

    fn calibrate(&mut self) {
        if CALIBRATION_WANTED.swap(false, Relaxed) {
            self.calibration.start_or_cancel();
            self.screen.restart_guide();
        }
        if let Some(field) = self.sensors.take_latest_field()
            && let Some(hard_iron) = self.calibration.add(field)
        {
            self.node.set_hard_iron(hard_iron, &mut trace::record);
            self.screen
                .announce_end_of_calibration(self.calibration.state());
        }
    }

    fn start_round(&mut self) {
        // Getting here proves that the timer runs and that events are handled.
        self.watchdog.feed();
        self.screen.next_round();
        if self.sensors.read_interface_chip() == Some(UserEvent::ResetHeld) {
            power::switch_off(&mut self.sensors, &mut self.watchdog);
        }

        // The mediator asks for the magnetometer itself. An observer cannot ask.
        self.sensors.start_round(match self.wiring() {
            Wiring::Mediator => &[Sensor::Accel],
            _ => &[Sensor::Accel, Sensor::Mag],
        });
    }
}
