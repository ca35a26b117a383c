//! The ring: its slots, head and tail, how full it has been, and what has fallen off it.

use ringside_core::Source;
use ringside_core::ring::Level;
use ringside_sim::{Named, Scene};
use yew::prelude::*;

use super::geometry::{Point, point};
use super::layout::{Layout, RING_CENTRE, RING_RADIUS, TRACK_RADIUS, TRAY_Y};
use super::projection::COMPACT_SCALE;
use crate::components::glyph;
use crate::state::view_options::DiagramShape;
use crate::text::words::{self, Hundredths};

/// A wiring that does not use the ring shows it small, in the main loop's zone.
const UNUSED_CENTRE: Point = point(705.5, 212.0);
const UNUSED_SCALE: f64 = 0.4;
const MOST_EVENTS_NAMED: usize = 8;
/// Beyond this a ring is too fine to draw slot by slot, and is sampled.
const MOST_SLOTS_DRAWN: usize = 64;

pub fn ring(scene: &Scene, layout: &Layout) -> Html {
    let capacity = scene.slots.len();
    let Level {
        head,
        tail,
        depth,
        high_water,
        ..
    } = scene.level;
    let total = scene.metrics.total();
    let queued = scene
        .slots
        .iter()
        .cycle()
        .skip(tail.into())
        .take(usize::from(depth).min(MOST_EVENTS_NAMED));
    let queued: Vec<_> = queued
        .flatten()
        .map(|event| words::source(event.source))
        .collect();
    let label = format!(
        "Ring: {depth} of {capacity} slots in use, head {head}, tail {tail}, high-water mark {high_water}, {} dropped, {} coalesced{}{}",
        total.overflowed,
        total.coalesced,
        if queued.is_empty() {
            ""
        } else {
            ". Next out: "
        },
        queued.join(", ")
    );
    let own_scale = if layout.is_compact() {
        COMPACT_SCALE
    } else {
        1.0
    };
    let (centre, scale) = if layout.in_isr {
        (layout.project(UNUSED_CENTRE), own_scale * UNUSED_SCALE)
    } else {
        (layout.project(RING_CENTRE), own_scale)
    };
    let placement = format!("{} scale({})", centre.translate(), Hundredths(scale));
    let full = capacity > 0 && usize::from(depth) == capacity;
    html! {
        <g role="img" aria-label={if layout.in_isr { "Ring: not used by this wiring".into() } else { label }}>
            <g class={classes!("ring", full.then_some("full"), layout.in_isr.then_some("unused"))} style={placement}>
                <circle class="track" r={TRACK_RADIUS.to_string()} />
                <circle class="band" r={RING_RADIUS.to_string()} />
                <g>{ slots(scene, layout) }</g>
                <g class="detail">
                    <Pointer end={End::Head} turns={layout.turns(head)} />
                    <Pointer end={End::Tail} turns={layout.turns(tail)} />
                    { gauge(depth, high_water, capacity, layout.shape) }
                    { tray(scene, layout.shape) }
                </g>
            </g>
            if layout.in_isr {
                <text class="note ring-unused" style={centre.translate()} y={Hundredths(scale * TRACK_RADIUS + 16.0).to_string()}>
                    { if layout.is_compact() { "no ring" } else { "ring not used" } }
                </text>
            }
        </g>
    }
}

fn slots(scene: &Scene, layout: &Layout) -> Html {
    let radius = (RING_RADIUS * 2.8 / scene.slots.len().min(MOST_SLOTS_DRAWN) as f64).min(14.0);
    let slot = |(index, event): (usize, &Option<ringside_core::Event>)| {
        let at = point(0.0, 0.0).around(RING_RADIUS, layout.turns(index as u16));
        html! {
            <g class={classes!("slot", event.map(|_| "filled"))} transform={format!("translate({:.1} {:.1})", at.x, at.y)}>
                <circle r={format!("{radius:.1}")} />
                if let Some(event) = event {
                    { glyph::mark(event.source, 0.0, 0.0, radius * 1.35) }
                } else if radius > 9.0 && !layout.is_compact() {
                    <text y="3.8">{ index }</text>
                }
            </g>
        }
    };
    let stride = scene.slots.len().div_ceil(MOST_SLOTS_DRAWN).max(1);
    let drawn = scene.slots.iter().enumerate().step_by(stride);
    drawn.map(slot).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    /// It is drawn outside the slots.
    Head,
    /// It is drawn inside them.
    Tail,
}

#[derive(Properties, PartialEq)]
struct PointerProps {
    end: End,
    turns: f64,
}

#[component]
fn Pointer(&PointerProps { end, turns }: &PointerProps) -> Html {
    // Count whole turns too, so that wrapping from the last slot to the first goes on clockwise.
    // The small offset keeps a rounding error from counting as a whole turn.
    let total = use_mut_ref(|| turns);
    let ahead = (turns - *total.borrow() + 0.001).rem_euclid(1.0) - 0.001;
    *total.borrow_mut() += ahead;
    let degrees = *total.borrow() * 360.0;

    // The arrow is drawn at the top of the ring, and then turned.
    let (name, arrow) = match end {
        End::Head => ("head", "M0-85l5-8h-10z"),
        End::Tail => ("tail", "M0-51l5 8h-10z"),
    };
    let outward = point(0.0, 0.0).around(1.0, turns);
    let label_at = match end {
        // It is above or below its arrow. Beside the ring it would be in the way of the events.
        End::Head if outward.y > 0.01 => point(100.0 * outward.x, 89.0 * outward.y + 19.0),
        End::Head => point(100.0 * outward.x, 89.0 * outward.y - 19.0),
        End::Tail => point(23.0 * outward.x, 30.0 * outward.y),
    };
    html! {
        <g class={classes!("pointer", name)}>
            <path d={arrow} style={format!("transform: rotate({degrees:.1}deg)")} />
            <text dy="0.35em" style={label_at.translate()}>{ name }</text>
        </g>
    }
}

/// Where the parts of the gauge are. `corner` is measured from the ring's centre, and the rest from
/// that corner of the bar.
struct GaugeLayout {
    corner: Point,
    width: f64,
    title_y: f64,
    depth_at: Point,
}

fn gauge(depth: u16, high_water: u16, capacity: usize, shape: DiagramShape) -> Html {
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
    html! {
        <g class="gauge" style={corner.translate()}>
            <text class="zone-name" y={title_y.to_string()}>{ "The ring" }</text>
            <text class="depth" x={depth_at.x.to_string()} y={depth_at.y.to_string()}>{ format!("{depth} of {capacity}") }</text>
            <rect class="empty" width={width.to_string()} height="8" rx="2" />
            <rect class="reached" width={px(high_water)} height="8" rx="2" />
            <rect class="now" width={px(depth)} height="8" rx="2" />
            <path d={format!("M{} -4v16", px(high_water))} />
            <text class="note" y="-10">{ format!("{mark} {high_water}") }</text>
        </g>
    }
}

/// What has fallen off, counted by source.
fn tray(scene: &Scene, shape: DiagramShape) -> Html {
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
