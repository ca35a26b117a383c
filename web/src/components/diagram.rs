//! The wiring diagram: who is connected to whom, who is running, and the events on their way.

mod boxes;
mod fit;
mod gauge;
mod geometry;
mod layout;
mod looks;
mod projection;
mod ring;
mod routes;
mod tray;

pub use fit::Fit;
pub use looks::NodeSetup;

use ringside_core::Source;
use ringside_core::trace::Task;
use ringside_scenario::Named;
use ringside_sim::Scene;
use yew::prelude::*;

use super::glyph;
use crate::playback::{Hop, Movement, Place, Track};
use crate::state::view_options::DiagramShape;
use crate::text::words;
use geometry::{Point, point};
use layout::{Layout, Zone};

pub fn svg(
    track: &Track,
    lit: &[Hop],
    node: NodeSetup,
    shape: DiagramShape,
    on_fire: Option<&Callback<Source>>,
) -> Html {
    let scene = &track.scene;
    let layout = Layout::new(scene, shape);
    let (cpu, running) = cpu(scene);
    let mut lit_edges = Vec::new();
    for hop in track
        .movements
        .iter()
        .map(|movement| &movement.hop)
        .chain(lit)
    {
        if hop.to != Place::Tray && !lit_edges.contains(&hop) {
            lit_edges.push(hop);
        }
    }
    let class = classes!(
        "diagram",
        layout.is_upright().then_some("upright"),
        layout.is_compact().then_some("compact")
    );
    let label = format!("The {} wiring. The CPU is {cpu}.", scene.wiring.name());
    html! {
        // With a new key, the boxes do not slide over from their places in another shape.
        <svg key={shape as u8} {class} viewBox={view_box(shape)} role="group" aria-label={label}>
            for zone in Zone::ALL { { self::zone(&layout, zone, running == Some(zone), scene) } }
            <Edges layout={layout.clone()} />
            { ring::ring(scene, &layout) }
            <g class={classes!("trails", (!lit.is_empty()).then_some("lit"))}>
                for hop in lit_edges {
                    <path class={glyph::tint(hop.source)} d={layout.route(hop.from, hop.to).path()} />
                }
            </g>
            { boxes::all(track, node, &layout, on_fire) }
        </svg>
    }
}

/// The moving shapes. They are in a layer of their own, so that the diagram is not painted again.
pub fn movements(track: &Track, shape: DiagramShape) -> Html {
    let layout = Layout::new(&track.scene, shape);
    let shapes = track.movements.iter().filter(|movement| movement.has_shape);
    html! {
        <svg class="movements" viewBox={view_box(shape)} aria-hidden="true">
            for movement in shapes { { moving_shape(movement, &layout) } }
        </svg>
    }
}

#[derive(Properties, PartialEq)]
struct EdgesProps {
    layout: Layout,
}

/// A component, so that the curves are not worked out again in each frame.
#[component]
fn Edges(EdgesProps { layout }: &EdgesProps) -> Html {
    let curves: String = layout
        .edges()
        .into_iter()
        .map(|(from, to)| layout.route(from, to).path())
        .collect();
    html! { <path key={layout.wiring.name()} class="edges" d={curves} /> }
}

fn cpu(scene: &Scene) -> (String, Option<Zone>) {
    match scene.lanes.isrs.last() {
        Some(event) => (
            format!("in the {} ISR", words::source(event.source)),
            Some(Zone::Isr),
        ),
        None if scene.asleep => ("asleep".into(), None),
        None => (format!("in the {}", words::task(scene)), Some(Zone::Main)),
    }
}

fn zone(layout: &Layout, zone: Zone, running: bool, scene: &Scene) -> Html {
    let area = layout.project_area(layout.zone(zone));
    let name = match zone {
        Zone::Hardware if layout.is_compact() => "",
        Zone::Hardware => "Hardware",
        Zone::Isr => "In an ISR",
        Zone::Main if scene.is_rtos => "Tasks",
        Zone::Main if layout.is_compact() && layout.in_isr => "Main",
        Zone::Main => "Main loop",
    };
    let state = match (zone, scene.lanes.task) {
        (Zone::Main, Task::Worker) if running => "worker running",
        (Zone::Main, Task::Events) if running && scene.is_rtos => "event task running",
        _ if running && scene.program.stopped_at_line.is_some() => "stopped",
        _ if running => "running",
        (Zone::Main, _) if scene.asleep => "asleep",
        (Zone::Main, _) => "waiting",
        _ => "",
    };
    let (name_at, state_at) = match layout.shape {
        DiagramShape::Wide => (point(9.0, 19.0), Some(point(9.0, 33.0))),
        // The words end here, between two edges.
        DiagramShape::Upright if zone == Zone::Isr => {
            (point(378.0, 14.0), Some(point(306.0, 14.0)))
        }
        DiagramShape::Upright => (point(378.0, 14.0), Some(point(298.0, 14.0))),
        // A narrow zone has no room for its state. Its outline still shows when it runs.
        DiagramShape::Compact => (
            point(5.0, 13.0),
            (area.width > 100.0).then_some(point(76.0, 13.0)),
        ),
    };
    let label = |class: &'static str, at: Point, text: &'static str| {
        html! { <text {class} x={at.x.to_string()} y={at.y.to_string()}>{ text }</text> }
    };
    let class = classes!(
        "zone",
        running.then_some("running"),
        (zone == Zone::Hardware).then_some("hardware")
    );
    let corner_radius = if layout.is_compact() { "7" } else { "10" };
    let [width, height] = [area.width, area.height].map(|side| side.to_string());
    html! {
        <g {class} style={area.top_left().translate()}>
            <rect rx={corner_radius} style={format!("width: {}px", area.width)} {width} {height} />
            { label("zone-name", name_at, name) }
            { state_at.map(|at| label("zone-state", at, state)) }
        </g>
    }
}

fn moving_shape(&Movement { hop, progress, .. }: &Movement, layout: &Layout) -> Html {
    let route = layout.route(hop.from, hop.to);
    let size = if layout.is_compact() { 12.0 } else { 19.0 };
    if hop.to == Place::Tray {
        // It speeds up, turns, and fades near the end of its fall.
        let at = route.at(progress * progress);
        let style = format!(
            "{} rotate({:.0}deg); opacity: {:.2}",
            at.translate(),
            progress * 40.0,
            3.0 - 2.6 * progress
        );
        return html! { <g class="falling" {style}>{ glyph::mark(hop.source, 0.0, 0.0, size) }</g> };
    }
    // It starts and stops gently.
    let at = route.at(progress * progress * (3.0 - 2.0 * progress));
    glyph::mark(hop.source, at.x, at.y, size)
}

fn view_box(shape: DiagramShape) -> String {
    let size = fit::natural_size(shape);
    format!("0 0 {} {}", size.width, size.height)
}

#[cfg(test)]
mod tests {
    use ringside_core::wiring::Wiring;
    use ringside_core::{Sensor, Source};
    use ringside_scenario::Outage;

    use super::*;
    use crate::playback::Speed;
    use crate::state::simulation::{NodeAction, Simulation};

    /// Every hop of a varied run, in the order played.
    fn hops(wiring: Wiring) -> (Vec<(Place, Place)>, Layout) {
        let mut simulation = Simulation::new();
        simulation.player.speed = Speed::Quadruple;
        simulation.act(NodeAction::SetWiring { track: 0, wiring });
        let radio = |busy| NodeAction::SetOutage(Outage::BusyRadio, busy);
        let [accel, mag] =
            [Sensor::Accel, Sensor::Mag].map(|sensor| NodeAction::Fire(sensor.into()));
        let buttons = [
            NodeAction::Fire(Source::ButtonA),
            NodeAction::Fire(Source::ButtonB),
        ];
        // A lone sample waits for long enough to be asked for again, and a refused packet for a tick.
        let script = [
            (accel, 300),
            (accel, 400),
            (NodeAction::Burst, 400),
            (mag, 300),
            (mag, 400),
            (mag, 400),
            (NodeAction::Burst, 400),
            (radio(true), 1),
            (NodeAction::Burst, 400),
            (radio(false), 200),
        ];
        let mut hops = Vec::new();
        for (act, frames) in script
            .into_iter()
            .chain(buttons.map(|button| (button, 100)))
            .chain([(mag, 900)])
        {
            simulation.act(act);
            for _ in 0..frames {
                simulation.advance(16.0);
                hops.extend(
                    simulation.player.tracks[0]
                        .movements
                        .iter()
                        .map(|movement| (movement.hop.from, movement.hop.to)),
                );
            }
        }
        (
            hops,
            Layout::new(simulation.player.scene(), DiagramShape::Wide),
        )
    }

    /// This is what keeps each wiring's declared links, and so its count of them, true.
    #[test]
    fn events_travel_only_along_edges_and_every_link_carries_one() {
        let outside_ring = |place, instead| {
            if matches!(place, Place::Slot(_)) {
                instead
            } else {
                place
            }
        };
        for wiring in Wiring::all() {
            let (hops, layout) = hops(wiring);
            let hops: Vec<_> = hops
                .into_iter()
                .map(|(from, to)| {
                    (
                        outside_ring(from, Place::RingExit),
                        outside_ring(to, Place::RingGate),
                    )
                })
                .collect();
            let joins = |edges: &[(Place, Place)], (from, to)| {
                edges.contains(&(from, to)) || edges.contains(&(to, from))
            };
            let edges = layout.edges();
            for &hop in hops
                .iter()
                .filter(|(from, to)| *to != Place::Tray && from != to)
            {
                assert!(joins(&edges, hop), "{wiring:?} has no edge for {hop:?}");
            }
            for &edge in &edges {
                assert!(joins(&hops, edge), "{wiring:?} never uses {edge:?}");
            }
        }
    }
}
