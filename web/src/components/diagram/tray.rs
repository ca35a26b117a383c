//! The tray of the events that have fallen off the ring, counted by source.

use ringside_core::Source;
use ringside_scenario::Named;
use ringside_sim::Scene;
use yew::prelude::*;

use super::geometry::point;
use super::layout::{RING_CENTRE, TRAY_Y};
use crate::components::glyph;
use crate::state::view_options::DiagramShape;
use crate::text::words;

/// It is placed relative to the ring's centre.
pub fn tray(scene: &Scene, shape: DiagramShape) -> Html {
    let upright = shape == DiagramShape::Upright;
    let gone = |source| {
        let outcomes = scene.metrics.outcomes(source);
        outcomes.overflowed + outcomes.coalesced
    };
    let counts: Vec<(Source, u64)> = Source::all()
        .map(|source| (source, gone(source)))
        .filter(|&(_, count)| count > 0)
        .collect();
    let total = scene.metrics.total();
    let caption = match (total.overflowed, total.coalesced) {
        (0, 0) => "no event dropped".into(),
        (dropped, 0) => format!("{dropped} dropped"),
        (0, coalesced) => format!("{coalesced} coalesced"),
        (dropped, coalesced) => format!("{dropped} dropped, {coalesced} coalesced"),
    };
    let pitch = (208.0 / counts.len() as f64).min(76.0);
    let spot = |index: usize| {
        if upright {
            point(-20.0, -18.0 * index as f64)
        } else {
            point(
                (index as f64 - counts.len() as f64 / 2.0) * pitch + 16.0,
                0.0,
            )
        }
    };
    let (centre, outline) = if upright {
        (
            point(TRAY_Y - RING_CENTRE.y, 64.0),
            "M-38 -6v12a8 8 0 0 0 8 8h60a8 8 0 0 0 8-8v-12",
        )
    } else {
        (
            point(0.0, TRAY_Y - RING_CENTRE.y),
            "M-108 -6v12a8 8 0 0 0 8 8h200a8 8 0 0 0 8-8v-12",
        )
    };
    html! {
        <g class={classes!("dropped-events", (!counts.is_empty()).then_some("used"))} style={centre.translate()}>
            <path d={outline} />
            for (index, &(source, count)) in counts.iter().enumerate() {
                <g style={spot(index).translate()}>
                    { glyph::mark(source, 0.0, 0.0, 15.0) }
                    <text class="count" x="12" dy="0.36em">{ words::short_count(count) }</text>
                </g>
            }
            <text class="note" x={if upright { "40" } else { "0" }} y="18" dy="1.1em">{ caption }</text>
        </g>
    }
}
