//! The simulated board, which can be dragged or set with sliders.

use ringside_scenario::Pose;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::board_picture;
use super::form::when;
use crate::state::simulation::{NodeAction, Simulation};
use crate::text::words;

/// Past this, the picture is edge-on.
const MAX_TILT_DEG: f64 = 80.0;
const TURN_DEG_PER_PX: f64 = 1.0;
const TILT_DEG_PER_PX: f64 = 0.5;

/// The board alone, without its sliders.
pub fn panel(simulation: &Simulation, on_action: &Callback<NodeAction>) -> Html {
    html! {
        <section class="panel pose" aria-labelledby="pose-title">
            <h2 id="pose-title">{ "The board" }</h2>
            { board(simulation, on_action) }
        </section>
    }
}

fn board(simulation: &Simulation, on_action: &Callback<NodeAction>) -> Html {
    let pose = simulation.controls.pose;
    let scene = simulation.player.scene();
    let press = on_action.reform(NodeAction::Fire);
    let title =
        "Drag sideways to turn it, and up or down to pitch it. With Shift, sideways rolls it";
    html! {
        <>
            <p class="caption" {title}>{ "Drag it to turn and tilt it." }</p>
            <Draggable {pose} onmove={on_action.reform(NodeAction::Move)}>
                { board_picture::picture(scene, scene.leds, pose, Some(&press)) }
            </Draggable>
        </>
    }
}

pub fn controls(simulation: &Simulation, on_action: &Callback<NodeAction>) -> Html {
    let pose = simulation.controls.pose;
    let onmove = on_action.reform(NodeAction::Move);

    let slider = |name: &'static str, min: f64, max: f64, field: fn(&mut Pose) -> &mut f64| {
        let mut shown = pose;
        let value = *field(&mut shown);
        let oninput = when(&onmove, move |event: InputEvent| {
            let mut pose = pose;
            *field(&mut pose) = event
                .target_dyn_into::<HtmlInputElement>()?
                .value_as_number();
            Some(pose)
        });
        let [min, max] = [min, max].map(|degrees| degrees.to_string());
        html! {
            <label class="slider">
                <span>{ name }</span>
                <input type="range" aria-label={name} {min} {max} value={value.to_string()} {oninput} />
                <b aria-hidden="true">{ format!("{}°", words::signed(value as i32)) }</b>
            </label>
        }
    };
    html! {
        <>
            { board(simulation, on_action) }
            { slider("Heading", 0.0, 359.0, |pose| &mut pose.heading_deg) }
            { slider("Pitch", -MAX_TILT_DEG, MAX_TILT_DEG, |pose| &mut pose.pitch_deg) }
            { slider("Roll", -MAX_TILT_DEG, MAX_TILT_DEG, |pose| &mut pose.roll_deg) }
        </>
    }
}

#[derive(Properties, PartialEq)]
struct DraggableProps {
    pose: Pose,
    onmove: Callback<Pose>,
    children: Html,
}

#[derive(Clone, Copy)]
struct Grab {
    x: i32,
    y: i32,
    pose: Pose,
    /// Pushing the near edge to the right turns the board the other way.
    near_edge: bool,
}

impl Grab {
    fn dragged_to(self, event: &PointerEvent) -> Pose {
        let right = f64::from(event.client_x() - self.x);
        let up = f64::from(self.y - event.client_y());
        let tilt = |from: f64, pixels: f64| {
            (from + pixels * TILT_DEG_PER_PX)
                .round()
                .clamp(-MAX_TILT_DEG, MAX_TILT_DEG)
        };
        let mut pose = Pose {
            pitch_deg: tilt(self.pose.pitch_deg, up),
            ..self.pose
        };
        if event.shift_key() {
            pose.roll_deg = tilt(pose.roll_deg, right);
        } else {
            let clockwise = if self.near_edge { -right } else { right };
            pose.heading_deg = (pose.heading_deg + clockwise * TURN_DEG_PER_PX)
                .round()
                .rem_euclid(360.0);
        }
        pose
    }
}

#[component]
fn Draggable(props: &DraggableProps) -> Html {
    let node = use_node_ref();
    let grab = use_mut_ref(|| None::<Grab>);
    let onpointerdown = {
        let node = node.clone();
        let grab = grab.clone();
        let pose = props.pose;
        move |event: PointerEvent| {
            let Some(view) = node.cast::<Element>().filter(|_| event.button() == 0) else {
                return;
            };
            // Without capture the drag still works, but only inside this element.
            drop(view.set_pointer_capture(event.pointer_id()));
            let bounds = view.get_bounding_client_rect();
            let x = event.client_x();
            let y = event.client_y();
            let near_edge = f64::from(y) > bounds.top() + bounds.height() * 0.6;
            grab.replace(Some(Grab {
                x,
                y,
                pose,
                near_edge,
            }));
        }
    };
    let onpointermove = {
        let grab = grab.clone();
        when(&props.onmove, move |event: PointerEvent| {
            Some((*grab.borrow())?.dragged_to(&event))
        })
    };
    let onpointerup = Callback::from(move |_: PointerEvent| *grab.borrow_mut() = None);
    let onpointercancel = onpointerup.clone();
    html! {
        <div class="board-view draggable" ref={node} {onpointerdown} {onpointermove} {onpointerup} {onpointercancel}>
            { props.children.clone() }
        </div>
    }
}
