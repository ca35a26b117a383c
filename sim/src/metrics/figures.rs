//! The figures on which wirings are compared. The page and the command line both show these.

use ringside_core::Sensor;
use ringside_core::node::Wiring;

use super::Metrics;
use crate::units::duration;

/// One run, up to some moment.
#[derive(Clone, Copy, Debug)]
pub struct Entrant<'a> {
    pub wiring: Wiring,
    pub metrics: &'a Metrics,
    pub now_ns: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unit {
    Count,
    Nanoseconds,
    Nanocoulombs,
    Hours,
}

#[derive(Clone, Copy, Debug)]
pub struct Figure {
    pub name: &'static str,
    pub meaning: &'static str,
    unit: Unit,
    more_is_better: bool,
    value: fn(Entrant) -> Option<u64>,
}

const fn less(
    name: &'static str,
    meaning: &'static str,
    unit: Unit,
    value: fn(Entrant) -> Option<u64>,
) -> Figure {
    Figure {
        name,
        meaning,
        unit,
        more_is_better: false,
        value,
    }
}

const fn more(
    name: &'static str,
    meaning: &'static str,
    unit: Unit,
    value: fn(Entrant) -> Option<u64>,
) -> Figure {
    Figure {
        more_is_better: true,
        ..less(name, meaning, unit, value)
    }
}

use Unit::{Count, Hours, Nanocoulombs, Nanoseconds};

const LATENCY: &str =
    "From an interrupt to the start of its handling, or of a read that was put off";

#[rustfmt::skip]
pub const FIGURES: &[Figure] = &[
    less("Median latency", LATENCY, Nanoseconds, |run| run.metrics.latency(run.now_ns).percentile_ns(50)),
    less("p99 latency", LATENCY, Nanoseconds, |run| run.metrics.latency(run.now_ns).percentile_ns(99)),
    less("Worst latency", LATENCY, Nanoseconds, |run| run.metrics.latency(run.now_ns).max_ns()),
    less("Alarm latency", "The worst, from an accelerometer interrupt to the alarm's check", Nanoseconds, |run| run.metrics.alarm_latency(run.now_ns).max_ns()),
    less("Packet age", "The worst, from the taking of a sample to its packet being sent", Nanoseconds, |run| run.metrics.packet_age(run.now_ns).max_ns()),
    less("Longest ISR", "How long other work can be shut out", Nanoseconds, |run| Some(run.metrics.longest_isr_ns(run.now_ns))),
    less("Pair skew", "The worst time between two samples that were fused", Nanoseconds, |run| run.metrics.waits.skew.max_ns()),
    more("Packets", "Fused pairs that were sent", Count, |run| Some(run.metrics.packets_sent)),
    more("Lone samples", "Samples that were sent alone, because the other sensor was absent", Count, |run| Some(run.metrics.lone_samples_sent)),
    less("Drops", "Interrupts lost while pending, or dropped by a full ring", Count, |run| Some(run.metrics.total().dropped())),
    less("Samples unread", "Samples that were overwritten in their sensor, or are still there", Count, |run| Some(run.metrics.samples_unread())),
    less("Packets waiting", "Fused pairs that have not been sent yet", Count, |run| Some(run.metrics.packets_waiting())),
    less("Packets dropped", "Fused pairs that found no room to wait for the radio", Count, |run| Some(run.metrics.packets_dropped)),
    less("Bus conflicts", "Transfers that failed because the I²C bus was in use", Count, |run| Some(run.metrics.bus_conflicts)),
    less("Wake-ups", "Times that the CPU left sleep", Count, |run| Some(run.metrics.wakeups)),
    less("Charge", "Drawn by the CPU, the radio and the sensors", Nanocoulombs, |run| Some(run.charge_nc())),
    less("Charge a pair", "The charge for each fused pair that was sent", Nanocoulombs, |run| run.charge_per_pair_nc()),
    more("Battery life", "On two AAA cells, at this run's average current", Hours, |run| run.metrics.battery_hours(run.now_ns).map(|hours| hours as u64)),
    less("Links", "Pairs of modules that talk to each other", Count, |run| Some(run.wiring.links().count() as u64)),
];

impl Entrant<'_> {
    pub(crate) fn charge_per_pair_nc(self) -> Option<u64> {
        self.charge_nc().checked_div(self.metrics.packets_sent)
    }

    /// Doing nothing is cheap. It must have sent a pair, and not ignored a sensor for half the run.
    fn does_its_job(self) -> bool {
        let is_ignored = |sensor| {
            let since_ns = self.metrics.waits.postponed_since_ns(sensor);
            since_ns.is_some_and(|since_ns| since_ns < self.now_ns / 2)
        };
        self.metrics.packets_sent > 0 && !is_ignored(Sensor::Accel) && !is_ignored(Sensor::Mag)
    }

    fn charge_nc(self) -> u64 {
        (self.metrics.charge_uc(self.now_ns) * 1e3) as u64
    }
}

/// One entrant's result on one figure.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    pub text: String,
    /// The value as a share of the largest, from 0 to 1.
    pub share: f64,
    /// Whether it is the best, as far as the text shows, and another is worse.
    pub wins: bool,
}

impl Figure {
    /// Whether it comes from the cost table, and so means nothing for a real board.
    pub fn is_power(&self) -> bool {
        matches!(self.unit, Nanocoulombs | Hours)
    }

    /// Its exact value, how many of those digits are decimals, and the unit that it is then in.
    pub(crate) fn measure(&self, run: Entrant) -> (Option<u64>, u32, &'static str) {
        let (decimals, unit) = match self.unit {
            Count => (0, ""),
            Nanoseconds => (3, "µs"),
            Nanocoulombs => (3, "µC"),
            Hours => (0, "h"),
        };
        ((self.value)(run), decimals, unit)
    }

    pub fn scores(&self, entrants: &[Entrant]) -> Vec<Score> {
        let values: Vec<_> = entrants
            .iter()
            .map(|&entrant| (self.value)(entrant))
            .collect();
        let competes = |entrant: &Entrant| !self.is_power() || entrant.does_its_job();
        let results = || values.iter().copied().zip(entrants);
        let rivals =
            || results().filter_map(|(value, entrant)| value.filter(|_| competes(entrant)));
        let (least, most) = (self.text(rivals().min()), self.text(rivals().max()));
        let best = if self.more_is_better { &most } else { &least };
        let largest = values.iter().flatten().copied().fold(1, u64::max);
        let score = |(value, entrant)| Score {
            text: self.text(value),
            share: value.unwrap_or(0) as f64 / largest as f64,
            wins: least != most && competes(entrant) && self.text(value) == *best,
        };
        results().map(score).collect()
    }

    fn text(&self, value: Option<u64>) -> String {
        const HOURS_PER_YEAR: u64 = 24 * 365;
        let tenths = |tenths: u64, unit| format!("{}.{} {unit}", tenths / 10, tenths % 10);
        match (value, self.unit) {
            (None, _) => "–".into(),
            (Some(count), Count) => count.to_string(),
            (Some(ns), Nanoseconds) => duration(ns),
            (Some(nc @ ..100_000), Nanocoulombs) => tenths((nc + 50) / 100, "µC"),
            (Some(nc @ ..10_000_000), Nanocoulombs) => format!("{} µC", (nc + 500) / 1_000),
            (Some(nc), Nanocoulombs) => format!("{} mC", (nc + 500_000) / 1_000_000),
            (Some(hours @ ..48), Hours) => format!("{hours} h"),
            (Some(hours @ ..HOURS_PER_YEAR), Hours) => format!("{} days", hours / 24),
            // Past this, the cells' own shelf life decides.
            (Some(hours), Hours) if hours >= 10 * HOURS_PER_YEAR => "10+ years".into(),
            (Some(hours), Hours) => tenths(hours * 10 / HOURS_PER_YEAR, "years"),
        }
    }
}
