//! The node as it stands at one point of a trace: all that the page draws.
//!
//! A scene decides nothing. It only keeps what the records said.

mod modules;
mod program;
mod recent;
mod timeline;

pub use modules::{Modules, ObserverState};
pub use program::{Handler, ProgramScene};
pub use timeline::{Span, Timeline};

use std::collections::VecDeque;

use ringside_core::node::Wiring;
use ringside_core::observer::Leds;
use ringside_core::packet::Packet;
use ringside_core::ring::{Level, Overflow, Posted};
use ringside_core::trace::{Checkpoint, Hello, ProgramState, ProgramStatus, Record, Task};
use ringside_core::wiring::Reason;
use ringside_core::{Command, Event, Instant, Reading, Sensor};
use ringside_scenario::Scenario;
use ringside_scenario::units::NS_PER_US;

use crate::lanes::Lanes;
use crate::{Entry, Metrics};

const PACKETS_KEPT: usize = 16;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// The time of the last entry.
    pub at_ns: u64,
    pub wiring: Wiring,
    pub overflow: Overflow,
    /// One for each event that the ring can hold.
    pub slots: Vec<Option<Event>>,
    pub level: Level,
    pub lanes: Lanes,
    /// Unlike the sleep lane's work, this lasts through a gap in the trace.
    pub asleep: bool,
    /// Whether the trace has shown an idle task, which only an RTOS has.
    pub is_rtos: bool,
    /// Whether the node has started a packet, and has not yet heard that the radio is done.
    pub awaits_radio: bool,
    pub held: Option<Held>,
    /// The sensor that has been asked for the held sample's partner.
    pub asked: Option<Sensor>,
    /// The last few packets, newest first.
    pub packets: VecDeque<FusedPacket>,
    pub leds: Leds,
    pub alarm: bool,
    pub calibrating: bool,
    pub modules: Modules,
    /// It stays empty unless the wiring is a program.
    pub program: ProgramScene,
    pub timeline: Timeline,
    pub metrics: Metrics,
}

/// A sample that waits for its partner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Held {
    pub reading: Reading,
    pub taken_at_ns: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FusedPacket {
    pub at_ns: u64,
    pub packet: Packet,
    /// The time between the two samples. Anything over 71 minutes reads as `u32::MAX`.
    pub skew_us: u32,
    /// If this is false, the packet has one sample, because the other sensor was absent.
    pub is_pair: bool,
    pub delivery: Delivery,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Waiting,
    /// The radio has started on it, and not finished.
    Sending,
    Sent,
    Dropped,
}

impl Scene {
    /// The scene before the first entry of a run of this scenario.
    pub fn new(scenario: &Scenario) -> Self {
        let program = ProgramScene {
            compiled: scenario
                .program
                .as_ref()
                .and_then(|own| own.compiled.clone()),
            ..ProgramScene::default()
        };
        Self {
            program,
            metrics: Metrics::new(scenario),
            ..Self::default()
        }
    }

    pub fn add(&mut self, entry: &Entry) {
        self.at_ns = entry.at_ns;
        self.metrics.add(entry);
        if self.wiring == Wiring::Program {
            self.program.add(&entry.record);
        }
        self.lanes.add(&entry.record, &mut |change| {
            self.timeline.add_change(entry.at_ns, change)
        });
        self.add_to_cpu(entry);
    }

    /// The sensor that a held or unread sample is waiting to be paired with.
    pub fn awaited(&self) -> Option<Sensor> {
        let unread = || {
            [Sensor::Accel, Sensor::Mag]
                .into_iter()
                .find(|&sensor| self.modules.postponed(sensor) == Some(Reason::Partner))
        };
        self.held
            .map(|held| held.reading.sensor)
            .or_else(unread)
            .map(Sensor::partner)
    }

    /// Whether nothing new will happen until an interrupt comes, as far as the trace can tell.
    pub const fn is_waiting(&self) -> bool {
        self.asleep || self.program.is_looping() || self.program.stopped_at_line.is_some()
    }

    pub fn packets_waiting(&self) -> usize {
        self.packets
            .iter()
            .filter(|fused| fused.delivery == Delivery::Waiting)
            .count()
    }

    /// Copies the ring's state from a board's hello. A reader who joins late has no other way to know it.
    pub fn add_hello(&mut self, hello: &Hello) {
        self.wiring = hello.wiring;
        self.overflow = hello.overflow;
        self.level = hello.level;
        self.slots.resize(hello.capacity.into(), None);
    }

    /// Copies the modules' state from a board's checkpoint.
    pub fn add_checkpoint(&mut self, at_ns: u64, clock: Instant, checkpoint: &Checkpoint) {
        self.leds = checkpoint.leds;
        self.alarm = checkpoint.ringing;
        self.held = checkpoint.held.map(|reading| Held {
            reading,
            taken_at_ns: at_ns
                .saturating_sub(u64::from(clock.micros_between(reading.at)) * NS_PER_US),
        });
        self.asked = checkpoint
            .asked_at
            .and(checkpoint.held)
            .map(|held| held.sensor.partner());
    }

    /// Copies a program's state from a board's status.
    pub fn add_program_status(&mut self, status: &ProgramStatus) {
        self.leds = status.leds;
        self.program.handles_on_board = status.handles;
        self.program.stopped_at_line = match status.state {
            ProgramState::Stopped { line, .. } => Some(line),
            _ => None,
        };
    }

    /// Forgets what was in progress, after a gap in the trace that may have hidden its end.
    pub fn skip_gap(&mut self, until_ns: u64) {
        self.slots.fill(None);
        self.program.handlers.clear();
        self.held = None;
        self.asked = None;
        self.timeline.add_gap(self.at_ns, until_ns);
        self.lanes
            .end_all(&mut |change| self.timeline.add_change(self.at_ns, change));
        self.metrics.skip_gap(until_ns);
    }

    /// Handles the records about the CPU, and passes the others on to the next function.
    fn add_to_cpu(&mut self, entry: &Entry) {
        match entry.record {
            Record::Lost { .. } | Record::MissedEdge { .. } => self.timeline.add_loss(entry),
            Record::Slept => self.asleep = true,
            Record::Woke => self.asleep = false,
            Record::Switched { task: Task::Idle } => self.is_rtos = true,
            _ => self.add_to_ring(entry),
        }
    }

    fn add_to_ring(&mut self, entry: &Entry) {
        match entry.record {
            Record::Started {
                wiring,
                capacity,
                overflow,
            } => {
                self.wiring = wiring;
                self.overflow = overflow;
                self.slots = vec![None; capacity.into()];
                self.level = Level::default();
            }
            Record::Posted {
                event,
                outcome,
                level,
            } => {
                self.timeline.add_loss(entry);
                self.level = level;
                if let Posted::Stored { slot }
                | Posted::Overwrote { slot, .. }
                | Posted::Coalesced { slot, .. } = outcome
                    && let Some(slot) = self.slots.get_mut(usize::from(slot))
                {
                    *slot = Some(event);
                }
            }
            Record::Taken { level, .. } => {
                self.level = level;
                let taken_from = match level.tail {
                    0 => self.slots.last_mut(),
                    tail => self.slots.get_mut(usize::from(tail - 1)),
                };
                if let Some(slot) = taken_from {
                    *slot = None;
                }
            }
            _ => self.add_to_fusion(entry),
        }
    }

    fn add_to_fusion(&mut self, entry: &Entry) {
        match entry.record {
            Record::Rewired { wiring } => {
                self.wiring = wiring;
                self.held = None;
                self.asked = None;
            }
            Record::Occupied {
                command: Command::Send(packet),
            } => self.deliver(packet, Delivery::Sending),
            Record::Released {
                command: Command::Send(packet),
            } => self.deliver(packet, Delivery::Sent),
            Record::Held { reading, .. } => {
                self.held = Some(Held {
                    reading,
                    taken_at_ns: self.metrics.samples.last_read_taken_ns(reading.sensor),
                })
            }
            // The trace cannot know what a program keeps, so this is its newest sample that is not sent.
            Record::Sampled { sensor, raw } if self.wiring == Wiring::Program => {
                let taken_at_ns = self.metrics.samples.last_read_taken_ns(sensor);
                let at = Instant::from_micros((taken_at_ns / NS_PER_US) as u32);
                self.held = Some(Held {
                    reading: Reading::new(sensor, raw, at),
                    taken_at_ns,
                });
            }
            Record::Asked { sensor, .. } => self.asked = Some(sensor),
            Record::Discarded { sensor, .. } if self.awaited() != Some(sensor) => {
                self.held = None;
                self.asked = None;
            }
            Record::Fused { packet, .. } => {
                let skew_ns = self.metrics.samples.newest_skew_ns();
                let skew_us = skew_ns.unwrap_or(0) / NS_PER_US;
                self.held = None;
                self.asked = None;
                self.packets.truncate(PACKETS_KEPT - 1);
                self.packets.push_front(FusedPacket {
                    at_ns: entry.at_ns,
                    packet,
                    skew_us: skew_us.try_into().unwrap_or(u32::MAX),
                    is_pair: skew_ns.is_some(),
                    delivery: Delivery::Waiting,
                });
            }
            Record::Sent { .. } => self.awaits_radio = true,
            Record::RadioFreed | Record::RadioTimedOut => self.awaits_radio = false,
            Record::PacketDropped { packet } => self.deliver(packet, Delivery::Dropped),
            Record::Drew { leds } => self.leds = leds,
            Record::Alarmed { ringing } => self.alarm = ringing,
            Record::Calibrating => self.calibrating = true,
            Record::Calibrated { .. } => self.calibrating = false,
            _ => self.modules.add(&entry.record),
        }
    }

    fn deliver(&mut self, packet: Packet, delivery: Delivery) {
        if let Some(fused) = self.packets.iter_mut().find(|fused| fused.packet == packet) {
            fused.delivery = delivery;
        }
    }
}
