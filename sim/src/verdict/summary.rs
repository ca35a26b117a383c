//! A verdict in words.

use std::cmp::Reverse;

use ringside_core::Sensor;
use ringside_scenario::units::{NS_PER_MS, duration};

use super::phrases::{Group, group, list};
use super::{Node, Verdict};
use crate::metrics::{FIGURES, Figure, Marking};

/// The figures that [`Verdict::strengths`] may name, the most important first.
const HEADLINE_FIGURES: [&str; 9] = [
    "Drops",
    "Bus conflicts",
    "Packets dropped",
    "Longest ISR",
    "Alarm latency",
    "Charge a pair",
    "Packet age",
    "Pair skew",
    "Links",
];
const LONG_SILENCE_NS: u64 = 500 * NS_PER_MS;
const STRENGTHS_NAMED: usize = 3;

/// A node's useful packets.
#[derive(Clone, Copy, PartialEq)]
struct Count {
    sent: u64,
    /// How much of its gap to the leader is made up by packets that are about to be sent.
    coming: u64,
}

/// In each method, `names` has a name for each node, and the result is a list of sentences.
impl Verdict<'_> {
    /// Who sent how many useful packets, and who fails at the job.
    pub fn outcome(&self, names: &[&str]) -> Vec<String> {
        let mut sentences = vec![self.useful_packets(names)];
        sentences.extend(self.failure_sentences(names));
        if let Some(since_ns) = self.sensors_silent_since_ns() {
            sentences.push(format!(
                "Both sensors have been silent since {} into the run.",
                duration(since_ns)
            ));
        }
        sentences
    }

    /// When a steady stream of samples ended. No node is to blame, but the figures flatter them all.
    fn sensors_silent_since_ns(&self) -> Option<u64> {
        let mut newest_ns = 0;
        for Node { run, .. } in &self.nodes {
            for sensor in [Sensor::Accel, Sensor::Mag] {
                newest_ns = newest_ns.max(run.metrics.samples.newest_taken_ns(sensor));
            }
        }
        let had_a_stream = self.nodes.iter().any(|node| node.useful() >= 10);
        let silent_ns = self.nodes.first()?.run.now_ns.saturating_sub(newest_ns);
        (had_a_stream && silent_ns >= LONG_SILENCE_NS).then_some(newest_ns)
    }

    /// Who fails at the job, and how.
    pub fn failure_sentences(&self, names: &[&str]) -> Vec<String> {
        // Texts are compared, so that nodes that stopped at almost the same time share a sentence.
        let failures = self
            .failures()
            .map(|failure| failure.map(|own| own.to_string()));
        group(names, failures)
            .iter()
            .map(|failing| {
                let who = if names.len() > 1 && failing.names.len() == names.len() {
                    "Each node fails at its job".into()
                } else {
                    failing.subject_and("fails at its job", "fail at their job")
                };
                format!("{who}: {}.", failing.fact)
            })
            .collect()
    }

    /// The main figures on which each node gets the mark.
    pub fn strengths(&self, names: &[&str]) -> Vec<String> {
        let strengths = self.nodes.iter().map(|node| self.strengths_of(node));
        group(names, strengths)
            .iter()
            .map(|best| format!("{} on {}.", best.subject_and("wins", "win"), best.fact))
            .collect()
    }

    /// Why a node that works has the best value of some figure, but not the mark.
    pub fn withheld_marks(&self, names: &[&str]) -> Vec<String> {
        let mut sentences = Vec::new();
        let reasons = self.nodes.iter().map(|node| self.reason_to_withhold(node));
        for withheld in group(names, reasons) {
            let who = withheld.subject_and("gets", "get");
            sentences.push(format!(
                "{who} no mark for savings that may come from {}.",
                withheld.fact
            ));
        }
        let in_vain = self
            .nodes
            .iter()
            .map(|node| self.drops_fewer_in_vain(node).then_some(()));
        for withheld in group(names, in_vain) {
            let who = list(&withheld.names);
            sentences.push(format!(
                "{who} dropped the fewest interrupts, but that saved no samples."
            ));
        }
        sentences
    }

    fn drops_fewer_in_vain(&self, node: &Node) -> bool {
        let drops = &Figure::DROPS;
        self.qualifies(node, drops.marking)
            && self
                .nodes
                .iter()
                .any(|other| node.has_better_value(other, drops))
            && !self
                .nodes
                .iter()
                .any(|other| other.has_better_value(node, drops) || node.beats(other, drops))
    }

    fn useful_packets(&self, names: &[&str]) -> String {
        if !self.has_evidence() {
            if self.failures().any(|failure| failure.is_some()) {
                return "No node has sent a useful packet.".into();
            }
            return "There is no verdict yet, because no node has sent a useful packet.".into();
        }
        let most = self.nodes.iter().map(Node::useful).max().unwrap_or(0);
        let packets = if most == 1 {
            "useful packet"
        } else {
            "useful packets"
        };
        let count = |node: &Node| Count {
            sent: node.useful(),
            coming: node
                .run
                .metrics
                .useful_packets_coming()
                .min(most - node.useful()),
        };
        let mut groups = group(names, self.nodes.iter().map(count).map(Some));
        if groups.len() == 1 && names.len() > 1 {
            return format!("Each node has sent {most} {packets}.");
        }
        groups.sort_by_key(|group| Reverse(group.fact.sent));
        let clause = |group: &Group<Count>| {
            let who = group.subject_and("has sent", "have each sent");
            match group.fact {
                Count { sent, .. } if sent == most => format!("{who} {sent} {packets}"),
                Count { sent, coming: 0 } => format!("{who} {sent}"),
                Count { sent, coming } => format!("{who} {sent}, with {coming} still to go out"),
            }
        };
        groups.iter().map(clause).collect::<Vec<_>>().join("; ") + "."
    }

    fn strengths_of(&self, node: &Node) -> Option<String> {
        let won: Vec<String> = headline_figures()
            .filter(|figure| self.wins(node, figure))
            .take(STRENGTHS_NAMED)
            .map(|figure| figure.name[..1].to_lowercase() + &figure.name[1..])
            .collect();
        let won: Vec<&str> = won.iter().map(String::as_str).collect();
        (!won.is_empty()).then(|| list(&won))
    }

    fn reason_to_withhold(&self, node: &Node) -> Option<&'static str> {
        if node.failure.is_some() || !self.has_evidence() {
            return None;
        }
        let has_best_value_that_needs = |condition| {
            let mut figures = FIGURES.iter().filter(|figure| figure.marking >= condition);
            figures.any(|figure| self.has_best_value(node, figure))
        };
        let needs_to_keep_up = has_best_value_that_needs(Marking::IfKeepingUp);
        if needs_to_keep_up && (node.useful() == 0 || self.sends_fewer(node)) {
            Some("sending fewer useful packets")
        } else if needs_to_keep_up && self.had_longer_gap(node) {
            Some("a long gap between packets")
        } else if self.has_extra_loss(node) && has_best_value_that_needs(Marking::IfNoExtraLoss) {
            Some("dropping more work")
        } else {
            None
        }
    }
}

fn headline_figures() -> impl Iterator<Item = &'static Figure> {
    let find = |name| FIGURES.iter().find(|figure| figure.name == name);
    HEADLINE_FIGURES.into_iter().filter_map(find)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_headline_figure_exists() {
        assert_eq!(
            super::headline_figures().count(),
            super::HEADLINE_FIGURES.len()
        );
    }
}
