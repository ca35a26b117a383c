//! Where everything sits in each wiring.

use ringside_core::node::Listener;
use ringside_core::wiring::{Module, Wiring};
use ringside_core::{Sensor, Source};
use ringside_sim::Scene;
use ringside_sim::scene::Standing;

use super::geometry::{Area, Point, point};
use crate::playback::Place;

pub const RING_CENTRE: Point = point(360.0, 212.0);
/// The circle of slots, and the track outside it that events travel on.
pub const RING_RADIUS: f64 = 68.0;
pub const TRACK_RADIUS: f64 = 102.0;
pub const ENTRANCE_TURNS: f64 = 0.75;
pub const EXIT_TURNS: f64 = 0.25;
pub const FLOOR_Y: f64 = 376.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    Hardware,
    Isr,
    Main,
}

impl Zone {
    pub const ALL: [Self; 3] = [Self::Hardware, Self::Isr, Self::Main];
}

pub struct Layout {
    pub wiring: Wiring,
    pub in_isr: bool,
    pub compact: bool,
    pub has_worker: bool,
    /// In the order in which they hear. A mediator's fusion is not among them.
    pub observers: Vec<Standing>,
    capacity: usize,
}

impl Layout {
    pub fn new(scene: &Scene, compact: bool) -> Self {
        let wiring = scene.wiring;
        let mut observers = scene.modules.observers.clone();
        observers
            .retain(|standing| !wiring.is_mediated() || standing.listener != Listener::Compass);
        if wiring == Wiring::Direct {
            observers.sort_by_key(|standing| standing.listener as u8);
            observers
                .iter_mut()
                .for_each(|standing| standing.attached = true);
        }
        let needs_worker = scene.is_rtos
            || scene.modules.work_depth > 0
            || observers.iter().any(|standing| standing.slow);
        Self {
            wiring,
            in_isr: wiring.dispatches_in_isr(),
            compact,
            has_worker: wiring.is_mediated() && needs_worker,
            observers,
            capacity: scene.slots.len().max(1),
        }
    }

    pub const fn view_box(&self) -> &'static str {
        if self.compact {
            "66 0 694 420"
        } else {
            "0 0 760 420"
        }
    }

    pub const fn zone(&self, zone: Zone) -> Area {
        let (left, right) = match (zone, self.in_isr) {
            (Zone::Hardware, _) => (if self.compact { 67.0 } else { 1.0 }, 112.0),
            (Zone::Isr, false) => (124.0, 216.0),
            (Zone::Isr, true) => (124.0, 640.0),
            (Zone::Main, false) => (488.0, 759.0),
            (Zone::Main, true) => (652.0, 759.0),
        };
        Area::between(left, 1.0, right, 419.0)
    }

    /// Where a slot is round the ring.
    pub fn turns(&self, slot: u16) -> f64 {
        f64::from(slot) / self.capacity as f64
    }

    /// Whether this wiring has a box for the module.
    pub fn has(&self, module: Module) -> bool {
        let on_the_ring = self.wiring.is_mediated() && matches!(module, Module::Sensor(_));
        !on_the_ring
            && self
                .wiring
                .links()
                .any(|(from, to)| from == module || to == module)
    }

    pub fn area(&self, place: Place) -> Area {
        let row = |source: Source| 68.0 + 63.0 * f64::from(source as u8);
        let on_ring = |radius, turns| Area {
            centre: RING_CENTRE.around(radius, turns),
            width: 0.0,
            height: 0.0,
        };
        match place {
            Place::Device(source) if self.compact => Area::at(89.5, row(source), 31.0, 36.0),
            Place::Device(source) => Area::at(56.5, row(source), 97.0, 36.0),
            Place::Isr(source) => Area::at(170.0, row(source), 76.0, 36.0),
            Place::Slot(slot) => on_ring(RING_RADIUS, self.turns(slot)),
            Place::RingGate | Place::Floor => on_ring(TRACK_RADIUS, ENTRANCE_TURNS),
            Place::RingExit => on_ring(TRACK_RADIUS, EXIT_TURNS),
            Place::Worker => self.column(4),
            Place::Module(Module::Radio) => self.column(4 + usize::from(self.has_worker)),
            Place::Module(Module::Listener(listener)) => {
                let place = self
                    .observers
                    .iter()
                    .position(|standing| standing.listener == listener);
                self.column(place.map_or(0, |place| place + usize::from(self.wiring.is_mediated())))
            }
            Place::Module(module) => self.middle(module),
        }
    }

    /// The boxes on the right, from the top.
    fn column(&self, row: usize) -> Area {
        let (x, top, pitch) = match (self.in_isr, self.has_worker) {
            (true, _) => (576.0, 50.0, 62.0),
            (false, true) => (699.0, 62.0, 60.0),
            (false, false) => (699.0, 76.0, 68.0),
        };
        Area::at(x, top + pitch * row as f64, 96.0, 42.0)
    }

    /// A box that this wiring lacks sits in the centre, so that one seems to turn into the other.
    fn middle(&self, module: Module) -> Area {
        let (x, centre_y, reach) = if self.in_isr {
            (330.0, 140.0, 72.0)
        } else {
            (554.0, 212.0, 80.0)
        };
        let at = |y| Area::at(x, y, 108.0, 42.0);
        match module {
            Module::Mediator => Area::at(
                x,
                centre_y,
                108.0,
                if self.wiring == Wiring::Bus {
                    110.0
                } else {
                    60.0
                },
            ),
            _ if !self.has(module) => at(centre_y),
            Module::Sensor(Sensor::Accel) => at(centre_y - reach),
            Module::Sensor(Sensor::Mag) => at(centre_y + reach),
            Module::I2c if self.wiring.is_mediated() => at(68.0),
            Module::SensorMediator => at(134.0),
            Module::RadioMediator => at(self.area(Place::RADIO).centre.y),
            Module::Policy => at(316.0),
            Module::Proxy(Sensor::Accel) => Area::at(x - 31.0, 134.0, 58.0, 42.0),
            Module::Proxy(Sensor::Mag) => Area::at(x + 31.0, 134.0, 58.0, 42.0),
            _ => at(centre_y),
        }
    }
}
