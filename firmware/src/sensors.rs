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
use ringside_core::trace::{Health, Record};
use ringside_core::{Command, Fault, Sensor, Vector};

use crate::clock::{Deadline, Delay};
use crate::trace;
use bus::Bus;
use interface_chip::InterfaceChip;
use line::Stage;

pub use lsm303::SETTLING_US;

const BOTH: [Sensor; 2] = [Sensor::Accel, Sensor::Mag];

/// A sensor that has not interrupted this long after a request is polled. That is twice what a
/// sample takes, and less than the mediator waits before it asks again.
const PATIENCE_US: u32 = 20_000;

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
    /// How many rounds in a row began with the line low, when no sensor should be pulling it.
    low_rounds: u8,
}

#[derive(Clone, Copy)]
struct State {
    health: Health,
    /// Why the sensor has to be set up before it is used again.
    needs_setup: Option<Fault>,
    poll_at: Option<Deadline>,
}

impl MotionSensors {
    pub fn new(twim: TWIM0, pins: Pins, line: Pin<Input<PullUp>>) -> Self {
        line::init(line);
        let not_found_yet = State {
            health: Health::Missing,
            needs_setup: Some(Fault::NoAnswer),
            poll_at: None,
        };
        Self {
            bus: Bus::new(twim, pins),
            interface_chip: InterfaceChip::new(),
            states: [not_found_yet; 2],
            low_rounds: 0,
        }
    }

    /// Sets both sensors up. Their first samples are good after [`SETTLING_US`].
    pub fn start(&mut self) {
        Delay.delay_us(lsm303::POWER_ON_US);
        for sensor in BOTH {
            self.set_up(sensor);
        }
    }

    /// Looks after the line and any failed sensor, and asks the `wanted` ones for a sample.
    pub fn start_round(&mut self, wanted: &[Sensor]) {
        let line_is_low = line::is_low();
        self.low_rounds = if line_is_low {
            self.low_rounds.saturating_add(1)
        } else {
            0
        };
        self.interface_chip.attend(&mut self.bus, line_is_low);

        for sensor in BOTH {
            // A sample that is still unread by now had its event dropped.
            line::set_stage(sensor, Stage::Idle);
            if self.state(sensor).needs_setup.is_some() {
                // It has until the next round to settle.
                self.set_up(sensor);
            } else if wanted.contains(&sensor)
                && let Err(fault) = self.request(sensor)
            {
                record_failure(sensor, fault);
            }
        }
    }

    /// Finds samples that made no edge, because the line was low already or never fell.
    pub fn poll(&mut self) {
        for sensor in BOTH {
            let poll_at = &mut self.state(sensor).poll_at;
            let is_late = poll_at.take_if(|at| at.has_passed()).is_some();
            if line::stage(sensor) != Stage::Awaited || !(is_late || line::is_low_unexplained()) {
                continue;
            }
            match lsm303::is_ready(&mut self.bus, sensor) {
                Ok(true) => line::report_found(sensor),
                Ok(false) if !is_late => {}
                Ok(false) => {
                    self.give_up(sensor, Health::Silent, Fault::TimedOut);
                    record_failure(sensor, Fault::TimedOut);
                }
                Err(fault) => {
                    self.give_up(sensor, Health::Failing(fault), fault);
                    record_failure(sensor, fault);
                }
            }
        }
    }

    /// When [`Self::poll`] has to be called.
    pub fn deadlines(&self) -> impl Iterator<Item = Deadline> {
        self.states.iter().filter_map(|state| state.poll_at)
    }

    pub fn condition(&self) -> Condition {
        let [accel, mag] = &self.states;
        Condition {
            accel: accel.health,
            mag: mag.health,
            // One low round is no fault: that round deals with the usual causes.
            line_stuck: self.low_rounds > 1,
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
        result.inspect_err(|&fault| self.give_up(sensor, Health::Failing(fault), fault))
    }

    fn give_up(&mut self, sensor: Sensor, health: Health, fault: Fault) {
        self.stop_waiting(sensor);
        let state = self.state(sensor);
        (state.health, state.needs_setup) = (health, Some(fault));
    }

    fn wait_for(&mut self, sensor: Sensor) {
        line::set_stage(sensor, Stage::Awaited);
        self.state(sensor).poll_at = Some(Deadline::after(PATIENCE_US));
    }

    fn stop_waiting(&mut self, sensor: Sensor) {
        line::set_stage(sensor, Stage::Idle);
        self.state(sensor).poll_at = None;
    }

    fn state(&mut self, sensor: Sensor) -> &mut State {
        &mut self.states[sensor as usize]
    }
}

impl Sensors for MotionSensors {
    fn request(&mut self, sensor: Sensor) -> Result<(), Fault> {
        if line::stage(sensor) != Stage::Idle {
            return Ok(());
        }
        // The line can fall before the transfer returns.
        self.wait_for(sensor);
        self.carry_out(Command::Request(sensor), sensor, lsm303::request)
            .inspect_err(|_| self.stop_waiting(sensor))
    }

    fn read(&mut self, sensor: Sensor) -> Result<Vector, Fault> {
        let Some(sample) = self.carry_out(Command::Read(sensor), sensor, lsm303::read)? else {
            // The edge was another chip's, so the sample is still to come.
            self.wait_for(sensor);
            return Err(Fault::Busy);
        };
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
