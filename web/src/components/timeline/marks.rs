//! The marks in an ISR's lane: a pin for each interrupt that an input fires, and a cross for each loss.

use ringside_core::Source;
use ringside_scenario::units::NS_PER_US;
use ringside_sim::history::Target;
use ringside_sim::lanes::{Lane, Loss};
use yew::prelude::*;

use super::props::Pin;
use super::window::Window;
use crate::components::glyph;
use crate::components::lanes::{self, Place};
use crate::text::words;

/// Where a lane's marks are, so that labels can keep clear of them.
pub fn places_px(window: &Window, lane: Lane) -> Vec<f64> {
    let Lane::Isr(source) = lane else {
        return Vec::new();
    };
    let pins_ns = pins_of(window, source).map(|pin| pin.at_us * NS_PER_US);
    let times_ns = pins_ns.chain(losses_of(window, source).map(|loss| loss.at_ns));
    times_ns
        .filter_map(|at_ns| window.visible_px(at_ns))
        .collect()
}

pub fn losses(window: &Window, source: Source) -> Html {
    let mut previous_px = f64::MAX;
    let cross = |&Loss { at_ns, event, .. }: &Loss| {
        previous_px = window
            .visible_px(at_ns)
            .filter(|px| previous_px - px >= 3.0)?;
        let (source, time) = (words::source(source), words::clock(at_ns));
        let title = format!("Why was this {source} interrupt lost, at {time}?");
        let onclick = (window.props.can_travel).then(|| window.follow(Target::Event(event, at_ns)));
        Some(lanes::loss(
            Place::PxFromRight(previous_px),
            Some(title),
            onclick,
        ))
    };
    losses_of(window, source).filter_map(cross).collect()
}

pub fn pins(window: &Window, source: Source) -> Html {
    pins_of(window, source)
        .filter_map(|&own| pin(window, own))
        .collect()
}

fn pin(
    window: &Window,
    Pin {
        input,
        source,
        at_us,
    }: Pin,
) -> Option<Html> {
    let drag = window.dragged.filter(|drag| drag.input == input);
    let at_ns = drag.map_or(at_us, |drag| drag.to_us) * NS_PER_US;
    let place = Place::PxFromRight(window.visible_px(at_ns)?);
    let time = words::clock(at_ns);
    Some(html! {
        <span
            class={classes!("pin", "handle", glyph::tint(source))}
            style={place.style()}
            title={format!("The {} interrupt at {time}. Drag it to move it.", words::source(source))}
            onpointerdown={window.ongrab.reform(move |event| (input, event))}
            onclick={window.follow(Target::Input(input))}
        >
            { glyph::icon(source) }
            if drag.is_some() { <span>{ &time }</span> }
        </span>
    })
}

fn pins_of<'a>(window: &Window<'a>, source: Source) -> impl Iterator<Item = &'a Pin> {
    window
        .props
        .pins
        .iter()
        .filter(move |pin| pin.source == source)
}

fn losses_of<'a>(window: &Window<'a>, source: Source) -> impl Iterator<Item = &'a Loss> {
    let losses = window.props.timeline.losses();
    losses.filter(move |loss| loss.event.source == source)
}
