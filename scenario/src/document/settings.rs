//! Every setting of a scenario file. Reading, writing and the check for unknown keys all use
//! [`sections`], so a new setting needs one line there.

use ringside_core::ring::Overflow;
use ringside_core::wiring::{Policy, Wiring};
use ringside_core::{Source, mediator};

use super::key::{Axes, Choice, Degrees, Flag, Key, Kind, Optional, Whole};
use crate::file::{Field, Result};
use crate::limits::{MAX_CAPACITY, MAX_DURATION_US};
use crate::{Action, Input, Line, Priorities, Runtime, Scenario, SensorSetup};
use crate::{Named, Pose};

pub(super) const RATE_HZ: Whole<u32> = Whole(0..=100_000);
/// The limit is what a packet can carry, which is more than the sensor can measure.
pub(super) const FIELD_NT: Axes = Axes {
    limit: 8_388_607,
    unit: "nT",
};
/// The node's 32-bit clock can only compare times that are less than 35 minutes apart.
const TIME_LIMIT_US: Whole<u32> = Whole(0..=30 * 60 * 1_000_000);
const BATCH: Whole<usize> = Whole(1..=mediator::Config::MAX_BATCH);
const TASK_PRIORITY: Whole<u8> = Whole(1..=7);
const RTOS_CAPACITY: usize = 16;

/// One table of the file. The keys above the first table are in a section with an empty name.
pub(super) struct Section {
    pub name: &'static str,
    pub keys: Vec<Key<Settings>>,
}

/// The sections and their keys, in the order in which they are read and written.
#[rustfmt::skip]
pub(super) fn sections() -> Vec<Section> {
    type K = Key<Settings>;
    let section = |name, keys| Section { name, keys };
    vec![
        section("", vec![
            K::new("wiring", WiringOrProgram, |s| &mut s.scenario.node.wiring).always_written(),
            K::new("runtime", Choice, |s| &mut s.scenario.runtime).sets_defaults(capacity_of_runtime),
            K::new("duration_us", Optional(Whole(0..=MAX_DURATION_US)), |s| &mut s.duration_us),
            K::new("seed", Whole(0..=u64::MAX), |s| &mut s.scenario.seed),
            K::new("clock_start_us", Whole(0..=u32::MAX), |s| &mut s.scenario.clock_start_us),
        ]),
        section("queue", vec![
            K::new("capacity", Whole(1..=MAX_CAPACITY), |s| &mut s.scenario.capacity),
            K::new("overflow", Choice, |s| &mut s.scenario.overflow),
            K::new("spare_slot", Flag, |s| &mut s.scenario.spare_slot).checked_by(spare_slot_must_reject),
        ]),
        section("sensors", vec![
            K::new("drive", Choice, |s| &mut s.drive).sets_defaults(sensors_of_drive),
            K::new("accel_hz", RATE_HZ, |s| &mut s.scenario.sensors.accel_hz).checked_by(needs_auto_drive),
            K::new("mag_hz", RATE_HZ, |s| &mut s.scenario.sensors.mag_hz).checked_by(needs_auto_drive),
            K::new("timer_hz", RATE_HZ, |s| &mut s.scenario.sensors.timer_hz).checked_by(needs_auto_drive),
            K::new("answer", Flag, |s| &mut s.scenario.sensors.answer).checked_by(needs_auto_drive),
            K::new("noise", Flag, |s| &mut s.scenario.sensors.noise),
            K::new("hard_iron_nt", FIELD_NT, |s| &mut s.scenario.sensors.hard_iron_nt),
            K::new("line", Choice, |s| &mut s.scenario.sensors.line),
        ]),
        section("mediator", vec![
            K::new("skew_limit_us", TIME_LIMIT_US, |s| &mut s.scenario.node.mediator.skew_limit_us),
            K::new("request_timeout_us", TIME_LIMIT_US, |s| &mut s.scenario.node.mediator.request_timeout_us),
            K::new("batch", BATCH, |s| &mut s.scenario.node.mediator.batch),
        ]),
        section("observer_wiring", vec![
            K::new("worker", Flag, |s| &mut s.scenario.node.observer.worker),
            K::new("skew_limit_us", Optional(TIME_LIMIT_US), |s| &mut s.scenario.node.observer.skew_limit_us),
        ]),
        section("radio", vec![
            K::new("timeout_us", TIME_LIMIT_US, |s| &mut s.scenario.node.mediator.radio_timeout_us),
        ]),
        section("alarm", vec![
            K::new("threshold_mg", Whole(0..=100_000), |s| &mut s.scenario.node.alarm_mg),
        ]),
        section("policy", vec![
            K::new("preset", Optional(Choice), |s| &mut s.preset).sets_defaults(policy_of_preset),
            K::new("accel_class", Choice, |s| &mut s.scenario.node.policy.accel),
            K::new("mag_class", Choice, |s| &mut s.scenario.node.policy.mag),
            K::new("deadline_us", TIME_LIMIT_US, |s| &mut s.scenario.node.policy.deadline_us),
            K::new("batch", BATCH, |s| &mut s.scenario.node.policy.batch),
            K::new("budget_ua", Whole(0..=1_000_000), |s| &mut s.scenario.node.policy.budget_ua),
        ]),
        section("rtos", vec![
            K::new("event_priority", TASK_PRIORITY, |s| &mut s.scenario.rtos.event_priority),
            K::new("worker_priority", TASK_PRIORITY, |s| &mut s.scenario.rtos.worker_priority),
            K::new("yield_from_isr", Flag, |s| &mut s.scenario.rtos.yield_from_isr),
        ]),
        section("priority", Source::all().map(priority_key).collect()),
        section("pose", pose_keys(|s: &mut Settings| &mut s.scenario.pose)),
    ]
}

/// A built-in wiring's name, or "program".
struct WiringOrProgram;

impl Kind<Wiring> for WiringOrProgram {
    fn read(&self, field: Field) -> Result<Wiring> {
        if field.text() == Some(Wiring::Program.name()) {
            return Ok(Wiring::Program);
        }
        field.choice()
    }

    fn text(&self, value: Wiring) -> Option<String> {
        Choice.text(value)
    }
}

fn priority_key(source: Source) -> Key<Settings> {
    Key::new(
        source.name(),
        Whole(0..=Priorities::LOWEST),
        move |s: &mut Settings| s.scenario.priorities.get_mut(source),
    )
}

/// `[pose]` and `[[move]]` share these keys.
pub(super) fn pose_keys<T: 'static>(pose: fn(&mut T) -> &mut Pose) -> Vec<Key<T>> {
    vec![
        Key::new("heading_deg", Degrees(360), move |t| {
            &mut pose(t).heading_deg
        }),
        Key::new("pitch_deg", Degrees(90), move |t| &mut pose(t).pitch_deg),
        Key::new("roll_deg", Degrees(180), move |t| &mut pose(t).roll_deg),
    ]
}

/// What the keys set: a scenario without its inputs, and three choices that only a file has.
#[derive(Default)]
pub(super) struct Settings {
    pub scenario: Scenario,
    /// If this is `None`, the inputs decide how long the run is.
    pub duration_us: Option<u64>,
    drive: Drive,
    preset: Option<Policy>,
}

impl Settings {
    /// The shortest way to say this scenario in a file.
    pub fn of(scenario: &Scenario) -> Self {
        let sensors = scenario.sensors;
        let sets_a_rate = |input: &Input| matches!(input.action, Action::Rate { .. });
        let fires_by_itself = sensors.accel_hz > 0
            || sensors.mag_hz > 0
            || sensors.timer_hz > 0
            || sensors.answer
            || scenario.inputs.iter().any(sets_a_rate);
        let policy = scenario.node.policy;
        Self {
            scenario: Scenario {
                program: None,
                inputs: Vec::new(),
                ..*scenario
            },
            duration_us: Some(scenario.duration_us),
            drive: if fires_by_itself {
                Drive::Auto
            } else {
                Drive::Manual
            },
            preset: Policy::all().find(|&preset| preset == policy && preset != Policy::default()),
        }
    }
}

/// Whether the sensors and the timer interrupt by themselves.
#[derive(Clone, Copy, Default, PartialEq)]
enum Drive {
    #[default]
    Auto,
    Manual,
}

impl Named for Drive {
    const NAMES: &'static [(Self, &'static str)] =
        &[(Self::Auto, "auto"), (Self::Manual, "manual")];
}

impl Named for Line {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Separate, "separate"),
        (Self::SharedEdge, "shared-edge"),
        (Self::SharedLevel, "shared-level"),
    ];
}

fn capacity_of_runtime(settings: &mut Settings) {
    if settings.scenario.runtime == Runtime::Rtos {
        settings.scenario.capacity = RTOS_CAPACITY;
    }
}

fn sensors_of_drive(settings: &mut Settings) {
    settings.scenario.sensors = match settings.drive {
        Drive::Auto => SensorSetup::AUTO,
        Drive::Manual => SensorSetup::MANUAL,
    };
}

fn policy_of_preset(settings: &mut Settings) {
    settings.scenario.node.policy = settings.preset.unwrap_or_default();
}

fn spare_slot_must_reject(settings: &Settings) -> Option<&'static str> {
    let scenario = &settings.scenario;
    (scenario.spare_slot && scenario.overflow != Overflow::Reject)
        .then_some("a ring with a spare slot can only \"reject\"")
}

pub(super) fn needs_auto_drive(settings: &Settings) -> Option<&'static str> {
    (settings.drive == Drive::Manual).then_some(
        "with `drive = \"manual\"` only [[fire]] raises interrupts; remove this, or use `drive = \"auto\"`",
    )
}
