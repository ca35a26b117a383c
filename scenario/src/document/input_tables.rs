//! Reads and writes the tables that are a scenario's [`Input`]s, such as `[[fire]]`.

use std::collections::BTreeMap;

use ringside_core::node::Adjustment;
use ringside_core::{Fault, Sensor, Source, Vector};

use super::key::{Axes, Key, Kind, quoted_name, vector_text};
use super::settings::{FIELD_NT, RATE_HZ, Settings, needs_auto_drive, pose_keys};
use super::writer::Writer;
use crate::file::{Field, Result, Table};
use crate::limits::MAX_DURATION_US;
use crate::{Action, Input};
use crate::{Named, Pose};

// The tables.
const FIRE: &str = "fire";
const MOVE: &str = "move";
const RATE: &str = "rate";
const CALIBRATE: &str = "calibrate";
const OBSERVER: &str = "observer";
const FAULT: &str = "fault";

// Their keys.
const AT_US: &str = "at_us";
const IRQ: &str = "irq";
const VALUE: &str = "value";
const COUNT: &str = "count";
const EVERY_US: &str = "every_us";
const HZ: &str = "hz";
const NAME: &str = "name";
const ACTION: &str = "action";
const KIND: &str = "kind";
const ACTIVE: &str = "active";

/// The limit is what a packet can carry, which is more than the sensor can measure.
const ACCELERATION_MG: Axes = Axes {
    limit: 32_767,
    unit: "mg",
};

/// One kind of input table.
pub(super) struct InputTable {
    pub name: &'static str,
    pub keys: Vec<&'static str>,
    read: fn(Table, &Settings) -> Result<Action>,
}

pub(super) fn input_tables() -> [InputTable; 6] {
    let table = |name, keys: &[&'static str], read| InputTable {
        name,
        keys: [&[AT_US], keys].concat(),
        read,
    };
    let angles: Vec<_> = move_keys().iter().map(|key| key.name).collect();
    [
        table(FIRE, &[IRQ, VALUE, COUNT, EVERY_US], read_fire),
        table(MOVE, &angles, read_move),
        table(RATE, &[IRQ, HZ], read_rate),
        table(CALIBRATE, &[], |_, _| Ok(Action::Calibrate)),
        table(OBSERVER, &[NAME, ACTION], read_observer),
        table(FAULT, &[KIND, ACTIVE], read_fault),
    ]
}

fn move_keys() -> Vec<Key<Pose>> {
    pose_keys(|pose| pose)
}

impl Named for Adjustment {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Attach, "attach"),
        (Self::Detach, "detach"),
        (Self::Slow(true), "slow"),
        (Self::Slow(false), "quick"),
        (Self::Failing(Some(Fault::NoAnswer)), "fail"),
        (Self::Failing(None), "recover"),
        (Self::Pull(true), "pull"),
        (Self::Pull(false), "push"),
    ];
}

/// Returns the inputs in the order of the file, since inputs at the same time happen in that order.
pub(super) fn read(root: Table, settings: &Settings) -> Result<Vec<Input>> {
    let mut by_offset = BTreeMap::new();
    for kind in input_tables() {
        for table in root.tables(kind.name)? {
            let time = table.require(AT_US)?;
            let input = Input {
                at_us: time.integer(0..=MAX_DURATION_US)?,
                action: (kind.read)(table, settings)?,
            };
            by_offset.insert(time.offset(), input);
        }
    }
    Ok(by_offset.into_values().collect())
}

fn read_fire(table: Table, _: &Settings) -> Result<Action> {
    let source = table.require(IRQ)?.choice()?;
    let (count, every_us) = match (table.get(COUNT), table.get(EVERY_US)) {
        (None, None) => (1, 0),
        (Some(count), Some(every)) => (
            count.integer(1..=u32::MAX)?,
            every.integer(1..=MAX_DURATION_US)?,
        ),
        (Some(alone), None) | (None, Some(alone)) => {
            return Err(alone.error(format!(
                "a repeating fire needs both `{COUNT}` and `{EVERY_US}`"
            )));
        }
    };
    let value = table.get(VALUE).map(|field| read_sample(field, source));
    Ok(Action::Fire {
        source,
        value: value.transpose()?,
        count,
        every_us,
    })
}

fn read_sample(field: Field, source: Source) -> Result<Vector> {
    match source.sensor() {
        Some(Sensor::Accel) => ACCELERATION_MG.read(field),
        Some(Sensor::Mag) => FIELD_NT.read(field),
        None => Err(field.error(format!(
            "\"{}\" has no sample; only \"accel\" and \"mag\" take a `{VALUE}`",
            source.name()
        ))),
    }
}

fn read_move(table: Table, _: &Settings) -> Result<Action> {
    let mut pose = Pose::default();
    for key in move_keys() {
        key.read(table, &mut pose)?;
    }
    Ok(Action::Move(pose))
}

fn read_rate(table: Table, settings: &Settings) -> Result<Action> {
    let source = table.require(IRQ)?.choice()?;
    let hz = table.require(HZ)?;
    if let Some(conflict) = needs_auto_drive(settings) {
        return Err(hz.error(conflict.into()));
    }
    Ok(Action::Rate {
        source,
        hz: RATE_HZ.read(hz)?,
    })
}

fn read_observer(table: Table, _: &Settings) -> Result<Action> {
    Ok(Action::Adjust {
        listener: table.require(NAME)?.choice()?,
        adjustment: table.require(ACTION)?.choice()?,
    })
}

fn read_fault(table: Table, _: &Settings) -> Result<Action> {
    Ok(Action::Outage {
        active: table.get(ACTIVE).map_or(Ok(true), Field::boolean)?,
        outage: table.require(KIND)?.choice()?,
    })
}

pub(super) fn write(input: &Input, out: &mut Writer) {
    let mut start = |table| {
        out.start_list_item(table);
        out.put(AT_US, input.at_us);
    };
    match input.action {
        Action::Fire { count: 0, .. } => {}
        Action::Fire {
            source,
            value,
            count,
            every_us,
        } => {
            start(FIRE);
            out.put(IRQ, quoted_name(source));
            if let Some(value) = value {
                out.put(VALUE, vector_text(value));
            }
            if every_us > 0 {
                out.put(COUNT, count);
                out.put(EVERY_US, every_us);
            }
        }
        Action::Move(mut pose) => {
            start(MOVE);
            for key in move_keys() {
                if let Some(value) = key.value_to_write(&mut pose, &mut Pose::default()) {
                    out.put(key.name, value);
                }
            }
        }
        Action::Rate { source, hz } => {
            start(RATE);
            out.put(IRQ, quoted_name(source));
            out.put(HZ, hz);
        }
        Action::Calibrate => start(CALIBRATE),
        Action::Adjust {
            listener,
            adjustment,
        } => {
            start(OBSERVER);
            out.put(NAME, quoted_name(listener));
            out.put(ACTION, quoted_name(adjustment));
        }
        Action::Outage { outage, active } => {
            start(FAULT);
            out.put(KIND, quoted_name(outage));
            out.put(ACTIVE, active);
        }
    }
}
