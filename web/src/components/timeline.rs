//! A lane for each context. It can be scrubbed, zoomed and panned, and its interrupts dragged.

mod bars;
mod marks;
mod pointer;
mod props;
mod rows;
mod scale;
mod window;

use std::rc::Rc;

use ringside_scenario::Action;
use ringside_scenario::units::NS_PER_US;
use yew::prelude::*;

use super::size::use_size;
use crate::playback::{Player, verdict};
use crate::state::simulation::{Simulation, Travel};
use crate::state::view_options::TimelineView;
use pointer::{Gesture, Pointer};
use props::{Lit, Pin, TimelineProps};
use scale::Scale;
use window::Window;

/// The width until the real one has been measured.
const USUAL_WIDTH_PX: f64 = 900.0;
const PAN_PX: f64 = 240.0;
/// Room for the whole of a mark at the newest moment.
const END_PX: f64 = 10.0;
/// Room for the note at the start of a timeline that has forgotten its past.
const LIMIT_PX: f64 = 130.0;

pub fn track(
    player: &Player,
    track: usize,
    simulation: Option<&Simulation>,
    view: TimelineView,
    on_action: &Callback<Travel>,
) -> Html {
    let scene = &player.tracks[track].scene;
    let preview = simulation.and_then(|simulation| simulation.preview.as_ref());
    let (timeline, end_ns) = preview.map_or((&scene.timeline, player.cursor_ns), |preview| {
        (&preview.timelines[track], preview.end_ns)
    });
    let span_us = timeline.reaches_back_to_ns().div_ceil(NS_PER_US)..=end_ns / NS_PER_US;
    let inputs = simulation
        .iter()
        .flat_map(|simulation| simulation.inputs().fires_in(span_us.clone()));
    let pins = inputs.filter_map(|(input, own)| match own.action {
        Action::Fire { source, .. } => Some(Pin {
            input,
            source,
            at_us: own.at_us,
        }),
        _ => None,
    });
    let story = simulation
        .and_then(|simulation| simulation.followed.as_ref())
        .map(|followed| &followed.story)
        .filter(|story| story.track == track);
    html! {
        <TrackTimeline
            {track} {end_ns} {view}
            timeline={timeline.clone()}
            wiring_name={verdict::name(&player.tracks[track])}
            is_rtos={scene.is_rtos}
            cursor_ns={player.cursor_ns}
            pins={pins.collect::<Vec<_>>()}
            lit={story.map(|story| Lit { event: story.event, sent_ns: story.sent_ns })}
            can_travel={simulation.is_some()}
            ontravel={on_action}
        />
    }
}

/// What is in view, and what it was last adjusted for.
#[derive(Default)]
struct Scroll {
    shift_px: f64,
    view: TimelineView,
    cursor_ns: u64,
    end_ns: u64,
}

impl Scroll {
    /// Follows the cursor when that moves out of view, and otherwise stays where it was panned to.
    fn update(&mut self, props: &TimelineProps, scale: &Scale, width_px: f64) -> f64 {
        let cursor_px = scale.px(props.cursor_ns);
        let before = self.view;
        let moved = self.cursor_ns != props.cursor_ns;
        let rescaled = self.end_ns != props.end_ns
            || before.zoom != props.view.zoom
            || before.is_true_scale != props.view.is_true_scale;
        self.view = props.view;
        self.cursor_ns = props.cursor_ns;
        self.end_ns = props.end_ns;
        self.shift_px += f64::from(before.pan - props.view.pan) * PAN_PX;
        if rescaled || (moved && !(0.0..=width_px).contains(&(cursor_px - self.shift_px))) {
            self.shift_px = cursor_px - width_px * 0.7;
        }
        let margin_px = if props.timeline.reaches_back_to_ns() > 0 {
            LIMIT_PX
        } else {
            12.0
        };
        self.shift_px = self
            .shift_px
            .min(scale.length_px() - width_px + margin_px)
            .max(-END_PX);
        self.shift_px
    }
}

#[component]
fn TrackTimeline(props: &TimelineProps) -> Html {
    let plot = use_node_ref();
    let scroll = use_mut_ref(Scroll::default);
    let gesture = use_state_eq(|| None::<Gesture>);
    let width_px = use_size(&plot).map_or(USUAL_WIDTH_PX, |size| size.width);
    let scale = Scale::new(&props.timeline, props.end_ns, props.view);
    let shift_px = scroll.borrow_mut().update(props, &scale, width_px);
    let pointer = Rc::new(Pointer {
        gesture,
        plot: plot.clone(),
        scale,
        shift_px,
        width_px,
        ontravel: props.ontravel.clone(),
    });
    let window = Window {
        props,
        scale: &pointer.scale,
        shift_px,
        width_px,
        dragged: pointer.dragged(),
        ongrab: pointer.handler(|pointer, (input, event)| pointer.grab(input, &event)),
    };
    html! {
        <div
            class={classes!("timeline", props.lit.map(|_| "following"), props.can_travel.then_some("rewindable"))}
            data-wiring={props.wiring_name.clone()}
            role="group"
            aria-label="A timeline of each ISR, the main loop, the bus, the radio and sleep"
            onpointerdown={props.can_travel.then(|| pointer.handler(Pointer::on_press))}
            onpointermove={pointer.handler(Pointer::on_move)}
            onpointerup={pointer.handler(Pointer::on_release)}
        >
            { rows::rows(&window) }
            { window.axis() }
            <div class="lane-overlay" ref={plot}>{ window.overlay() }</div>
        </div>
    }
}
