//! Turns records into the changes that a timeline shows, for both Perfetto and VCD.

use ringside_core::packet::Packet;
use ringside_core::ring::Posted;
use ringside_core::trace::{Record, Task};
use ringside_core::{Command, Event, Source};
use ringside_scenario::Named;

/// Something that does one thing at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Track {
    Isr(Source),
    Main,
    Worker,
    Bus,
    Radio,
    Sleep,
}

impl Track {
    pub fn all() -> impl Iterator<Item = Self> {
        let others = [
            Self::Main,
            Self::Worker,
            Self::Bus,
            Self::Radio,
            Self::Sleep,
        ];
        Source::all().map(Self::Isr).chain(others)
    }

    pub fn index(self) -> usize {
        Self::all().take_while(|&other| other != self).count()
    }

    /// The name in two parts. The writer joins them, which saves an allocation.
    pub fn name(self) -> [&'static str; 2] {
        match self {
            Self::Isr(source) => ["isr ", source.name()],
            Self::Main => ["", "main"],
            Self::Worker => ["", "worker"],
            Self::Bus => ["", "bus"],
            Self::Radio => ["", "radio"],
            Self::Sleep => ["", "sleep"],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    /// The track starts a piece of work, whose name is given in two parts.
    Begin(Track, [&'static str; 2]),
    End(Track),
    /// The event went into the ring, from inside its ISR.
    Posted(Event),
    /// The event came out of the ring, inside the main loop's work on it.
    Taken(Event),
    Depth(u16),
    /// The event will never be handled, for this reason.
    Dropped(Event, &'static str),
    Coalesced(Event),
    /// The radio has started on the packet.
    Sending(Packet),
    Alarm(bool),
}

/// Keeps every [`Change::Begin`] paired with an [`Change::End`], wherever the trace starts.
#[derive(Clone, Debug, Default)]
pub(super) struct BusyTracks {
    busy: Vec<Track>,
    /// The event that the main loop is working on.
    in_main: Option<Event>,
    /// The event that a program has just made up, so no ISR stands behind its post.
    made: Option<Event>,
}

type Sink<'a> = &'a mut dyn FnMut(Change);

impl BusyTracks {
    pub fn add(&mut self, record: Record, sink: Sink) {
        let own_name = |event: Event| ["", event.source.name()];
        match record {
            Record::Started { .. } => {
                self.end_all(sink);
                sink(Change::Depth(0));
            }
            Record::Entered { event } => {
                self.begin(Track::Isr(event.source), own_name(event), sink)
            }
            Record::Left { event } => self.end(Track::Isr(event.source), sink),
            Record::Lost { event } => sink(Change::Dropped(event, "lost")),
            Record::MissedEdge { event } => sink(Change::Dropped(event, "missed")),
            Record::Posted {
                event,
                outcome,
                level,
            } => {
                self.post(event, outcome, sink);
                sink(Change::Depth(level.depth));
            }
            Record::Taken { event, level } => {
                self.begin_in_main(event, sink);
                sink(Change::Taken(event));
                sink(Change::Depth(level.depth));
            }
            Record::Began { event, .. }
                if self.in_main != Some(event)
                    && !self.busy.contains(&Track::Isr(event.source)) =>
            {
                self.begin_in_main(event, sink);
            }
            Record::Handled { event } if self.in_main == Some(event) => {
                self.in_main = None;
                self.end(Track::Main, sink);
            }
            Record::Switched { task: Task::Worker } => {
                self.begin(Track::Worker, ["", "work"], sink)
            }
            Record::Switched { .. } => self.end(Track::Worker, sink),
            Record::Occupied { command } => {
                let sensor = command
                    .sensor()
                    .map_or("", |sensor| Source::from(sensor).name());
                let verb = match command {
                    Command::Read(_) => "read ",
                    Command::Request(_) => "ask ",
                    Command::Send(_) => "send",
                    _ => "write ",
                };
                self.begin(device(command), [verb, sensor], sink);
            }
            Record::Released { command } => self.end(device(command), sink),
            Record::Slept if !self.busy.contains(&Track::Sleep) => {
                self.begin(Track::Sleep, ["", "asleep"], sink);
            }
            Record::Made { event } => self.made = Some(event),
            Record::Woke => self.end(Track::Sleep, sink),
            Record::Sent { packet } => sink(Change::Sending(packet)),
            Record::Alarmed { ringing } => sink(Change::Alarm(ringing)),
            _ => {}
        }
    }

    pub fn end_all(&mut self, sink: Sink) {
        self.in_main = None;
        self.busy
            .drain(..)
            .for_each(|track| sink(Change::End(track)));
    }

    fn post(&mut self, event: Event, outcome: Posted<Event>, sink: Sink) {
        // A board may leave its ISRs out of its trace, but a post shows that one ran.
        let isr = Track::Isr(event.source);
        let is_unseen = !self.busy.contains(&isr) && self.made != Some(event);
        if is_unseen {
            self.begin(isr, ["", event.source.name()], sink);
        }
        // This must come before the other event's mark, or Perfetto starts its arrow at that mark.
        sink(match outcome {
            Posted::Rejected => Change::Dropped(event, "rejected"),
            _ => Change::Posted(event),
        });
        match outcome {
            Posted::Overwrote { oldest, .. } => sink(Change::Dropped(oldest, "overwritten")),
            Posted::Coalesced { earlier, .. } => sink(Change::Coalesced(earlier)),
            _ => {}
        }

        if is_unseen {
            self.end(isr, sink);
        }
    }

    fn begin_in_main(&mut self, event: Event, sink: Sink) {
        self.in_main = Some(event);
        self.begin(Track::Main, ["handle ", event.source.name()], sink);
    }

    fn begin(&mut self, track: Track, what: [&'static str; 2], sink: Sink) {
        self.end(track, sink);
        self.busy.push(track);
        sink(Change::Begin(track, what));
    }

    fn end(&mut self, track: Track, sink: Sink) {
        if self.busy.contains(&track) {
            self.busy.retain(|&other| other != track);
            sink(Change::End(track));
        }
    }
}

const fn device(command: Command) -> Track {
    match command.sensor() {
        Some(_) => Track::Bus,
        None => Track::Radio,
    }
}
