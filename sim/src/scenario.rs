//! Everything that a run depends on. `docs/scenarios.md` describes the file.

mod error;
mod fields;
mod parse;
mod text;

pub use error::ScenarioError;

use ringside_core::ring::Overflow;
use ringside_core::{Source, Vector, node};

use crate::Pose;
use crate::units::NS_PER_US;

/// The version of the file format.
pub const FORMAT: i64 = 1;
/// The largest ring: 32 KB of events, a quarter of the board's RAM.
pub const MAX_CAPACITY: usize = 4_096;
/// The longest run: a week.
pub const MAX_DURATION_US: u64 = 7 * 24 * 3_600 * 1_000_000;

/// A node, its surroundings, and what happens to it. A run is a pure function of this.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    pub node: node::Config,
    pub duration_us: u64,
    /// Decides the sensors' noise, and where in its period each free-running source starts.
    pub seed: u64,
    /// What the node's microsecond counter reads at the start.
    pub clock_start_us: u32,
    /// How many events the ring holds, clamped to `1..=MAX_CAPACITY`.
    pub capacity: usize,
    pub overflow: Overflow,
    pub sensors: SensorSetup,
    pub priorities: Priorities,
    pub pose: Pose,
    /// Inputs at the same time happen in this order.
    pub inputs: Vec<Input>,
}

/// What the sensors and the timer do by themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SensorSetup {
    /// Free-running rates. Zero is off.
    pub accel_hz: u32,
    pub mag_hz: u32,
    pub timer_hz: u32,
    /// Whether a request leads to a sample.
    pub answer: bool,
    pub noise: bool,
    /// The board's own field, which is added to what the magnetometer senses.
    pub hard_iron_nt: Vector,
}

impl SensorSetup {
    /// Sensors that sample at 50 Hz and answer requests.
    pub const AUTO: Self = Self {
        accel_hz: 50,
        mag_hz: 50,
        timer_hz: 20,
        answer: true,
        noise: true,
        hard_iron_nt: [0; 3],
    };

    /// Exact sensors that interrupt only when fired.
    pub const MANUAL: Self = Self {
        accel_hz: 0,
        mag_hz: 0,
        timer_hz: 0,
        answer: false,
        noise: false,
        hard_iron_nt: [0; 3],
    };
}

/// Interrupt priorities. As on a Cortex-M, the lower number preempts, and equals wait their turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Priorities([u8; 6]);

impl Priorities {
    /// The nRF52833 has three priority bits.
    pub const LOWEST: u8 = 7;

    pub fn get(&self, source: Source) -> u8 {
        self.0.get(source as usize).copied().unwrap_or(Self::LOWEST)
    }

    pub fn set(&mut self, source: Source, priority: u8) {
        if let Some(own) = self.0.get_mut(source as usize) {
            *own = priority.min(Self::LOWEST);
        }
    }
}

impl Default for Priorities {
    /// The sensors are equal, so that neither's ISR can cut into the other's bus transfer.
    fn default() -> Self {
        let mut priorities = Self([5; 6]);
        priorities.set(Source::RadioDone, 1);
        priorities.set(Source::Timer, 2);
        priorities.set(Source::Accel, 3);
        priorities.set(Source::Mag, 3);
        priorities
    }
}

/// Something done to the node from outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Input {
    pub at_us: u64,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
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

impl Scenario {
    /// Reads the text of a scenario file.
    pub fn parse(text: &str) -> Result<Self, ScenarioError> {
        parse::scenario(text.strip_prefix('\u{feff}').unwrap_or(text))
    }

    /// Reads a scenario file in UTF-8 or, if it starts with a byte-order mark, UTF-16.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ScenarioError> {
        Self::parse(&text::decode(bytes)?)
    }

    pub const fn duration_ns(&self) -> u64 {
        self.duration_us.saturating_mul(NS_PER_US)
    }
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            node: node::Config::default(),
            duration_us: 1_000_000,
            seed: 1,
            clock_start_us: 0,
            capacity: 32,
            overflow: Overflow::Reject,
            sensors: SensorSetup::AUTO,
            priorities: Priorities::default(),
            pose: Pose::default(),
            inputs: Vec::new(),
        }
    }
}
