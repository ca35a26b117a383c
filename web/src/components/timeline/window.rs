//! The part of a timeline that is in view: where things are in it, its axis, and what lies over its lanes.

use ringside_sim::history::Target;
use ringside_sim::lanes::Lane;
use ringside_sim::scene::Span;
use yew::prelude::*;

use super::pointer::Drag;
use super::props::TimelineProps;
use super::scale::Scale;
use crate::components::lanes::{self, Place};
use crate::state::simulation::Travel;
use crate::text::words;

const TICK_GAP_PX: f64 = 120.0;

pub struct Window<'a> {
    pub props: &'a TimelineProps,
    pub scale: &'a Scale,
    /// How far the scale's end is past the right edge.
    pub shift_px: f64,
    pub width_px: f64,
    pub dragged: Option<Drag>,
    pub ongrab: Callback<(usize, PointerEvent)>,
}

/// The part of a span that is in view.
#[derive(Clone, Copy)]
pub struct Extent {
    pub right_px: f64,
    pub width_px: f64,
}

impl Extent {
    pub fn style(self) -> String {
        format!(
            "right: {:.1}px; width: {:.1}px",
            self.right_px, self.width_px
        )
    }
}

impl Window<'_> {
    /// The distance from the right edge.
    fn px(&self, at_ns: u64) -> f64 {
        self.scale.px(at_ns) - self.shift_px
    }

    pub fn visible_px(&self, at_ns: u64) -> Option<f64> {
        Some(self.px(at_ns))
            .filter(|px| (0.0..=self.width_px).contains(px) && self.scale.contains(at_ns))
    }

    /// It is cut to the view, so that a label stays in sight.
    pub fn extent(&self, span: &Span) -> Option<Extent> {
        let right_px = self.px(span.end_ns.unwrap_or(self.props.end_ns)).max(-2.0);
        let width_px = self.px(span.start_ns).min(self.width_px + 2.0) - right_px;
        (width_px >= 0.0).then_some(Extent { right_px, width_px })
    }

    pub fn spans_in(&self, lane: Lane) -> impl Iterator<Item = &Span> {
        let spans = self.props.timeline.spans();
        spans.filter(move |span| span.work.lane == lane)
    }

    pub fn follow<E: 'static>(&self, target: Target) -> Callback<E> {
        let track = self.props.track;
        self.props
            .ontravel
            .reform(move |_| Travel::Follow { track, target })
    }

    /// The clock at each wake-up that has room for it.
    pub fn axis(&self) -> Html {
        let wakes = self.spans_in(Lane::Sleep).filter_map(|span| span.end_ns);
        let mut previous_px = self.width_px + 30.0;
        let ticks = wakes.filter_map(|at_ns| {
            previous_px = self
                .visible_px(at_ns)
                .filter(|px| previous_px - px >= TICK_GAP_PX)?;
            Some((Place::PxFromRight(previous_px), words::clock(at_ns)))
        });
        lanes::axis(ticks.collect())
    }

    /// The gaps in the trace, the limit of the past, and a veil over the future.
    pub fn overlay(&self) -> Html {
        let gaps = self
            .spans_in(Lane::Gap)
            .filter_map(|span| self.extent(span));
        let future_px = self.px(self.props.cursor_ns);
        html! {
            <>
                for gap in gaps { <div class="gap" style={gap.style()}>{ "gap" }</div> }
                { self.history_limit() }
                <div class="future" style={format!("width: {:.1}px", future_px.max(0.0))} hidden={future_px < 0.0} />
            </>
        }
    }

    /// Where the timeline has forgotten its past, if that is in view.
    fn history_limit(&self) -> Option<Html> {
        let since_ns = Some(self.props.timeline.reaches_back_to_ns()).filter(|&ns| ns > 0)?;
        let place = Place::PxFromRight(self.visible_px(since_ns)?);
        let mut text = String::from("The timeline holds the last 1,000 spans.");
        if self.props.can_travel {
            text.push_str(" The slider reaches further back.");
        }
        Some(html! { <p class="limit" style={place.style()}>{ text }</p> })
    }
}
