//! A goal is a bound on something that is measured from a run.

use ringside_core::Source;
use ringside_core::node::Listener;
use ringside_core::wiring::Wiring;
use ringside_scenario::Named;
use ringside_scenario::file::{Field, Result, Table};
use ringside_scenario::units::duration;
use ringside_sim::metrics::MeasuredRun;

use crate::{Activity, format_1};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Measure {
    Packets,
    PacketsDropped,
    Handled,
    Dropped,
    Coalesced,
    HighWater,
    Latency,
    AlarmLatency,
    PacketAge,
    PacketGap,
    RadioStarts,
    LongestIsr,
    Skew,
    BusConflicts,
    ChargePerPair,
    Alarms,
    Notified,
    Links,
    BusiestModule,
    /// Of a race or a lab. All the others are of the node.
    Format1(format_1::Measure),
}

use Measure::*;

impl Named for Measure {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Packets, "packets"),
        (PacketsDropped, "packets_dropped"),
        (Handled, "handled"),
        (Dropped, "dropped"),
        (Coalesced, "coalesced"),
        (HighWater, "high_water"),
        (Latency, "latency_us"),
        (AlarmLatency, "alarm_latency_us"),
        (PacketAge, "packet_age_us"),
        (PacketGap, "packet_gap_us"),
        (RadioStarts, "radio_starts"),
        (LongestIsr, "longest_isr_us"),
        (Skew, "skew_us"),
        (BusConflicts, "bus_conflicts"),
        (ChargePerPair, "charge_per_pair_nc"),
        (Alarms, "alarms"),
        (Notified, "notified"),
        (Links, "links"),
        (BusiestModule, "busiest_module_links"),
    ];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub text: String,
    measure: Measure,
    source: Option<Source>,
    listener: Option<Listener>,
    /// In the measure's own unit.
    at_least: u64,
    at_most: u64,
}

/// What happened, for whichever activity it was.
#[derive(Clone, Copy, Debug)]
pub enum Facts<'a> {
    Node(MeasuredRun<'a>),
    Format1(&'a format_1::Exercise),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    pub met: bool,
    /// What was measured, as it is shown. A goal with nothing to measure is not met.
    pub value: Option<String>,
    /// The same as a number. A time is in ns.
    pub(crate) figure: Option<u64>,
}

pub fn wins(marks: &[Mark]) -> bool {
    !marks.is_empty() && marks.iter().all(|mark| mark.met)
}

impl Goal {
    pub(crate) fn read(table: Table, activity: &Activity) -> Result<Self> {
        let unbounded = Self::read_measure(table, activity)?;
        let bound = |key| {
            table
                .get(key)
                .map(|field: Field| field.integer(0..=u64::from(u32::MAX)))
                .transpose()
        };
        let (at_least, at_most) = match (bound("at_least")?, bound("at_most")?) {
            (None, None) => {
                return Err(table.error("this `goal` needs `at_least` or `at_most`".into()));
            }
            (least, most) => (least.unwrap_or(0), most.unwrap_or(u32::MAX.into())),
        };
        Ok(Self {
            text: table.require("text")?.string()?,
            at_least,
            at_most,
            ..unbounded
        })
    }

    /// A goal with no words and no limits, which only measures.
    pub(crate) fn read_measure(table: Table, activity: &Activity) -> Result<Self> {
        let field = table.require("measure")?;
        let exercise = match activity {
            Activity::Node(_) => None,
            Activity::Format1(exercise) => Some(&**exercise),
        };
        let measure = match format_1::Measure::read(field, exercise)? {
            Some(own) => Format1(own),
            None => field.choice()?,
        };
        let mut source = None;
        let mut listener = None;
        match (measure, table.get("of")) {
            (Handled | Dropped | Coalesced | Latency, Some(of)) => source = Some(of.choice()?),
            (Notified, Some(of)) => listener = Some(of.choice()?),
            (_, Some(of)) => return Err(of.error(format!("\"{}\" takes no `of`", field.string()?))),
            (_, None) => {}
        }
        Ok(Self {
            text: String::new(),
            measure,
            source,
            listener,
            at_least: 0,
            at_most: u32::MAX.into(),
        })
    }

    pub(crate) fn judge(&self, facts: Facts) -> Mark {
        let value = self.value(facts);
        let scale = self.scale();
        let shown = |value: u64| match self.measure {
            AlarmLatency if matches!(facts, Facts::Node(run) if run.metrics.notified(Listener::Alarm) == 0) => {
                "never".into()
            }
            _ if self.is_time() => duration(value),
            ChargePerPair => format!("{}.{:02} µC", value / 1_000, value % 1_000 / 10),
            Format1(own) => own.in_words(value).unwrap_or_else(|| with_commas(value)),
            _ => with_commas(value),
        };
        Mark {
            met: value.is_some_and(|value| {
                (self.at_least * scale..=self.at_most * scale).contains(&value)
            }),
            value: value.map(shown),
            figure: value,
        }
    }

    /// Whether a run that is not over has gone past the limit, so that it can no longer meet it.
    pub(crate) fn is_exceeded(&self, run: MeasuredRun) -> bool {
        // An average can come down again, and a wiring's links have no moment to point at.
        let only_grows = !matches!(self.measure, ChargePerPair | Links | BusiestModule);
        only_grows
            && self
                .of_node(run)
                .is_some_and(|value| value > self.at_most * self.scale())
    }

    pub(crate) fn needs_the_alarm_to_ring(&self) -> bool {
        self.measure == Alarms
    }

    pub(crate) fn is_about(&self, source: Source) -> bool {
        self.source.is_none_or(|own| own == source)
    }

    /// The count that must be reached, if that is all that the goal asks.
    pub fn count_to_reach(&self) -> Option<u64> {
        let is_a_count = matches!(self.measure, Packets | Handled | Alarms | Notified);
        (is_a_count && self.at_least > 0 && self.at_most == u64::from(u32::MAX))
            .then_some(self.at_least)
    }

    /// Whether the figure comes from the model of time and power.
    pub const fn is_modelled(&self) -> bool {
        self.is_time() || matches!(self.measure, ChargePerPair)
    }

    pub(crate) const fn is_time(&self) -> bool {
        matches!(
            self.measure,
            Latency | AlarmLatency | PacketAge | PacketGap | LongestIsr | Skew
        )
    }

    /// A file gives times in µs.
    const fn scale(&self) -> u64 {
        if self.is_time() { 1_000 } else { 1 }
    }

    /// Times are in ns.
    fn value(&self, facts: Facts) -> Option<u64> {
        match (facts, self.measure) {
            (Facts::Node(run), _) => self.of_node(run),
            (Facts::Format1(exercise), Format1(own)) => exercise.figure(own),
            _ => None,
        }
    }

    fn of_node(&self, run: MeasuredRun) -> Option<u64> {
        let MeasuredRun {
            wiring,
            metrics,
            now_ns,
        } = run;
        let outcomes = self
            .source
            .map_or(metrics.total(), |source| metrics.outcomes(source));
        Some(match self.measure {
            Packets => metrics.packets_sent,
            PacketsDropped => metrics.packets_dropped,
            Handled => outcomes.handled,
            Dropped => outcomes.dropped(),
            Coalesced => outcomes.coalesced,
            HighWater => metrics.high_water.into(),
            Latency => match self.source {
                Some(source) => metrics.worst_latency_ns(source, now_ns)?,
                None => metrics.latency(now_ns).max_ns()?,
            },
            AlarmLatency => metrics.alarm_latency(now_ns).max_ns()?,
            PacketAge => metrics.packet_age(now_ns).max_ns()?,
            PacketGap => metrics.longest_gap_ns(now_ns),
            RadioStarts => metrics.radio_starts,
            LongestIsr => metrics.longest_isr_ns(now_ns),
            Skew => metrics.waits.skew.max_ns()?,
            BusConflicts => metrics.bus_conflicts,
            ChargePerPair => run.charge_per_pair_nc()?,
            Alarms => metrics.alarms,
            Notified => match self.listener {
                Some(listener) => metrics.notified(listener),
                None => Listener::all()
                    .map(|listener| metrics.notified(listener))
                    .sum(),
            },
            Links => wiring.links().count() as u64,
            BusiestModule => busiest_module_links(wiring)?,
            Format1(_) => return None,
        })
    }
}

/// `4,096`.
pub(crate) fn with_commas(number: u64) -> String {
    match number / 1_000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), number % 1_000),
    }
}

fn busiest_module_links(wiring: Wiring) -> Option<u64> {
    let ends = || wiring.links().flat_map(<[_; 2]>::from);
    ends()
        .map(|module| ends().filter(|&end| end == module).count() as u64)
        .max()
}
