//! One node on show: its scene, and what is being said and animated about it.

use ringside_core::trace::{Record, Task};
use ringside_core::{Event, Source};
use ringside_sim::Scene;
use ringside_sim::lanes::Lane;

use super::narrator::Narrator;
use super::pace::Pace;
use super::step::{Hop, Place, Step};
use crate::text::code_that_ran;
use crate::text::excerpts::Excerpt;
use crate::text::sentence::{Importance, Sentence};

/// A shape that moved along its edge any faster would be hard to follow.
const SHORTEST_MOVEMENT_MS: f64 = 240.0;
const FALL_MS: f64 = 900.0;

/// An event on its way along an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Movement {
    pub hop: Hop,
    /// From 0 to 1.
    pub progress: f64,
    /// In real time only the edge lights up. Shapes would still be on their way long after their
    /// events had been handled, and would look like a queue.
    pub has_shape: bool,
    length_ms: f64,
}

#[derive(Debug, Default)]
pub struct Track {
    pub scene: Scene,
    pub movements: Vec<Movement>,
    /// Where the latest event went.
    pub focus: Option<Hop>,
    /// The core's code that ran last.
    pub excerpt: Option<&'static Excerpt>,
    pub(super) narrator: Narrator,
    /// The last event that somebody fired on purpose.
    pressed: Option<Event>,
    pub(super) pace: Pace,
}

impl Track {
    pub(super) fn of(scene: Scene) -> Self {
        Self {
            scene,
            ..Self::default()
        }
    }

    pub fn sentence(&self) -> Option<&Sentence> {
        self.narrator.shown()
    }

    pub fn say(&mut self, sentence: Sentence) {
        self.narrator.show(sentence);
    }

    /// Call this when the sentence on show may no longer be true.
    pub const fn let_sentence_expire(&mut self) {
        self.narrator.let_expire();
    }

    pub(super) fn pass_time(&mut self, wall_ms: f64, is_playing: bool) {
        self.narrator.pass(wall_ms);
        if is_playing && self.is_at_rest() {
            self.narrator.rest(&self.scene);
        }
    }

    pub(super) fn note_press(&mut self, record: &Record, was_pressed: impl FnOnce(Source) -> bool) {
        let Record::Raised { event } = *record else {
            return;
        };
        let was_pressed = was_pressed(event.source);
        if was_pressed {
            self.pressed = Some(event);
        }
        let is_news = was_pressed || !fires_by_itself(event.source);
        let was_resting = self.scene.metrics.pending() == 0;
        self.pace.note_interrupt(was_resting);
        if is_news && was_resting {
            self.pace.note_wake(was_pressed);
        }
    }

    pub(super) fn is_in_a_storm(&self) -> bool {
        self.pace.is_storm() && self.scene.metrics.pending() > 0
    }

    pub(super) fn is_about_the_press(&self, record: &Record) -> bool {
        let event = match *record {
            Record::Raised { event }
            | Record::Entered { event }
            | Record::Posted { event, .. }
            | Record::Taken { event, .. }
            | Record::Began { event, .. } => Some(event),
            _ => self.scene.lanes.handling.last().copied(),
        };
        event.is_some() && event == self.pressed
    }

    /// Whether the node does this by itself all the time. The sentence for such a step must not
    /// replace the sentence about what the user did.
    pub(super) fn is_routine(&self, record: &Record, step: Step) -> bool {
        let is_news = matches!(
            record,
            Record::Sent { .. }
                | Record::Stopped { .. }
                | Record::Discarded { .. }
                | Record::Rewired { .. }
                | Record::WindowOpened { .. }
        );
        step.source.is_none_or(fires_by_itself) && !is_news && !self.is_about_the_press(record)
    }

    /// Starts to show a record that the scene has not taken in yet.
    pub(super) fn present(
        &mut self,
        record: &Record,
        step: Step,
        length_ms: f64,
        least: Importance,
    ) {
        self.narrator.offer(record, &self.scene, step.source, least);
        self.note(record, step);
        let is_fast_forwarded = length_ms == 0.0;
        let travel = step
            .hop
            .map(|hop| (hop, length_ms.max(SHORTEST_MOVEMENT_MS)));
        for (hop, length_ms) in travel
            .into_iter()
            .chain(step.fall.map(|hop| (hop, FALL_MS)))
        {
            let spacing = if hop.to == Place::Tray { 0.15 } else { 0.5 };
            // In real time the slots go by too fast to tell apart, so one movement stands for them all.
            let is_alike = |own: Hop| {
                if is_fast_forwarded {
                    own.without_slots() == hop.without_slots()
                } else {
                    own == hop
                }
            };
            if !self
                .movements
                .iter()
                .any(|movement| movement.progress < spacing && is_alike(movement.hop))
            {
                self.movements.push(Movement {
                    hop,
                    progress: 0.0,
                    has_shape: !is_fast_forwarded || hop.to == Place::Tray,
                    length_ms,
                });
            }
        }
    }

    /// Keeps up with a record that goes by unseen.
    pub(super) fn note(&mut self, record: &Record, step: Step) {
        if let Record::Rewired { .. } = record {
            self.excerpt = None;
        }
        self.excerpt = code_that_ran::of(record, &self.scene).or(self.excerpt);
        if !self.is_routine(record, step) {
            self.narrator.let_expire();
        }
        self.focus = step.hop;
    }

    pub(super) fn advance_movements(&mut self, wall_ms: f64) {
        self.movements.retain_mut(|movement| {
            movement.progress += wall_ms / movement.length_ms;
            movement.progress < 1.0
        });
    }

    /// Whether no event is pending, queued or being handled, apart from routine ones.
    pub fn is_at_rest(&self) -> bool {
        let Scene { lanes, slots, .. } = &self.scene;
        let mut events = (lanes.pending.iter())
            .chain(&lanes.isrs)
            .chain(&lanes.handling)
            .chain(slots.iter().flatten());
        lanes.task != Task::Worker
            && !lanes.is_busy(Lane::Radio)
            && events.all(|&event| fires_by_itself(event.source) && Some(event) != self.pressed)
    }
}

const fn fires_by_itself(source: Source) -> bool {
    matches!(source, Source::Timer | Source::RadioDone)
}
