//! Who ran when. [`Lanes`] follows a trace, and says when each part of the node starts and stops work.
//!
//! The page's timeline, the exports and the lessons' pictures are all drawn from it.

mod loss;

pub use loss::{Loss, LossCause};

use ringside_core::trace::{Record, Task};
use ringside_core::{Command, Event, Source};

/// A part of the node that does one thing at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    Isr(Source),
    /// The main loop, or an RTOS's event task.
    Main,
    Worker,
    Bus,
    Radio,
    Sleep,
    /// A stretch that the trace says nothing about. Only a timeline has these.
    Gap,
}

impl Lane {
    pub(crate) const COUNT: usize = Self::Gap.index() + 1;

    /// The parts of the node, from the top of a drawing to its bottom.
    pub fn all() -> impl Iterator<Item = Self> {
        let isrs = Source::ALL.iter().copied().map(Self::Isr);
        isrs.chain([
            Self::Main,
            Self::Worker,
            Self::Bus,
            Self::Radio,
            Self::Sleep,
        ])
    }

    /// Its place in [`Self::all`].
    pub(crate) const fn index(self) -> usize {
        const ISRS: usize = Source::ALL.len();
        match self {
            Self::Isr(source) => source as usize,
            Self::Main => ISRS,
            Self::Worker => ISRS + 1,
            Self::Bus => ISRS + 2,
            Self::Radio => ISRS + 3,
            Self::Sleep => ISRS + 4,
            Self::Gap => ISRS + 5,
        }
    }
}

/// What a lane is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Work {
    pub lane: Lane,
    /// Whose work it is. A transfer belongs to its device, whichever event led to it.
    pub source: Option<Source>,
    /// The event that it is for.
    pub event: Option<Event>,
    /// What the bus is doing, in that lane.
    pub transfer: Option<Transfer>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    Read,
    /// Asking a sensor to take a sample.
    Request,
    Write,
}

impl Work {
    pub(crate) fn new(lane: Lane, event: Option<Event>) -> Self {
        Self {
            lane,
            source: event.map(|event| event.source),
            event,
            transfer: None,
        }
    }

    /// A command that a device starts on while `handled` is the event being handled.
    fn of_device(command: Command, handled: Option<Event>) -> Self {
        let (sensor, transfer) = match command {
            Command::Read(sensor) => (sensor, Transfer::Read),
            Command::Request(sensor) => (sensor, Transfer::Request),
            Command::Write { sensor, .. } => (sensor, Transfer::Write),
            // A packet may have waited, so it need not be for the event being handled.
            _ => {
                return Self {
                    source: Some(Source::RadioDone),
                    ..Self::new(Lane::Radio, None)
                };
            }
        };
        Self {
            lane: Lane::Bus,
            source: Some(sensor.into()),
            event: handled,
            transfer: Some(transfer),
        }
    }
}

/// What a record does to a lane. A lane's work always ends before its next work begins, and only
/// work that has begun can end, wherever the trace starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaneChange {
    Began(Work),
    Ended(Lane),
    /// An RTOS has switched to the worker in the middle of this lane's work. An ISR pauses nothing:
    /// its work simply lies inside the work that it preempts.
    Paused(Lane),
    Resumed(Work),
}

/// What the node is doing at one point of a trace.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lanes {
    /// Requests that wait at the interrupt controller.
    pub pending: Vec<Event>,
    /// Running ISRs, innermost last.
    pub isrs: Vec<Event>,
    /// Events being handled, innermost last.
    pub handling: Vec<Event>,
    /// The task that has the CPU when no ISR has it.
    pub task: Task,
    /// The work of each busy lane, in the order in which it began.
    busy: Vec<Work>,
}

impl Lanes {
    /// What the lane is busy with, even if that work is preempted.
    pub fn work(&self, lane: Lane) -> Option<Work> {
        self.busy.iter().find(|work| work.lane == lane).copied()
    }

    pub fn is_busy(&self, lane: Lane) -> bool {
        self.work(lane).is_some()
    }

    pub fn is_pending(&self, source: Source) -> bool {
        self.pending.iter().any(|event| event.source == source)
    }

    /// The source of the ISR that has the CPU.
    pub fn running_isr(&self) -> Option<Source> {
        self.isrs.last().map(|event| event.source)
    }

    /// Takes the next record, and reports what it changes.
    pub fn add(&mut self, record: &Record, on_change: &mut impl FnMut(LaneChange)) {
        let is_in_main = self.isrs.is_empty();
        match *record {
            Record::Raised { event } => self.pending.push(event),
            Record::Entered { event } => {
                self.pending.retain(|&other| other != event);
                self.isrs.push(event);
                self.begin(Work::new(Lane::Isr(event.source), Some(event)), on_change);
            }
            Record::Left { event } => {
                self.isrs.retain(|&other| other != event);
                self.end(Lane::Isr(event.source), on_change);
            }
            Record::Began { event, .. } => {
                self.handling.push(event);
                if is_in_main && !self.main_works_on(event) {
                    self.begin(Work::new(Lane::Main, Some(event)), on_change);
                }
            }
            Record::Handled { event } => {
                self.handling.retain(|&other| other != event);
                if self.main_works_on(event) {
                    self.end(Lane::Main, on_change);
                }
            }
            // A program's handler may start on its event, and then leave the rest to `main`.
            Record::Posted { event, .. } => self.handling.retain(|&other| other != event),
            // A program's `main` can be busy without an event.
            Record::Ran { .. } if is_in_main && !self.is_busy(Lane::Main) => {
                self.begin(Work::new(Lane::Main, None), on_change);
            }
            Record::Switched { task } => self.switch_to(task, on_change),
            Record::Occupied { command } => {
                self.begin(
                    Work::of_device(command, self.handling.last().copied()),
                    on_change,
                );
            }
            Record::Released {
                command: Command::Send(_),
            } => self.end(Lane::Radio, on_change),
            Record::Released { .. } => self.end(Lane::Bus, on_change),
            Record::Slept if !self.is_busy(Lane::Sleep) => {
                if is_in_main {
                    self.end(Lane::Main, on_change);
                }
                self.begin(Work::new(Lane::Sleep, None), on_change);
            }
            Record::Woke => self.end(Lane::Sleep, on_change),
            _ => {}
        }
    }

    /// Ends all that is in progress: at the end of a trace, or at a gap that may have hidden its end.
    pub fn end_all(&mut self, on_change: &mut impl FnMut(LaneChange)) {
        self.pending.clear();
        self.isrs.clear();
        self.handling.clear();
        for work in self.busy.drain(..) {
            on_change(LaneChange::Ended(work.lane));
        }
    }

    pub(crate) fn begin(&mut self, work: Work, on_change: &mut impl FnMut(LaneChange)) {
        self.end(work.lane, on_change);
        self.busy.push(work);
        on_change(LaneChange::Began(work));
    }

    fn end(&mut self, lane: Lane, on_change: &mut impl FnMut(LaneChange)) {
        if let Some(index) = self.busy.iter().position(|work| work.lane == lane) {
            self.busy.remove(index);
            on_change(LaneChange::Ended(lane));
        }
    }

    fn switch_to(&mut self, task: Task, on_change: &mut impl FnMut(LaneChange)) {
        self.task = task;
        let unfinished = self.work(Lane::Main);
        if task == Task::Worker {
            if unfinished.is_some() {
                on_change(LaneChange::Paused(Lane::Main));
            }
            self.begin(Work::new(Lane::Worker, None), on_change);
        } else {
            self.end(Lane::Worker, on_change);
            if let Some(work) = unfinished {
                on_change(LaneChange::Resumed(work));
            }
        }
    }

    fn main_works_on(&self, event: Event) -> bool {
        self.work(Lane::Main)
            .is_some_and(|work| work.event == Some(event))
    }
}
