//! The ring: its slots, its head and its tail.

use ringside_core::ring::Level;
use ringside_sim::Scene;
use yew::prelude::*;

use super::gauge::gauge;
use super::geometry::{Point, point};
use super::layout::{Layout, RING_CENTRE, RING_RADIUS, TRACK_RADIUS};
use super::projection::COMPACT_SCALE;
use super::tray::tray;
use crate::components::glyph;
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
        "Ring: {depth} of {capacity} slots in use, head {head}, tail {tail}, \
         high-water mark {high_water}, {} dropped, {} coalesced{}{}",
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
    let class = classes!(
        "ring",
        full.then_some("full"),
        layout.in_isr.then_some("unused")
    );
    let under_the_ring = Hundredths(scale * TRACK_RADIUS + 16.0);
    html! {
        <g role="img" aria-label={if layout.in_isr { "Ring: not used by this wiring".into() } else { label }}>
            <g {class} style={placement}>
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
                <text class="note ring-unused" style={centre.translate()} y={under_the_ring.to_string()}>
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
        let transform = format!("translate({:.1} {:.1})", at.x, at.y);
        html! {
            <g class={classes!("slot", event.map(|_| "filled"))} {transform}>
                <circle r={format!("{radius:.1}")} />
                if let Some(event) = event {
                    { glyph::mark(event.source, 0.0, 0.0, radius * 1.35) }
                } else if radius > 9.0 {
                    <text dy="0.35em">{ index }</text>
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
        End::Head if outward.y > 0.01 => point(94.0 * outward.x, 89.0 * outward.y + 20.0),
        End::Head => point(94.0 * outward.x, 89.0 * outward.y - 20.0),
        End::Tail => point(20.0 * outward.x, 28.0 * outward.y),
    };
    html! {
        <g class={classes!("pointer", name)}>
            <path d={arrow} style={format!("transform: rotate({degrees:.1}deg)")} />
            <text dy="0.35em" style={label_at.translate()}>{ name }</text>
        </g>
    }
}
