//! The ring between the ISRs and the main loop: the core's, or the textbook one that wastes a slot.

use ringside_core::Event;
use ringside_core::ring::{Level, Posted, Ring};
use ringside_core::trace::{Record, Trace};
use ringside_scenario::Scenario;
use ringside_scenario::limits::MAX_CAPACITY;

/// Most rings fit in this many slots, which keeps a snapshot small.
const SMALL: usize = 64;

#[derive(Clone, Debug)]
pub(super) enum Queue {
    Small(Box<Ring<Event, SMALL>>),
    Large(Box<Ring<Event, MAX_CAPACITY>>),
    /// It has no count. Head equal to tail means empty, so one slot must always stay free.
    SpareSlot {
        slots: Vec<Option<Event>>,
        level: Level,
    },
}

impl Queue {
    pub fn new(scenario: &Scenario) -> Self {
        let capacity = scenario.capacity.clamp(1, MAX_CAPACITY);
        if !scenario.spare_slot {
            if let Some(ring) = Ring::with_capacity(capacity, scenario.overflow) {
                return Self::Small(Box::new(ring));
            }
            if let Some(ring) = Ring::with_capacity(capacity, scenario.overflow) {
                return Self::Large(Box::new(ring));
            }
        }
        Self::SpareSlot {
            slots: vec![None; capacity],
            level: Level::default(),
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::Small(ring) => ring.level().depth.into(),
            Self::Large(ring) => ring.level().depth.into(),
            Self::SpareSlot { level, .. } => level.depth.into(),
        }
    }

    pub fn post(&mut self, event: Event, trace: &mut impl Trace) {
        let (slots, level) = match self {
            Self::Small(ring) => return ring.post_traced(event, trace),
            Self::Large(ring) => return ring.post_traced(event, trace),
            Self::SpareSlot { slots, level } => (slots, level),
        };
        let slot = level.head;
        let next = (slot + 1) % slots.len() as u16;
        let outcome = if next == level.tail {
            Posted::Rejected
        } else {
            slots[usize::from(slot)] = Some(event);
            level.head = next;
            level.depth += 1;
            level.high_water = level.high_water.max(level.depth);
            Posted::Stored { slot }
        };
        trace.record(Record::Posted {
            event,
            outcome,
            level: *level,
        });
    }

    /// Returns `None` if the ring was empty, and the CPU has gone to sleep.
    pub fn take_or_sleep(&mut self, trace: &mut impl Trace) -> Option<Event> {
        let (slots, level) = match self {
            Self::Small(ring) => return ring.take_or_sleep_traced(|| (), trace),
            Self::Large(ring) => return ring.take_or_sleep_traced(|| (), trace),
            Self::SpareSlot { slots, level } => (slots, level),
        };
        let Some(event) = slots[usize::from(level.tail)].filter(|_| level.head != level.tail)
        else {
            trace.record(Record::Slept);
            return None;
        };
        level.tail = (level.tail + 1) % slots.len() as u16;
        level.depth -= 1;
        trace.record(Record::Taken {
            event,
            level: *level,
        });
        Some(event)
    }
}
