//! What became of one event: from its interrupt to its packet, or to the point where it was lost.

use ringside_core::ring::Posted;
use ringside_core::trace::{Record, Task};
use ringside_core::{Command, Event, Fault, Sensor, Source};

use crate::lanes::{Loss, LossCause};
use crate::{Entry, Scene};

#[derive(Clone, Debug, PartialEq)]
pub struct EventStory {
    pub track: usize,
    pub event: Event,
    /// The index of the input that fired it, if one did.
    pub input: Option<usize>,
    pub requested_ns: u64,
    pub steps: Vec<StoryStep>,
    /// When its packet went to the radio.
    pub sent_ns: Option<u64>,
    /// Whether the event's handler has returned, or will never run.
    is_event_done: bool,
    sample: Sample,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StoryStep {
    EnteredIsr,
    Posted {
        slot: u16,
    },
    Taken,
    Handled {
        waited_ns: u64,
    },
    LeftUnread,
    Asked(Sensor),
    Failed(Fault),
    Read(Sensor),
    /// The sensor had no new sample.
    NothingNew,
    /// The sample was older than one that the node had already, and was ignored.
    OutOfOrder,
    Held,
    ReplacedByNewer,
    DiscardedAsStale,
    Fused {
        packet: u8,
    },
    Sent,
    PacketDropped,
    /// The event will never be handled.
    Lost {
        cause: LossCause,
        busy: Busy,
    },
}

/// What kept the CPU from an event that was lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Busy {
    Worker,
    /// The main loop, or an RTOS's event task, was handling another event.
    Handling {
        source: Source,
        is_rtos: bool,
    },
    Isr(Source),
    Nothing,
}

/// Where the event's sample is. It is still followed after the event has been handled.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Sample {
    /// There is none, or its story has ended.
    None,
    Unread,
    Read,
    Held,
    InPacket(u8),
}

impl EventStory {
    pub(super) const fn new(
        track: usize,
        event: Event,
        input: Option<usize>,
        requested_ns: u64,
    ) -> Self {
        Self {
            track,
            event,
            input,
            requested_ns,
            steps: Vec::new(),
            sent_ns: None,
            is_event_done: false,
            sample: Sample::None,
        }
    }

    /// Whether the event, its sample or its packet was lost.
    pub fn ends_badly(&self) -> bool {
        self.steps.iter().any(|step| {
            matches!(
                step,
                StoryStep::Lost { .. } | StoryStep::Failed(_) | StoryStep::PacketDropped
            )
        })
    }

    pub(super) fn is_over(&self) -> bool {
        self.is_event_done && self.sample == Sample::None
    }

    /// Takes in an entry, with the scene just before it. Returns whether the entry moves this event
    /// or its sample along.
    pub(super) fn add(&mut self, entry: Entry, scene: &Scene) -> bool {
        let event = self.event;
        if let Some(loss) = Loss::in_entry(&entry).filter(|loss| loss.event == event) {
            self.steps.push(StoryStep::Lost {
                cause: loss.cause,
                busy: busy_with(scene),
            });
            self.is_event_done = true;
            return false;
        }
        if entry.record == (Record::Handled { event }) {
            self.is_event_done = true;
        }
        let is_being_handled = scene.lanes.handling.last() == Some(&event);
        let step = self
            .event_step(entry, is_being_handled)
            .or_else(|| self.sample_step(entry, is_being_handled));
        self.steps.extend(step);
        is_being_handled || step.is_some() || entry.record == Record::Raised { event }
    }

    fn event_step(&mut self, entry: Entry, is_being_handled: bool) -> Option<StoryStep> {
        Some(match entry.record {
            Record::Entered { event } if event == self.event => StoryStep::EnteredIsr,
            Record::Posted {
                event,
                outcome:
                    Posted::Stored { slot }
                    | Posted::Overwrote { slot, .. }
                    | Posted::Coalesced { slot, .. },
                ..
            } if event == self.event => StoryStep::Posted { slot },
            Record::Taken { event, .. } if event == self.event => StoryStep::Taken,
            Record::Began { event, .. } if event == self.event => StoryStep::Handled {
                waited_ns: entry.at_ns.saturating_sub(self.requested_ns),
            },
            _ if !is_being_handled => return None,
            Record::Postponed { .. } => {
                self.sample = Sample::Unread;
                StoryStep::LeftUnread
            }
            Record::Occupied {
                command: Command::Request(sensor),
            } => StoryStep::Asked(sensor),
            Record::Failed { fault, .. } => StoryStep::Failed(fault),
            _ => return None,
        })
    }

    fn sample_step(&mut self, entry: Entry, is_being_handled: bool) -> Option<StoryStep> {
        let is_own = |sensor| self.event.source.sensor() == Some(sensor);
        let is_due_to_be_read =
            self.sample == Sample::Unread || (is_being_handled && self.sample == Sample::None);
        let step = match (entry.record, self.sample) {
            (Record::Sampled { sensor, .. }, _) if is_own(sensor) && is_due_to_be_read => {
                StoryStep::Read(sensor)
            }
            (Record::NothingNew { sensor }, _) if is_own(sensor) && is_due_to_be_read => {
                StoryStep::NothingNew
            }
            (Record::OutOfOrder { sensor }, Sample::Read) if is_own(sensor) => {
                StoryStep::OutOfOrder
            }
            (Record::Held { reading, .. }, Sample::Read) if is_own(reading.sensor) => {
                StoryStep::Held
            }
            (Record::Held { reading, .. }, Sample::Held) if is_own(reading.sensor) => {
                StoryStep::ReplacedByNewer
            }
            (Record::Discarded { sensor, .. }, Sample::Held) if is_own(sensor) => {
                StoryStep::DiscardedAsStale
            }
            (Record::Fused { packet, .. }, Sample::Read | Sample::Held) => StoryStep::Fused {
                packet: packet.sequence(),
            },
            (Record::Sent { packet }, Sample::InPacket(own)) if packet.sequence() == own => {
                self.sent_ns = Some(entry.at_ns);
                StoryStep::Sent
            }
            (Record::PacketDropped { packet }, Sample::InPacket(own))
                if packet.sequence() == own =>
            {
                StoryStep::PacketDropped
            }
            _ => return None,
        };
        self.sample = match step {
            StoryStep::Read(_) => Sample::Read,
            StoryStep::Held => Sample::Held,
            StoryStep::Fused { packet } => Sample::InPacket(packet),
            _ => Sample::None,
        };
        Some(step)
    }
}

fn busy_with(scene: &Scene) -> Busy {
    if scene.lanes.task == Task::Worker {
        Busy::Worker
    } else if let Some(event) = scene.lanes.handling.last()
        && !scene.wiring.dispatches_in_isr()
    {
        Busy::Handling {
            source: event.source,
            is_rtos: scene.is_rtos,
        }
    } else if let Some(event) = scene.lanes.isrs.first() {
        Busy::Isr(event.source)
    } else {
        Busy::Nothing
    }
}
