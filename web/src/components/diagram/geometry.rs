//! Points, boxes, and routes between them.

use std::f64::consts::TAU;

use crate::text::words::Hundredths;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    /// The point `radius` away, `turns` clockwise from straight up.
    pub fn around(self, radius: f64, turns: f64) -> Self {
        let (sin, cos) = (turns * TAU).sin_cos();
        point(self.x + radius * sin, self.y - radius * cos)
    }

    /// As CSS, which can animate it.
    pub fn translate(self) -> String {
        format!(
            "transform: translate({}px, {}px)",
            Hundredths(self.x),
            Hundredths(self.y)
        )
    }

    fn toward(self, other: Self, share: f64) -> Self {
        point(
            self.x + (other.x - self.x) * share,
            self.y + (other.y - self.y) * share,
        )
    }

    fn distance(self, other: Self) -> f64 {
        let across = other.x - self.x;
        let down = other.y - self.y;
        (across * across + down * down).sqrt()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub centre: Point,
    pub width: f64,
    pub height: f64,
}

impl Area {
    pub const fn at(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self {
            centre: point(x, y),
            width,
            height,
        }
    }

    pub const fn between(left: f64, top: f64, right: f64, bottom: f64) -> Self {
        Self::at(
            left.midpoint(right),
            top.midpoint(bottom),
            right - left,
            bottom - top,
        )
    }

    /// A point on the outline, where each of `x` and `y` is −1, 0 or 1.
    pub fn port(self, x: f64, y: f64) -> Point {
        point(
            self.centre.x + x * self.width / 2.0,
            self.centre.y + y * self.height / 2.0,
        )
    }

    pub fn top_left(self) -> Point {
        self.port(-1.0, -1.0)
    }
}

/// A line through many close points, so that drawing it and travelling it cannot disagree.
#[derive(Clone, Debug)]
pub struct Route(Vec<Point>);

const PIECES: u8 = 20;

fn shares() -> impl Iterator<Item = f64> {
    (1..=PIECES).map(|piece| f64::from(piece) / f64::from(PIECES))
}

impl Route {
    pub fn from(start: Point) -> Self {
        Self(vec![start])
    }

    pub fn line_to(mut self, end: Point) -> Self {
        self.0.push(end);
        self
    }

    /// An S-curve that leaves and arrives level.
    pub fn curve_to(self, end: Point) -> Self {
        let start = self.end();
        let middle = start.x.midpoint(end.x);
        self.bend_to(point(middle, start.y), point(middle, end.y), end)
    }

    /// A cubic Bézier curve.
    pub fn bend_to(mut self, first: Point, second: Point, end: Point) -> Self {
        let start = self.end();
        self.0.extend(shares().map(|share| {
            let between = first.toward(second, share);
            let early = start.toward(first, share).toward(between, share);
            let late = between.toward(second.toward(end, share), share);
            early.toward(late, share)
        }));
        self
    }

    /// The shorter way round a circle.
    pub fn arc(mut self, centre: Point, radius: f64, from_turns: f64, to_turns: f64) -> Self {
        let sweep = (to_turns - from_turns + 0.5).rem_euclid(1.0) - 0.5;
        self.0.push(centre.around(radius, from_turns));
        self.0
            .extend(shares().map(|share| centre.around(radius, from_turns + sweep * share)));
        self
    }

    pub fn then(mut self, onward: Self) -> Self {
        self.0.extend(onward.0);
        self
    }

    pub fn map(mut self, change: impl Fn(Point) -> Point) -> Self {
        for point in &mut self.0 {
            *point = change(*point);
        }
        self
    }

    /// The point that is `share` of the way along.
    pub fn at(&self, share: f64) -> Point {
        let pieces = || {
            self.0
                .array_windows()
                .map(|&[from, to]| (from, to, from.distance(to)))
        };
        let mut left = share * pieces().map(|(.., length)| length).sum::<f64>();
        for (from, to, length) in pieces() {
            if left < length {
                return from.toward(to, left / length);
            }
            left -= length;
        }
        self.end()
    }

    pub fn path(&self) -> String {
        let mut path = String::new();
        for point in &self.0 {
            let verb = if path.is_empty() { 'M' } else { 'L' };
            path += &format!("{verb}{} {}", Hundredths(point.x), Hundredths(point.y));
        }
        path
    }

    fn end(&self) -> Point {
        self.0[self.0.len() - 1]
    }
}
