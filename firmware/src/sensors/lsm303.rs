//! The LSM303AGR, made to give one sample for each request.
//!
//! The magnetometer has a single-shot mode. The accelerometer has none, so it runs all the time,
//! and a request connects its data-ready signal to the line until the sample is read.
//!
//! The driver is made afresh for each step, which leaves the bus free for the interface chip.
//! A fresh driver assumes the power-on settings, which is right for the registers it rewrites here.

use lsm303agr::interface::I2cInterface;
use lsm303agr::mode::MagOneShot;
use lsm303agr::{
    AccelMode, AccelOutputDataRate, Error, FifoMode, Interrupt, Lsm303agr, MagMode,
    MagOutputDataRate,
};
use ringside_core::{Fault, Sensor, Vector};

use super::bus::{Bus, BusFault};
use crate::clock::Delay;

/// The chip's two sensors.
pub const BOTH: [Sensor; 2] = [Sensor::Accel, Sensor::Mag];

/// The chip boots in 6.4 ms.
pub const POWER_ON_US: u32 = 10_000;
/// At high resolution the accelerometer needs seven samples, 10 ms apart, to settle.
pub const SETTLING_US: u32 = 80_000;

const ACCEL_ADDRESS: u8 = 0x19;
const MAG_ADDRESS: u8 = 0x1E;
const CTRL_REG1_A: u8 = 0x20;
const CTRL_REG3_A: u8 = 0x22;
const CFG_REG_A_M: u8 = 0x60;
const CFG_REG_C_M: u8 = 0x62;
const MAG_IDLE: u8 = 0b11;
const CTRL_REG4_A: u8 = 0x23;
/// ±2 g at high resolution, with block data update: a new sample cannot tear one being read.
const ACCEL_FORMAT: u8 = 0b1000_1000;
/// At ±2 g a digit is 1 mg, in the top 12 bits of 16.
const ACCEL_PADDING_BITS: u32 = 4;

type Driver<'a> = Lsm303agr<I2cInterface<&'a mut Bus>, MagOneShot>;

/// A reset of the CPU does not reset the sensor, so this also undoes what an earlier program left.
pub fn set_up(bus: &mut Bus, sensor: Sensor) -> Result<(), Fault> {
    let driver = &mut Driver::new_with_i2c(&mut *bus);
    let is_expected_part = match sensor {
        Sensor::Accel => set_up_accel(driver),
        Sensor::Mag => set_up_mag(driver),
    };
    match (is_expected_part.map_err(fault)?, sensor) {
        (false, _) => Err(Fault::NoAnswer),
        // The driver sets block data update only in `init`, which needs both sensors to answer.
        (true, Sensor::Accel) => bus.transfer(ACCEL_ADDRESS, &[CTRL_REG4_A, ACCEL_FORMAT], &mut []),
        (true, Sensor::Mag) => Ok(()),
    }
}

fn set_up_accel(driver: &mut Driver) -> Result<bool, Error<BusFault>> {
    if !driver.accelerometer_id()?.is_correct() {
        return Ok(false);
    }
    driver.acc_disable_interrupt(Interrupt::DataReady1)?;
    driver.acc_set_fifo_mode(FifoMode::Bypass, 0)?;
    let rate = AccelOutputDataRate::Hz100;
    driver.set_accel_mode_and_odr(&mut Delay, AccelMode::HighResolution, rate)?;
    Ok(true)
}

fn set_up_mag(driver: &mut Driver) -> Result<bool, Error<BusFault>> {
    if !driver.magnetometer_id()?.is_correct() {
        return Ok(false);
    }
    // This also stops continuous sampling. The rate means nothing to a single shot.
    driver.set_mag_mode_and_odr(&mut Delay, MagMode::HighResolution, MagOutputDataRate::Hz10)?;
    driver.mag_disable_low_pass_filter()?;
    driver.mag_enable_int()?;
    // An unread sample would hold the line low.
    if driver.mag_status()?.xyz_new_data() {
        take_field_or_start_shot(driver)?;
    }
    Ok(true)
}

/// Stops both sensors, and disconnects them from the line.
pub fn power_down(bus: &mut Bus) {
    // A sensor that does not answer is left as it is: the board goes off all the same.
    let _ = bus.transfer(ACCEL_ADDRESS, &[CTRL_REG1_A, 0], &mut []);
    let _ = bus.transfer(ACCEL_ADDRESS, &[CTRL_REG3_A, 0], &mut []);
    let _ = bus.transfer(MAG_ADDRESS, &[CFG_REG_A_M, MAG_IDLE], &mut []);
    let _ = bus.transfer(MAG_ADDRESS, &[CFG_REG_C_M, 0], &mut []);
}

pub fn request(bus: &mut Bus, sensor: Sensor) -> Result<(), Fault> {
    let driver = &mut Driver::new_with_i2c(bus);
    match sensor {
        Sensor::Accel => driver.acc_enable_interrupt(Interrupt::DataReady1),
        Sensor::Mag => match take_field_or_start_shot(driver) {
            // That one was left over from an earlier request.
            Ok(Some(_)) => take_field_or_start_shot(driver).map(drop),
            started => started.map(drop),
        },
    }
    .map_err(fault)
}

pub fn is_ready(bus: &mut Bus, sensor: Sensor) -> Result<bool, Fault> {
    let mut driver = Driver::new_with_i2c(bus);
    let status = match sensor {
        Sensor::Accel => driver.accel_status(),
        Sensor::Mag => driver.mag_status(),
    };
    Ok(status.map_err(fault)?.xyz_new_data())
}

/// The sample, in the node's axes and units, or `None` if the sensor's data-ready bit is clear.
pub fn read(bus: &mut Bus, sensor: Sensor) -> Result<Option<Vector>, Fault> {
    let sample = match sensor {
        Sensor::Accel if !is_ready(bus, sensor)? => return Ok(None),
        Sensor::Accel => take_acceleration(&mut Driver::new_with_i2c(bus)).map(Some),
        Sensor::Mag => take_field_or_start_shot(&mut Driver::new_with_i2c(bus)),
    };
    // The chip's x points left, its y to the edge connector and its z out of the back.
    Ok(sample.map_err(fault)?.map(|[x, y, z]| [-y, -x, z]))
}

fn take_acceleration(driver: &mut Driver) -> Result<Vector, Error<BusFault>> {
    // In the other order, the next sample could slip in between and make an edge.
    driver.acc_disable_interrupt(Interrupt::DataReady1)?;
    let raw: [u16; 3] = driver.acceleration()?.xyz_raw().into();
    Ok(raw.map(|axis| i32::from(axis.cast_signed() >> ACCEL_PADDING_BITS)))
}

/// Reads the sample if the data-ready bit is set. Otherwise it starts a shot, unless one is under way.
fn take_field_or_start_shot(driver: &mut Driver) -> Result<Option<Vector>, Error<BusFault>> {
    match driver.magnetic_field() {
        Ok(field) => Ok(Some(field.xyz_nt().into())),
        Err(nb::Error::WouldBlock) => Ok(None),
        Err(nb::Error::Other(error)) => Err(error),
    }
}

fn fault(error: Error<BusFault>) -> Fault {
    match error {
        Error::Comm(BusFault(fault)) => fault,
        Error::InvalidInputData => unreachable!("the accelerometer's mode and rate go together"),
    }
}
