//! Where everything sits in each wiring.

use ringside_core::node::Listener;
use ringside_core::{Sensor, Source};
use ringside_sim::{Named, Scene};

use super::geometry::{Area, Point, Route, point};
use crate::playback::Place;

pub const VIEW_BOX: &str = "0 0 760 420";
pub const RING_CENTRE: Point = point(360.0, 212.0);
/// The circle of slots, and the track outside it that events travel on.
pub const RING_RADIUS: f64 = 68.0;
pub const TRACK_RADIUS: f64 = 102.0;
pub const FLOOR_Y: f64 = 376.0;

const ENTRANCE_TURNS: f64 = 0.75;
const EXIT_TURNS: f64 = 0.25;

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
    pub in_isr: bool,
    capacity: usize,
    listeners: &'static [Listener],
}

impl Layout {
    pub fn new(scene: &Scene) -> Self {
        Self {
            in_isr: scene.wiring.dispatches_in_isr(),
            capacity: scene.slots.len().max(1),
            listeners: scene.wiring.listeners(),
        }
    }

    pub const fn zone(&self, zone: Zone) -> Area {
        match (zone, self.in_isr) {
            (Zone::Hardware, _) => Area::between(1.0, 1.0, 112.0, 419.0),
            (Zone::Isr, false) => Area::between(124.0, 1.0, 216.0, 419.0),
            (Zone::Isr, true) => Area::between(124.0, 1.0, 640.0, 419.0),
            (Zone::Main, false) => Area::between(488.0, 1.0, 759.0, 419.0),
            (Zone::Main, true) => Area::between(652.0, 1.0, 759.0, 419.0),
        }
    }

    /// Where a slot is round the ring.
    pub fn turns(&self, slot: u16) -> f64 {
        f64::from(slot) / self.capacity as f64
    }

    /// A box that this wiring lacks sits where the box that does its job is, so that one seems to
    /// turn into the other.
    pub fn area(&self, place: Place) -> Area {
        let row = |source: Source| 68.0 + 63.0 * f64::from(source as u8);
        let module = |y| Area::at(if self.in_isr { 576.0 } else { 701.0 }, y, 96.0, 42.0);
        match (place, self.in_isr) {
            (Place::Device(source), _) => Area::at(56.5, row(source), 97.0, 36.0),
            (Place::Isr(source), _) => Area::at(170.0, row(source), 76.0, 36.0),
            (Place::Subject(Sensor::Accel), true) => Area::at(330.0, 68.0, 104.0, 42.0),
            (Place::Subject(Sensor::Mag), true) => Area::at(330.0, 212.0, 104.0, 42.0),
            (Place::Mediator | Place::Subject(_), false) => Area::at(552.0, 212.0, 104.0, 64.0),
            (Place::Mediator, true) => Area::at(330.0, 140.0, 104.0, 64.0),
            (Place::Bus, false) => Area::at(552.0, 76.0, 104.0, 42.0),
            (Place::Bus, true) => Area::at(330.0, 140.0, 104.0, 42.0),
            (Place::Listener(Listener::Display), _) => {
                module(if self.in_isr { 50.0 } else { 76.0 })
            }
            (Place::Listener(Listener::Logger), _) => {
                module(if self.in_isr { 110.0 } else { 144.0 })
            }
            (Place::Listener(Listener::Alarm), _) => {
                module(if self.in_isr { 170.0 } else { 212.0 })
            }
            (Place::Listener(_) | Place::Fusion, _) => {
                module(if self.in_isr { 230.0 } else { 280.0 })
            }
            (Place::Radio, _) => module(if self.in_isr { 310.0 } else { 348.0 }),
            (Place::Slot(slot), _) => dot(RING_CENTRE.around(RING_RADIUS, self.turns(slot))),
            (Place::RingGate | Place::Floor, _) => {
                dot(RING_CENTRE.around(TRACK_RADIUS, ENTRANCE_TURNS))
            }
        }
    }

    pub fn edges(&self) -> Vec<(Place, Place)> {
        let mut edges: Vec<_> = Source::all()
            .map(|source| (Place::Device(source), Place::Isr(source)))
            .collect();
        let listeners = self
            .listeners
            .iter()
            .map(|&listener| Place::Listener(listener));
        if self.in_isr {
            for sensor in [Sensor::Accel, Sensor::Mag] {
                let subject = Place::Subject(sensor);
                edges.extend([(Place::Isr(sensor.into()), subject), (subject, Place::Bus)]);
                edges.extend(listeners.clone().map(|listener| (subject, listener)));
            }
            edges.extend([
                (Place::Listener(Listener::Compass), Place::Radio),
                (Place::Isr(Source::RadioDone), Place::Radio),
            ]);
            edges.extend(
                [Source::ButtonA, Source::ButtonB]
                    .map(|button| (Place::Isr(button), Place::Listener(Listener::Display))),
            );
        } else {
            edges.extend(Source::all().map(|source| (Place::Isr(source), Place::RingGate)));
            edges.push((Place::RingGate, Place::Mediator));
            edges.extend(
                listeners
                    .chain([Place::Bus, Place::Fusion, Place::Radio])
                    .map(|module| (Place::Mediator, module)),
            );
        }
        edges
    }

    pub fn route(&self, from: Place, to: Place) -> Route {
        let (start, end) = (self.area(from), self.area(to));
        let (out, inlet) = (start.port(1.0, 0.0), end.port(-1.0, 0.0));
        match (from, to) {
            (Place::Isr(_), Place::Floor) => {
                let door = start.port(-1.0, 0.0);
                let below = point(door.x - 40.0, door.y + 34.0);
                Route::from(door).bend_to(
                    point(door.x - 16.0, door.y),
                    point(door.x - 16.0, below.y),
                    below,
                )
            }
            (_, Place::Floor) => {
                let top = start.centre;
                let floor = point(
                    top.x + if top.x > RING_CENTRE.x { -22.0 } else { 22.0 },
                    FLOOR_Y,
                );
                Route::from(top).bend_to(point(floor.x, top.y), floor, floor)
            }
            (_, Place::Slot(slot)) => self
                .route(from, Place::RingGate)
                .arc(RING_CENTRE, TRACK_RADIUS, ENTRANCE_TURNS, self.turns(slot))
                .line_to(end.centre),
            (Place::Slot(slot), _) => Route::from(start.centre)
                .arc(RING_CENTRE, TRACK_RADIUS, self.turns(slot), EXIT_TURNS)
                .line_to(inlet),
            (Place::RingGate, _) => {
                Route::from(RING_CENTRE.around(TRACK_RADIUS, EXIT_TURNS)).line_to(inlet)
            }
            (Place::Bus, _) => self.route(to, from).reversed(),
            // The buttons go round the outside, so as not to cross the subjects' edges.
            (Place::Isr(_), Place::Listener(_)) => {
                let (lane_x, side) = (633.0, end.port(1.0, 0.0));
                let (corner, last) = (point(lane_x, 383.0), point(lane_x, side.y));
                Route::from(out)
                    .curve_to(point(330.0, corner.y))
                    .line_to(point(lane_x - 24.0, corner.y))
                    .bend_to(corner, corner, point(lane_x, corner.y - 24.0))
                    .line_to(point(lane_x, side.y + 12.0))
                    .bend_to(last, last, side)
            }
            _ if start.centre.x == end.centre.x => {
                let down = (end.centre.y - start.centre.y).signum();
                Route::from(start.port(0.0, down)).line_to(end.port(0.0, -down))
            }
            _ => Route::from(out).curve_to(inlet),
        }
    }
}

const fn dot(centre: Point) -> Area {
    Area {
        centre,
        width: 0.0,
        height: 0.0,
    }
}
