//! What is done to the node from outside.

use ringside_core::node::{Adjustment, Listener};
use ringside_core::{Sensor, Source, Vector};

use crate::{Named, Pose};

/// Something done to the node from outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Input {
    pub at_us: u64,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Raise an interrupt, `count` times, `every_us` apart. A sensor's sample is `value` if there is
    /// one, and otherwise comes from the pose.
    Fire {
        source: Source,
        value: Option<Vector>,
        count: u32,
        every_us: u64,
    },
    /// Put the board in a new pose.
    Move(Pose),
    /// Change how often a source interrupts by itself. Zero is never.
    Rate { source: Source, hz: u32 },
    /// Start a hard-iron calibration.
    Calibrate,
    /// Attach, detach, slow down or fail an observer.
    Adjust {
        listener: Listener,
        adjustment: Adjustment,
    },
    /// Start or end a hardware fault.
    Outage { outage: Outage, active: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outage {
    /// It takes no samples, and does not acknowledge on the bus.
    DeadSensor(Sensor),
    /// It refuses every packet, and interrupts when it is free again.
    BusyRadio,
}

impl Action {
    /// One interrupt.
    pub const fn fire(source: Source) -> Self {
        Self::Fire {
            source,
            value: None,
            count: 1,
            every_us: 0,
        }
    }
}

impl Input {
    /// When the last of its repeats happens.
    pub fn ends_at_us(&self) -> u64 {
        match self.action {
            Action::Fire {
                count, every_us, ..
            } => self
                .at_us
                .saturating_add(every_us.saturating_mul(count.saturating_sub(1).into())),
            _ => self.at_us,
        }
    }
}

impl Named for Outage {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::DeadSensor(Sensor::Accel), "dead-accel"),
        (Self::DeadSensor(Sensor::Mag), "dead-mag"),
        (Self::BusyRadio, "busy-radio"),
    ];
}
