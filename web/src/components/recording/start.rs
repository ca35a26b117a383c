//! How the board lay when a recording began. The user can check that against their memory.

use ringside_recording::Start;
use ringside_sim::Scene;
use yew::prelude::*;

use crate::components::board_picture;
use crate::text::words;

#[derive(Properties, PartialEq)]
pub struct StartPoseProps {
    pub start: Option<Start>,
}

#[component]
pub fn StartPose(props: &StartPoseProps) -> Html {
    let Some(start) = props.start else {
        return html! { <p class="caption">{ "The board is falling throughout, so it has no pose." }</p> };
    };
    let pose = start.pose();
    let at_rest = Scene::default();
    let is_face_down = pose.roll_deg.abs() > 90.0;
    let classes = classes!(
        "board-view",
        start.heading.is_none().then_some("no-north"),
        is_face_down.then_some("face-down")
    );
    html! {
        <div class="start-pose" role="group" aria-label="The board's pose at the start">
            <div class={classes} aria-hidden="true">{ board_picture::picture(&at_rest, at_rest.leds, pose, None) }</div>
            <div>
                <p><b>{ if is_face_down { "Starts face down" } else { "At the start" } }</b></p>
                <dl>
                    <dt>{ "Heading" }</dt><dd>{ start.heading.map_or("none".into(), words::degrees) }</dd>
                    <dt>{ "Pitch" }</dt><dd>{ words::degrees(start.pitch) }</dd>
                    <dt>{ "Roll" }</dt><dd>{ words::degrees(start.roll) }</dd>
                </dl>
            </div>
        </div>
    }
}
