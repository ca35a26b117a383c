//! A wiring's modules, with each link between two of them numbered, so that they can be counted.

use std::f64::consts::TAU;

use ringside_core::Sensor;
use ringside_core::node::Listener;
use ringside_core::wiring::Module;
use yew::prelude::*;

use crate::state::stepper::Stepper;
use crate::text::words::{self, Hundredths};

/// The modules that every wiring has, in their order round the picture.
const OUTER: [Module; 10] = [
    Module::Sensor(Sensor::Accel),
    Module::Listener(Listener::Alarm),
    Module::Listener(Listener::Logger),
    Module::Listener(Listener::Display),
    Module::Buttons,
    Module::Sensor(Sensor::Mag),
    Module::Listener(Listener::Compass),
    Module::Radio,
    Module::Timer,
    Module::I2c,
];
/// Where along its line a link's number may go, with the best place first.
const NUMBER_PLACES: [f64; 7] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78];
/// A number keeps this far from every other line, if it can.
const CLEARANCE: f64 = 14.0;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

#[derive(Clone, Copy)]
struct Line {
    from: Point,
    to: Point,
}

impl Line {
    fn point(self, share: f64) -> Point {
        Point {
            x: self.from.x + (self.to.x - self.from.x) * share,
            y: self.from.y + (self.to.y - self.from.y) * share,
        }
    }

    fn distance_to(self, point: Point) -> f64 {
        let across = self.to.x - self.from.x;
        let down = self.to.y - self.from.y;
        let along = (point.x - self.from.x) * across + (point.y - self.from.y) * down;
        let nearest = self.point((along / (across * across + down * down)).clamp(0.0, 1.0));
        (nearest.x - point.x).hypot(nearest.y - point.y)
    }
}

/// The stepper draws the links one after another.
pub fn drawing(links: &[(Module, Module)], stepper: Stepper) -> Html {
    let mut modules = OUTER.to_vec();
    for module in links.iter().flat_map(|&(from, to)| [from, to]) {
        if !modules.contains(&module) {
            modules.push(module);
        }
    }
    let place = |module: Module| {
        place(
            modules.iter().position(|&own| own == module).unwrap_or(0),
            modules.len() - OUTER.len(),
        )
    };
    let lines: Vec<Line> = links
        .iter()
        .map(|&(from, to)| Line {
            from: place(from),
            to: place(to),
        })
        .collect();
    let shown = lines.len() * stepper.shown / stepper.total.max(1);
    let wire = |line: &Line| {
        let [x1, y1, x2, y2] = [line.from.x, line.from.y, line.to.x, line.to.y].map(Hundredths);
        html! { <path d={format!("M{x1} {y1}L{x2} {y2}")} /> }
    };
    let label = format!("{} modules, with {shown} links", modules.len());
    html! {
        <svg class="links" viewBox="-250 -215 500 430" role="img" aria-label={label}>
            { for lines[..shown].iter().map(wire) }
            for index in 0..shown { { number(index + 1, number_place(&lines, index)) } }
            for &module in &modules { { self::module(module, place(module)) } }
        </svg>
    }
}

fn number(number: usize, place: Point) -> Html {
    html! { <g class="number" transform={translate(place)}><circle r="10" /><text>{ number }</text></g> }
}

/// An outer module is a dot with its name outside, so that no link passes behind a name.
fn module(module: Module, place: Point) -> Html {
    if !OUTER.contains(&module) {
        return html! {
            <g class="inner" transform={translate(place)}>
                <rect x="-37" y="-13" width="74" height="26" rx="7" />
                <text>{ name(module) }</text>
            </g>
        };
    }
    let anchor = match place.x {
        ..-1.0 => "end",
        1.0.. => "start",
        _ => "middle",
    };
    let outwards = Point {
        x: place.x * 0.06,
        y: place.y * 0.1,
    };
    html! {
        <g class="outer" style={format!("--anchor: {anchor}")} transform={translate(place)}>
            <circle r="6" /><text transform={translate(outwards)}>{ name(module) }</text>
        </g>
    }
}

/// One inner module stands in the middle. Of several, each is near the modules that it talks to.
fn place(index: usize, inner: usize) -> Point {
    let on_circle = |turns: f64, radius: f64| Point {
        x: radius * (turns * TAU).sin(),
        y: -radius * (turns * TAU).cos(),
    };
    match index.checked_sub(OUTER.len()) {
        None => on_circle(index as f64 / OUTER.len() as f64, 185.0),
        Some(0) if inner == 1 => on_circle(0.0, 0.0),
        Some(0) => on_circle(0.25, 55.0),
        Some(1) => on_circle(0.84, 85.0),
        Some(other) => on_circle(0.8 - 0.08 * other as f64, 95.0),
    }
}

fn number_place(lines: &[Line], index: usize) -> Point {
    let places = NUMBER_PLACES.map(|share| lines[index].point(share));
    let is_clear = |&place: &Point| {
        (0..lines.len()).all(|other| other == index || lines[other].distance_to(place) > CLEARANCE)
    };
    places.into_iter().find(is_clear).unwrap_or(places[0])
}

fn translate(point: Point) -> String {
    format!("translate({} {})", Hundredths(point.x), Hundredths(point.y))
}

fn name(module: Module) -> String {
    words::capitalised(match module {
        Module::Sensor(sensor) => words::short_source(sensor.into()),
        Module::Listener(listener) => words::listener(listener),
        Module::Timer => "timer",
        Module::Buttons => "buttons",
        Module::I2c => "sensor bus",
        Module::Radio => "radio",
        Module::Mediator | Module::SensorMediator | Module::RadioMediator => "mediator",
        Module::Proxy(_) => "proxy",
        Module::Policy => "policy",
        _ => "module",
    })
}
