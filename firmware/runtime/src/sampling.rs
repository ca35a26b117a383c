//! The sensors, which the program shares with the housekeeping.
//!
//! Whoever uses the I²C bus takes the driver out of its static. The housekeeping is above the
//! program, so the program finds the bus in use only when it has interrupted its own transfer.

use core::cell::Cell;

use critical_section::Mutex;
use ringside_board::clock::{self, Deadline, Periodic};
use ringside_board::flash::Flash;
use ringside_board::sensors::{BOTH, MotionSensors};
use ringside_board::shared::Shared;
use ringside_board::trace;
use ringside_core::fusion::HardIron;
use ringside_core::node::Sensors;
use ringside_core::trace::Record;
use ringside_core::{Command, Fault, Instant, Reading, Sensor, Vector};
use ringside_machine::image::Settings;

use crate::handlers;

static DRIVER: Mutex<Cell<Option<&'static mut MotionSensors>>> = Mutex::new(Cell::new(None));
static HARD_IRON: Shared<HardIron> = Shared::new();
/// Indexed by `Sensor as usize`.
static PLANS: Shared<[Plan; 2]> = Shared::new();

/// When a sensor takes samples that the program has not requested.
#[derive(Clone, Copy)]
struct Plan {
    /// As [`Settings::sensor_hz`] has it.
    hz: u16,
    /// Whether the program has a handler for it, or has read or requested it.
    is_used: bool,
    samples: Option<Periodic>,
    /// When the sample that is in the sensor was ready.
    ready_at: Instant,
    /// An unread sample that had to leave the sensor, so that it could take the next.
    displaced: Option<RawSample>,
}

#[derive(Clone, Copy)]
struct RawSample {
    raw: Vector,
    at: Instant,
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
        displaced: None,
    }));
}

/// Starts the sensors that have a rate, or a handler.
pub fn start() {
    for sensor in BOTH {
        with_plan(sensor, |plan| plan.samples = Periodic::at_rate(plan.hz));
        if handlers::exists(sensor.into()) {
            with_plan(sensor, Plan::note_use);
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

pub fn note_ready(sensor: Sensor) {
    with_plan(sensor, |plan| plan.ready_at = clock::now());
}

pub fn set_hard_iron(hard_iron: HardIron) {
    HARD_IRON.init(hard_iron);
    trace::record(Record::Calibrated { hard_iron });
}

pub fn read(sensor: Sensor) -> Option<Reading> {
    with_plan(sensor, Plan::note_use);
    let result = with_driver(|sensors| {
        let displaced = with_plan(sensor, |plan| plan.displaced.take());
        // The accelerometer samples all the time. Only a sample that has interrupted counts as new.
        if sensors.has_sample(sensor) {
            fetch(sensors, sensor)
        } else {
            displaced.ok_or(Fault::NoNewSample)
        }
    });
    // The other sensor may have pulled the shared line meanwhile, which makes no edge. The
    // housekeeping looks for that.
    clock::run_alarm_handler();
    let RawSample { raw, at } = match result.unwrap_or(Err(Fault::Busy)) {
        Ok(sample) => sample,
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
    Some(Reading::new(sensor, value, at))
}

pub fn request(sensor: Sensor) {
    with_plan(sensor, |plan| {
        plan.note_use();
        if plan.hz == 0 {
            plan.samples = None;
        }
    });
    if with_driver(|sensors| start_sample(sensors, sensor)).is_none() {
        trace::record(Record::Failed {
            command: Command::Request(sensor),
            fault: Fault::Busy,
        });
    }
    clock::run_alarm_handler();
}

/// As in the simulator, an unread sample can still be read until the new one is ready.
fn start_sample(sensors: &mut MotionSensors, sensor: Sensor) {
    if sensors.has_sample(sensor) {
        let displaced = fetch(sensors, sensor).ok();
        with_plan(sensor, |plan| plan.displaced = displaced);
    }
    sensors.start_sample(sensor);
}

fn fetch(sensors: &mut MotionSensors, sensor: Sensor) -> Result<RawSample, Fault> {
    let at = with_plan(sensor, |plan| plan.ready_at);
    let raw = sensors.read(sensor)?;
    Ok(RawSample { raw, at })
}

/// For the housekeeping. Returns when it has to be called next, or `latest` if that is sooner.
pub fn take_due_samples(sensors: &mut MotionSensors, latest: Deadline) -> Deadline {
    let mut next = latest;
    for sensor in BOTH {
        let Some(mut samples) = with_plan(sensor, |plan| plan.samples) else {
            continue;
        };
        if samples.take_due() {
            with_plan(sensor, |plan| plan.samples = Some(samples));
            start_sample(sensors, sensor);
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
    fn note_use(&mut self) {
        if !self.is_used && self.hz == 0 {
            self.samples = Periodic::at_rate(Settings::UNASKED_SENSOR_HZ);
        }
        self.is_used = true;
    }
}
