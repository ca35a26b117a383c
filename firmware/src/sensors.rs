//! The accelerometer and the magnetometer as the node sees them, and their recovery from faults.
//!
//! A sensor gives one sample for each request, and pulls the shared [`mod@line`] low when it is
//! ready. One that fails is left alone until the next round, which sets it up afresh. So a fault
//! costs a bounded time in each round, however long it lasts.

mod bus;
mod interface_chip;
pub mod line;
mod lsm303;

use embedded_hal::delay::DelayNs;
use microbit::hal::gpio::{Input, Pin, PullUp};
use microbit::hal::twim::Pins;
use microbit::pac::TWIM0;
use ringside_core::node::Sensors;
use ringside_core::trace::{Health, Record, ResetCause};
use ringside_core::{Command, Fault, Sensor, Vector};

use crate::clock::{Deadline, Delay};
use crate::trace;
use bus::Bus;
use interface_chip::InterfaceChip;
use line::SampleState;

pub use interface_chip::UserEvent;
pub use lsm303::{BOTH, SETTLING_US};

/// A sensor that has not interrupted this long after a request is polled. That is twice what a
/// sample takes, and less than the mediator waits before it asks again.
const POLL_AFTER_US: u32 = 20_000;

/// What can be wrong with the sensors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Condition {
    pub accel: Health,
    pub mag: Health,
    pub line_stuck: bool,
}

pub struct MotionSensors {
    bus: Bus,
    interface_chip: InterfaceChip,
    /// Indexed by `Sensor as usize`.
    states: [State; 2],
    /// The magnetometer's last raw sample, until the calibration has taken it.
    latest_field: Option<Vector>,
}

#[derive(Clone, Copy)]
struct State {
    health: Health,
    /// Why the sensor has to be set up before it is used again.
    needs_setup: Option<Fault>,
    /// When to poll for an awaited sample whose interrupt has not come.
    poll_at: Option<Deadline>,
}

impl MotionSensors {
    pub fn new(twim: TWIM0, pins: Pins, line: Pin<Input<PullUp>>, reset: ResetCause) -> Self {
        line::init(line);
        let not_found_yet = State {
            health: Health::Missing,
            needs_setup: Some(Fault::NoAnswer),
            poll_at: None,
        };
        Self {
            bus: Bus::new(twim, pins),
            interface_chip: InterfaceChip::new(reset),
            states: [not_found_yet; 2],
            latest_field: None,
        }
    }

    /// Sets both sensors up. Their first samples are good after [`SETTLING_US`].
    pub fn start(&mut self) {
        Delay.delay_us(lsm303::POWER_ON_US);
        for sensor in BOTH {
            self.set_up(sensor);
        }
    }

    /// Call this before each round. It releases the line if the interface chip holds it low.
    pub fn read_interface_chip(&mut self) -> Option<UserEvent> {
        self.interface_chip.read_event(&mut self.bus)
    }

    /// Sets up any failed sensor again, and asks the `wanted` ones for a sample.
    pub fn start_round(&mut self, wanted: &[Sensor]) {
        for sensor in BOTH {
            // A sample that is still unread by now had its event dropped.
            line::set_stage(sensor, SampleState::Idle);
            if wanted.contains(&sensor) || self.state(sensor).needs_setup.is_some() {
                self.start_sample(sensor);
            }
        }
    }

    /// Asks for a sample. A failed sensor is set up again instead, and has until the next call to settle.
    pub fn start_sample(&mut self, sensor: Sensor) {
        if self.state(sensor).needs_setup.is_some() {
            self.set_up(sensor);
        } else if let Err(fault) = self.request(sensor) {
            record_failure(sensor, fault);
        }
    }

    /// Whether a sample's event has been raised, and the sample is still unread.
    pub fn has_sample(&self, sensor: Sensor) -> bool {
        line::stage(sensor) == SampleState::Raised
    }

    /// Finds samples that made no edge, because the line was low already or never fell.
    pub fn poll(&mut self) {
        for sensor in BOTH {
            let poll_at = &mut self.state(sensor).poll_at;
            let is_late = poll_at.take_if(|at| at.has_passed()).is_some();
            if line::stage(sensor) != SampleState::Awaited
                || !(is_late || line::is_low_unexplained())
            {
                continue;
            }
            match lsm303::is_ready(&mut self.bus, sensor) {
                Ok(true) => line::report_found(sensor),
                Ok(false) if !is_late => {}
                Ok(false) => {
                    self.mark_failed(sensor, Health::Silent, Fault::TimedOut);
                    record_failure(sensor, Fault::TimedOut);
                }
                Err(fault) => {
                    self.mark_failed(sensor, Health::Failing(fault), fault);
                    record_failure(sensor, fault);
                }
            }
        }
    }

    /// When [`Self::poll`] has to be called.
    pub fn deadlines(&self) -> impl Iterator<Item = Deadline> {
        self.states.iter().filter_map(|state| state.poll_at)
    }

    pub fn take_latest_field(&mut self) -> Option<Vector> {
        self.latest_field.take()
    }

    /// Puts every chip on the bus to sleep. The line then wakes the board when USB is plugged in.
    pub fn switch_off(&mut self) {
        lsm303::power_down(&mut self.bus);
        self.interface_chip.power_down(&mut self.bus);
        // A line that is stuck low would wake the board at once.
        if !line::is_low() {
            line::wake_board_when_low();
        }
    }

    pub fn condition(&self) -> Condition {
        let [accel, mag] = &self.states;
        Condition {
            accel: accel.health,
            mag: mag.health,
            line_stuck: self.interface_chip.is_line_stuck(),
        }
    }

    fn set_up(&mut self, sensor: Sensor) {
        let result = lsm303::set_up(&mut self.bus, sensor);
        let state = self.state(sensor);
        state.needs_setup = result.err();
        state.health = match (state.health, result) {
            (Health::Missing, Ok(())) => Health::Working,
            (Health::Missing, Err(Fault::NoAnswer)) => Health::Missing,
            // After a failure, only a sample proves that it works again.
            (health, Ok(())) => health,
            (_, Err(fault)) => Health::Failing(fault),
        };
        if let Err(fault) = result {
            record_failure(sensor, fault);
        }
    }

    /// Carries out a command on the bus, traces it, and notes a failure.
    fn carry_out<T>(
        &mut self,
        command: Command,
        sensor: Sensor,
        transfers: fn(&mut Bus, Sensor) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if let Some(fault) = self.state(sensor).needs_setup {
            return Err(fault);
        }
        trace::record(Record::Occupied { command });
        let result = transfers(&mut self.bus, sensor);
        trace::record(Record::Released { command });
        result.inspect_err(|&fault| self.mark_failed(sensor, Health::Failing(fault), fault))
    }

    fn mark_failed(&mut self, sensor: Sensor, health: Health, fault: Fault) {
        self.stop_waiting(sensor);
        let state = self.state(sensor);
        state.health = health;
        state.needs_setup = Some(fault);
    }

    fn wait_for(&mut self, sensor: Sensor) {
        line::set_stage(sensor, SampleState::Awaited);
        self.state(sensor).poll_at = Some(Deadline::after(POLL_AFTER_US));
    }

    fn stop_waiting(&mut self, sensor: Sensor) {
        line::set_stage(sensor, SampleState::Idle);
        self.state(sensor).poll_at = None;
    }

    fn state(&mut self, sensor: Sensor) -> &mut State {
        &mut self.states[sensor as usize]
    }
}

impl Sensors for MotionSensors {
    fn request(&mut self, sensor: Sensor) -> Result<(), Fault> {
        if line::stage(sensor) != SampleState::Idle {
            return Ok(());
        }
        // The line can fall before the transfer returns.
        self.wait_for(sensor);
        self.carry_out(Command::Request(sensor), sensor, lsm303::request)
            .inspect_err(|_| self.stop_waiting(sensor))
    }

    fn read(&mut self, sensor: Sensor) -> Result<Vector, Fault> {
        let Some(sample) = self.carry_out(Command::Read(sensor), sensor, lsm303::read)? else {
            // The data-ready bit is clear: another chip made the edge, and the sample is to come.
            self.wait_for(sensor);
            return Err(Fault::NoNewSample);
        };
        if sensor == Sensor::Mag {
            self.latest_field = Some(sample);
        }
        self.stop_waiting(sensor);
        self.state(sensor).health = Health::Working;
        Ok(sample)
    }
}

/// The node records the failures of its own commands. This is for those that the board finds.
fn record_failure(sensor: Sensor, fault: Fault) {
    let command = Command::Request(sensor);
    trace::record(Record::Failed { command, fault });
}
