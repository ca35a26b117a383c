//! From a file's lists of tables to [`Input`]s.

use std::collections::BTreeMap;

use ringside_core::node::Adjustment;
use ringside_core::{Fault, Source};

use super::parse::{Drive, MAX_HZ, MAX_MG, MAX_NT, needs_auto, pose};
use super::{Action, Input, MAX_DURATION_US};
use crate::Named;
use crate::file::{Field, Result, Table};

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

/// In the order of the file, which decides between inputs at the same time.
pub(super) fn inputs(root: Table, drive: Drive) -> Result<Vec<Input>> {
    let mut inputs = BTreeMap::new();
    let mut read = |key, action: &dyn Fn(Table) -> Result<Action>| {
        for table in root.tables(key)? {
            let time = table.require("at_us")?;
            let (at_us, action) = (time.integer(0..=MAX_DURATION_US)?, action(table)?);
            inputs.insert(time.offset(), Input { at_us, action });
        }
        Ok(())
    };
    read("move", &|table| pose(table).map(Action::Move))?;
    read("rate", &|table| rate(table, drive))?;
    read("calibrate", &|_| Ok(Action::Calibrate))?;
    read("observer", &|table| {
        Ok(Action::Adjust {
            listener: table.require("name")?.choice()?,
            adjustment: table.require("action")?.choice()?,
        })
    })?;
    read("fault", &|table| {
        let mut active = true;
        table.read("active", &mut active, Field::boolean)?;
        Ok(Action::Outage {
            outage: table.require("kind")?.choice()?,
            active,
        })
    })?;
    read("fire", &fire)?;
    Ok(inputs.into_values().collect())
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
