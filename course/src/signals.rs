//! The rows of a lesson's picture, each drawn from the trace: who ran, who waited, what was lost.

use ringside_core::node::Listener;
use ringside_core::observer::{Alarm, Observer};
use ringside_core::trace::{Record, Task};
use ringside_core::{Instant, Reading, Sensor, Source};
use ringside_scenario::file::{Field, Result, list};
use ringside_scenario::{Named, Scenario};
use ringside_sim::Entry;
use ringside_sim::lanes::{Lane, Lanes, Loss, Transfer};

/// A row keeps about this many changes and marks, however many there are.
const DETAIL: u64 = 2_000;

/// What a row shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    Isr(Source),
    Observer(Listener),
    Main,
    Worker,
    /// Reads of a sensor.
    Bus,
    Radio,
    /// The interrupt line that the sensors share.
    Line,
    /// How many events are in the ring.
    Ring,
    /// How many packets wait for the radio.
    RadioQueue,
    /// The ring's slots, with its head and tail. It is drawn by itself, and not on the time axis.
    Slots,
    /// The modules, and the links between them. It too is drawn by itself.
    Links,
}

const OTHER_ROWS: [(Row, &str); 9] = [
    (Row::Main, "main"),
    (Row::Worker, "worker"),
    (Row::Bus, "bus"),
    (Row::Radio, "radio"),
    (Row::Line, "line"),
    (Row::Ring, "ring"),
    (Row::RadioQueue, "radio-queue"),
    (Row::Slots, "slots"),
    (Row::Links, "links"),
];

impl Row {
    /// The level of work that has to wait: it is pending, queued or preempted.
    pub const WAITING: u32 = 1;
    pub const RUNNING: u32 = 2;

    pub(crate) fn read(field: Field) -> Result<Self> {
        let isrs = Source::all().map(|source| (Self::Isr(source), source.name()));
        let observers = Listener::all().map(|listener| (Self::Observer(listener), listener.name()));
        let rows: Vec<_> = isrs.chain(observers).chain(OTHER_ROWS).collect();
        let found = rows.iter().find(|(_, name)| Some(*name) == field.text());
        found.map(|&(row, _)| row).ok_or_else(|| {
            let names: Vec<_> = rows.iter().map(|&(_, name)| name).collect();
            field.error(format!("a row of a `picture` is {}", list(&names, "or")))
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signal {
    pub row: Row,
    /// When the level changed, and to what. The line is 1 when high, and a queue's level is its length.
    pub changes: Vec<(u64, u32)>,
    pub moments: Vec<(u64, Moment)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    /// An interrupt was raised, or an observer was called.
    Asked,
    /// Something was lost, or failed.
    Failed,
    /// The accelerometer took a sample that is strong enough to ring the alarm.
    Knock,
}

/// Follows a trace, and keeps the signals up to date.
pub(crate) struct Recorder {
    pub signals: Vec<Signal>,
    /// Changes that are closer than this cannot be told apart in the picture.
    grain_ns: u64,
    lanes: Lanes,
    observer: Option<Listener>,
    /// For each ISR that has started, the observer that it interrupted.
    interrupted_observers: Vec<Option<Listener>>,
    /// An alarm that hears every sample, to tell a knock from a calm sample.
    alarm: Alarm,
    accel_raised_ns: u64,
    is_knock_unheard: bool,
    /// When a newer sample first replaced a knock that the alarm had not heard of.
    pub knock_missed_ns: Option<u64>,
    holds_line_low: [bool; 2],
    events_queued: u32,
    packets_queued: u32,
}

impl Recorder {
    pub fn new(rows: &[Row], scenario: &Scenario) -> Self {
        let timed = rows
            .iter()
            .filter(|row| !matches!(row, Row::Slots | Row::Links));
        let signal = |&row| Signal {
            row,
            changes: vec![(0, u32::from(row == Row::Line))],
            moments: Vec::new(),
        };
        Self {
            signals: timed.map(signal).collect(),
            grain_ns: (scenario.duration_ns() / DETAIL).max(1),
            lanes: Lanes::default(),
            observer: None,
            interrupted_observers: Vec::new(),
            alarm: Alarm::new(scenario.node.alarm_mg),
            accel_raised_ns: 0,
            is_knock_unheard: false,
            knock_missed_ns: None,
            holds_line_low: [false; 2],
            events_queued: 0,
            packets_queued: 0,
        }
    }

    pub fn add(&mut self, entry: &Entry) {
        self.lanes.add(&entry.record, &mut |_| {});
        self.follow(&entry.record);
        self.follow_knocks(entry);
        for index in 0..self.signals.len() {
            let row = self.signals[index].row;
            let level = self.level(row);
            let signal = &mut self.signals[index];
            signal.change(entry.at_ns, level, self.grain_ns);
            if let Some(moment) = moment(row, entry) {
                // A full queue drops without a break, and its marks must not run together.
                let grains = if matches!(row, Row::Ring | Row::RadioQueue) {
                    40
                } else {
                    4
                };
                let is_too_close = |&(at_ns, earlier): &(u64, Moment)| {
                    earlier == moment && entry.at_ns - at_ns < grains * self.grain_ns
                };
                if !signal.moments.iter().rev().take(2).any(is_too_close) {
                    signal.moments.push((entry.at_ns, moment));
                }
            }
        }
    }

    fn follow_knocks(&mut self, entry: &Entry) {
        match entry.record {
            Record::Raised { event } if event.source == Source::Accel => {
                self.accel_raised_ns = entry.at_ns
            }
            Record::Notified {
                listener: Listener::Alarm,
                sensor: Sensor::Accel,
            } => self.is_knock_unheard = false,
            Record::Sampled {
                sensor: Sensor::Accel,
                raw,
            } => {
                if self.is_knock_unheard {
                    self.knock_missed_ns.get_or_insert(entry.at_ns);
                    self.mark(Row::Observer(Listener::Alarm), entry.at_ns, Moment::Failed);
                }
                self.alarm
                    .notify(&Reading::new(Sensor::Accel, raw, Instant::default()));
                self.is_knock_unheard = self.alarm.is_ringing();
                if self.is_knock_unheard {
                    self.mark(Row::Isr(Source::Accel), self.accel_raised_ns, Moment::Knock);
                }
            }
            _ => {}
        }
    }

    fn mark(&mut self, row: Row, at_ns: u64, moment: Moment) {
        let signal = self.signals.iter_mut().find(|signal| signal.row == row);
        if let Some(signal) = signal.filter(|signal| signal.moments.len() < DETAIL as usize) {
            signal.moments.push((at_ns, moment));
        }
    }

    /// Follows what the lanes do not have: the observers, the shared line and the queues.
    fn follow(&mut self, record: &Record) {
        if let Record::Raised { event } | Record::MissedEdge { event } = *record
            && let Some(sensor) = event.source.sensor()
        {
            self.holds_line_low[sensor as usize] = true;
        }
        match *record {
            Record::Entered { .. } => self.interrupted_observers.push(self.observer.take()),
            Record::Left { .. } => self.observer = self.interrupted_observers.pop().flatten(),
            Record::Handled { .. } | Record::Switched { .. } => self.observer = None,
            Record::Notified { listener, .. } => self.observer = Some(listener),
            // What follows is the mediator's work, and no longer the last observer's.
            Record::Held { .. } if self.observer != Some(Listener::Compass) => self.observer = None,
            Record::Sampled { sensor, .. } => self.holds_line_low[sensor as usize] = false,
            Record::Posted { level, .. } | Record::Taken { level, .. } => {
                self.events_queued = level.depth.into()
            }
            Record::Fused { .. } => self.packets_queued += 1,
            Record::Sent { .. } | Record::PacketDropped { .. } => {
                self.packets_queued = self.packets_queued.saturating_sub(1)
            }
            _ => {}
        }
    }

    fn level(&self, row: Row) -> u32 {
        let work = |has_work: bool, has_cpu: bool| match (has_work, has_cpu) {
            (false, _) => 0,
            (true, false) => Row::WAITING,
            (true, true) => Row::RUNNING,
        };
        let lanes = &self.lanes;
        let runs = |task| lanes.isrs.is_empty() && lanes.task == task;
        match row {
            Row::Isr(source) => work(
                lanes.is_busy(Lane::Isr(source)) || lanes.is_pending(source),
                lanes.running_isr() == Some(source),
            ),
            Row::Observer(listener) => {
                let is_running = self.observer == Some(listener);
                work(
                    is_running || self.interrupted_observers.contains(&Some(listener)),
                    is_running,
                )
            }
            Row::Main => work(
                lanes.is_busy(Lane::Main) || self.events_queued > 0,
                runs(Task::Events),
            ),
            Row::Worker => work(lanes.is_busy(Lane::Worker), runs(Task::Worker)),
            Row::Bus => {
                let transfer = lanes.work(Lane::Bus).and_then(|work| work.transfer);
                work(transfer == Some(Transfer::Read), true)
            }
            Row::Radio => work(lanes.is_busy(Lane::Radio), true),
            Row::Line => {
                let is_low = [Sensor::Accel, Sensor::Mag]
                    .iter()
                    .any(|&sensor| self.holds_line_low[sensor as usize]);
                if is_low { 0 } else { 1 }
            }
            Row::Ring => self.events_queued,
            Row::RadioQueue => self.packets_queued,
            Row::Slots | Row::Links => 0,
        }
    }
}

impl Signal {
    /// Within one grain, it keeps only the highest level and the last.
    fn change(&mut self, at_ns: u64, level: u32, grain_ns: u64) {
        if self.changes.last().is_some_and(|&(_, last)| last == level) {
            return;
        }
        if let [.., highest, last] = &mut self.changes[..]
            && highest.0 / grain_ns == at_ns / grain_ns
        {
            highest.1 = highest.1.max(last.1);
            *last = (at_ns, level);
        } else {
            self.changes.push((at_ns, level));
        }
    }
}

fn moment(row: Row, entry: &Entry) -> Option<Moment> {
    let lost = Loss::in_entry(entry).map(|loss| loss.event.source);
    match (row, entry.record) {
        (Row::Isr(source), Record::Raised { event }) if event.source == source => {
            Some(Moment::Asked)
        }
        (Row::Isr(source), _) if lost == Some(source) => Some(Moment::Failed),
        (Row::Observer(own), Record::Notified { listener, .. }) if listener == own => {
            Some(Moment::Asked)
        }
        (Row::Observer(own), Record::ListenerFailed { listener, .. }) if listener == own => {
            Some(Moment::Failed)
        }
        (Row::Bus, Record::Failed { command, .. }) if command.sensor().is_some() => {
            Some(Moment::Failed)
        }
        (Row::Ring, Record::Posted { .. }) if lost.is_some() => Some(Moment::Failed),
        (Row::RadioQueue, Record::PacketDropped { .. }) => Some(Moment::Failed),
        _ => None,
    }
}
