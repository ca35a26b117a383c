//! From TOML to a [`Scenario`].

use ringside_core::ring::Overflow;
use ringside_core::wiring::Policy;
use ringside_core::{Source, mediator};

use super::parse_inputs::inputs;
use super::{
    FORMAT, Line, MAX_CAPACITY, MAX_DURATION_US, Priorities, RtosSetup, Runtime, Scenario,
    SensorSetup,
};
use crate::file::{self, Field, Result, Schema, Table};
use crate::{Named, Pose};

#[rustfmt::skip]
pub(crate) const SCHEMA: Schema = &[
    ("", &["format", "wiring", "runtime", "duration_us", "seed", "clock_start_us", "queue", "sensors",
           "mediator", "alarm", "policy", "rtos", "priority", "pose",
           "fire", "move", "rate", "calibrate", "observer", "fault"]),
    ("queue", &["capacity", "overflow", "spare_slot"]),
    ("sensors", &["drive", "accel_hz", "mag_hz", "timer_hz", "answer", "noise", "hard_iron_nt", "line"]),
    ("mediator", &["skew_limit_us", "request_timeout_us", "batch"]),
    ("alarm", &["threshold_mg"]),
    ("policy", &["preset", "accel_class", "mag_class", "deadline_us", "batch", "budget_ua"]),
    ("rtos", &["event_priority", "worker_priority", "yield_from_isr"]),
    ("priority", &["accel", "mag", "timer", "radio-done", "button-a", "button-b"]),
    ("pose", &["heading_deg", "pitch_deg", "roll_deg"]),
    ("fire", &["at_us", "irq", "value", "count", "every_us"]),
    ("move", &["at_us", "heading_deg", "pitch_deg", "roll_deg"]),
    ("rate", &["at_us", "irq", "hz"]),
    ("calibrate", &["at_us"]),
    ("observer", &["at_us", "name", "action"]),
    ("fault", &["at_us", "kind", "active"]),
];

pub(super) const MAX_HZ: u32 = 100_000;
/// The node's clock can tell times apart up to 35 minutes.
const MAX_TIMEOUT_US: u32 = 30 * 60 * 1_000_000;
/// What a packet can carry, which is more than the sensors can sense.
pub(super) const MAX_MG: i32 = 32_767;
pub(super) const MAX_NT: i32 = 8_388_607;
/// Time for the last input to play out, where the file gives no duration.
const SETTLE_US: u64 = 100_000;

pub(super) fn default_capacity(runtime: Runtime) -> usize {
    match runtime {
        Runtime::Rtos => 16,
        Runtime::BareMetal => Scenario::default().capacity,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Drive {
    Auto,
    Manual,
}

impl Named for Drive {
    const NAMES: &'static [(Self, &'static str)] =
        &[(Self::Auto, "auto"), (Self::Manual, "manual")];
}

pub(super) fn scenario(text: &str) -> Result<Scenario> {
    let document = file::parse(text)?;
    let root = Table::root(text, SCHEMA, &document, 0);
    file::check_format(root, "scenario", FORMAT)?;
    read(root)
}

impl Named for Line {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Separate, "separate"),
        (Self::SharedEdge, "shared-edge"),
        (Self::SharedLevel, "shared-level"),
    ];
}

pub(crate) fn read(root: Table) -> Result<Scenario> {
    let mut scenario = Scenario::default();
    root.read("wiring", &mut scenario.node.wiring, Field::choice)?;
    root.read("runtime", &mut scenario.runtime, Field::choice)?;
    scenario.capacity = default_capacity(scenario.runtime);
    root.read("policy", &mut scenario.node.policy, |field| {
        policy(field.table()?)
    })?;
    root.read("seed", &mut scenario.seed, |field| {
        field.integer(0..=u64::MAX)
    })?;
    root.read("clock_start_us", &mut scenario.clock_start_us, |field| {
        field.integer(0..=u32::MAX)
    })?;
    root.read("mediator", &mut scenario.node.mediator, |field| {
        mediator_config(field.table()?)
    })?;
    root.read("priority", &mut scenario.priorities, |field| {
        priorities(field.table()?)
    })?;
    root.read("pose", &mut scenario.pose, |field| pose(field.table()?))?;

    let table = |key| root.get(key).map(Field::table).transpose();
    if let Some(queue) = table("queue")? {
        queue.read("capacity", &mut scenario.capacity, |field| {
            field.integer(1..=MAX_CAPACITY)
        })?;
        queue.read("overflow", &mut scenario.overflow, Field::choice)?;
        let rejects = scenario.overflow == Overflow::Reject;
        queue.read(
            "spare_slot",
            &mut scenario.spare_slot,
            |field| match field.boolean()? {
                true if !rejects => {
                    Err(field.error("a ring with a spare slot can only \"reject\"".into()))
                }
                spare => Ok(spare),
            },
        )?;
    }
    if let Some(rtos) = table("rtos")? {
        read_rtos(rtos, &mut scenario.rtos)?;
    }
    if let Some(alarm) = table("alarm")? {
        alarm.read("threshold_mg", &mut scenario.node.alarm_mg, |field| {
            field.integer(0..=100_000)
        })?;
    }
    let mut drive = Drive::Auto;
    if let Some(sensors) = table("sensors")? {
        sensors.read("drive", &mut drive, Field::choice)?;
        scenario.sensors = sensor_setup(sensors, drive)?;
    }
    scenario.inputs = inputs(root, drive)?;

    let settled = scenario
        .inputs
        .iter()
        .map(|input| input.ends_at_us().saturating_add(SETTLE_US));
    scenario.duration_us = settled
        .fold(scenario.duration_us, u64::max)
        .min(MAX_DURATION_US);
    root.read("duration_us", &mut scenario.duration_us, |field| {
        field.integer(0..=MAX_DURATION_US)
    })?;
    Ok(scenario)
}

fn mediator_config(table: Table) -> Result<mediator::Config> {
    let mut config = mediator::Config::default();
    let timeout = |field: Field| field.integer(0..=MAX_TIMEOUT_US);
    table.read("skew_limit_us", &mut config.skew_limit_us, timeout)?;
    table.read(
        "request_timeout_us",
        &mut config.request_timeout_us,
        timeout,
    )?;
    table.read("batch", &mut config.batch, |field| {
        field.integer(1..=mediator::Config::MAX_BATCH)
    })?;
    Ok(config)
}

fn policy(table: Table) -> Result<Policy> {
    let mut policy = Policy::default();
    table.read("preset", &mut policy, Field::choice)?;
    table.read("accel_class", &mut policy.accel, Field::choice)?;
    table.read("mag_class", &mut policy.mag, Field::choice)?;
    table.read("deadline_us", &mut policy.deadline_us, |field| {
        field.integer(0..=MAX_TIMEOUT_US)
    })?;
    table.read("batch", &mut policy.batch, |field| {
        field.integer(1..=mediator::Config::MAX_BATCH)
    })?;
    table.read("budget_ua", &mut policy.budget_ua, |field| {
        field.integer(0..=1_000_000)
    })?;
    Ok(policy)
}

fn read_rtos(table: Table, rtos: &mut RtosSetup) -> Result<()> {
    table.read("event_priority", &mut rtos.event_priority, |field| {
        field.integer(1..=7)
    })?;
    table.read("worker_priority", &mut rtos.worker_priority, |field| {
        field.integer(1..=7)
    })?;
    table.read("yield_from_isr", &mut rtos.yield_from_isr, Field::boolean)
}

fn priorities(table: Table) -> Result<Priorities> {
    let mut priorities = Priorities::default();
    for &(source, name) in Source::NAMES {
        if let Some(field) = table.get(name) {
            priorities.set(source, field.integer(0..=Priorities::LOWEST)?);
        }
    }
    Ok(priorities)
}

pub(super) fn pose(table: Table) -> Result<Pose> {
    let mut pose = Pose::default();
    table.read("heading_deg", &mut pose.heading_deg, |field| {
        field.degrees(360)
    })?;
    table.read("pitch_deg", &mut pose.pitch_deg, |field| field.degrees(90))?;
    table.read("roll_deg", &mut pose.roll_deg, |field| field.degrees(180))?;
    Ok(pose)
}

fn sensor_setup(table: Table, drive: Drive) -> Result<SensorSetup> {
    let mut setup = if drive == Drive::Auto {
        SensorSetup::AUTO
    } else {
        SensorSetup::MANUAL
    };
    let rate = |field| needs_auto(field, drive)?.integer(0..=MAX_HZ);
    table.read("accel_hz", &mut setup.accel_hz, rate)?;
    table.read("mag_hz", &mut setup.mag_hz, rate)?;
    table.read("timer_hz", &mut setup.timer_hz, rate)?;
    table.read("answer", &mut setup.answer, |field| {
        needs_auto(field, drive)?.boolean()
    })?;
    table.read("line", &mut setup.line, Field::choice)?;
    table.read("noise", &mut setup.noise, Field::boolean)?;
    table.read("hard_iron_nt", &mut setup.hard_iron_nt, |field| {
        field.vector(MAX_NT, "nT")
    })?;
    Ok(setup)
}

pub(super) fn needs_auto(field: Field, drive: Drive) -> Result<Field> {
    match drive {
        Drive::Auto => Ok(field),
        Drive::Manual => Err(field.error(
            "with `drive = \"manual\"` only [[fire]] raises interrupts; remove this, or use `drive = \"auto\"`".into(),
        )),
    }
}
