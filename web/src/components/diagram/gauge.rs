//! The bar that shows how full the ring is, and how full it has been.

use yew::prelude::*;

use super::geometry::{Point, point};
use crate::state::view_options::DiagramShape;

/// Where the parts of the gauge are. `corner` is measured from the ring's centre, and the rest from
/// that corner of the bar.
struct GaugeLayout {
    corner: Point,
    width: f64,
    title_y: f64,
    depth_at: Point,
}

pub fn gauge(depth: u16, high_water: u16, capacity: usize, shape: DiagramShape) -> Html {
    let GaugeLayout {
        corner,
        width,
        title_y,
        depth_at,
    } = match shape {
        DiagramShape::Wide => GaugeLayout {
            corner: point(-85.0, -164.0),
            width: 170.0,
            title_y: -28.0,
            depth_at: point(170.0, -27.0),
        },
        DiagramShape::Compact => GaugeLayout {
            corner: point(-104.0, -152.0),
            width: 206.0,
            title_y: -36.0,
            depth_at: point(206.0, -35.0),
        },
        DiagramShape::Upright => GaugeLayout {
            corner: point(-208.0, 92.0),
            width: 96.0,
            title_y: -44.0,
            depth_at: point(0.0, -27.0),
        },
    };
    let mark = if shape == DiagramShape::Wide {
        "high-water mark"
    } else {
        "high-water"
    };
    let px = |events: u16| format!("{:.1}", width * f64::from(events) / capacity.max(1) as f64);
    let fullness = format!("{depth} of {capacity}");
    html! {
        <g class="gauge" style={corner.translate()}>
            <text class="zone-name" y={title_y.to_string()}>{ "The ring" }</text>
            <text class="depth" x={depth_at.x.to_string()} y={depth_at.y.to_string()}>{ fullness }</text>
            <rect class="empty" width={width.to_string()} height="8" rx="2" />
            <rect class="reached" width={px(high_water)} height="8" rx="2" />
            <rect class="now" width={px(depth)} height="8" rx="2" />
            <path d={format!("M{} -4v16", px(high_water))} />
            <text class="note" y="-10">{ format!("{mark} {high_water}") }</text>
        </g>
    }
}
