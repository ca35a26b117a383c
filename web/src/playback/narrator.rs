//! Keeps each sentence up for long enough to be read, and takes it down when it is out of date.

use ringside_core::Source;
use ringside_core::trace::Record;
use ringside_sim::Scene;

use crate::text::narration;
use crate::text::sentence::{Importance, Sentence};

/// How long the last sentence stays after the node has nothing more to do.
const LAST_SENTENCE_MS: f64 = 2_500.0;

#[derive(Debug, Default)]
pub(super) struct Narrator {
    shown: Option<Sentence>,
    shown_for_ms: f64,
    /// Whether the sentence on show is about a moment that passes, and not about how things stay.
    expires: bool,
    next: Option<Sentence>,
}

impl Narrator {
    pub const fn shown(&self) -> Option<&Sentence> {
        self.shown.as_ref()
    }

    /// Shows a sentence at once. It stays until something happens.
    pub fn show(&mut self, sentence: Sentence) {
        *self = Self {
            shown: Some(sentence),
            ..Self::default()
        };
    }

    pub const fn let_expire(&mut self) {
        self.expires = true;
    }

    /// Queues the record's sentence, unless it is less important than `least` or than the one
    /// that is queued. If `least` is `Detail`, the user is stepping, and it is shown at once.
    pub fn offer(
        &mut self,
        record: &Record,
        scene: &Scene,
        about: Option<Source>,
        least: Importance,
    ) {
        let importance = narration::importance(record, scene);
        let is_outranked = self
            .next
            .as_ref()
            .is_some_and(|next| next.importance > importance);
        let is_stepping = least == Importance::Detail;
        if importance < least || (is_outranked && !is_stepping) {
            return;
        }
        if let Some(sentence) = narration::narrate(record, scene, about) {
            self.next = Some(sentence);
            if is_stepping {
                self.show_next();
            }
        }
    }

    pub fn pass(&mut self, wall_ms: f64) {
        self.shown_for_ms += wall_ms;
        let reading_ms = match self.shown.as_ref().map(|shown| shown.importance) {
            None => 0.0,
            Some(Importance::Detail | Importance::Normal) => 500.0,
            Some(Importance::Outcome) => 1_200.0,
            Some(Importance::Trouble) => 2_500.0,
        };
        if self.shown_for_ms >= reading_ms {
            self.show_next();
        }
    }

    /// Call this while the node has nothing to do. It replaces an old sentence with how things stand.
    pub fn rest(&mut self, scene: &Scene) {
        if self.expires && self.next.is_none() && self.shown_for_ms >= LAST_SENTENCE_MS {
            // It keeps its age, so it is renewed in each frame and gives way to news at once.
            self.shown = Some(narration::at_rest(scene));
        }
    }

    fn show_next(&mut self) {
        if let Some(next) = self.next.take() {
            self.show(next);
            self.let_expire();
        }
    }
}

#[cfg(test)]
mod tests {
    use ringside_core::Sensor;
    use ringside_core::node::{Adjustment, Listener};
    use ringside_core::ring::Overflow;
    use ringside_core::wiring::Wiring;
    use ringside_scenario::Named;

    use super::*;
    use crate::playback::Speed;
    use crate::state::simulation::{NodeAction, Setting, Simulation};
    use crate::text::words;

    fn free_play(wiring: Wiring, speed: Speed) -> Simulation {
        let mut simulation = Simulation::new();
        simulation.act(NodeAction::SetWiring { track: 0, wiring });
        simulation.player.speed = speed;
        simulation
    }

    fn sentence(simulation: &Simulation) -> String {
        simulation.player.tracks[0].sentence().unwrap().text.clone()
    }

    fn play(simulation: &mut Simulation, seconds: u32) -> Vec<String> {
        let mut said = Vec::new();
        for _ in 0..seconds * 20 {
            simulation.advance(50.0);
            said.push(sentence(simulation));
        }
        said.dedup();
        said
    }

    #[test]
    fn every_press_is_narrated_and_then_gives_way_to_how_things_stand() {
        for &wiring in Wiring::ALL {
            for &source in Source::ALL {
                for speed in [Speed::Normal, Speed::RealTime] {
                    let mut simulation = free_play(wiring, speed);
                    play(&mut simulation, 2);
                    simulation.act(NodeAction::Fire(source));
                    let said = play(&mut simulation, 12);
                    let case = format!("{wiring:?}, {source:?}, {speed:?}: {said:#?}");
                    assert!(
                        said.iter().any(|text| text.contains(words::source(source))),
                        "{case}"
                    );
                    if source.sensor().is_none() {
                        assert!(
                            sentence(&simulation).starts_with("The node is waiting"),
                            "{case}"
                        );
                    }
                }
            }
        }
    }

    #[test]
    fn a_call_that_is_cancelled_for_a_detached_observer_is_narrated() {
        let mut simulation = free_play(Wiring::Mediator, Speed::Normal);
        simulation.act(NodeAction::Adjust(Listener::Logger, Adjustment::Slow(true)));
        simulation.act(NodeAction::Fire(Source::Accel));
        // The slow call stays in the worker's queue while the mediator asks for the other sample.
        let is_queued = |simulation: &Simulation| simulation.player.scene().modules.work_depth > 0;
        for _ in 0..2_000 {
            if !is_queued(&simulation) {
                simulation.advance(10.0);
            }
        }
        assert!(is_queued(&simulation));
        simulation.act(NodeAction::Adjust(Listener::Logger, Adjustment::Detach));
        let said = play(&mut simulation, 30);
        let cancelled = "The logger was detached, so a call that was queued for it was cancelled.";
        assert!(said.iter().any(|text| text == cancelled), "{said:#?}");
    }

    /// A simulated sensor's samples are always in order, so only a board's trace has this record.
    #[test]
    fn a_sample_that_is_out_of_order_is_narrated_even_in_fast_playback() {
        let mut narrator = Narrator::default();
        let record = Record::OutOfOrder {
            sensor: Sensor::Mag,
        };
        narrator.offer(
            &record,
            &Scene::default(),
            Some(Source::Mag),
            Importance::Outcome,
        );
        narrator.pass(0.0);
        assert_eq!(
            narrator.shown().unwrap().text,
            "One magnetometer sample was ignored, because a newer one had arrived before it."
        );
    }

    #[test]
    fn the_timers_own_ticks_leave_the_opening_sentence_up() {
        let mut simulation = Simulation::new();
        let opening = sentence(&simulation);
        assert_eq!(play(&mut simulation, 10), [opening]);
    }

    #[test]
    fn an_overflow_is_told_as_past_and_ends_in_the_count_of_what_was_lost() {
        for overflow in Overflow::all() {
            let mut simulation = free_play(Wiring::Mediator, Speed::Normal);
            simulation.act(NodeAction::Set(Setting::Capacity(4)));
            simulation.act(NodeAction::Set(Setting::Overflow(overflow)));
            simulation.act(NodeAction::Burst);
            let said = play(&mut simulation, 30);
            assert!(
                said.iter()
                    .any(|text| text.starts_with("All 4 slots were taken")),
                "{said:#?}"
            );
            assert!(
                !said.iter().any(|text| text.contains("is full")),
                "{said:#?}"
            );
            let lost = if overflow == Overflow::Coalesce {
                "events coalesced"
            } else {
                "interrupts dropped"
            };
            assert!(sentence(&simulation).contains(lost), "{said:#?}");
        }
    }
}
