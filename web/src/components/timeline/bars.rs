//! A bar for each span in a lane, with a label wherever there is room for one.

use ringside_scenario::units::duration;
use ringside_sim::history::Target;
use ringside_sim::lanes::{Lane, Transfer};
use ringside_sim::scene::Span;
use yew::prelude::*;

use super::marks;
use super::window::{Extent, Window};
use crate::components::glyph;
use crate::text::words;

/// About the width of a label's letter. Measuring would make the browser lay the page out.
const LETTER_PX: f64 = 6.8;
const PIN_PX: f64 = 16.0;

/// `isrs` is the ISRs' spans that are in view, in the order of their starts.
pub fn in_lane(window: &Window, lane: Lane, isrs: &[&Span]) -> Html {
    let marks_px = marks::places_px(window, lane);
    let mut free_until_px = window.width_px;
    let mut drawn = Vec::new();
    for span in window.spans_in(lane) {
        let Some(extent) = window.extent(span) else {
            continue;
        };
        let text = text(span, window.props.end_ns);
        let label = Label::fit(span, &text, extent, free_until_px, &marks_px);
        drawn.push(bar(window, span, extent, text, label));
        free_until_px = extent.right_px;
        if matches!(lane, Lane::Isr(_) | Lane::Main | Lane::Worker) {
            drawn.extend(preemptions(window, span, isrs));
        }
    }
    drawn.into_iter().collect()
}

fn bar(window: &Window, span: &Span, extent: Extent, text: String, label: Label) -> Html {
    let work = span.work;
    let is_lit = window.props.lit.is_some_and(|lit| {
        work.event == Some(lit.event)
            || (work.lane == Lane::Radio && lit.sent_ns == Some(span.start_ns))
    });
    let onclick = (work.event.filter(|_| window.props.can_travel))
        .map(|event| window.follow(Target::Event(event, span.start_ns)));
    let class = classes!(
        "span",
        label.class,
        label.is_bar_long.then_some("long"),
        glyph::tint(work.source),
        (work.transfer == Some(Transfer::Request)).then_some("request"),
        is_lit.then_some("lit"),
        onclick.is_some().then_some("handle"),
    );
    let title = match work.source {
        Some(source) => format!("{text} for {}", words::the_source(source)),
        None => text,
    };
    html! { <div {class} style={extent.style()} {title} {onclick}>{ label.content }</div> }
}

struct Label {
    /// Where it goes.
    class: &'static str,
    /// Whether the bar is long enough for the whole label, even if a mark keeps the label out.
    is_bar_long: bool,
    content: Html,
}

impl Label {
    /// It goes inside its bar, or else in front of it, where the lane is free until `free_until_px`.
    fn fit(span: &Span, text: &str, bar: Extent, free_until_px: f64, marks_px: &[f64]) -> Self {
        // These lanes serve every source, and colour alone must not say which.
        let shape = (span.work.source).filter(|_| matches!(span.work.lane, Lane::Main | Lane::Bus));
        let label_px =
            text.chars().count() as f64 * LETTER_PX + if shape.is_some() { 20.0 } else { 8.0 };
        let is_clear = |from_px: f64| {
            let taken_px = from_px - PIN_PX / 2.0..from_px + label_px + PIN_PX / 2.0;
            !marks_px.iter().any(|px| taken_px.contains(px))
        };
        // A label that goes in front of its bar leaves room for the bar's own pin.
        let (in_front, pin_px) = match marks_px {
            [] => ("before", 0.0),
            _ => ("before before-pin", PIN_PX),
        };
        let in_front_px = bar.right_px + bar.width_px + pin_px;
        let middle_px = bar.right_px + (bar.width_px - label_px) / 2.0;
        // With no room for the time, a transfer can still say what kind it is.
        let kind = (span.work.transfer.map(transfer_name))
            .filter(|kind| bar.width_px >= kind.len() as f64 * LETTER_PX + 4.0);
        let whole = || html! { <span>{ shape.map(glyph::icon) }{ text }</span> };
        let is_bar_long = bar.width_px >= label_px;
        let (class, content) = if is_bar_long && is_clear(middle_px) {
            ("inside", whole())
        } else if in_front_px + label_px <= free_until_px && is_clear(in_front_px) {
            (in_front, whole())
        } else if let Some(kind) = kind {
            ("inside", html! { <span>{ kind }</span> })
        } else {
            ("unlabelled", Html::default())
        };
        Self {
            class,
            is_bar_long,
            content,
        }
    }
}

fn text(span: &Span, now_ns: u64) -> String {
    let length_ns = span.end_ns.unwrap_or(now_ns).saturating_sub(span.start_ns);
    match span.work.transfer.map(transfer_name) {
        None => duration(length_ns),
        // It has only just begun.
        Some(name) if length_ns == 0 => name.into(),
        Some(name) => format!("{name} {}", duration(length_ns)),
    }
}

const fn transfer_name(transfer: Transfer) -> &'static str {
    match transfer {
        Transfer::Read => "read",
        Transfer::Request => "request",
        Transfer::Write => "write",
    }
}

/// The gaps in a bar, where an ISR had the CPU instead.
fn preemptions(window: &Window, span: &Span, isrs: &[&Span]) -> impl Iterator<Item = Html> {
    let first = isrs.partition_point(|isr| isr.start_ns <= span.start_ns);
    isrs[first..]
        .iter()
        .take_while(|isr| span.end_ns.is_none_or(|end_ns| isr.start_ns < end_ns))
        .filter_map(|isr| window.extent(isr))
        .map(|gap| html! { <div class="preempted" style={gap.style()} /> })
}
