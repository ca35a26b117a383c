//! Following one event, by running that part of the past again.

use ringside_core::trace::Record;
use ringside_core::{Event, Source};
use ringside_scenario::Action;
use ringside_scenario::units::NS_PER_US;

use super::editing::History;
use super::run::NO_LIMIT;
use super::snapshots::{Snapshot, Until};
use super::story::EventStory;
use crate::Scene;
use crate::lanes::Lane;
use crate::scene::Timeline;

/// A story that has not ended after this many entries is left unfinished.
const MOST_ENTRIES_SEARCHED: usize = 300_000;

/// The interrupt to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// An event, and any time at or after its request.
    Event(Event, u64),
    /// The first interrupt that the input with this index fires.
    Input(usize),
}

/// What is known about a target before the run is searched for it.
struct Request {
    source: Source,
    id: Option<u16>,
    at_us: u64,
    input: Option<usize>,
}

/// Puts the interrupts of both nodes in one order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    requested_us: u64,
    id: u16,
    track: usize,
}

impl History {
    /// What became of one interrupt on one of the nodes. `on_record` is given each record that
    /// moves the event or its sample along, with the scene just before that record.
    pub fn follow(
        &self,
        track: usize,
        target: Target,
        on_record: &mut dyn FnMut(&Record, &Scene),
    ) -> Option<EventStory> {
        let request = self.request_of(target)?;
        let requested_ns = request.at_us * NS_PER_US;
        let Snapshot { mut run, position } =
            self.snapshot_before(Until::Time(requested_ns.saturating_sub(1)));
        let mut scene = position.scenes[track].clone();
        let mut story = None;
        let entries = std::iter::from_fn(|| run.next_entry(NO_LIMIT))
            .take(MOST_ENTRIES_SEARCHED)
            .filter(|next| next.track == track);
        for entry in entries.map(|next| next.entry) {
            if story.is_none()
                && let Record::Raised { event }
                | Record::Lost { event }
                | Record::MissedEdge { event } = entry.record
                && entry.at_ns / NS_PER_US == request.at_us
                && event.source == request.source
                && request.id.is_none_or(|id| id == event.id)
            {
                story = Some(EventStory::new(track, event, request.input, requested_ns));
            }
            if let Some(story) = &mut story {
                if story.add(entry, &scene) {
                    on_record(&entry.record, &scene);
                }
                if story.is_over() {
                    break;
                }
            }
            scene.add(&entry);
        }
        story
    }

    /// The interrupt on these timelines that comes just after or just before the one in `story`.
    /// Without a story, it starts from `cursor_ns`. Returns the interrupt and its track.
    pub fn neighbour(
        &self,
        timelines: &[&Timeline],
        story: Option<&EventStory>,
        cursor_ns: u64,
        later: bool,
    ) -> Option<(usize, Target)> {
        let rank = |track, event: Event, seen_ns| Rank {
            requested_us: self.requested_us(event, seen_ns),
            id: event.id,
            track,
        };
        let from = match story {
            Some(story) => rank(story.track, story.event, story.requested_ns),
            None => Rank {
                requested_us: cursor_ns / NS_PER_US,
                id: u16::MAX,
                track: usize::MAX,
            },
        };
        let mut interrupts = Vec::new();
        for (track, timeline) in timelines.iter().enumerate() {
            let isrs = timeline
                .spans()
                .filter(|span| matches!(span.work.lane, Lane::Isr(_)));
            let served = isrs.filter_map(|span| Some((span.work.event?, span.start_ns)));
            let lost = timeline.losses().map(|loss| (loss.event, loss.at_ns));
            for (event, seen_ns) in served.chain(lost) {
                interrupts.push((rank(track, event, seen_ns), Target::Event(event, seen_ns)));
            }
        }
        let interrupts = interrupts.into_iter();
        let (rank, target) = if later {
            interrupts
                .filter(|&(rank, _)| rank > from)
                .min_by_key(|&(rank, _)| rank)?
        } else {
            interrupts
                .filter(|&(rank, _)| rank < from)
                .max_by_key(|&(rank, _)| rank)?
        };
        Some((rank.track, target))
    }

    fn request_of(&self, target: Target) -> Option<Request> {
        match target {
            Target::Event(event, after_ns) => {
                let at_us = self.requested_us(event, after_ns);
                let fired_by = self.inputs().fires_in(at_us..=at_us).find(|(_, input)| matches!(input.action, Action::Fire { source, .. } if source == event.source));
                Some(Request {
                    source: event.source,
                    id: Some(event.id),
                    at_us,
                    input: fired_by.map(|(index, _)| index),
                })
            }
            Target::Input(index) => {
                let input = self.inputs().list().get(index)?;
                let Action::Fire { source, .. } = input.action else {
                    return None;
                };
                Some(Request {
                    source,
                    id: None,
                    at_us: input.at_us,
                    input: Some(index),
                })
            }
        }
    }

    /// An event is stamped with the node's clock, which wraps. A later time says which lap it was in.
    fn requested_us(&self, event: Event, after_ns: u64) -> u64 {
        let after_us = after_ns / NS_PER_US;
        let clock_then = self.setup().clock_start_us.wrapping_add(after_us as u32);
        let age_us = clock_then.wrapping_sub(event.at.as_micros());
        after_us.saturating_sub(age_us.into())
    }
}
