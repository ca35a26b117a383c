//! The result of a run. Its fields are the keys of `--json`, which programs rely on.

use std::collections::BTreeMap;
use std::io;

use ringside_core::fusion::Angle;
use ringside_core::node::Wiring;
use ringside_core::packet::Packet;
use ringside_core::trace::Record;
use ringside_core::{Command, Source, Vector};
use ringside_scenario::units::{NS_PER_US, duration};
use ringside_scenario::{Named, Scenario};
use ringside_sim::metrics::{Histogram, MeasuredRun, Outcomes};
use ringside_sim::verdict::Verdict;
use ringside_sim::{Metrics, Simulator};
use serde::Serialize;

use crate::export::Exports;
use crate::simulation;

#[derive(Serialize)]
pub struct Report {
    pub wiring: &'static str,
    pub runtime: &'static str,
    pub duration_us: u64,
    #[serde(flatten)]
    pub total: Counts,
    pub pending: usize,
    pub by_source: BTreeMap<&'static str, Counts>,
    pub queue: Queue,
    pub longest_isr_us: f64,
    pub latency_us: Spread,
    pub alarm_latency_us: Spread,
    pub packet_age_us: Spread,
    pub skew_us: Spread,
    pub bus_conflicts: u64,
    pub stale_samples: u64,
    pub samples_unread: u64,
    pub nothing_new: u64,
    pub observer_failures: u64,
    pub work_dropped: u64,
    /// `null` for a program.
    pub links: Option<usize>,
    pub wakeups: u64,
    pub asleep_us: f64,
    pub charge_uc: f64,
    pub average_current_ua: Option<f64>,
    pub battery_hours: Option<f64>,
    /// How the node fails at its job, if it does.
    pub failure: Option<String>,
    pub useful_packets: u64,
    pub packets_sent: u64,
    pub packets_dropped: u64,
    pub packets_waiting: u64,
    pub lone_samples: LoneSamples,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub packets: Option<Vec<SentPacket>>,
    /// The values that a program gave to `log`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub log: Option<Vec<i32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stopped>,
    #[serde(skip)]
    pub metrics: Metrics,
}

/// Where and why a program stopped, which ends the run.
#[derive(Serialize)]
pub struct Stopped {
    pub line: u32,
    pub column: u32,
    pub cause: String,
}

#[derive(Serialize)]
pub struct Counts {
    pub fired: u64,
    pub handled: u64,
    pub dropped: u64,
    /// The part of `dropped` that never reached an ISR.
    pub lost: u64,
    pub coalesced: u64,
}

#[derive(Serialize)]
pub struct Queue {
    pub capacity: usize,
    pub overflow: &'static str,
    pub high_water: u16,
}

/// Packets with one sensor's sample, because the other was absent.
#[derive(Serialize)]
pub struct LoneSamples {
    pub sent: u64,
    pub dropped: u64,
    pub waiting: u64,
}

/// All zero where nothing was measured.
#[derive(Serialize)]
pub struct Spread {
    pub p50: f64,
    pub p99: f64,
    pub max: f64,
    #[serde(skip)]
    pub measured: bool,
}

#[derive(Serialize)]
pub struct SentPacket {
    /// When the radio started to send it.
    pub at_us: u64,
    pub sequence: u8,
    pub accel: Vector,
    pub mag: Vector,
    pub heading_deg: Option<f64>,
    pub pitch_deg: Option<f64>,
    pub roll_deg: Option<f64>,
}

impl Report {
    /// Runs the scenario, and hands its trace to the exports.
    pub fn of(scenario: &Scenario, with_packets: bool, exports: &mut Exports) -> io::Result<Self> {
        let mut metrics = Metrics::new(scenario);
        let mut radio_started_ns = 0;
        let mut packets = with_packets.then(Vec::new);
        let is_program = scenario.node.wiring == Wiring::Program;
        let mut log = (with_packets && is_program).then(Vec::new);
        let mut duration_us = scenario.duration_us;
        let simulator = simulation::run(scenario, &mut |entry| {
            let sent_before = metrics.packets_sent;
            metrics.add(entry);
            match entry.record {
                Record::Occupied {
                    command: Command::Send(_),
                } => radio_started_ns = entry.at_ns,
                // A lone sample is sent too, but it is not counted as a pair, and not listed.
                Record::Released {
                    command: Command::Send(packet),
                } if metrics.packets_sent > sent_before => {
                    if let Some(packets) = &mut packets {
                        packets.push(SentPacket::new(radio_started_ns, packet));
                    }
                }
                Record::Logged { value } => {
                    if let Some(log) = &mut log {
                        log.push(value);
                    }
                }
                Record::Stopped { .. } => duration_us = entry.at_ns.div_ceil(NS_PER_US),
                _ => {}
            }
            exports.add(entry)
        })?;
        let end_ns = duration_us * NS_PER_US;
        let stopped = Stopped::of(&simulator);

        let run = MeasuredRun {
            wiring: scenario.node.wiring,
            metrics: &metrics,
            now_ns: end_ns,
        };
        let failure = Verdict::of(&[run]).failures().next().flatten();
        // A program that never sends may not be meant to be a compass.
        let failure = failure.filter(|_| !is_program || metrics.packets_sent > 0);

        Ok(Self {
            wiring: scenario.node.wiring.name(),
            runtime: scenario.runtime.name(),
            duration_us,
            total: metrics.total().into(),
            // After a stop, the simulator has gone a little further than the report.
            pending: if stopped.is_some() {
                metrics.pending() as usize
            } else {
                simulator.pending()
            },
            by_source: Source::all()
                .map(|source| (source.name(), metrics.outcomes(source).into()))
                .collect(),
            queue: Queue {
                capacity: scenario.capacity,
                overflow: scenario.overflow.name(),
                high_water: metrics.high_water,
            },
            longest_isr_us: micros(metrics.longest_isr_ns(end_ns)),
            latency_us: Spread::of(&metrics.latency(end_ns)),
            alarm_latency_us: Spread::of(&metrics.alarm_latency(end_ns)),
            packet_age_us: Spread::of(&metrics.packet_age(end_ns)),
            skew_us: Spread::of(&metrics.waits.skew),
            bus_conflicts: metrics.bus_conflicts,
            stale_samples: metrics.stale_samples,
            samples_unread: metrics.samples_unread(),
            nothing_new: metrics.nothing_new,
            observer_failures: metrics.observer_failures,
            work_dropped: metrics.work_dropped,
            links: run.links(),
            wakeups: metrics.wakeups,
            asleep_us: micros(metrics.asleep_ns(end_ns)),
            charge_uc: three_decimals(metrics.charge_uc(end_ns)),
            average_current_ua: metrics.average_current_ua(end_ns).map(three_decimals),
            battery_hours: metrics.battery_hours(end_ns).map(f64::round),
            failure: failure.map(|failure| failure.to_string()),
            useful_packets: metrics.useful_packets(),
            packets_sent: metrics.packets_sent,
            packets_dropped: metrics.packets_dropped,
            packets_waiting: metrics.packets_waiting(),
            lone_samples: LoneSamples {
                sent: metrics.lone_samples_sent,
                dropped: metrics.lone_samples_dropped,
                waiting: metrics.lone_samples_waiting(),
            },
            packets,
            log,
            stopped,
            metrics,
        })
    }

    /// An error if the program stopped. `name` is what to call the program.
    pub fn check_program(&self, name: &str) -> io::Result<()> {
        let Some(Stopped {
            line,
            column,
            cause,
        }) = &self.stopped
        else {
            return Ok(());
        };
        let at = duration(self.duration_us * NS_PER_US);
        Err(io::Error::other(format!(
            "{name}:{line}:{column}: the program stopped, {at} into the run: {cause}"
        )))
    }
}

impl Stopped {
    fn of(simulator: &Simulator) -> Option<Self> {
        let stop = simulator.program_stop()?;
        let program = simulator.program()?;
        let position = program.code().position(stop.pc);
        Some(Self {
            line: position.line,
            column: position.column,
            cause: program.describe_stop(&stop),
        })
    }
}

impl From<Outcomes> for Counts {
    fn from(outcomes: Outcomes) -> Self {
        let Outcomes {
            fired,
            handled,
            lost,
            coalesced,
            ..
        } = outcomes;
        Self {
            fired,
            handled,
            dropped: outcomes.dropped(),
            lost,
            coalesced,
        }
    }
}

impl Spread {
    fn of(histogram: &Histogram) -> Self {
        let [p50, p99, max] = [
            histogram.percentile_ns(50),
            histogram.percentile_ns(99),
            histogram.max_ns(),
        ]
        .map(|ns| micros(ns.unwrap_or(0)));
        Self {
            p50,
            p99,
            max,
            measured: histogram.max_ns().is_some(),
        }
    }
}

impl SentPacket {
    fn new(at_ns: u64, packet: Packet) -> Self {
        let degrees = |angle: Angle| f64::from(angle.centidegrees()) / 100.0;
        Self {
            at_us: at_ns / 1_000,
            sequence: packet.sequence(),
            accel: packet.accel(),
            mag: packet.mag(),
            heading_deg: packet.heading().map(degrees),
            pitch_deg: packet.tilt().map(|tilt| degrees(tilt.pitch)),
            roll_deg: packet.tilt().map(|tilt| degrees(tilt.roll)),
        }
    }
}

fn three_decimals(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}

fn micros(ns: u64) -> f64 {
    ns as f64 / 1e3
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lone_samples_are_not_listed_as_packets() {
        let text = "format = 1\nwiring = 'proxy'\nfault = [{ at_us = 100_000, kind = 'dead-mag' }, \
            { at_us = 200_000, kind = 'dead-mag', active = false }]";
        let report = Report::of(
            &Scenario::parse(text).unwrap(),
            true,
            &mut Exports::default(),
        )
        .unwrap();
        let packets = report.packets.unwrap();
        assert!(report.lone_samples.sent > 0);
        assert_eq!(packets.len() as u64, report.packets_sent);
        assert!(packets.iter().all(|packet| packet.heading_deg.is_some()));
    }
}
