//! The wiring diagram: who is connected to whom, who is running, and the events on their way.

mod boxes;
mod geometry;
mod layout;
mod ring;

use ringside_core::ring::Overflow;
use ringside_sim::{Named, Scene};
use yew::prelude::*;

use super::inputs::select;
use super::{Send, glyph};
use crate::app::Msg;
use crate::playback::{Flight, Place, Player};
use crate::playground::Act;
use crate::words;
use layout::{Layout, Zone};

const CAPACITIES: [usize; 6] = [1, 2, 4, 8, 16, 32];

pub fn panel(player: &Player, adjustable: bool, send: &Send) -> Html {
    let scene = &player.scene;
    let layout = Layout::new(scene);
    let summary = if layout.in_isr {
        "Each ISR does all of its work at once. Nobody coordinates."
    } else {
        "ISRs only post. One mediator decides, in the main loop."
    };
    let (cpu, running) = cpu(scene);
    html! {
        <section class="panel wiring" aria-labelledby="wiring-title">
            <div class="panel-head">
                <h2 id="wiring-title">{ "Wiring" }</h2>
                <span class="caption summary">{ summary }</span>
                if adjustable && !layout.in_isr { { ring_settings(scene, send) } }
            </div>
            <svg class="diagram" viewBox={layout::VIEW_BOX} role="group" aria-label={format!("The {} wiring. The CPU is {cpu}.", scene.wiring.name())}>
                for zone in Zone::ALL { { self::zone(&layout, zone, running == Some(zone), scene.asleep) } }
                <g key={scene.wiring.name()} class="edges">
                    for (from, to) in layout.edges() { <path d={layout.route(from, to).path()} /> }
                </g>
                { ring::ring(scene, &layout) }
                <g class="trails">
                    for Flight { hop, .. } in player.flights.iter().filter(|flight| flight.hop.to != Place::Floor) {
                        <path class={glyph::tint(hop.source)} d={layout.route(hop.from, hop.to).path()} />
                    }
                </g>
                { boxes::all(player, &layout) }
                <g class="flights">for flight in &player.flights { { token(flight, &layout) } }</g>
            </svg>
        </section>
    }
}

fn cpu(scene: &Scene) -> (String, Option<Zone>) {
    match scene.isrs.last() {
        Some(event) => (
            format!("in the {} ISR", words::source(event.source)),
            Some(Zone::Isr),
        ),
        None if scene.asleep => ("asleep".into(), None),
        None => ("in the main loop".into(), Some(Zone::Main)),
    }
}

fn zone(layout: &Layout, zone: Zone, running: bool, asleep: bool) -> Html {
    let area = layout.zone(zone);
    let name = match zone {
        Zone::Hardware => "Hardware",
        Zone::Isr => "In an ISR",
        Zone::Main => "Main loop",
    };
    let state = match zone {
        _ if running => "running",
        Zone::Main if asleep => "asleep",
        Zone::Main => "waiting",
        _ => "",
    };
    html! {
        <g class={classes!("zone", state, (zone == Zone::Hardware).then_some("hardware"))} style={area.top_left().translate()}>
            <rect rx="10" style={format!("width: {}px; height: {}px", area.width, area.height)} width={area.width.to_string()} height={area.height.to_string()} />
            <text x="10" y="19" class="zone-name">{ name }</text>
            <text x="10" y="33" class="zone-state">{ state }</text>
        </g>
    }
}

fn token(&Flight { hop, progress, .. }: &Flight, layout: &Layout) -> Html {
    let route = layout.route(hop.from, hop.to);
    if hop.to == Place::Floor {
        let at = route.at(progress * progress);
        let style = format!(
            "{} rotate({:.0}deg); opacity: {:.2}",
            at.translate(),
            progress * 200.0,
            3.0 - 2.6 * progress
        );
        return html! { <g class="falling" {style}>{ glyph::mark(hop.source, 0.0, 0.0, 18.0) }</g> };
    }
    let at = route.at(progress * progress * (3.0 - 2.0 * progress));
    html! { <g>{ glyph::mark(hop.source, at.x, at.y, 19.0) }</g> }
}

fn ring_settings(scene: &Scene, send: &Send) -> Html {
    let capacities = CAPACITIES.map(|capacity| {
        (
            capacity,
            format!("{capacity} slot{}", if capacity == 1 { "" } else { "s" }),
        )
    });
    let policies = Overflow::all().map(|overflow| (overflow, words::capitalised(overflow.name())));
    html! {
        <div class="field">
            <span aria-hidden="true">{ "Ring" }</span>
            { select("Ring capacity", capacities, scene.slots.len(), send.reform(|slots| Msg::Act(Act::SetCapacity(slots)))) }
            { select("When the ring is full", policies, scene.overflow, send.reform(|policy| Msg::Act(Act::SetOverflow(policy)))) }
        </div>
    }
}
