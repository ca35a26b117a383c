//! Everything that a run depends on. `docs/engineers/scenarios.md` describes the file.

use ringside_core::ring::Overflow;
use ringside_core::{Source, Vector, node};
use ringside_machine::image::Settings;

use crate::units::NS_PER_US;
use crate::{Input, Named, Pose, UserProgram};

/// A node, its surroundings, and what happens to it. A run is a pure function of this.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    pub node: node::Config,
    pub runtime: Runtime,
    pub rtos: RtosSetup,
    pub duration_us: u64,
    /// Seeds the sensors' noise, and the time of each sensor's first sample.
    pub seed: u64,
    /// What the node's microsecond counter reads at the start.
    pub clock_start_us: u32,
    /// How many events the ring holds, clamped to `1..=MAX_CAPACITY`.
    pub capacity: usize,
    pub overflow: Overflow,
    /// Whether the ring is the textbook one, which leaves a slot empty and always rejects.
    pub spare_slot: bool,
    pub sensors: SensorSetup,
    pub priorities: Priorities,
    pub pose: Pose,
    /// It runs if the wiring is [`node::Wiring::Program`].
    pub program: Option<UserProgram>,
    /// Inputs at the same time happen in this order.
    pub inputs: Vec<Input>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Runtime {
    /// One main loop, which takes events first and does slow work when there are none.
    #[default]
    BareMetal,
    /// An event task that blocks on the ring, and a worker task that blocks on an event flag.
    Rtos,
}

impl Named for Runtime {
    const NAMES: &'static [(Self, &'static str)] =
        &[(Self::BareMetal, "bare-metal"), (Self::Rtos, "rtos")];
}

/// The scheduler of [`Runtime::Rtos`]. As in FreeRTOS, the task with the higher number preempts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RtosSetup {
    pub event_priority: u8,
    pub worker_priority: u8,
    /// Whether a task that an ISR wakes runs as soon as the ISR returns. If not, it waits for the
    /// next tick.
    pub yield_from_isr: bool,
}

/// What the sensors and the timer do by themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SensorSetup {
    /// How often each source interrupts by itself. Zero is never.
    pub accel_hz: u32,
    pub mag_hz: u32,
    pub timer_hz: u32,
    /// Whether a sensor takes a sample when the node asks it for one.
    pub answer: bool,
    pub noise: bool,
    /// The board's own field, which is added to what the magnetometer senses.
    pub hard_iron_nt: Vector,
    pub line: Line,
}

/// How the sensors reach the interrupt controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    /// Each has an interrupt of its own.
    Separate,
    /// They share one line, which interrupts when it falls.
    SharedEdge,
    /// They share one line, which interrupts for as long as it is low.
    SharedLevel,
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
        line: Line::Separate,
    };

    /// Sensors with no noise, which interrupt only when an input fires them.
    pub const MANUAL: Self = Self {
        accel_hz: 0,
        mag_hz: 0,
        timer_hz: 0,
        answer: false,
        noise: false,
        hard_iron_nt: [0; 3],
        line: Line::Separate,
    };
}

/// Interrupt priorities. As on a Cortex-M, the lower number preempts, and equals wait their turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Priorities([u8; Source::ALL.len()]);

impl Priorities {
    /// The nRF52833 has three priority bits.
    pub const LOWEST: u8 = 7;

    pub fn get(&self, source: Source) -> u8 {
        self.0[source as usize]
    }

    pub fn set(&mut self, source: Source, priority: u8) {
        *self.get_mut(source) = priority.min(Self::LOWEST);
    }

    pub(crate) const fn get_mut(&mut self, source: Source) -> &mut u8 {
        &mut self.0[source as usize]
    }
}

impl Default for Priorities {
    /// The two sensors have the same priority, so one's ISR cannot interrupt the other's bus transfer.
    fn default() -> Self {
        Self(Settings::DEFAULT.priorities)
    }
}

impl Scenario {
    /// Makes this program the wiring. A program has the CPU to itself, so there is no RTOS.
    pub fn set_program(&mut self, program: UserProgram) {
        self.node.wiring = node::Wiring::Program;
        self.runtime = Runtime::BareMetal;
        self.program = Some(program);
    }

    pub const fn duration_ns(&self) -> u64 {
        self.duration_us.saturating_mul(NS_PER_US)
    }
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            node: node::Config::default(),
            runtime: Runtime::BareMetal,
            rtos: RtosSetup {
                event_priority: 2,
                worker_priority: 1,
                yield_from_isr: true,
            },
            duration_us: 1_000_000,
            seed: 1,
            clock_start_us: 0,
            capacity: 32,
            overflow: Overflow::Reject,
            spare_slot: false,
            sensors: SensorSetup::AUTO,
            priorities: Priorities::default(),
            pose: Pose::default(),
            program: None,
            inputs: Vec::new(),
        }
    }
}
