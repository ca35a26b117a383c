//! One whole run of a lesson's scenario: how it scores, where it first goes wrong, and its picture.

use ringside_core::trace::Record;
use ringside_core::wiring::Module;
use ringside_scenario::Scenario;
use ringside_sim::lanes::Loss;
use ringside_sim::metrics::MeasuredRun;
use ringside_sim::{Metrics, Simulator};

use crate::ring_slots::{self, RingState};
use crate::signals::{Recorder, Row, Signal};
use crate::{Facts, Goal, Mark};

/// The goals are judged this many times in a run, to find when one is first broken.
const LOOKS: u64 = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScriptedRun {
    pub duration_ns: u64,
    pub marks: Vec<Mark>,
    /// `None` if it wins, or if only the whole run shows that it does not.
    pub fault: Option<Fault>,
    pub signals: Vec<Signal>,
    /// If the picture has the ring's slots, each state of those.
    pub ring: Option<Vec<RingState>>,
    /// If the picture has them, the pairs of modules that talk to each other.
    pub links: Option<Vec<(Module, Module)>>,
}

/// Where a run goes wrong. If it misses several goals, this is of the first that has such a moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    pub at_ns: u64,
    /// The index of that goal.
    pub goal: usize,
}

pub(crate) fn run(scenario: &Scenario, goals: &[Goal], picture: &[Row]) -> ScriptedRun {
    let duration_ns = scenario.duration_ns();
    let wiring = scenario.node.wiring;
    let mut simulator = Simulator::new(scenario);
    let mut metrics = Metrics::new(scenario);
    let mut recorder = Recorder::new(picture, scenario);
    let mut ring = picture
        .contains(&Row::Slots)
        .then(|| ring_slots::start(scenario.capacity));
    // For each goal, when it first went over its limit, and when something that it needs was first lost.
    let mut over_ns = vec![None; goals.len()];
    let mut lost_ns = vec![None; goals.len()];
    for look in 1..=LOOKS {
        let now_ns = duration_ns * look / LOOKS;
        simulator.run_until(now_ns, &mut |entry| {
            metrics.add(&entry);
            recorder.add(&entry);
            if let Some(states) = &mut ring {
                ring_slots::follow(states, &entry);
            }
            let loss = Loss::in_entry(&entry);
            let has_failed = matches!(
                entry.record,
                Record::Failed { .. } | Record::ListenerFailed { .. }
            );
            for (goal, first_ns) in goals.iter().zip(&mut lost_ns) {
                if has_failed || loss.is_some_and(|loss| goal.is_about(loss.event.source)) {
                    first_ns.get_or_insert(entry.at_ns);
                }
            }
        });
        for (goal, first_ns) in goals.iter().zip(&mut over_ns) {
            if first_ns.is_none()
                && goal.is_exceeded(MeasuredRun {
                    wiring,
                    metrics: &metrics,
                    now_ns,
                })
            {
                *first_ns = Some(now_ns);
            }
        }
    }
    let facts = Facts::Node(MeasuredRun {
        wiring,
        metrics: &metrics,
        now_ns: duration_ns,
    });
    let marks: Vec<Mark> = goals.iter().map(|goal| goal.judge(facts)).collect();
    let missed = (0..marks.len()).filter(|&goal| !marks[goal].met);
    let mut faults = missed.filter_map(|goal| {
        let knock_ns = recorder
            .knock_missed_ns
            .filter(|_| goals[goal].needs_the_alarm_to_ring());
        Some(Fault {
            at_ns: over_ns[goal].or(lost_ns[goal]).or(knock_ns)?,
            goal,
        })
    });
    ScriptedRun {
        duration_ns,
        fault: faults.next(),
        marks,
        signals: recorder.signals,
        ring,
        links: picture
            .contains(&Row::Links)
            .then(|| wiring.links().collect()),
    }
}
