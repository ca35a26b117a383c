//! One node on show: its scene, and what is being said and animated about it.

use ringside_core::Source;
use ringside_core::trace::Record;
use ringside_sim::Scene;

use super::beat::{Beat, Hop, Place};
use super::narrator::Narrator;
use crate::excerpts::{self, Excerpt};
use crate::narration::{Sentence, Weight};

/// Any quicker, and the eye cannot follow an event along its edge.
const SHORTEST_FLIGHT_MS: f64 = 240.0;
const FALL_MS: f64 = 900.0;
const CROWD_NS: u64 = 210_000;

/// An event on its way along an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flight {
    pub hop: Hop,
    /// From 0 to 1.
    pub progress: f64,
    length_ms: f64,
}

#[derive(Debug, Default)]
pub struct Track {
    pub scene: Scene,
    pub flights: Vec<Flight>,
    /// Where the latest event went.
    pub focus: Option<Hop>,
    /// The core's code that ran last.
    pub excerpt: Option<&'static Excerpt>,
    pub(super) narrator: Narrator,
    /// About when the last two interrupts were requested, older first.
    requests_ns: [Option<u64>; 2],
}

impl Track {
    pub(super) fn of(scene: Scene) -> Self {
        Self {
            scene,
            ..Self::default()
        }
    }

    /// Whether interrupts are arriving in a burst.
    pub(super) fn is_crowded(&self) -> bool {
        self.requests_ns[0]
            .is_some_and(|before_last_ns| self.scene.at_ns < before_last_ns + CROWD_NS)
    }

    pub fn sentence(&self) -> Option<&Sentence> {
        self.narrator.shown()
    }

    pub fn say(&mut self, sentence: Sentence) {
        self.narrator.show(sentence);
    }

    /// Starts to show a record that the scene has not taken in yet.
    pub(super) fn present(&mut self, record: &Record, beat: Beat, length_ms: f64, least: Weight) {
        self.narrator.offer(record, &self.scene, beat.source, least);
        self.note(record, beat);
        let is_rushed = length_ms == 0.0;
        let travel = beat.hop.map(|hop| (hop, length_ms.max(SHORTEST_FLIGHT_MS)));
        for (hop, length_ms) in travel
            .into_iter()
            .chain(beat.fall.map(|hop| (hop, FALL_MS)))
        {
            let spacing = if hop.to == Place::Floor { 0.15 } else { 0.5 };
            // In real time the slots go by too fast to tell apart, so one flight stands for them all.
            let is_alike = |own: Hop| {
                if is_rushed {
                    own.without_slots() == hop.without_slots()
                } else {
                    own == hop
                }
            };
            if !self
                .flights
                .iter()
                .any(|flight| flight.progress < spacing && is_alike(flight.hop))
            {
                self.flights.push(Flight {
                    hop,
                    progress: 0.0,
                    length_ms,
                });
            }
        }
    }

    /// Keeps up with a record that goes by unseen.
    pub(super) fn note(&mut self, record: &Record, beat: Beat) {
        self.excerpt = excerpts::of(record, &self.scene).or(self.excerpt);
        self.focus = beat.hop;
        if let Record::Raised { .. } | Record::Lost { .. } = record {
            self.requests_ns = [self.requests_ns[1], Some(self.scene.at_ns)];
        }
    }

    pub(super) fn fly(&mut self, wall_ms: f64) {
        self.flights.retain_mut(|flight| {
            flight.progress += wall_ms / flight.length_ms;
            flight.progress < 1.0
        });
    }

    /// Whose events the node has in hand.
    pub(super) fn sources_in_hand(&self) -> impl Iterator<Item = Source> {
        let Scene {
            pending,
            isrs,
            handling,
            slots,
            ..
        } = &self.scene;
        pending
            .iter()
            .chain(isrs)
            .chain(handling)
            .chain(slots.iter().flatten())
            .map(|event| event.source)
    }
}
