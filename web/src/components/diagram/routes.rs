//! The diagram's edges, and the way that each one runs.

use ringside_core::Source;
use ringside_core::wiring::{Module, Wiring};
use ringside_scenario::Named;

use super::geometry::{Route, point};
use super::layout::{ENTRANCE_TURNS, EXIT_TURNS, Layout, RING_CENTRE, TRACK_RADIUS, TRAY_Y};
use crate::playback::Place;

impl Layout {
    /// The way in from each interrupt, and then the core's own list of links.
    pub fn edges(&self) -> Vec<(Place, Place)> {
        let mut edges = Vec::new();
        for source in Source::all() {
            let isr = Place::Isr(source);
            let handler = Place::handler(self.wiring, source);
            edges.push((Place::Device(source), isr));
            edges.extend((!self.in_isr).then_some((isr, Place::RingGate)));
            let way_in =
                handler.map(|handler| (if self.in_isr { isr } else { Place::RingExit }, handler));
            edges.extend(way_in.filter(|way_in| !edges.contains(way_in)));
        }

        let observer = |module| {
            self.observers
                .iter()
                .find(|observer| Module::Listener(observer.listener) == module)
        };
        let is_input =
            |module| matches!(module, Module::Sensor(_) | Module::Timer | Module::Buttons);
        for (from, to) in self.wiring.links() {
            let is_a_way_in = from == Module::Buttons || (from == Module::Mediator && is_input(to));
            match observer(to) {
                _ if is_a_way_in => {}
                Some(observer) if !observer.attached => {}
                Some(observer) if observer.slow && self.has_worker => {
                    edges.push((Place::Worker, Place::of(to)))
                }
                _ => edges.push((Place::of(from), Place::of(to))),
            }
        }
        if self.has_worker {
            for source in [Source::Accel, Source::Mag] {
                edges.extend(
                    Place::handler(self.wiring, source).map(|handler| (handler, Place::Worker)),
                );
            }
            edges.dedup();
        }
        edges
    }

    /// As it is drawn.
    pub fn route(&self, from: Place, to: Place) -> Route {
        self.way(from, to).map(|point| self.project(point))
    }

    fn way(&self, from: Place, to: Place) -> Route {
        let start = self.area(from);
        let end = self.area(to);
        let out = start.port(1.0, 0.0);
        let inlet = end.port(-1.0, 0.0);
        let across = end.centre.x - start.centre.x;
        let down = end.centre.y - start.centre.y;
        let by_way_of = |x, y| {
            Route::from(out)
                .curve_to(point(x - 50.0, y))
                .line_to(point(x + 40.0, y))
                .curve_to(inlet)
        };
        match (from, to) {
            (_, Place::Tray) => self.fall(from),
            (_, Place::Slot(slot)) => self
                .way(from, Place::RingGate)
                .arc(
                    RING_CENTRE,
                    TRACK_RADIUS,
                    ENTRANCE_TURNS,
                    self.laid_out_turns(slot),
                )
                .line_to(end.centre),
            (Place::Slot(slot), _) => Route::from(start.centre)
                .arc(
                    RING_CENTRE,
                    TRACK_RADIUS,
                    self.laid_out_turns(slot),
                    EXIT_TURNS,
                )
                .then(self.way(Place::RingExit, to)),
            // The rest of these go round the boxes that a plain curve would cross.
            (Place::Isr(_), Place::Module(_)) if self.wiring == Wiring::Program => {
                by_way_of(350.0, 60.0)
            }
            (Place::Module(_), Place::Isr(_)) if self.wiring == Wiring::Program => {
                Route::from(start.port(-1.0, 0.0))
                    .curve_to(point(390.0, 60.0))
                    .line_to(point(300.0, 60.0))
                    .curve_to(end.port(1.0, 0.0))
            }
            (Place::Isr(Source::ButtonA | Source::ButtonB), Place::Module(_)) => {
                let lane_x = 633.0;
                let side = end.port(1.0, 0.0);
                let corner = point(lane_x, 383.0);
                let last = point(lane_x, side.y);
                Route::from(out)
                    .curve_to(point(330.0, corner.y))
                    .line_to(point(lane_x - 24.0, corner.y))
                    .bend_to(corner, corner, point(lane_x, corner.y - 24.0))
                    .line_to(point(lane_x, side.y + 12.0))
                    .bend_to(last, last, side)
            }
            (Place::Isr(Source::Timer), Place::Module(Module::Listener(_) | Module::Radio)) => {
                by_way_of(330.0, if self.is_upright() { 290.0 } else { 250.0 })
            }
            (Place::RingExit, Place::Module(Module::Listener(_))) => {
                by_way_of(554.0, if self.is_upright() { 60.0 } else { 76.0 })
            }
            (Place::RingExit, Place::Module(Module::Radio)) => {
                by_way_of(554.0, if self.is_upright() { 364.0 } else { 348.0 })
            }
            (Place::Module(Module::Sensor(_)), Place::Module(Module::Sensor(_))) => {
                self.round_the_side(from, to, -1.0, 26.0)
            }
            (Place::Worker, _) if self.in_isr => {
                Route::from(start.port(-1.0, 0.0)).curve_to(end.port(1.0, 0.0))
            }
            (_, Place::Worker) if self.in_isr => by_way_of(560.0, 368.0),
            (Place::Worker, _) => self.round_the_side(from, to, 1.0, 13.0),
            (Place::Module(Module::Listener(_)), Place::Module(Module::Radio)) if down > 70.0 => {
                self.round_the_side(from, to, -1.0, 22.0)
            }
            (Place::Module(_), Place::Module(_)) if across.abs() < 40.0 => {
                let x = if start.width < end.width {
                    start.centre.x
                } else {
                    end.centre.x
                };
                Route::from(point(x, start.port(0.0, down.signum()).y))
                    .line_to(point(x, end.port(0.0, -down.signum()).y))
            }
            _ => Route::from(out).curve_to(inlet),
        }
    }

    /// Between two boxes in one column. `side` is −1 for the left and 1 for the right.
    fn round_the_side(&self, from: Place, to: Place, side: f64, bulge: f64) -> Route {
        let start = self.area(from).port(side, 0.0);
        let end = self.area(to).port(side, 0.0);
        let x = start.x + side * bulge;
        Route::from(start).bend_to(point(x, start.y), point(x, end.y), end)
    }

    fn fall(&self, from: Place) -> Route {
        let area = self.area(from);
        if self.is_upright() && matches!(from, Place::Slot(_) | Place::RingGate) {
            let top = area.centre;
            let floor = point(RING_CENTRE.x + 60.0, TRAY_Y);
            return Route::from(top).bend_to(point(top.x, floor.y), point(top.x, floor.y), floor);
        }
        let (top, floor) = match from {
            Place::Slot(_) | Place::RingGate => (
                area.centre,
                point(
                    area.centre.x + 22.0_f64.copysign(RING_CENTRE.x - area.centre.x),
                    TRAY_Y,
                ),
            ),
            // On the other side it would fall over the count of lost interrupts.
            Place::Isr(_) if self.is_compact() => (
                area.port(1.0, 0.0),
                point(area.port(1.0, 0.0).x + 24.0, area.centre.y + 36.0),
            ),
            _ => (
                area.port(-1.0, 0.0),
                point(area.top_left().x - 24.0, area.centre.y + 36.0),
            ),
        };
        Route::from(top).bend_to(point(floor.x, top.y), floor, floor)
    }
}
