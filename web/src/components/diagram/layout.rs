//! Where everything sits in each wiring.

use ringside_core::node::Listener;
use ringside_core::wiring::{Module, Wiring};
use ringside_core::{Sensor, Source};
use ringside_sim::Scene;
use ringside_sim::scene::ObserverState;

use super::geometry::{Area, Point, point};
use super::projection;
use crate::playback::Place;
use crate::state::view_options::DiagramShape;

pub const RING_CENTRE: Point = point(360.0, 212.0);
/// The circle of slots, and the track outside it that events travel on.
pub const RING_RADIUS: f64 = 68.0;
pub const TRACK_RADIUS: f64 = 102.0;
pub const ENTRANCE_TURNS: f64 = 0.75;
pub const EXIT_TURNS: f64 = 0.25;
pub const TRAY_Y: f64 = 376.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    Hardware,
    Isr,
    Main,
}

impl Zone {
    pub const ALL: [Self; 3] = [Self::Hardware, Self::Isr, Self::Main];
}

#[derive(Clone, PartialEq)]
pub struct Layout {
    pub wiring: Wiring,
    pub in_isr: bool,
    pub shape: DiagramShape,
    pub has_worker: bool,
    /// In the order in which they hear. A mediator's fusion is not among them.
    pub observers: Vec<ObserverState>,
    capacity: usize,
}

impl Layout {
    pub fn new(scene: &Scene, shape: DiagramShape) -> Self {
        let wiring = scene.wiring;
        let mut observers = scene.modules.observers.clone();
        observers
            .retain(|observer| !wiring.is_mediated() || observer.listener != Listener::Compass);
        if wiring == Wiring::Direct {
            // In the order of the calls, which is the order that observers start in.
            let of = |&listener: &Listener| {
                observers
                    .iter()
                    .find(|observer| observer.listener == listener)
                    .copied()
            };
            observers = Listener::INITIAL.iter().filter_map(of).collect();
            for observer in &mut observers {
                observer.attached = true;
            }
        }
        let needs_worker = scene.is_rtos || observers.iter().any(|observer| observer.slow);
        Self {
            wiring,
            in_isr: wiring.dispatches_in_isr(),
            shape,
            has_worker: scene.modules.has_used_worker || (wiring.is_mediated() && needs_worker),
            observers,
            capacity: scene.slots.len().max(1),
        }
    }

    pub const fn is_upright(&self) -> bool {
        matches!(self.shape, DiagramShape::Upright)
    }

    pub const fn is_compact(&self) -> bool {
        matches!(self.shape, DiagramShape::Compact)
    }

    /// Where a point of the layout is drawn.
    pub fn project(&self, point: Point) -> Point {
        projection::project(self.shape, point, self.in_isr)
    }

    /// The height of a box with two lines of words. An upright diagram's boxes have their own.
    const fn box_height(&self) -> f64 {
        if self.is_compact() { 54.0 } else { 42.0 }
    }

    pub fn project_area(&self, area: Area) -> Area {
        let first = self.project(area.top_left());
        let last = self.project(area.port(1.0, 1.0));
        Area::between(first.x, first.y, last.x, last.y)
    }

    pub const fn zone(&self, zone: Zone) -> Area {
        let (left, right) = match (zone, self.in_isr) {
            (Zone::Hardware, _) => (1.0, 112.0),
            (Zone::Isr, false) => (124.0, 216.0),
            (Zone::Isr, true) => (124.0, 640.0),
            (Zone::Main, false) => (488.0, 759.0),
            (Zone::Main, true) => (652.0, 759.0),
        };
        Area::between(left, 1.0, right, 419.0)
    }

    /// Where a slot is drawn round the ring.
    pub fn turns(&self, slot: u16) -> f64 {
        f64::from(slot) / self.capacity as f64
    }

    /// Where that is in the layout, which an upright diagram mirrors.
    pub fn laid_out_turns(&self, slot: u16) -> f64 {
        if self.is_upright() {
            0.75 - self.turns(slot)
        } else {
            self.turns(slot)
        }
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
        // The sources' boxes are spread evenly between these two, however many there are.
        let first_y = if self.is_upright() { 38.0 } else { 68.0 };
        let last_y = if self.is_upright() { 382.0 } else { 383.0 };
        let pitch = (last_y - first_y) / (Source::ALL.len() - 1) as f64;
        let across = match self.shape {
            DiagramShape::Wide => 36.0,
            DiagramShape::Compact => self.box_height(),
            DiagramShape::Upright => pitch - 4.8,
        };
        let row = |source: Source| first_y + pitch * f64::from(source as u8);
        let on_ring = |radius, turns| Area {
            centre: RING_CENTRE.around(radius, turns),
            width: 0.0,
            height: 0.0,
        };
        match place {
            Place::Device(source) if self.is_compact() => Area::at(56.5, row(source), 97.0, 35.0),
            Place::Device(source) => Area::at(56.5, row(source), 97.0, across),
            Place::Isr(source) => Area::at(170.0, row(source), 76.0, across),
            Place::Slot(slot) => on_ring(RING_RADIUS, self.laid_out_turns(slot)),
            Place::RingGate | Place::Tray => on_ring(TRACK_RADIUS, ENTRANCE_TURNS),
            Place::RingExit => on_ring(TRACK_RADIUS, EXIT_TURNS),
            // The worker never runs in an ISR, so here it is in the main loop's zone.
            Place::Worker if self.in_isr && self.is_upright() => Area::at(705.5, 360.0, 40.0, 70.0),
            Place::Worker if self.in_isr => Area::at(705.5, 360.0, 96.0, self.box_height()),
            Place::Worker => self.column(4),
            Place::Module(Module::Radio) if self.has_worker && !self.in_isr => self.column(5),
            Place::Module(Module::Radio) => self.column(4),
            Place::Module(Module::Listener(listener)) => {
                let place = self
                    .observers
                    .iter()
                    .position(|observer| observer.listener == listener);
                // Under a mediator, the first row is its fusion, which is not an observer.
                let first_row = if self.wiring.is_mediated() { 1 } else { 0 };
                self.column(place.map_or(0, |place| first_row + place))
            }
            Place::Module(module) => self.middle(module),
        }
    }

    /// The boxes on the right, from the top.
    fn column(&self, row: usize) -> Area {
        let (top, pitch) = match (self.is_upright(), self.in_isr, self.has_worker) {
            (false, true, _) => (50.0, 62.0),
            (false, false, true) => (62.0, 60.0),
            (false, false, false) => (76.0, 68.0),
            (true, true, _) => (42.0, 74.0),
            (true, false, true) => (40.0, 68.5),
            (true, false, false) => (50.0, 81.0),
        };
        let x = if self.in_isr { 576.0 } else { 699.0 };
        let across = if self.is_upright() {
            pitch - 4.0
        } else {
            self.box_height()
        };
        Area::at(x, top + pitch * row as f64, 96.0, across)
    }

    /// A box that this wiring lacks is hidden in the centre. When the wiring changes, boxes then
    /// slide out from there.
    fn middle(&self, module: Module) -> Area {
        let (x, centre_y, reach) = if self.in_isr {
            (330.0, 140.0, 72.0)
        } else {
            (554.0, 212.0, 80.0)
        };
        // Each pair is for a diagram that runs from left to right, and for an upright one.
        let either = |[wide, upright]: [f64; 2]| if self.is_upright() { upright } else { wide };
        let along = either([108.0, 56.0]);
        let reach = either([reach, 96.0]);
        let at = |y, across| Area::at(x, y, along, either([self.box_height(), across]));
        let proxy = |side: f64| {
            Area::at(
                x + side * either([31.0, 29.0]),
                either([134.0, 126.0]),
                either([58.0, 50.0]),
                either([self.box_height(), 56.0]),
            )
        };
        match module {
            Module::Mediator if self.wiring == Wiring::Bus => Area::at(x, centre_y, along, 110.0),
            Module::Mediator => {
                Area::at(x, centre_y, along, either([self.box_height() + 18.0, 80.0]))
            }
            _ if !self.has(module) => at(centre_y, 72.0),
            Module::Sensor(Sensor::Accel) => at(centre_y - reach, 64.0),
            Module::Sensor(Sensor::Mag) => at(centre_y + reach, 64.0),
            Module::I2c if self.wiring.is_mediated() => at(either([68.0, 44.0]), 76.0),
            Module::SensorMediator => at(either([134.0, 127.0]), 66.0),
            Module::RadioMediator => at(self.area(Place::RADIO).centre.y, 66.0),
            Module::Policy => at(either([316.0, 330.0]), 92.0),
            Module::Proxy(Sensor::Accel) => proxy(-1.0),
            Module::Proxy(Sensor::Mag) => proxy(1.0),
            _ => at(centre_y, 76.0),
        }
    }
}
