//! One key of a scenario file, which knows how to read and write its own value.

use std::fmt::Display;
use std::ops::RangeInclusive;

use ringside_core::Vector;

use crate::Named;
use crate::file::{Field, Result, Table};

/// What kind of value a key takes, and how that value looks in a file.
pub(super) trait Kind<Value> {
    fn read(&self, field: Field) -> Result<Value>;

    /// The value as TOML, or `None` if the way to write it is to leave the key out.
    fn text(&self, value: Value) -> Option<String>;
}

/// A whole number in this range.
pub(super) struct Whole<T>(pub RangeInclusive<T>);
/// `true` or `false`.
pub(super) struct Flag;
/// One of the names of a [`Named`] type.
pub(super) struct Choice;
/// An angle of at most this many degrees, in either direction.
pub(super) struct Degrees(pub u16);
/// `[x, y, z]`, each from `-limit` to `limit`.
pub(super) struct Axes {
    pub limit: i32,
    pub unit: &'static str,
}
/// A value that is `None` when its key is left out.
pub(super) struct Optional<K>(pub K);

impl<T: TryFrom<i128> + PartialOrd + Display + Clone> Kind<T> for Whole<T> {
    fn read(&self, field: Field) -> Result<T> {
        field.integer(self.0.clone())
    }

    fn text(&self, value: T) -> Option<String> {
        Some(value.to_string())
    }
}

impl Kind<bool> for Flag {
    fn read(&self, field: Field) -> Result<bool> {
        field.boolean()
    }

    fn text(&self, value: bool) -> Option<String> {
        Some(value.to_string())
    }
}

impl<T: Named> Kind<T> for Choice {
    fn read(&self, field: Field) -> Result<T> {
        field.choice()
    }

    fn text(&self, value: T) -> Option<String> {
        Some(quoted_name(value))
    }
}

impl Kind<f64> for Degrees {
    fn read(&self, field: Field) -> Result<f64> {
        field.degrees(self.0)
    }

    fn text(&self, value: f64) -> Option<String> {
        Some(value.to_string())
    }
}

impl Kind<Vector> for Axes {
    fn read(&self, field: Field) -> Result<Vector> {
        field.vector(self.limit, self.unit)
    }

    fn text(&self, value: Vector) -> Option<String> {
        Some(vector_text(value))
    }
}

impl<T, K: Kind<T>> Kind<Option<T>> for Optional<K> {
    fn read(&self, field: Field) -> Result<Option<T>> {
        self.0.read(field).map(Some)
    }

    fn text(&self, value: Option<T>) -> Option<String> {
        self.0.text(value?)
    }
}

pub(super) fn quoted_name(value: impl Named) -> String {
    format!("\"{}\"", value.name())
}

pub(super) fn vector_text([x, y, z]: Vector) -> String {
    format!("[{x}, {y}, {z}]")
}

/// A key that sets one field of a `Target`.
pub(super) struct Key<Target> {
    pub name: &'static str,
    field: Box<dyn AnyField<Target>>,
    is_always_written: bool,
    set_defaults: fn(&mut Target),
    find_conflict: fn(&Target) -> Option<&'static str>,
}

impl<Target: 'static> Key<Target> {
    /// `field` picks the field of the target that holds this key's value.
    pub fn new<Value: Copy + PartialEq + 'static>(
        name: &'static str,
        kind: impl Kind<Value> + 'static,
        field: impl Fn(&mut Target) -> &mut Value + 'static,
    ) -> Self {
        Self {
            name,
            field: Box::new(TypedField {
                kind: Box::new(kind),
                pick: Box::new(field),
            }),
            is_always_written: false,
            set_defaults: |_| (),
            find_conflict: |_| None,
        }
    }

    /// The key is written even when it has its default value.
    pub fn always_written(mut self) -> Self {
        self.is_always_written = true;
        self
    }

    /// The key's value decides the defaults of later keys, and this function sets them.
    pub fn sets_defaults(mut self, set_defaults: fn(&mut Target)) -> Self {
        self.set_defaults = set_defaults;
        self
    }

    /// The key can contradict an earlier one. If it does, this function returns the error's text.
    pub fn checked_by(mut self, find_conflict: fn(&Target) -> Option<&'static str>) -> Self {
        self.find_conflict = find_conflict;
        self
    }

    /// Sets the target's field, if the table has this key.
    pub fn read(&self, table: Table, target: &mut Target) -> Result<()> {
        let Some(field) = table.get(self.name) else {
            return Ok(());
        };
        self.field.read(field, target)?;
        (self.set_defaults)(target);
        match (self.find_conflict)(target) {
            Some(conflict) => Err(field.error(conflict.into())),
            None => Ok(()),
        }
    }

    /// The value to write, or `None` if the key can be left out. `so_far` is what a reader would
    /// make of the keys that are written already, and this brings it up to date.
    pub fn value_to_write(&self, wanted: &mut Target, so_far: &mut Target) -> Option<String> {
        let has_changed = self.field.copy(wanted, so_far);
        if !has_changed && !self.is_always_written {
            return None;
        }
        (self.set_defaults)(so_far);
        self.field.text(wanted)
    }
}

/// Hides the type of a key's value, so that keys of different types fit in one list.
trait AnyField<Target> {
    fn read(&self, field: Field, target: &mut Target) -> Result<()>;
    fn text(&self, target: &mut Target) -> Option<String>;
    /// Returns whether the two values were different.
    fn copy(&self, from: &mut Target, to: &mut Target) -> bool;
}

type Pick<Target, Value> = dyn Fn(&mut Target) -> &mut Value;

struct TypedField<Target, Value> {
    kind: Box<dyn Kind<Value>>,
    pick: Box<Pick<Target, Value>>,
}

impl<Target, Value: Copy + PartialEq> AnyField<Target> for TypedField<Target, Value> {
    fn read(&self, field: Field, target: &mut Target) -> Result<()> {
        *(self.pick)(target) = self.kind.read(field)?;
        Ok(())
    }

    fn text(&self, target: &mut Target) -> Option<String> {
        self.kind.text(*(self.pick)(target))
    }

    fn copy(&self, from: &mut Target, to: &mut Target) -> bool {
        let value = *(self.pick)(from);
        std::mem::replace((self.pick)(to), value) != value
    }
}
