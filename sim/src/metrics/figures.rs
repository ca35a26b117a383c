//! The figures on which wirings are compared. The page and the command line both show these.

use ringside_core::node::Wiring;
use ringside_scenario::units::{NS_PER_S, duration};

use super::Metrics;

/// A shorter run says too little about the months that a battery lasts.
const SHORTEST_BATTERY_RUN_S: u64 = 60;
const HOURS_PER_YEAR: u64 = 24 * 365;

/// One run, up to some moment.
#[derive(Clone, Copy, Debug)]
pub struct MeasuredRun<'a> {
    pub wiring: Wiring,
    pub metrics: &'a Metrics,
    pub now_ns: u64,
}

impl MeasuredRun<'_> {
    /// The pairs of modules that talk to each other. For a program, nobody has counted them.
    pub fn links(self) -> Option<usize> {
        (self.wiring != Wiring::Program).then(|| self.wiring.links().count())
    }

    /// The charge for each useful packet.
    pub fn charge_per_pair_nc(self) -> Option<u64> {
        self.charge_nc().checked_div(self.metrics.useful_packets())
    }

    fn charge_nc(self) -> u64 {
        (self.metrics.charge_uc(self.now_ns) * 1e3) as u64
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unit {
    Count,
    Nanoseconds,
    Nanocoulombs,
    Nanoamps,
    Hours,
}

/// What a node must do, besides having the best value, to get the mark for a figure.
/// Each variant after `Never` asks for all that the one before it does, and more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Marking {
    /// A node can improve the figure by doing its job worse, so there is no mark.
    Never,
    /// It has sent a useful packet, and does not fail at its job.
    IfWorking,
    /// It has made as many useful packets as any other node, and as steadily.
    IfKeepingUp,
    /// It has lost no more work than the others, since losing work makes this figure look better.
    IfNoExtraLoss,
    /// It also spends least on each useful packet. This is for totals of charge.
    IfCheapestPerPair,
}

#[derive(Clone, Copy, Debug)]
pub struct Figure {
    pub name: &'static str,
    pub meaning: &'static str,
    pub(crate) marking: Marking,
    more_is_better: bool,
    unit: Unit,
    value: fn(MeasuredRun) -> Option<u64>,
}

use Marking::{IfCheapestPerPair, IfKeepingUp, IfNoExtraLoss, IfWorking, Never};
use Unit::{Count, Hours, Nanoamps, Nanocoulombs, Nanoseconds};

const LATENCY: &str =
    "From an interrupt to the start of its handling, or of a read that was put off";

#[rustfmt::skip]
pub const FIGURES: &[Figure] = &[
    Figure::USEFUL_PACKETS,
    Figure::new("Packets", Count, Never, |run| Some(run.metrics.packets_sent))
        .means("Pairs that the radio finished sending, whether or not they were useful"),
    Figure::new("Median latency", Nanoseconds, Never, |run| run.metrics.latency(run.now_ns).percentile_ns(50))
        .means(LATENCY),
    Figure::new("p99 latency", Nanoseconds, Never, |run| run.metrics.latency(run.now_ns).percentile_ns(99))
        .means(LATENCY),
    Figure::new("Worst latency", Nanoseconds, IfNoExtraLoss, |run| run.metrics.latency(run.now_ns).max_ns())
        .means(LATENCY),
    Figure::new("Alarm latency", Nanoseconds, IfKeepingUp, |run| run.metrics.alarm_latency(run.now_ns).max_ns())
        .means("The longest time from an accelerometer sample until the alarm checked it, or a newer one"),
    Figure::new("Packet age", Nanoseconds, IfNoExtraLoss, |run| run.metrics.packet_age(run.now_ns).max_ns())
        .means("The longest time from a sample until the radio had sent its packet"),
    Figure::new("Longest ISR", Nanoseconds, IfKeepingUp, |run| Some(run.metrics.longest_isr_ns(run.now_ns)))
        .means("The longest time for which an ISR kept other work waiting"),
    Figure::new("Pair skew", Nanoseconds, IfKeepingUp, |run| run.metrics.waits.skew.max_ns())
        .means("The longest time between the two samples of a pair"),
    Figure::new("Lone samples", Count, Never, |run| Some(run.metrics.lone_samples_sent))
        .means("Samples that were sent alone, because the other sensor was absent"),
    Figure::DROPS,
    Figure::new("Nothing new", Count, Never, |run| Some(run.metrics.nothing_new))
        .means("Events whose read found no new sample, because an earlier read had taken it"),
    Figure::new("Samples unread", Count, Never, |run| Some(run.metrics.samples_unread()))
        .means("Samples that were overwritten in their sensor, or are still there"),
    Figure::new("Packets waiting", Count, Never, |run| Some(run.metrics.packets_waiting()))
        .means("Pairs that wait for the radio, or that it is still sending"),
    Figure::new("Packets dropped", Count, IfKeepingUp, |run| Some(run.metrics.packets_dropped))
        .means("Pairs that found no room to wait for the radio"),
    Figure::new("Calls dropped", Count, Never, |run| Some(run.metrics.work_dropped))
        .means("Calls to a slow observer that found no room to wait for the worker"),
    Figure::new("Bus conflicts", Count, IfKeepingUp, |run| Some(run.metrics.bus_conflicts))
        .means("Transfers that failed because the I²C bus was in use"),
    Figure::new("Wake-ups", Count, Never, |run| Some(run.metrics.wakeups))
        .means("Times that the CPU left sleep. Fewer is not always better: a CPU that never sleeps has none"),
    Figure::new("Time awake", Nanoseconds, Never, |run| Some(run.now_ns.saturating_sub(run.metrics.asleep_ns(run.now_ns))))
        .means("How long the CPU was not asleep"),
    Figure::new("Charge", Nanocoulombs, IfCheapestPerPair, |run| Some(run.charge_nc()))
        .means("Drawn by the CPU, the radio and the sensors"),
    Figure::CHARGE_PER_PAIR,
    Figure::new("Average current", Nanoamps, IfCheapestPerPair, |run| run.metrics.average_current_ua(run.now_ns).map(|ua| (ua * 1e3) as u64))
        .means("The charge divided by the length of the run"),
    Figure::new("Battery life", Hours, IfCheapestPerPair, |run| run.metrics.battery_hours(run.now_ns).map(|hours| hours as u64))
        .means("On two AAA cells, if this load never changed. It is shown after a minute of virtual time")
        .more_is_better(),
    Figure::new("Links", Count, IfWorking, |run| run.links().map(|count| count as u64))
        .means("Pairs of modules that talk to each other"),
];

impl Figure {
    pub(crate) const USEFUL_PACKETS: Self = Self::new("Useful packets", Count, IfWorking, |run| {
        Some(run.metrics.useful_packets())
    })
    .means("Pairs that were sent, and whose samples were new and within the mediator's skew limit")
    .more_is_better();

    pub(crate) const DROPS: Self = Self::new("Drops", Count, IfKeepingUp, |run| {
        Some(run.metrics.total().dropped())
    })
    .means("Interrupts lost while pending, or dropped by a full ring");

    pub(crate) const CHARGE_PER_PAIR: Self =
        Self::new("Charge a pair", Nanocoulombs, IfNoExtraLoss, |run| {
            run.charge_per_pair_nc()
        })
        .means("The charge for each useful packet");

    const fn new(
        name: &'static str,
        unit: Unit,
        marking: Marking,
        value: fn(MeasuredRun) -> Option<u64>,
    ) -> Self {
        Self {
            name,
            meaning: "",
            marking,
            more_is_better: false,
            unit,
            value,
        }
    }

    const fn means(self, meaning: &'static str) -> Self {
        Self { meaning, ..self }
    }

    const fn more_is_better(self) -> Self {
        Self {
            more_is_better: true,
            ..self
        }
    }

    /// Whether it comes from the cost table, and so means nothing for a real board.
    pub const fn is_power(&self) -> bool {
        matches!(self.unit, Nanocoulombs | Nanoamps | Hours)
    }

    /// The value in its smallest unit, such as ns. It is `None` if nothing was measured.
    pub(crate) fn exact_value(&self, run: MeasuredRun) -> Option<u64> {
        (self.value)(run)
    }

    /// The unit in an exported file.
    pub(crate) const fn export_unit(&self) -> &'static str {
        match self.unit {
            Count => "",
            Nanoseconds => "µs",
            Nanocoulombs => "µC",
            Nanoamps => "µA",
            Hours => "h",
        }
    }

    /// How many of the exact value's digits are decimals in that unit.
    pub(crate) const fn export_decimals(&self) -> u32 {
        match self.unit {
            Count | Hours => 0,
            Nanoseconds | Nanocoulombs | Nanoamps => 3,
        }
    }

    /// The value as people see it. A long battery life is cut off at a year, because by then the
    /// cells' own leakage matters, and the model leaves that out.
    pub(crate) fn shown_value(&self, run: MeasuredRun) -> Option<u64> {
        if self.needs_longer_run(run) {
            return None;
        }
        let value = self.exact_value(run)?;
        Some(match self.unit {
            Hours => value.min(HOURS_PER_YEAR),
            _ => value,
        })
    }

    fn needs_longer_run(&self, run: MeasuredRun) -> bool {
        self.unit == Hours && run.now_ns < SHORTEST_BATTERY_RUN_S * NS_PER_S
    }

    /// Whether the first value is better than the second by enough to matter. Modelled times and
    /// charges are not exact, so they must differ by more than 2%.
    pub(crate) fn is_clearly_better(&self, first: u64, second: u64) -> bool {
        let is_better = if self.more_is_better {
            first > second
        } else {
            first < second
        };
        let margin = if self.unit == Count {
            0
        } else {
            first.max(second) / 50
        };
        is_better && first.abs_diff(second) > margin && self.format(first) != self.format(second)
    }

    /// The run's value, with its unit.
    pub fn text(&self, run: MeasuredRun) -> String {
        match self.shown_value(run) {
            Some(value) => self.format(value),
            None if self.needs_longer_run(run) => format!("needs {SHORTEST_BATTERY_RUN_S} s"),
            None => "–".into(),
        }
    }

    fn format(&self, value: u64) -> String {
        match self.unit {
            Count => value.to_string(),
            Nanoseconds => duration(value),
            Nanocoulombs => with_prefix(value, 'C'),
            Nanoamps => with_prefix(value, 'A'),
            Hours if value < 48 => format!("{value} h"),
            Hours if value < HOURS_PER_YEAR => format!("{} days", value / 24),
            Hours => "1+ years".into(),
        }
    }
}

/// Shows nanocoulombs or nanoamps as `12.3 µC`, `1656 µC` or `15 mC`.
fn with_prefix(nanos: u64, unit: char) -> String {
    let rounded = |step: u64| (nanos + step / 2) / step;
    match nanos {
        ..100_000 => format!("{}.{} µ{unit}", rounded(100) / 10, rounded(100) % 10),
        100_000..10_000_000 => format!("{} µ{unit}", rounded(1_000)),
        _ => format!("{} m{unit}", rounded(1_000_000)),
    }
}
