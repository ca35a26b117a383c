//! Keeps each sentence up for long enough to be read.

use ringside_core::Source;
use ringside_core::trace::Record;
use ringside_sim::Scene;

use crate::narration::{self, Sentence, Weight};

#[derive(Debug, Default)]
pub(super) struct Narrator {
    shown: Option<Sentence>,
    stays_ms: f64,
    next: Option<Sentence>,
}

impl Narrator {
    pub const fn shown(&self) -> Option<&Sentence> {
        self.shown.as_ref()
    }

    pub fn show(&mut self, sentence: Sentence) {
        self.stays_ms = match sentence.weight {
            Weight::Detail | Weight::Step => 500.0,
            Weight::Outcome => 1_200.0,
            Weight::Trouble => 2_500.0,
        };
        (self.shown, self.next) = (Some(sentence), None);
    }

    /// Queues the record's sentence if it weighs at least `least`. A viewer who wants every detail
    /// is stepping, and gets it at once.
    pub fn offer(&mut self, record: &Record, scene: &Scene, about: Option<Source>, least: Weight) {
        let weight = narration::weight(record, scene);
        let trouble_waits = self
            .next
            .as_ref()
            .is_some_and(|next| next.weight == Weight::Trouble);
        if least == Weight::Detail {
            narration::narrate(record, scene, about)
                .into_iter()
                .for_each(|sentence| self.show(sentence));
        } else if weight >= least && (weight == Weight::Trouble || !trouble_waits) {
            self.next = narration::narrate(record, scene, about).or(self.next.take());
        }
    }

    pub fn pass(&mut self, wall_ms: f64) {
        self.stays_ms -= wall_ms;
        if let Some(next) = self.next.take_if(|_| self.stays_ms <= 0.0) {
            self.show(next);
        }
    }
}
