//! The timeline's lanes, each with its name, its bars and its marks.

use ringside_sim::lanes::Lane;
use ringside_sim::scene::Span;
use yew::prelude::*;

use super::props::TimelineProps;
use super::window::Window;
use super::{bars, marks};
use crate::components::lanes;
use crate::text::words;

/// A lane in which nothing has happened is left out, which gives the others more room.
pub fn rows(window: &Window) -> Html {
    let props = window.props;
    let spans = props.timeline.spans();
    let mut isrs: Vec<&Span> = spans
        .filter(|span| matches!(span.work.lane, Lane::Isr(_)) && window.extent(span).is_some())
        .collect();
    isrs.sort_by_key(|span| span.start_ns);
    let row = |lane| {
        let class = classes!((lane == Lane::Sleep).then_some("sleep"));
        let content = html! {
            <>
                <>{ bars::in_lane(window, lane, &isrs) }</>
                if let Lane::Isr(source) = lane {
                    <>{ marks::pins(window, source) }</>
                    <>{ marks::losses(window, source) }</>
                }
            </>
        };
        lanes::row(class, name(lane, props.is_rtos).into(), None, content)
    };
    Lane::all()
        .filter(|&lane| is_in_use(lane, props))
        .map(row)
        .collect()
}

fn is_in_use(lane: Lane, props: &TimelineProps) -> bool {
    let spans = props.timeline.spans().map(|span| span.work.lane);
    let losses = props
        .timeline
        .losses()
        .map(|loss| Lane::Isr(loss.event.source));
    let pins = props.pins.iter().map(|pin| Lane::Isr(pin.source));
    spans.chain(losses).chain(pins).any(|used| used == lane)
}

fn name(lane: Lane, is_rtos: bool) -> String {
    let name = match lane {
        Lane::Isr(source) => return format!("{} ISR", words::short_source(source)),
        Lane::Main if is_rtos => "Event task",
        Lane::Main => "Main loop",
        Lane::Worker if is_rtos => "Worker task",
        Lane::Worker => "Slow work",
        Lane::Bus => "I²C bus",
        Lane::Radio => "Radio",
        Lane::Sleep if is_rtos => "Idle, asleep",
        Lane::Sleep => "Sleep",
        Lane::Gap => "Gap",
    };
    name.into()
}
