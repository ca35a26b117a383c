//! What the core's choices are called in scenario files and reports.

use ringside_core::Source;
use ringside_core::node::Listener;
use ringside_core::ring::Overflow;
use ringside_core::wiring::{Class, Policy, Wiring};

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
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Direct, "direct"),
        (Self::Observer, "observer"),
        (Self::ObserverDeferred, "observer-deferred"),
        (Self::Mediator, "mediator"),
        (Self::Bus, "bus"),
        (Self::Policy, "policy"),
        (Self::Hierarchy, "hierarchy"),
        (Self::Proxy, "proxy"),
    ];

    /// A program has a name too, but it is not one of the choices that every scenario has.
    fn name(self) -> &'static str {
        match Self::NAMES.iter().find(|(wiring, _)| *wiring == self) {
            Some((_, name)) => name,
            None if self == Self::Program => "program",
            None => "unknown",
        }
    }
}

impl Named for Policy {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::BALANCED, "balanced"),
        (Self::RESPONSIVE, "responsive"),
        (Self::FRUGAL, "frugal"),
    ];
}

impl Named for Class {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Urgent, "urgent"),
        (Self::Routine, "routine"),
        (Self::Background, "background"),
    ];
}

impl Named for Listener {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Display, "display"),
        (Self::Logger, "logger"),
        (Self::Alarm, "alarm"),
        (Self::Compass, "compass"),
    ];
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_wiring_and_every_source_has_a_name() {
        assert_eq!(Wiring::all().collect::<Vec<_>>(), Wiring::ALL);
        assert_eq!(Source::all().collect::<Vec<_>>(), Source::ALL);
    }
}
