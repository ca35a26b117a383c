//! The node, and the chores that the board does between its events.
//!
//! Chores go by the clock and by the state of the hardware, never by which event came. So an event
//! that a full ring dropped delays a chore, and cannot lose it.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ringside_core::node::{Config, Node, Wiring};
use ringside_core::trace::{Record, ResetCause};
use ringside_core::wiring::Basic;
use ringside_core::{Event, Sensor};

use crate::clock::{self, Deadline};
use crate::event::{CAPACITY, EventRing};
use crate::radio::MakeCodeRadio;
use crate::report::Reporter;
use crate::reset::WatchdogFeeder;
use crate::screen::Screen;
use crate::sensors::{self, MotionSensors};
use crate::{matrix, trace};

/// Each round samples both sensors. Five a second fill just over half the serial link with trace.
const ROUND_US: u32 = 200_000;

/// Set by the buttons' handler, and cleared by the next chores.
static CALIBRATION_WANTED: AtomicBool = AtomicBool::new(false);

pub fn ask_for_calibration() {
    CALIBRATION_WANTED.store(true, Relaxed);
}

pub struct App {
    ring: &'static EventRing,
    node: Node<Basic>,
    sensors: MotionSensors,
    screen: Screen,
    reporter: Reporter,
    watchdog: WatchdogFeeder,
    next_round: Deadline,
}

impl App {
    pub(crate) fn new(
        ring: &'static EventRing,
        sensors: MotionSensors,
        watchdog: WatchdogFeeder,
        reset: ResetCause,
    ) -> Self {
        let node = Node::basic(Config::default());
        Self {
            screen: Screen::new(node.wiring(), reset),
            reporter: Reporter::new(reset),
            next_round: Deadline::after(0),
            ring,
            node,
            sensors,
            watchdog,
        }
    }

    pub(crate) fn start(&mut self) {
        trace::record(Record::Started {
            wiring: self.wiring(),
            capacity: CAPACITY as u16,
            overflow: self.ring.overflow(),
        });
        self.sensors.start();
        self.next_round = Deadline::after(sensors::SETTLING_US);
        self.do_chores();
    }

    pub fn wiring(&self) -> Wiring {
        self.node.wiring()
    }

    /// Gives one event to the node. [`Self::do_chores`] has to follow.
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
        self.screen.announce(wiring);
    }

    /// Does whatever is due, and sets the alarm that brings the next event.
    // Kept apart, so that the count of the node's instructions can leave it out.
    #[inline(never)]
    pub fn do_chores(&mut self) {
        if CALIBRATION_WANTED.swap(false, Relaxed) {
            self.node.calibrate(&mut trace::record);
        }
        if self.next_round.has_passed() {
            self.start_round();
        }
        self.sensors.poll();

        let condition = self.sensors.condition();
        self.reporter
            .send_what_is_due(&self.node, self.ring, condition);
        matrix::show(self.screen.picture(&self.node, condition));

        let deadlines = self.sensors.deadlines();
        clock::set_alarm(deadlines.fold(self.next_round, Deadline::earlier));
    }

    fn start_round(&mut self) {
        // Counting from the deadline, not from now, keeps the rate exact.
        while self.next_round.has_passed() {
            self.next_round = self.next_round.plus(ROUND_US);
        }
        // To get here the timer must run and events must be handled, which is what "alive" means.
        self.watchdog.pet();
        self.screen.next_round();

        // The mediator asks for the magnetometer itself. An observer cannot ask.
        self.sensors.start_round(match self.wiring() {
            Wiring::Mediator => &[Sensor::Accel],
            _ => &[Sensor::Accel, Sensor::Mag],
        });
    }
}
