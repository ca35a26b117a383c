//! Weighs several runs against each other, for both the page and the command line.
//!
//! A node that does less also spends less, so the best number is not always the best node. A
//! [`Verdict`] first asks who did the job, which is to send useful packets. Only those nodes can
//! get a mark for doing it quickly or cheaply.

mod differences;
mod failure;
mod phrases;
mod summary;

pub use differences::differences;
pub use failure::{Cause, Failure};

use ringside_core::Source;
use ringside_scenario::units::NS_PER_MS;

use crate::metrics::{FIGURES, Figure, Marking, MeasuredRun};

/// How much longer than another node one may go without a useful packet. Batching needs some room.
const EXTRA_GAP_NS: u64 = 200 * NS_PER_MS;

/// How some runs of the same inputs compare at one moment.
#[derive(Clone, Debug)]
pub struct Verdict<'a> {
    nodes: Vec<Node<'a>>,
}

#[derive(Clone, Debug)]
struct Node<'a> {
    run: MeasuredRun<'a>,
    failure: Option<Failure>,
    /// The value of each of [`FIGURES`]. They are kept, since some take a while to compute.
    values: Vec<Option<u64>>,
}

/// One node's result on one figure.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    pub text: String,
    /// The value as a share of the largest, from 0 to 1.
    pub share: f64,
    /// Whether the node gets the mark for this figure.
    pub wins: bool,
}

impl<'a> Verdict<'a> {
    pub fn of(runs: &[MeasuredRun<'a>]) -> Self {
        let useful = runs.iter().map(|run| run.metrics.useful_packets());
        let most_useful = useful.max().unwrap_or(0);
        let node = |&run: &MeasuredRun<'a>| Node {
            run,
            failure: Failure::find(run, most_useful),
            values: FIGURES
                .iter()
                .map(|figure| figure.shown_value(run))
                .collect(),
        };
        Self {
            nodes: runs.iter().map(node).collect(),
        }
    }

    /// Whether there is anything to judge yet. Until a useful packet is sent, there is not.
    pub fn has_evidence(&self) -> bool {
        self.nodes.iter().any(|node| node.useful() > 0)
    }

    /// For each node, how it fails at its job, if it does.
    pub fn failures(&self) -> impl Iterator<Item = Option<Failure>> {
        self.nodes.iter().map(|node| node.failure)
    }

    /// Each node's result on this figure.
    pub fn scores(&self, figure: &Figure) -> Vec<Score> {
        let value = |node: &Node| node.value(figure).unwrap_or(0);
        let largest = self.nodes.iter().map(value).fold(1, u64::max);
        let score = |node: &Node| Score {
            text: figure.text(node.run),
            share: value(node) as f64 / largest as f64,
            wins: self.wins(node, figure),
        };
        self.nodes.iter().map(score).collect()
    }

    fn wins(&self, node: &Node, figure: &Figure) -> bool {
        self.has_best_value(node, figure) && self.qualifies(node, figure.marking)
    }

    /// It must beat some other node, and no node that works may have a better value.
    fn has_best_value(&self, node: &Node, figure: &Figure) -> bool {
        figure.marking != Marking::Never
            && self.nodes.iter().any(|other| node.beats(other, figure))
            && !self
                .working()
                .any(|other| other.has_better_value(node, figure))
    }

    fn qualifies(&self, node: &Node, marking: Marking) -> bool {
        let meets = |condition| match condition {
            Marking::Never => true,
            Marking::IfWorking => node.failure.is_none() && node.useful() > 0,
            Marking::IfKeepingUp => self.keeps_up(node),
            Marking::IfNoExtraLoss => !self.has_extra_loss(node),
            Marking::IfCheapestPerPair => self.has_best_value(node, &Figure::CHARGE_PER_PAIR),
        };
        let conditions = [
            Marking::IfWorking,
            Marking::IfKeepingUp,
            Marking::IfNoExtraLoss,
            Marking::IfCheapestPerPair,
        ];
        conditions
            .into_iter()
            .filter(|&condition| condition <= marking)
            .all(meets)
    }

    fn working(&self) -> impl Iterator<Item = &Node<'a>> {
        self.nodes.iter().filter(|node| node.failure.is_none())
    }

    fn keeps_up(&self, node: &Node) -> bool {
        !self.sends_fewer(node) && !self.had_longer_gap(node)
    }

    fn sends_fewer(&self, node: &Node) -> bool {
        self.nodes.iter().any(|other| node.is_behind(other))
    }

    /// Whether it stopped for a while when some other node did not.
    fn had_longer_gap(&self, node: &Node) -> bool {
        let gap_ns = |node: &Node| node.run.metrics.longest_gap_ns(node.run.now_ns);
        self.working()
            .any(|other| gap_ns(node) > gap_ns(other) + EXTRA_GAP_NS)
    }

    /// Whether some node did the whole job and lost less work than this one.
    fn has_extra_loss(&self, node: &Node) -> bool {
        self.working()
            .any(|other| node.has_lost_more_than(other) && self.keeps_up(other))
    }
}

impl Node<'_> {
    fn value(&self, figure: &Figure) -> Option<u64> {
        self.values[FIGURES.iter().position(|own| own.name == figure.name)?]
    }

    const fn useful(&self) -> u64 {
        self.run.metrics.useful_packets()
    }

    /// A run can end at any moment, so packets that are about to be sent count for this node. From
    /// ten packets on it may also be one short, and one more for each hundred.
    fn is_behind(&self, other: &Node) -> bool {
        let allowance = match other.useful() {
            ..10 => 0,
            many => 1 + many / 100,
        };
        self.useful() + self.run.metrics.useful_packets_coming() + allowance < other.useful()
    }

    fn has_lost_more_than(&self, other: &Node) -> bool {
        other.beats(self, &Figure::DROPS) || self.lost_work() > other.lost_work()
    }

    /// The transfers, calls and packets that it should have dealt with, and did not.
    const fn lost_work(&self) -> u64 {
        let metrics = self.run.metrics;
        metrics.bus_conflicts + metrics.work_dropped + metrics.packets_dropped
    }

    /// The samples that it never read, and the other interrupts that it dropped.
    fn lost_input(&self) -> u64 {
        let metrics = self.run.metrics;
        let others = Source::ALL
            .iter()
            .filter(|source| source.sensor().is_none());
        let dropped: u64 = others
            .map(|&source| metrics.outcomes(source).dropped())
            .sum();
        metrics.samples_unread() + dropped
    }

    fn has_better_value(&self, other: &Node, figure: &Figure) -> bool {
        match (self.value(figure), other.value(figure)) {
            (Some(own), Some(others)) => figure.is_clearly_better(own, others),
            _ => false,
        }
    }

    /// Whether its value is better in a way that matters.
    fn beats(&self, other: &Node, figure: &Figure) -> bool {
        if figure.name == Figure::USEFUL_PACKETS.name {
            return other.is_behind(self);
        }
        // Keeping an event is no gain if its sample is overwritten all the same.
        if figure.name == Figure::DROPS.name && self.lost_input() >= other.lost_input() {
            return false;
        }
        self.has_better_value(other, figure)
    }
}
