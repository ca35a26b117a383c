//! A lane for each context, with the present at the right edge.
//!
//! No even scale can show a 1 µs ISR beside a 100 ms sleep. So the stretch between one happening
//! and the next is drawn at the logarithm of its length, and spans carry their true lengths.

use ringside_core::Source;
use ringside_sim::scene::{Lane, Span, Timeline};
use ringside_sim::units::duration;
use ringside_sim::{Named, Scene};
use yew::prelude::*;

use super::glyph;

use crate::words;

/// As far back as a wide screen shows.
const REACH_PX: f64 = 1_700.0;
const LABEL_PX: f64 = 50.0;
const TICK_GAP_PX: f64 = 110.0;

/// How far each moment is from the right edge. Newest first.
struct Scale(Vec<(u64, f64)>);

impl Scale {
    fn new(timeline: &Timeline, now_ns: u64) -> Self {
        let edges = timeline
            .spans()
            .flat_map(|span| [Some(span.start_ns), span.end_ns])
            .flatten();
        let mut moments: Vec<u64> = edges
            .chain(timeline.losses().map(|loss| loss.at_ns))
            .collect();
        moments.sort_unstable();
        moments.dedup();

        let (mut later_ns, mut px) = (now_ns, 0.0);
        let mut places = Vec::new();
        for &at_ns in moments.iter().rev() {
            px += 7.0 * (later_ns.saturating_sub(at_ns) as f64 / 1_200.0).ln_1p();
            later_ns = at_ns;
            places.push((at_ns, px));
            if px > REACH_PX {
                break;
            }
        }
        Self(places)
    }

    /// `None` if it is too long ago.
    fn px(&self, at_ns: u64) -> Option<f64> {
        self.0
            .get(self.0.partition_point(|&(later_ns, _)| later_ns > at_ns))
            .map(|&(_, px)| px)
    }

    /// The right edge and the width.
    fn place(&self, span: &Span) -> Option<(f64, f64)> {
        let right = span.end_ns.map_or(Some(0.0), |end_ns| self.px(end_ns))?;
        Some((
            right,
            self.px(span.start_ns).unwrap_or(right + REACH_PX) - right,
        ))
    }
}

pub fn lanes(scene: &Scene, now_ns: u64) -> Html {
    let timeline = &scene.timeline;
    let scale = Scale::new(timeline, now_ns);
    let isrs = Source::all().map(|source| {
        (
            Lane::Isr(source),
            format!("{} ISR", words::short_source(source)),
        )
    });
    let others = [
        (
            Lane::Main,
            if scene.is_rtos {
                "Event task"
            } else {
                "Main loop"
            },
        ),
        (
            Lane::Worker,
            if scene.is_rtos {
                "Worker task"
            } else {
                "Slow work"
            },
        ),
        (Lane::Bus, "I²C bus"),
        (Lane::Radio, "Radio"),
        (
            Lane::Sleep,
            if scene.is_rtos {
                "Idle, asleep"
            } else {
                "Sleep"
            },
        ),
    ];
    let has_worker = scene.is_rtos || timeline.spans().any(|span| span.lane == Lane::Worker);
    let others = others
        .into_iter()
        .filter(|(lane, _)| has_worker || *lane != Lane::Worker);
    let lane = |(lane, name): (Lane, String)| {
        let losses = timeline
            .losses()
            .filter(|loss| Lane::Isr(loss.event.source) == lane);
        html! {
            <>
                <span class="lane-name">{ name }</span>
                <div class={classes!("lane", (lane == Lane::Sleep).then_some("sleep"))}>
                    { spans(timeline, lane, &scale, now_ns) }
                    for px in losses.filter_map(|loss| scale.px(loss.at_ns)) {
                        <b class="loss" style={format!("right: {px:.1}px")} title="Dropped or replaced">{ "×" }</b>
                    }
                </div>
            </>
        }
    };
    html! {
        <div class="timeline" role="img" aria-label="A timeline of each ISR, the main loop, the bus, the radio and sleep">
            { for isrs.chain(others.map(|(lane, name)| (lane, name.into()))).map(lane) }
            <span />
            <div class="lane axis">{ ticks(timeline, &scale) }</div>
            <div class="gaps">
                for (right, width) in timeline.spans().filter(|span| span.lane == Lane::Gap).filter_map(|span| scale.place(span)) {
                    <div style={format!("right: {right:.1}px; width: {width:.1}px")}>{ "gap" }</div>
                }
            </div>
        </div>
    }
}

fn spans(timeline: &Timeline, lane: Lane, scale: &Scale, now_ns: u64) -> Html {
    let mut previous_right = f64::MAX;
    let shown = timeline.spans().filter(|span| span.lane == lane).filter_map(|span| {
        let (right, width) = scale.place(span)?;
        let room_before = std::mem::replace(&mut previous_right, right) - right - width;
        let length = duration(span.end_ns.unwrap_or(now_ns).saturating_sub(span.start_ns));
        let label = match (width >= LABEL_PX, room_before >= LABEL_PX) {
            (true, _) => "inside",
            (false, true) => "before",
            (false, false) => "unlabelled",
        };
        Some(html! {
            <div class={classes!("span", label, glyph::tint(span.source))} style={format!("right: {right:.1}px; width: {width:.1}px")} title={length.clone()}>
                <span>{ length }</span>
            </div>
        })
    });
    shown.collect()
}

/// The clock at each wake-up that has room for it.
fn ticks(timeline: &Timeline, scale: &Scale) -> Html {
    let wakes = timeline
        .spans()
        .filter(|span| span.lane == Lane::Sleep)
        .filter_map(|span| span.end_ns);
    let mut previous_px = f64::MAX;
    let ticks = wakes.filter_map(|at_ns| {
        let px = scale
            .px(at_ns)
            .filter(|px| previous_px - px >= TICK_GAP_PX)?;
        previous_px = px;
        Some(html! { <span style={format!("right: {px:.1}px")}>{ words::clock(at_ns) }</span> })
    });
    ticks.collect()
}
