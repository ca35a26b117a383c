//! One event's whole story, found by running that part of the past again.

use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Source};
use ringside_sim::scenario::Action;
use ringside_sim::scene::Lane;
use ringside_sim::units::{NS_PER_US, duration};
use ringside_sim::{Entry, Scene};

use super::Playground;
use super::history::Checkpoint;
use crate::playback::{self, Hop, NO_LIMIT, Until};
use crate::words::{self, sensor, source};

/// A story that has not ended after this many entries is left unfinished.
const PATIENCE: usize = 300_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// An event, and a time at or after its request.
    Event(Event, u64),
    Input(usize),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chain {
    pub track: usize,
    pub event: Option<Event>,
    /// The input that fired it, if one did.
    pub input: Option<usize>,
    pub requested_ns: u64,
    pub steps: Vec<String>,
    pub hops: Vec<Hop>,
    /// When its packet went to the radio.
    pub sent_ns: Option<u64>,
    pub ends_badly: bool,
    has_begun: bool,
    /// What is left to follow once the event itself has been handled.
    cargo: Cargo,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Cargo {
    #[default]
    Nothing,
    Unread,
    Sample,
    Held,
    Packet(u8),
}

impl Playground {
    /// The keyboard's way to all that can be clicked on the timeline.
    pub(super) fn follow_next(&mut self, later: bool) {
        let mut interrupts = Vec::new();
        for (track, shown) in self.player.shown().iter().enumerate() {
            let timeline = self
                .preview
                .as_ref()
                .map_or(&shown.scene.timeline, |preview| &preview.timelines[track]);
            let served = timeline
                .spans()
                .filter(|span| matches!(span.lane, Lane::Isr(_)));
            let served = served.filter_map(|span| Some((span.event?, span.start_ns)));
            let lost = timeline.losses().map(|loss| (loss.event, loss.at_ns));
            interrupts.extend(
                served
                    .chain(lost)
                    .map(|(event, seen_ns)| (track, event, seen_ns)),
            );
        }
        let order = |&(track, event, seen_ns): &(usize, Event, u64)| {
            (self.requested_us(event, seen_ns), event.id, track)
        };
        let from = match &self.chain {
            Some(Chain {
                track,
                event: Some(event),
                requested_ns,
                ..
            }) => order(&(*track, *event, *requested_ns)),
            _ => (self.player.cursor_ns / NS_PER_US, u16::MAX, usize::MAX),
        };
        let next = if later {
            interrupts
                .into_iter()
                .filter(|interrupt| order(interrupt) > from)
                .min_by_key(order)
        } else {
            interrupts
                .into_iter()
                .filter(|interrupt| order(interrupt) < from)
                .max_by_key(order)
        };
        if let Some((track, event, seen_ns)) = next {
            self.follow(track, Target::Event(event, seen_ns));
        }
    }

    /// An event carries the node's wrapping clock, so a later time is needed to place it.
    fn requested_us(&self, event: Event, after_ns: u64) -> u64 {
        let clock = self
            .setup
            .clock_start_us
            .wrapping_add((after_ns / NS_PER_US) as u32);
        (after_ns / NS_PER_US).saturating_sub(clock.wrapping_sub(event.at.as_micros()).into())
    }

    pub(super) fn follow(&mut self, track: usize, target: Target) {
        let (wanted, id, at_us, input) = match target {
            Target::Event(event, after_ns) => {
                let at_us = self.requested_us(event, after_ns);
                let fired = self.inputs.fires_in(at_us..=at_us).find(|(_, input)| matches!(input.action, Action::Fire { source, .. } if source == event.source));
                (
                    event.source,
                    Some(event.id),
                    at_us,
                    fired.map(|(index, _)| index),
                )
            }
            Target::Input(index) => match self
                .inputs
                .list()
                .get(index)
                .map(|input| (input.action, input.at_us))
            {
                Some((Action::Fire { source, .. }, at_us)) => (source, None, at_us, Some(index)),
                _ => return,
            },
        };
        let requested_ns = at_us * NS_PER_US;
        let Checkpoint { mut run, position } =
            self.checkpoint_before(Until::Time(requested_ns.saturating_sub(1)));
        let mut scene = position.scenes[track].clone();
        let mut chain = Chain {
            track,
            input,
            requested_ns,
            ..Chain::default()
        };

        let cues = std::iter::from_fn(|| run.next_cue(NO_LIMIT))
            .take(PATIENCE)
            .filter(|cue| cue.track == track);
        for entry in cues.map(|cue| cue.entry) {
            if let Record::Raised { event } | Record::Lost { event } | Record::MissedEdge { event } =
                entry.record
                && chain.event.is_none()
                && entry.at_ns / NS_PER_US == at_us
                && (event.source, event.id) == (wanted, id.unwrap_or(event.id))
            {
                chain.event = Some(event);
            }
            if chain.add(entry, &scene) {
                break;
            }
            scene.add(&entry);
        }
        self.chain = chain.event.is_some().then_some(chain);
    }
}

impl Chain {
    /// Takes in an entry, and says whether the story is over. The scene is from just before it.
    fn add(&mut self, entry: Entry, scene: &Scene) -> bool {
        let Some(own) = self.event else { return false };
        let handling = scene.handling.last() == Some(&own);
        self.has_begun |= matches!(entry.record, Record::Began { event, .. } if event == own);
        let fate = loss(entry.record, own, scene);
        self.ends_badly |= fate.is_some();
        let lost = fate.is_some();
        let step = fate
            .or_else(|| self.progress(entry, own, handling))
            .or_else(|| self.follow_cargo(entry, own.source, scene));

        let is_own_hop =
            handling || (step.is_some() && !lost) || entry.record == Record::Raised { event: own };
        self.hops
            .extend(playback::hop_of(&entry.record, scene).filter(|_| is_own_hop));
        self.steps.extend(step);
        let in_hand = (scene.handling.contains(&own)
            || matches!(entry.record, Record::Began { .. }))
            && entry.record != Record::Handled { event: own };
        lost || (self.has_begun && !in_hand && self.cargo == Cargo::Nothing)
    }

    fn progress(
        &mut self,
        Entry { at_ns, record }: Entry,
        own: Event,
        handling: bool,
    ) -> Option<String> {
        Some(match record {
            Record::Entered { event } if event == own => "ISR".into(),
            Record::Posted {
                event,
                outcome:
                    Posted::Stored { slot }
                    | Posted::Overwrote { slot, .. }
                    | Posted::Coalesced { slot, .. },
                ..
            } if event == own => {
                format!("slot {slot}")
            }
            Record::Taken { event, .. } if event == own => "taken".into(),
            Record::Began { event, .. } if event == own => format!(
                "handled after {}",
                duration(at_ns.saturating_sub(self.requested_ns))
            ),
            Record::Postponed { .. } if handling => {
                self.cargo = Cargo::Unread;
                "left unread".into()
            }
            Record::Occupied {
                command: Command::Request(asked),
            } if handling => format!("asks the {}", sensor(asked)),
            Record::Failed { fault, .. } if handling => {
                self.ends_badly = true;
                format!("fails, because {fault}")
            }
            _ => return None,
        })
    }

    fn follow_cargo(
        &mut self,
        Entry { at_ns, record }: Entry,
        own: Source,
        scene: &Scene,
    ) -> Option<String> {
        let handling = scene.handling.last().copied() == self.event;
        let is_own = |sensor| own.sensor() == Some(sensor);
        let (cargo, step) = match (record, self.cargo) {
            (Record::Sampled { sensor: read, .. }, cargo)
                if is_own(read)
                    && (cargo == Cargo::Unread || (handling && cargo == Cargo::Nothing)) =>
            {
                (Cargo::Sample, format!("reads the {}", sensor(read)))
            }
            (Record::Held { reading, .. }, Cargo::Held) if is_own(reading.sensor) => {
                (Cargo::Nothing, "replaced by a newer sample".into())
            }
            (Record::Held { reading, .. }, Cargo::Sample) if is_own(reading.sensor) => {
                (Cargo::Held, "held".into())
            }
            (Record::Discarded { sensor, .. }, Cargo::Held) if is_own(sensor) => {
                (Cargo::Nothing, "discarded as stale".into())
            }
            (Record::Fused { packet, .. }, Cargo::Sample | Cargo::Held) => (
                Cargo::Packet(packet.sequence()),
                format!("fused into packet #{}", packet.sequence()),
            ),
            (Record::Sent { packet }, Cargo::Packet(own)) if packet.sequence() == own => {
                self.sent_ns = Some(at_ns);
                (Cargo::Nothing, "sent".into())
            }
            (Record::PacketDropped { packet }, Cargo::Packet(own)) if packet.sequence() == own => {
                self.ends_badly = true;
                (
                    Cargo::Nothing,
                    "dropped: too many packets were waiting for the radio".into(),
                )
            }
            _ => return None,
        };
        self.cargo = cargo;
        Some(step)
    }
}

/// Why it will never be handled, if this record says so.
fn loss(record: Record, own: Event, scene: &Scene) -> Option<String> {
    let name = source(own.source);
    let busy = match (scene.isrs.first(), scene.handling.last()) {
        _ if scene.task == ringside_core::trace::Task::Worker => "the worker was busy".into(),
        (_, Some(event)) if !scene.wiring.dispatches_in_isr() => format!(
            "the {} was busy with {}",
            words::task(scene),
            words::the_source(event.source)
        ),
        (Some(event), _) => format!("the {} ISR was running", source(event.source)),
        _ => "the CPU had not got to it".into(),
    };
    Some(match record {
        Record::Lost { event } if event == own => format!(
            "lost: an earlier {name} interrupt still held the one pending bit, because {busy}"
        ),
        Record::MissedEdge { event } if event == own => {
            "never raised: the shared line was low already, so there was no edge".into()
        }
        Record::Posted {
            event,
            outcome: Posted::Rejected,
            level,
        } if event == own => {
            format!(
                "dropped: the ring was full with {} events, because {busy}, and it rejects the newest",
                level.depth
            )
        }
        Record::Posted {
            event,
            outcome: Posted::Overwrote { oldest, .. },
            ..
        } if oldest == own => {
            format!(
                "dropped: it was the oldest in a full ring when a {} event came, because {busy}",
                source(event.source)
            )
        }
        Record::Posted {
            outcome: Posted::Coalesced { earlier, .. },
            ..
        } if earlier == own => {
            format!(
                "coalesced: the ring was full, because {busy}, and a newer {name} event took its slot"
            )
        }
        _ => return None,
    })
}
