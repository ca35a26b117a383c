//! Draws the diagram's boxes.

use ringside_core::Source;
use ringside_core::node::Listener;
use ringside_core::wiring::Module;
use ringside_scenario::Named;
use yew::prelude::*;

use super::geometry::point;
use super::layout::Layout;
use super::looks::{Look, NodeSetup, SENSORS, device_note};
use crate::components::glyph;
use crate::playback::{Place, Track};
use crate::state::view_options::DiagramShape;

/// Every wiring's boxes are drawn, and those that this one lacks are hidden. So they can slide
/// into place when the wiring changes.
pub fn all(
    track: &Track,
    node: NodeSetup,
    layout: &Layout,
    on_fire: Option<&Callback<Source>>,
) -> Html {
    let sources = Source::all().flat_map(|source| [Place::Device(source), Place::Isr(source)]);
    let others = [
        Module::Mediator,
        Module::SensorMediator,
        Module::RadioMediator,
        Module::Policy,
        Module::I2c,
        Module::Radio,
    ];
    let modules = Listener::all()
        .map(Module::Listener)
        .chain(SENSORS.map(Module::Sensor))
        .chain(SENSORS.map(Module::Proxy));
    let places = sources
        .chain(modules.chain(others).map(Place::Module))
        .chain([Place::Worker]);
    places
        .map(|place| one(track, node, layout, place, on_fire))
        .collect()
}

fn one(
    track: &Track,
    node: NodeSetup,
    layout: &Layout,
    place: Place,
    on_fire: Option<&Callback<Source>>,
) -> Html {
    let scene = &track.scene;
    let area = layout.project_area(layout.area(place));
    let look = Look::of(track, node, layout, place);
    let present = match place {
        Place::Module(module) => layout.has(module),
        Place::Worker => layout.has_worker,
        _ => true,
    };
    // This is a shortcut for a pointer. The keyboard has the buttons and the digit keys.
    let onclick = match (place, on_fire) {
        (Place::Device(source), Some(on_fire)) => Some(on_fire.reform(move |_: MouseEvent| source)),
        _ => None,
    };
    let arriving = track
        .focus
        .filter(|hop| hop.to == place && !scene.asleep && matches!(place, Place::Module(_)));
    let busy_with = look.busy_with.or(arriving.map(|hop| hop.source));
    let left = -area.width / 2.0;
    let top = -area.height / 2.0;
    let (icon_at, pending_at, icon_size) = match layout.shape {
        DiagramShape::Wide => (point(left + 15.5, 0.0), point(10.0 - left, 0.0), 14.0),
        DiagramShape::Compact => (point(0.0, 0.0), point(6.0 - left, 0.0), 11.0),
        DiagramShape::Upright => (point(0.0, -8.0), point(0.0, 22.0 - top), 14.0),
    };
    let under_the_box = if layout.is_compact() {
        point(3.0, 10.5 - top)
    } else {
        point(0.0, 13.0 - top)
    };
    let note_under = |class: &'static str, note: String| {
        html! { <text {class} x={under_the_box.x.to_string()} y={under_the_box.y.to_string()}>{ note }</text> }
    };
    let class = classes!(
        "box",
        matches!(place, Place::Isr(_)).then_some("isr"),
        look.class,
        busy_with.map(|_| "busy"),
        glyph::tint(busy_with),
        (!present).then_some("absent"),
        onclick.is_some().then_some("fires")
    );
    let [x, y, width, height] = [left, top, area.width, area.height].map(|px| px.to_string());
    html! {
        <g {class} {onclick} style={area.centre.translate()} aria-hidden={(!present).to_string()}>
            <rect {x} {y} {width} {height} rx={if layout.is_compact() { "5" } else { "8" }} />
            <text class="title" y={if look.note.is_empty() { "4.5" } else { "-2" }}>{ look.title }</text>
            <text class="note" y={if layout.is_compact() { "10.5" } else { "12" }}>{ look.note }</text>
            if let (Place::Isr(source), Some(priorities), false) = (place, node.priorities, layout.is_compact()) {
                { note_under("note", format!("priority {}", priorities.get(source))) }
            }
            if let Place::Device(source) = place {
                { glyph::mark(source, icon_at.x, icon_at.y, icon_size) }
                if scene.lanes.is_pending(source) { { glyph::mark(source, pending_at.x, pending_at.y, icon_size) } }
                { device_note(scene, node, layout, source).map(|(note, class)| note_under(class, note)) }
            }
        </g>
    }
}
