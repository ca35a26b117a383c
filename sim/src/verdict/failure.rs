//! The ways in which a node can fail at its job.

use std::fmt;

use ringside_core::Sensor;
use ringside_scenario::units::{NS_PER_MS, duration};

use crate::metrics::MeasuredRun;

/// An alarm that is this late is of no use.
const ALARM_TOO_LATE_NS: u64 = 500 * NS_PER_MS;
/// A node is overloaded if it has hardly slept in a run of at least this length.
const OVERLOADED_NS: u64 = 100 * NS_PER_MS;
/// A sensor is silent if the other one has gone on sampling for this long without it.
const SILENT_NS: u64 = 200 * NS_PER_MS;

/// Why a node is not doing its job. As text, it finishes the sentence "It fails at its job: …".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// Samples keep coming, but useful packets do not.
    Stopped {
        /// When the last useful packet was sent, if one ever was.
        last_sent_ns: Option<u64>,
        cause: Option<Cause>,
    },
    /// It sent less than a quarter of the pairs that its sensors offered.
    SendsAlmostNothing,
    /// A sample has waited far too long for the alarm.
    AlarmNotChecking { since_ns: u64 },
}

/// A fault in the hardware that explains why a node has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    SilentSensor(Sensor),
    RadioRefuses,
}

impl Failure {
    /// `most_useful` is the most useful packets that any node in the comparison has sent.
    pub(super) fn find(run: MeasuredRun, most_useful: u64) -> Option<Self> {
        let metrics = run.metrics;
        if metrics.has_stopped_sending() {
            return Some(Self::Stopped {
                last_sent_ns: metrics.last_useful_packet_ns(),
                cause: Cause::find(run),
            });
        }
        if sends_almost_nothing(run, most_useful) {
            return Some(Self::SendsAlmostNothing);
        }
        let since_ns = metrics.alarm_unchecked_since_ns()?;
        (run.now_ns.saturating_sub(since_ns) >= ALARM_TOO_LATE_NS)
            .then_some(Self::AlarmNotChecking { since_ns })
    }
}

/// A short burst offers more pairs than any node could read, and that is not the node's fault. So
/// the node is only blamed if it is overloaded all the time, or if another node did far better.
fn sends_almost_nothing(run: MeasuredRun, most_useful: u64) -> bool {
    let metrics = run.metrics;
    let offered = (metrics.samples.taken(Sensor::Accel)).min(metrics.samples.taken(Sensor::Mag));
    let is_overloaded =
        run.now_ns >= OVERLOADED_NS && metrics.asleep_ns(run.now_ns) < run.now_ns / 10;
    let made = metrics.useful_packets() + metrics.useful_packets_coming();
    let is_under_one_in = |n: u64, possible: u64| possible >= 10 && made * n < possible;
    (is_overloaded && is_under_one_in(4, offered)) || is_under_one_in(10, offered.min(most_useful))
}

impl Cause {
    fn find(run: MeasuredRun) -> Option<Self> {
        if run.metrics.radio_is_refusing() {
            return Some(Self::RadioRefuses);
        }
        let newest_ns = |sensor| run.metrics.samples.newest_taken_ns(sensor);
        [Sensor::Accel, Sensor::Mag]
            .into_iter()
            .find(|&sensor| newest_ns(sensor) + SILENT_NS < newest_ns(sensor.partner()))
            .map(Self::SilentSensor)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Stopped {
                last_sent_ns,
                cause,
            } => {
                match last_sent_ns {
                    Some(ns) => write!(
                        f,
                        "no useful packet has gone out since {} into the run",
                        duration(ns)
                    )?,
                    None => f.write_str("no useful packet has gone out")?,
                }
                f.write_str(match cause {
                    Some(Cause::SilentSensor(Sensor::Accel)) => ", and the accelerometer is silent",
                    Some(Cause::SilentSensor(Sensor::Mag)) => ", and the magnetometer is silent",
                    Some(Cause::RadioRefuses) => ", and the radio is refusing packets",
                    None => "",
                })
            }
            Self::SendsAlmostNothing => {
                f.write_str("fewer than a quarter of the sensors' pairs went out as useful packets")
            }
            Self::AlarmNotChecking { since_ns } => write!(
                f,
                "the alarm has not checked the samples from {} into the run onwards",
                duration(since_ns)
            ),
        }
    }
}
