//! Turns records into the changes that Perfetto and VCD both show.

use ringside_core::Event;
use ringside_core::packet::Packet;
use ringside_core::trace::Record;
use ringside_scenario::Named;

use crate::Entry;
use crate::lanes::{Lane, LaneChange, Lanes, Loss, LossCause, Work};

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Begin(Work),
    End(Lane),
    /// The event went into the ring, from inside its ISR.
    Posted(Event),
    /// The event came out of the ring, inside the main loop's work on it.
    Taken(Event),
    Depth(u16),
    Lost(Loss),
    /// The radio has started on the packet.
    Sending(Packet),
    Alarm(bool),
}

/// Follows a trace, and reports its [`Change`]s.
#[derive(Clone, Debug, Default)]
pub(super) struct Changes {
    lanes: Lanes,
    /// The event that a program has just made up, so no ISR stands behind its post.
    made: Option<Event>,
}

type Sink<'a> = &'a mut dyn FnMut(Change);

impl Changes {
    pub fn add(&mut self, entry: &Entry, sink: Sink) {
        let loss = Loss::in_entry(entry);
        match entry.record {
            Record::Started { .. } => {
                self.end_all(sink);
                sink(Change::Depth(0));
            }
            Record::Posted { event, level, .. } => {
                self.post(event, loss, sink);
                sink(Change::Depth(level.depth));
            }
            // The slice begins a record early, so that the arrow from the post has it to point at.
            Record::Taken { event, level } => {
                self.lanes
                    .begin(Work::new(Lane::Main, Some(event)), &mut slices(sink));
                sink(Change::Taken(event));
                sink(Change::Depth(level.depth));
            }
            Record::Made { event } => self.made = Some(event),
            Record::Sent { packet } => sink(Change::Sending(packet)),
            Record::Alarmed { ringing } => sink(Change::Alarm(ringing)),
            // An export is the same whether or not a program's steps are traced.
            Record::Ran { .. } => return,
            _ => loss.into_iter().for_each(|loss| sink(Change::Lost(loss))),
        }
        self.lanes.add(&entry.record, &mut slices(sink));
    }

    pub fn end_all(&mut self, sink: Sink) {
        self.lanes.end_all(&mut slices(sink));
    }

    fn post(&self, event: Event, loss: Option<Loss>, sink: Sink) {
        // A board may leave its ISRs out of its trace, but a post shows that one ran.
        let isr = Lane::Isr(event.source);
        let is_unseen = !self.lanes.is_busy(isr) && self.made != Some(event);
        if is_unseen {
            sink(Change::Begin(Work::new(isr, Some(event))));
        }
        // This must come before the mark of an event that it displaced, or Perfetto starts the
        // arrow at that mark.
        if !loss.is_some_and(|loss| matches!(loss.cause, LossCause::Rejected { .. })) {
            sink(Change::Posted(event));
        }
        if let Some(loss) = loss {
            sink(Change::Lost(loss));
        }
        if is_unseen {
            sink(Change::End(isr));
        }
    }
}

/// A slice includes the time for which its work was paused.
fn slices(sink: Sink<'_>) -> impl FnMut(LaneChange) {
    |change| match change {
        LaneChange::Began(work) => sink(Change::Begin(work)),
        LaneChange::Ended(lane) => sink(Change::End(lane)),
        LaneChange::Paused(_) | LaneChange::Resumed(_) => {}
    }
}

/// The name in two parts. The writer joins them, which saves an allocation.
pub(super) fn lane_name(lane: Lane) -> [&'static str; 2] {
    match lane {
        Lane::Isr(source) => ["isr ", source.name()],
        Lane::Main => ["", "main"],
        Lane::Worker => ["", "worker"],
        Lane::Bus => ["", "bus"],
        Lane::Radio => ["", "radio"],
        Lane::Sleep => ["", "sleep"],
        Lane::Gap => ["", "gap"],
    }
}
