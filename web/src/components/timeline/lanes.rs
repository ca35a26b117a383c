//! What is drawn in the timeline's lanes.

use ringside_core::Source;
use ringside_scenario::Named;
use ringside_scenario::units::{NS_PER_US, duration};
use ringside_sim::history::Target;
use ringside_sim::lanes::{Lane, Transfer};
use ringside_sim::scene::Span;
use yew::prelude::*;

use super::pointer::Drag;
use super::props::TimelineProps;
use super::scale::Scale;
use crate::components::glyph;
use crate::state::simulation::Travel;
use crate::text::words;

/// About the width of a label's letter. Measuring would make the browser lay the page out.
const LETTER_PX: f64 = 6.8;
const PIN_PX: f64 = 16.0;
const TICK_GAP_PX: f64 = 120.0;

/// The part of a scale that is in view.
pub struct Window<'a> {
    pub props: &'a TimelineProps,
    pub scale: &'a Scale,
    /// How far the scale's end is past the right edge.
    pub shift_px: f64,
    pub width_px: f64,
    pub dragged: Option<Drag>,
    pub ongrab: Callback<(usize, PointerEvent)>,
}

impl Window<'_> {
    /// The distance from the right edge.
    pub fn px(&self, at_ns: u64) -> f64 {
        self.scale.px(at_ns) - self.shift_px
    }

    fn visible_px(&self, at_ns: u64) -> Option<f64> {
        Some(self.px(at_ns))
            .filter(|px| (0.0..=self.width_px).contains(px) && self.scale.contains(at_ns))
    }

    /// The right edge and the width, cut to the view so that a label stays in sight.
    fn place(&self, span: &Span) -> Option<(f64, f64)> {
        let right = self.px(span.end_ns.unwrap_or(self.props.end_ns)).max(-2.0);
        let left = self.px(span.start_ns).min(self.width_px + 2.0);
        (left >= right).then_some((right, left - right))
    }

    pub fn lanes(&self) -> Html {
        let rtos = self.props.is_rtos;
        let isrs = Source::all().map(|source| {
            (
                Lane::Isr(source),
                format!("{} ISR", words::short_source(source)),
            )
        });
        let others = [
            (Lane::Main, if rtos { "Event task" } else { "Main loop" }),
            (Lane::Worker, if rtos { "Worker task" } else { "Slow work" }),
            (Lane::Bus, "I²C bus"),
            (Lane::Radio, "Radio"),
            (Lane::Sleep, if rtos { "Idle, asleep" } else { "Sleep" }),
        ];
        let mut isr_spans: Vec<&Span> = self
            .props
            .timeline
            .spans()
            .filter(|span| matches!(span.work.lane, Lane::Isr(_)) && self.place(span).is_some())
            .collect();
        isr_spans.sort_by_key(|span| span.start_ns);
        let lane = |(lane, name): (Lane, String)| {
            html! {
                <>
                    <span class="lane-name">{ name }</span>
                    <div class={classes!("lane", (lane == Lane::Sleep).then_some("sleep"))}>
                        <>{ self.spans(lane, &isr_spans) }</>
                        if let Lane::Isr(source) = lane { <>{ self.pins(source) }</><>{ self.losses(source) }</> }
                    </div>
                </>
            }
        };
        let others = others.map(|(lane, name)| (lane, name.into()));
        let used = self.lanes_in_use();
        isrs.chain(others)
            .filter(|(lane, _)| used.contains(lane))
            .map(lane)
            .collect()
    }

    /// A lane in which nothing has happened is left out, which gives the others more room.
    fn lanes_in_use(&self) -> Vec<Lane> {
        let timeline = &self.props.timeline;
        let spans = timeline.spans().map(|span| span.work.lane);
        let losses = timeline.losses().map(|loss| Lane::Isr(loss.event.source));
        let pins = self.props.pins.iter().map(|pin| Lane::Isr(pin.source));
        let mut used = Vec::new();
        for lane in spans.chain(losses).chain(pins) {
            if !used.contains(&lane) {
                used.push(lane);
            }
        }
        used
    }

    fn follow<E: 'static>(&self, target: Target) -> Callback<E> {
        let track = self.props.track;
        self.props
            .ontravel
            .reform(move |_| Travel::Follow { track, target })
    }

    fn spans(&self, lane: Lane, isrs: &[&Span]) -> Html {
        let marks_px = self.marks_px(lane);
        let mut previous_right = self.width_px;
        let mut drawn = Vec::new();
        for span in self
            .props
            .timeline
            .spans()
            .filter(|span| span.work.lane == lane)
        {
            let Some((right, width)) = self.place(span) else {
                continue;
            };
            let text = self.label(span);
            // These lanes serve every source, and colour alone must not say which.
            let shape = span
                .work
                .source
                .filter(|_| matches!(lane, Lane::Main | Lane::Bus));
            let label_px =
                text.chars().count() as f64 * LETTER_PX + if shape.is_some() { 20.0 } else { 8.0 };
            let is_clear = |from_px: f64| {
                let taken_px = from_px - PIN_PX / 2.0..from_px + label_px + PIN_PX / 2.0;
                !marks_px.iter().any(|px| taken_px.contains(px))
            };
            // A label that goes in front of its span leaves room for the span's own pin.
            let in_front_px = right + width + if marks_px.is_empty() { 0.0 } else { PIN_PX };
            let middle_px = right + (width - label_px) / 2.0;
            // With no room for the time, a transfer can still say what kind it is.
            let kind = (span.work.transfer.map(transfer_name))
                .filter(|kind| width >= kind.len() as f64 * LETTER_PX + 4.0);
            let full_label = || html! { <span>{ shape.map(glyph::icon) }{ &text }</span> };
            let (class, label) = if width >= label_px && is_clear(middle_px) {
                ("inside", full_label())
            } else if in_front_px + label_px <= previous_right && is_clear(in_front_px) {
                (
                    if marks_px.is_empty() {
                        "before"
                    } else {
                        "before before-pin"
                    },
                    full_label(),
                )
            } else if let Some(kind) = kind {
                ("inside", html! { <span>{ kind }</span> })
            } else {
                ("unlabelled", Html::default())
            };
            previous_right = right;

            let lit = self.props.lit.is_some_and(|lit| {
                span.work.event == Some(lit.event)
                    || (lane == Lane::Radio && lit.sent_ns == Some(span.start_ns))
            });
            let onclick = span
                .work
                .event
                .filter(|_| self.props.can_travel)
                .map(|event| self.follow(Target::Event(event, span.start_ns)));
            let is_request = span.work.transfer == Some(Transfer::Request);
            drawn.push(html! {
                <div
                    class={classes!("span", class, (width >= label_px).then_some("long"), glyph::tint(span.work.source), is_request.then_some("request"), lit.then_some("lit"), onclick.is_some().then_some("handle"))}
                    style={format!("right: {right:.1}px; width: {width:.1}px")}
                    title={span.work.source.map_or(text.clone(), |source| format!("{text} for {}", words::the_source(source)))}
                    {onclick}
                >{ label }</div>
            });
            if matches!(lane, Lane::Isr(_) | Lane::Main | Lane::Worker) {
                drawn.extend(self.preemptions(span, isrs));
            }
        }
        drawn.into_iter().collect()
    }

    fn label(&self, span: &Span) -> String {
        let end_ns = span.end_ns.unwrap_or(self.props.end_ns);
        let length_ns = end_ns.saturating_sub(span.start_ns);
        match span.work.transfer.map(transfer_name) {
            None => duration(length_ns),
            // It has only just begun.
            Some(name) if length_ns == 0 => name.into(),
            Some(name) => format!("{name} {}", duration(length_ns)),
        }
    }

    /// Where a lane's pins and losses are, so that labels can keep clear of them.
    fn marks_px(&self, lane: Lane) -> Vec<f64> {
        let Lane::Isr(source) = lane else {
            return Vec::new();
        };
        let pins = self.props.pins.iter().filter(|pin| pin.source == source);
        let losses = self
            .props
            .timeline
            .losses()
            .filter(|loss| loss.event.source == source);
        let times_ns = pins
            .map(|pin| pin.at_us * NS_PER_US)
            .chain(losses.map(|loss| loss.at_ns));
        times_ns
            .filter_map(|at_ns| self.visible_px(at_ns))
            .collect()
    }

    /// The gaps in a span, where an ISR had the CPU instead. `isrs` is in order of their starts.
    fn preemptions(&self, span: &Span, isrs: &[&Span]) -> impl Iterator<Item = Html> {
        let first = isrs.partition_point(|isr| isr.start_ns <= span.start_ns);
        let inside = isrs[first..]
            .iter()
            .take_while(|isr| span.end_ns.is_none_or(|end_ns| isr.start_ns < end_ns));
        inside.filter_map(|isr| self.place(isr)).map(|(right, width)| {
            html! { <div class="preempted" style={format!("right: {right:.1}px; width: {width:.1}px")} /> }
        })
    }

    fn losses(&self, source: Source) -> Html {
        let mut previous_px = f64::MAX;
        let losses = self.props.timeline.losses().filter(|loss| loss.event.source == source).filter_map(|loss| {
            let px = self.visible_px(loss.at_ns).filter(|px| previous_px - px >= 3.0)?;
            previous_px = px;
            let label = format!("Why was this {} interrupt lost, at {}?", words::source(source), words::clock(loss.at_ns));
            Some(html! {
                <span class="loss handle" style={format!("right: {px:.1}px")} aria-hidden="true" title={label} onclick={self.props.can_travel.then(|| self.follow(Target::Event(loss.event, loss.at_ns)))}>{ "×" }</span>
            })
        });
        losses.collect()
    }

    fn pins(&self, of: Source) -> Html {
        let pins = self
            .props
            .pins
            .iter()
            .filter(|pin| pin.source == of)
            .filter_map(|pin| {
                let input = pin.input;
                let dragged_us = match self.dragged {
                    Some(drag) if drag.input == input => Some(drag.to_us),
                    _ => None,
                };
                let at_us = dragged_us.unwrap_or(pin.at_us);
                let px = self.visible_px(at_us * NS_PER_US)?;
                let label = format!(
                    "The {} interrupt at {}",
                    words::source(of),
                    words::clock(at_us * NS_PER_US)
                );
                Some(html! {
                    <span
                        class={classes!("pin", "handle", glyph::tint(of))}
                        style={format!("right: {px:.1}px")}
                        title={format!("{label}. Drag it to move it.")}
                        onpointerdown={self.ongrab.reform(move |event| (input, event))}
                        onclick={self.follow(Target::Input(input))}
                    >
                        { glyph::icon(of) }
                        if dragged_us.is_some() { <span>{ words::clock(at_us * NS_PER_US) }</span> }
                    </span>
                })
            });
        pins.collect()
    }

    /// The clock at each wake-up that has room for it.
    pub fn ticks(&self) -> Html {
        let wakes = self
            .props
            .timeline
            .spans()
            .filter(|span| span.work.lane == Lane::Sleep)
            .filter_map(|span| span.end_ns);
        let mut previous_px = self.width_px + 30.0;
        let ticks = wakes.filter_map(|at_ns| {
            previous_px = self.visible_px(at_ns).filter(|px| previous_px - px >= TICK_GAP_PX)?;
            Some(html! { <span style={format!("right: {previous_px:.1}px")}>{ words::clock(at_ns) }</span> })
        });
        ticks.collect()
    }

    /// Where the timeline has forgotten its past, if that is in view.
    pub fn history_limit(&self) -> Option<Html> {
        let since_ns = Some(self.props.timeline.reaches_back_to_ns()).filter(|&ns| ns > 0)?;
        let px = self.visible_px(since_ns)?;
        let onward = if self.props.can_travel {
            " The slider reaches further back."
        } else {
            ""
        };
        Some(
            html! { <p class="limit" style={format!("right: {px:.1}px")}>{ format!("The timeline holds the last 1,000 spans.{onward}") }</p> },
        )
    }

    pub fn gaps(&self) -> Html {
        let gaps = self
            .props
            .timeline
            .spans()
            .filter(|span| span.work.lane == Lane::Gap)
            .filter_map(|span| self.place(span));
        gaps.map(|(right, width)| html! { <div class="gap" style={format!("right: {right:.1}px; width: {width:.1}px")}>{ "gap" }</div> }).collect()
    }
}

const fn transfer_name(transfer: Transfer) -> &'static str {
    match transfer {
        Transfer::Read => "read",
        Transfer::Request => "request",
        Transfer::Write => "write",
    }
}
