//! What the core's choices are called in scenario files and reports.

use ringside_core::Source;
use ringside_core::node::Wiring;
use ringside_core::ring::Overflow;

/// A choice that has a name in files.
pub trait Named: Copy + PartialEq + 'static {
    /// Every value that the simulator supports, with its name.
    const NAMES: &'static [(Self, &'static str)];

    fn all() -> impl Iterator<Item = Self> {
        Self::NAMES.iter().map(|&(value, _)| value)
    }

    fn name(self) -> &'static str {
        Self::NAMES
            .iter()
            .find(|(value, _)| *value == self)
            .map_or("unknown", |(_, name)| name)
    }

    fn from_name(name: &str) -> Option<Self> {
        Self::NAMES
            .iter()
            .find(|(_, own)| *own == name)
            .map(|&(value, _)| value)
    }
}

impl Named for Wiring {
    const NAMES: &'static [(Self, &'static str)] =
        &[(Self::Observer, "observer"), (Self::Mediator, "mediator")];
}

impl Named for Overflow {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Reject, "reject"),
        (Self::Overwrite, "overwrite"),
        (Self::Coalesce, "coalesce"),
    ];
}

impl Named for Source {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Accel, "accel"),
        (Self::Mag, "mag"),
        (Self::Timer, "timer"),
        (Self::RadioDone, "radio-done"),
        (Self::ButtonA, "button-a"),
        (Self::ButtonB, "button-b"),
    ];
}
