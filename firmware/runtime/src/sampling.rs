//! The sensors, which the program shares with the housekeeping.
//!
//! Whoever uses the I²C bus takes the driver out of its static. The housekeeping is above the
//! program, so the program finds the bus in use only when it has interrupted its own transfer.

use core::cell::Cell;
use core::mem;

use critical_section::Mutex;
use ringside_board::clock::{self, Deadline};
use ringside_board::flash::Flash;
use ringside_board::sensors::{BOTH, MotionSensors};
use ringside_board::shared::Shared;
use ringside_board::trace;
use ringside_core::fusion::HardIron;
use ringside_core::node::Sensors;
use ringside_core::trace::Record;
use ringside_core::{Command, Fault, Instant, Reading, Sensor};
use ringside_machine::image::Settings;

use crate::timer::Periodic;
use crate::{handlers, housekeeping};

static DRIVER: Mutex<Cell<Option<&'static mut MotionSensors>>> = Mutex::new(Cell::new(None));
static HARD_IRON: Shared<HardIron> = Shared::new();
/// Indexed by `Sensor as usize`.
static PLANS: Shared<[Plan; 2]> = Shared::new();

/// When a sensor takes samples that the program has not requested.
#[derive(Clone, Copy)]
struct Plan {
    /// As [`Settings::sensor_hz`] has it.
    hz: u16,
    /// Whether the program has a handler for it, or has read or requested it. Until then it is off.
    is_used: bool,
    samples: Option<Periodic>,
    /// When its latest sample was ready.
    ready_at: Instant,
    request: Request,
}

/// The accelerometer answers before the request's own transfer has ended. Its interrupt waits for
/// that end, or a handler that reads would always find the bus in use.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Request {
    #[default]
    None,
    OnTheBus,
    Answered,
}

pub fn init(mut sensors: MotionSensors, flash: &Flash, sensor_hz: [u16; 2]) {
    sensors.start();
    let sensors = cortex_m::singleton!(: MotionSensors = sensors);
    critical_section::with(|cs| DRIVER.borrow(cs).set(sensors));
    HARD_IRON.init(flash.load_calibration().unwrap_or(HardIron::UNKNOWN));
    PLANS.init(sensor_hz.map(|hz| Plan {
        hz,
        is_used: false,
        samples: None,
        ready_at: Instant::default(),
        request: Request::None,
    }));
}

/// Starts the sensors that the program has handlers for.
pub fn start() {
    for sensor in BOTH {
        if handlers::exists(sensor.into()) {
            with_plan(sensor, Plan::start);
        }
    }
}

/// No sample is taken after this.
pub fn stop() {
    for sensor in BOTH {
        with_plan(sensor, |plan| plan.samples = None);
    }
}

pub fn is_used(sensor: Sensor) -> bool {
    with_plan(sensor, |plan| plan.is_used)
}

/// For the line's interrupt handler.
pub fn on_ready(sensor: Sensor) {
    let is_held_back = with_plan(sensor, |plan| {
        plan.ready_at = clock::now();
        if plan.request == Request::OnTheBus {
            plan.request = Request::Answered;
        }
        plan.request == Request::Answered
    });
    if !is_held_back {
        handlers::raise(sensor.into());
    }
}

pub fn set_hard_iron(hard_iron: HardIron) {
    HARD_IRON.init(hard_iron);
    trace::record(Record::Calibrated { hard_iron });
}

pub fn read(sensor: Sensor) -> Option<Reading> {
    with_plan(sensor, Plan::start);
    let ready_at = with_plan(sensor, |plan| plan.ready_at);
    let result = with_driver(|sensors| {
        // The accelerometer samples all the time. Only a sample that has interrupted counts as new.
        if sensors.has_sample(sensor) {
            sensors.read(sensor)
        } else {
            Err(Fault::NoNewSample)
        }
    });
    // The other sensor may have pulled the shared line meanwhile, which makes no edge.
    housekeeping::wake();
    let raw = match result.unwrap_or(Err(Fault::Busy)) {
        Ok(raw) => raw,
        Err(Fault::NoNewSample) => {
            trace::record(Record::NothingNew { sensor });
            return None;
        }
        Err(fault) => {
            let command = Command::Read(sensor);
            trace::record(Record::Failed { command, fault });
            return None;
        }
    };
    trace::record(Record::Sampled { sensor, raw });
    let value = match sensor {
        Sensor::Accel => raw,
        Sensor::Mag => HARD_IRON.with(|hard_iron| hard_iron.correct(raw)),
    };
    Some(Reading::new(sensor, value, ready_at))
}

pub fn request(sensor: Sensor) {
    with_plan(sensor, |plan| {
        plan.start();
        if plan.hz == 0 {
            plan.samples = None;
        }
    });
    let had_the_bus = with_driver(|sensors| {
        with_plan(sensor, |plan| plan.request = Request::OnTheBus);
        sensors.start_sample(sensor);
    });
    if had_the_bus.is_none() {
        trace::record(Record::Failed {
            command: Command::Request(sensor),
            fault: Fault::Busy,
        });
    } else if with_plan(sensor, |plan| mem::take(&mut plan.request)) == Request::Answered {
        handlers::raise(sensor.into());
    }
    housekeeping::wake();
}

/// For the housekeeping. Returns when it has to be called next, or `latest` if that is sooner.
pub fn take_due_samples(sensors: &mut MotionSensors, latest: Deadline) -> Deadline {
    let mut next = latest;
    for sensor in BOTH {
        let Some(mut samples) = with_plan(sensor, |plan| plan.samples) else {
            continue;
        };
        if samples.take_due().is_some() {
            with_plan(sensor, |plan| plan.samples = Some(samples));
            sensors.start_sample(sensor);
        }
        next = next.earlier(samples.next);
    }
    sensors.poll();
    sensors.deadlines().fold(next, Deadline::earlier)
}

/// `None` if the bus is in use.
pub fn with_driver<R>(action: impl FnOnce(&mut MotionSensors) -> R) -> Option<R> {
    let sensors = critical_section::with(|cs| DRIVER.borrow(cs).take())?;
    let result = action(sensors);
    critical_section::with(|cs| DRIVER.borrow(cs).set(Some(sensors)));
    Some(result)
}

fn with_plan<R>(sensor: Sensor, action: impl FnOnce(&mut Plan) -> R) -> R {
    PLANS.with(|plans| action(&mut plans[sensor as usize]))
}

impl Plan {
    fn start(&mut self) {
        if !self.is_used {
            self.is_used = true;
            self.samples = Periodic::at_rate(match self.hz {
                0 => Settings::UNASKED_SENSOR_HZ,
                hz => hz,
            });
        }
    }
}
