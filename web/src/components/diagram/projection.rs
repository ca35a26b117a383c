//! Where a point of the layout is drawn, in each shape of the diagram.
//!
//! The layout is that of the wide shape. The other two shapes shorten it along the way that events
//! travel, and shorten the gaps more than the boxes. The ring's stretch shrinks by the same factor
//! in both directions, so the ring stays round.

use super::geometry::{Point, point};
use crate::state::view_options::DiagramShape;

/// An x in the layout, and how far along the way it is drawn. Points in between are interpolated.
type Anchor = (f64, f64);

/// The anchors of one shape. Those after the ISRs depend on whether the wiring uses the ring.
struct Anchors {
    way_in: &'static [Anchor],
    through_the_ring: &'static [Anchor],
    inside_the_isr: &'static [Anchor],
}

#[rustfmt::skip]
const UPRIGHT: Anchors = Anchors {
    way_in: &[
        (8.0, 20.0), (105.0, 62.0), (112.0, 67.0), (124.0, 73.0),
        (132.0, 93.0), (208.0, 129.0), (216.0, 134.0),
    ],
    through_the_ring: &[
        (258.0, 166.0), (462.0, 370.0), (488.0, 382.0), (500.0, 394.0),
        (608.0, 472.0), (651.0, 504.0), (747.0, 546.0), (760.0, 560.0),
    ],
    inside_the_isr: &[
        (276.0, 180.0), (384.0, 258.0), (528.0, 356.0), (624.0, 398.0),
        (640.0, 420.0), (652.0, 426.0), (760.0, 560.0),
    ],
};

#[rustfmt::skip]
const COMPACT: Anchors = Anchors {
    way_in: &[
        (8.0, 3.0), (105.0, 23.0), (112.0, 26.0), (124.0, 31.0),
        (132.0, 34.0), (208.0, 92.0), (216.0, 95.0),
    ],
    through_the_ring: &[
        (258.0, 106.0), (462.0, 222.6), (488.0, 229.0), (494.0, 231.0),
        (614.0, 315.0), (651.0, 336.0), (747.0, 405.0), (760.0, 412.0),
    ],
    inside_the_isr: &[
        (276.0, 130.0), (384.0, 202.0), (528.0, 264.0), (624.0, 333.0),
        (640.0, 346.0), (652.0, 350.0), (760.0, 412.0),
    ],
};

/// How much smaller the compact shape draws every height, and the ring.
pub const COMPACT_SCALE: f64 = 4.0 / 7.0;

pub fn project(shape: DiagramShape, Point { x, y }: Point, in_isr: bool) -> Point {
    match shape {
        DiagramShape::Wide => point(x, y),
        DiagramShape::Compact => point(COMPACT.along(x, in_isr), y * COMPACT_SCALE),
        DiagramShape::Upright => point(y, UPRIGHT.along(x, in_isr)),
    }
}

impl Anchors {
    fn along(&self, x: f64, in_isr: bool) -> f64 {
        let onward = if in_isr {
            self.inside_the_isr
        } else {
            self.through_the_ring
        };
        let mut from_x = 0.0;
        let mut from_along = 0.0;
        for &(to_x, to_along) in self.way_in.iter().chain(onward) {
            if x <= to_x {
                return from_along + (to_along - from_along) * (x - from_x) / (to_x - from_x);
            }
            from_x = to_x;
            from_along = to_along;
        }
        from_along
    }
}
