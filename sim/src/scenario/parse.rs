//! From TOML to a [`Scenario`].

use ringside_core::{Source, mediator};
use toml::de::DeTable;

use super::fields::{Field, File, Result, Schema, Table};
use super::{
    Action, FORMAT, Input, MAX_CAPACITY, MAX_DURATION_US, Priorities, Scenario, ScenarioError,
    SensorSetup,
};
use crate::{Named, Pose};

#[rustfmt::skip]
const SCHEMA: Schema = &[
    ("", &["format", "wiring", "runtime", "duration_us", "seed", "clock_start_us", "queue", "sensors",
           "mediator", "alarm", "priority", "pose", "fire", "move", "rate", "calibrate"]),
    ("queue", &["capacity", "overflow"]),
    ("sensors", &["drive", "accel_hz", "mag_hz", "timer_hz", "answer", "noise", "hard_iron_nt"]),
    ("mediator", &["skew_limit_us", "request_timeout_us", "batch"]),
    ("alarm", &["threshold_mg"]),
    ("priority", &["accel", "mag", "timer", "radio-done", "button-a", "button-b"]),
    ("pose", &["heading_deg", "pitch_deg", "roll_deg"]),
    ("fire", &["at_us", "irq", "value", "count", "every_us"]),
    ("move", &["at_us", "heading_deg", "pitch_deg", "roll_deg"]),
    ("rate", &["at_us", "irq", "hz"]),
    ("calibrate", &["at_us"]),
];

const MAX_HZ: u32 = 100_000;
/// The node's clock can tell times apart up to 35 minutes.
const MAX_TIMEOUT_US: u32 = 30 * 60 * 1_000_000;
/// What a packet can carry, which is more than the sensors can sense.
const MAX_MG: i32 = 32_767;
const MAX_NT: i32 = 8_388_607;
/// Time for the last input to play out, where the file gives no duration.
const SETTLE_US: u64 = 100_000;

#[derive(Clone, Copy, PartialEq)]
enum Drive {
    Auto,
    Manual,
}

impl Named for Drive {
    const NAMES: &'static [(Self, &'static str)] =
        &[(Self::Auto, "auto"), (Self::Manual, "manual")];
}

#[derive(Clone, Copy, PartialEq)]
struct BareMetal;

impl Named for BareMetal {
    const NAMES: &'static [(Self, &'static str)] = &[(Self, "bare-metal")];
}

pub(super) fn scenario(text: &str) -> Result<Scenario> {
    let document = DeTable::parse(text).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        ScenarioError::at(
            text,
            offset,
            format!("this is not valid TOML: {}", error.message()),
        )
    })?;
    let root = Table::root(
        File {
            text,
            schema: SCHEMA,
        },
        document.get_ref(),
    );
    check_format(root)?;

    let mut scenario = Scenario::default();
    root.read("wiring", &mut scenario.node.wiring, Field::choice)?;
    root.read("runtime", &mut BareMetal, Field::choice)?;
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

/// The version is checked before the keys, because a later format may have keys of its own.
fn check_format(root: Table) -> Result<()> {
    let Some(field) = root.get("format") else {
        root.check_keys()?;
        return Err(root.error(format!(
            "the `format` key is missing; start the file with `format = {FORMAT}`"
        )));
    };
    match field.integer(0..=i64::MAX) {
        Ok(FORMAT) => root.check_keys().map(drop),
        Ok(other) => Err(field.error(format!(
            "this is scenario format {other}, and this release reads `format = {FORMAT}`"
        ))),
        Err(_) => Err(field.error(format!(
            "`format` must be a whole number: `format = {FORMAT}`"
        ))),
    }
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

fn priorities(table: Table) -> Result<Priorities> {
    let mut priorities = Priorities::default();
    for &(source, name) in Source::NAMES {
        if let Some(field) = table.get(name) {
            priorities.set(source, field.integer(0..=Priorities::LOWEST)?);
        }
    }
    Ok(priorities)
}

fn pose(table: Table) -> Result<Pose> {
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
    table.read("noise", &mut setup.noise, Field::boolean)?;
    table.read("hard_iron_nt", &mut setup.hard_iron_nt, |field| {
        field.vector(MAX_NT, "nT")
    })?;
    Ok(setup)
}

fn needs_auto(field: Field, drive: Drive) -> Result<Field> {
    match drive {
        Drive::Auto => Ok(field),
        Drive::Manual => Err(field.error(
            "with `drive = \"manual\"` only [[fire]] raises interrupts; remove this, or use `drive = \"auto\"`".into(),
        )),
    }
}

/// In this order of kinds, so that a fire sees a move made at the same time.
fn inputs(root: Table, drive: Drive) -> Result<Vec<Input>> {
    let mut inputs = Vec::new();
    let mut read = |key, action: &dyn Fn(Table) -> Result<Action>| {
        for table in root
            .get(key)
            .map(Field::tables)
            .transpose()?
            .unwrap_or_default()
        {
            let at_us = table.require("at_us")?.integer(0..=MAX_DURATION_US)?;
            inputs.push(Input {
                at_us,
                action: action(table)?,
            });
        }
        Ok(())
    };
    read("move", &|table| pose(table).map(Action::Move))?;
    read("rate", &|table| rate(table, drive))?;
    read("calibrate", &|_| Ok(Action::Calibrate))?;
    read("fire", &fire)?;
    Ok(inputs)
}

fn rate(table: Table, drive: Drive) -> Result<Action> {
    let source = table.require("irq")?.choice()?;
    let hz = needs_auto(table.require("hz")?, drive)?.integer(0..=MAX_HZ)?;
    Ok(Action::Rate { source, hz })
}

fn fire(table: Table) -> Result<Action> {
    let source: Source = table.require("irq")?.choice()?;
    let value = table.get("value").map(|field| match source {
        Source::Accel => field.vector(MAX_MG, "mg"),
        Source::Mag => field.vector(MAX_NT, "nT"),
        _ => Err(field.error(format!(
            "\"{}\" has no sample; only \"accel\" and \"mag\" take a `value`",
            source.name()
        ))),
    });
    let (count, every_us) = match (table.get("count"), table.get("every_us")) {
        (None, None) => (1, 0),
        (Some(count), Some(every)) => (
            count.integer(1..=u32::MAX)?,
            every.integer(1..=MAX_DURATION_US)?,
        ),
        (Some(alone), None) | (None, Some(alone)) => {
            return Err(alone.error("a repeating fire needs both `count` and `every_us`".into()));
        }
    };
    Ok(Action::Fire {
        source,
        value: value.transpose()?,
        count,
        every_us,
    })
}
