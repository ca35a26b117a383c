//! Conditions that pause the playback.

use ringside_sim::Metrics;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PauseOn {
    #[default]
    Nothing,
    Drop,
    BusConflict,
    MissedDeadline,
}

impl PauseOn {
    pub const CHOICES: [(Self, &str); 4] = [
        (Self::Nothing, "Pause on…"),
        (Self::Drop, "a drop"),
        (Self::BusConflict, "a bus conflict"),
        (Self::MissedDeadline, "a wait over 1 ms"),
    ];

    /// How often it has happened.
    pub(super) fn count(self, metrics: &Metrics) -> u64 {
        match self {
            Self::Nothing => 0,
            Self::Drop => {
                metrics.total().dropped() + metrics.packets_dropped + metrics.work_dropped
            }
            Self::BusConflict => metrics.bus_conflicts,
            Self::MissedDeadline => metrics.waits.deadlines_missed,
        }
    }

    pub(super) const fn reason(self) -> &'static str {
        match self {
            Self::Nothing | Self::Drop => {
                "Paused on a drop. A red × on the timeline says why, if it was an interrupt."
            }
            Self::BusConflict => {
                "Paused on a bus conflict: a transfer was tried while another was under way."
            }
            Self::MissedDeadline => {
                "Paused on a missed deadline: this interrupt waited over 1 ms to be handled."
            }
        }
    }
}
