//! A lane for each context. It can be scrubbed, zoomed and panned, and its interrupts dragged.

mod lanes;
mod scale;

use std::rc::Rc;

use ringside_core::{Event, Source};
use ringside_sim::scenario::Action;
use ringside_sim::scene::Timeline;
use ringside_sim::units::NS_PER_US;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

use super::Send;
use crate::app::Msg;
use crate::playback::Player;
use crate::playground::{Act, Playground, Travel};
use lanes::Window;
use scale::Scale;

const PAN_PX: f64 = 240.0;
/// Room for the whole of a mark at the newest moment.
const END_PX: f64 = 10.0;
/// Room for the note at the start of a timeline that has forgotten its past.
const LIMIT_PX: f64 = 130.0;
/// A press that moves less than this is a click.
const DRAG_PX: i32 = 4;

/// The presses of the zoom and pan buttons so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Framing {
    pub zoom: i32,
    pub pan: i32,
}

/// An input that fires an interrupt.
#[derive(Clone, Copy, PartialEq)]
pub struct Pin {
    input: usize,
    source: Source,
    at_us: u64,
}

#[derive(Properties, PartialEq)]
pub struct TimelineProps {
    track: usize,
    timeline: Timeline,
    is_rtos: bool,
    end_ns: u64,
    cursor_ns: u64,
    pins: Vec<Pin>,
    /// The event whose chain is lit, and when its packet was sent.
    lit: Option<(Event, Option<u64>)>,
    framing: Framing,
    /// A board's past cannot be revisited.
    can_travel: bool,
    ontravel: Callback<Travel>,
}

pub fn track(
    player: &Player,
    track: usize,
    playground: Option<&Playground>,
    framing: Framing,
    send: &Send,
) -> Html {
    let scene = &player.tracks[track].scene;
    let preview = playground.and_then(|playground| playground.preview.as_ref());
    let (timeline, end_ns) = preview.map_or((&scene.timeline, player.cursor_ns), |preview| {
        (&preview.timelines[track], preview.end_ns)
    });
    let span_us = timeline.reaches_back_to_ns().div_ceil(NS_PER_US)..=end_ns / NS_PER_US;
    let inputs = playground
        .iter()
        .flat_map(|playground| playground.inputs.fires_in(span_us.clone()));
    let pins = inputs.filter_map(|(input, own)| match own.action {
        Action::Fire { source, .. } => Some(Pin {
            input,
            source,
            at_us: own.at_us,
        }),
        _ => None,
    });
    let chain = playground
        .and_then(|playground| playground.chain.as_ref())
        .filter(|chain| chain.track == track);
    html! {
        <Lanes
            {track} {end_ns} {framing}
            timeline={timeline.clone()}
            is_rtos={scene.is_rtos}
            cursor_ns={player.cursor_ns}
            pins={pins.collect::<Vec<_>>()}
            lit={chain.and_then(|chain| Some((chain.event?, chain.sent_ns)))}
            can_travel={playground.is_some()}
            ontravel={send.reform(|travel| Msg::Act(Act::Travel(travel)))}
        />
    }
}

/// What is in view, and what it was last adjusted for.
#[derive(Default)]
struct Scroll {
    shift_px: f64,
    framing: Framing,
    cursor_ns: u64,
    end_ns: u64,
}

impl Scroll {
    /// Follows the cursor when that moves out of view, and otherwise stays where it was panned to.
    fn update(&mut self, props: &TimelineProps, scale: &Scale, width_px: f64) -> f64 {
        let (cursor_px, before) = (
            scale.px(props.cursor_ns),
            std::mem::replace(&mut self.framing, props.framing),
        );
        let moved = std::mem::replace(&mut self.cursor_ns, props.cursor_ns) != props.cursor_ns;
        let rescaled = (
            std::mem::replace(&mut self.end_ns, props.end_ns),
            before.zoom,
        ) != (props.end_ns, props.framing.zoom);
        self.shift_px += f64::from(before.pan - props.framing.pan) * PAN_PX;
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

#[derive(Clone, Copy, PartialEq)]
enum Gesture {
    Scrub,
    /// An input, where it was grabbed, and its new time once it has moved.
    Drag(usize, i32, Option<u64>),
}

/// Measuring makes the browser lay the page out, so it is not done in every frame.
#[hook]
fn use_width(plot: &NodeRef) -> f64 {
    let width_px = use_state_eq(|| 900.0);
    let set = width_px.setter();
    use_effect_with(plot.clone(), move |plot| {
        let plot = plot.cast::<Element>();
        let watched = plot.clone();
        let measure = Closure::<dyn Fn()>::new(move || {
            plot.iter()
                .for_each(|plot| set.set(plot.client_width().into()))
        });
        let observer = ResizeObserver::new(measure.as_ref().unchecked_ref()).ok();
        observer
            .iter()
            .zip(&watched)
            .for_each(|(observer, plot)| observer.observe(plot));
        move || {
            observer.iter().for_each(ResizeObserver::disconnect);
            drop(measure);
        }
    });
    *width_px
}

#[component]
fn Lanes(props: &TimelineProps) -> Html {
    let (plot, scroll, gesture) = (
        use_node_ref(),
        use_mut_ref(Scroll::default),
        use_state_eq(|| None::<Gesture>),
    );
    let width_px = use_width(&plot);
    let scale = Rc::new(Scale::new(
        &props.timeline,
        props.end_ns,
        1.5_f64.powi(props.framing.zoom),
    ));
    let shift_px = scroll.borrow_mut().update(props, &scale, width_px);

    let time_at = {
        let (plot, scale) = (plot.clone(), Rc::clone(&scale));
        Rc::new(move |event: &PointerEvent| {
            // As a share, because on a large screen the whole page is zoomed.
            let share = plot.cast::<Element>().map_or(0.0, |plot| {
                let bounds = plot.get_bounding_client_rect();
                (bounds.right() - f64::from(event.client_x())) / bounds.width().max(1.0)
            });
            scale.time_ns(share * width_px + shift_px)
        })
    };
    let onpointerdown = props.can_travel.then(|| {
        let (gesture, time_at, ontravel, plot) = (
            gesture.clone(),
            Rc::clone(&time_at),
            props.ontravel.clone(),
            plot.clone(),
        );
        Callback::from(move |event: PointerEvent| {
            let target = event.target_dyn_into::<Element>();
            let on_handle = target
                .and_then(|target| target.closest(".handle, .lane-name").ok()?)
                .is_some();
            if let Some(plot) = plot
                .cast::<Element>()
                .filter(|_| !on_handle && event.button() == 0)
            {
                drop(plot.set_pointer_capture(event.pointer_id()));
                gesture.set(Some(Gesture::Scrub));
                ontravel.emit(Travel::ToTime(time_at(&event)));
            }
        })
    });
    let onpointermove = {
        let (gesture, ontravel, plot) = (gesture.clone(), props.ontravel.clone(), plot.clone());
        move |event: PointerEvent| match *gesture {
            _ if event.buttons() == 0 => gesture.set(None),
            Some(Gesture::Scrub) => ontravel.emit(Travel::ToTime(time_at(&event))),
            Some(Gesture::Drag(input, from_x, to))
                if to.is_some() || (event.client_x() - from_x).abs() >= DRAG_PX =>
            {
                drop(
                    plot.cast::<Element>()
                        .map(|plot| plot.set_pointer_capture(event.pointer_id())),
                );
                gesture.set(Some(Gesture::Drag(
                    input,
                    from_x,
                    Some(time_at(&event) / NS_PER_US),
                )));
            }
            _ => {}
        }
    };
    let onpointerup = {
        let (gesture, ontravel) = (gesture.clone(), props.ontravel.clone());
        move |_| {
            if let Some(Gesture::Drag(input, _, Some(to_us))) = *gesture {
                ontravel.emit(Travel::Move { input, to_us });
            }
            gesture.set(None);
        }
    };
    let dragged = if let Some(Gesture::Drag(input, _, Some(to_us))) = *gesture {
        Some((input, to_us))
    } else {
        None
    };
    let ongrab = Callback::from(move |(input, event): (usize, PointerEvent)| {
        gesture.set(Some(Gesture::Drag(input, event.client_x(), None)))
    });

    let window = Window {
        props,
        scale: &scale,
        shift_px,
        width_px,
        dragged,
        ongrab,
    };
    html! {
        <div
            class={classes!("timeline", props.lit.map(|_| "following"), props.can_travel.then_some("travels"))}
            role="group"
            aria-label="A timeline of each ISR, the main loop, the bus, the radio and sleep"
            {onpointerdown} {onpointermove} {onpointerup}
        >
            { window.lanes() }
            <span />
            <div class="lane axis">{ window.ticks() }</div>
            <div class="plot" ref={plot}>
                <>{ window.gaps() }</>
                { window.history_limit() }
                <div class="future" style={format!("width: {:.1}px", window.px(props.cursor_ns).max(0.0))} hidden={window.px(props.cursor_ns) < 0.0} />
            </div>
        </div>
    }
}
