//! The compass dial. North is up, and the needle shows where the board's front points.

use ringside_core::packet::Packet;
use ringside_scenario::Pose;
use yew::prelude::*;

use crate::state::simulation::angles;
use crate::text::words;

pub fn dial(packet: Option<Packet>, true_pose: Option<Pose>) -> Html {
    let all @ [heading, ..] = angles(packet);
    let [heading_text, pitch, roll] = all.map(|angle| angle.map_or("–".into(), words::degrees));
    let label = match heading {
        Some(_) => format!("Compass, heading {heading_text}"),
        None => "Compass, no heading".into(),
    };
    html! {
        <div class={classes!("compass", heading.is_none().then_some("no-heading"))}>
            <svg viewBox="-72 -72 144 144" role="img" aria-label={label}>
                <circle class="face" r="62" />
                for step in 0..36 { { tick(step) } }
                for (letter, x, y) in [("N", "0", "-39"), ("E", "44", "4"), ("S", "0", "47"), ("W", "-44", "4")] {
                    <text {x} {y}>{ letter }</text>
                }
                if let Some(pose) = true_pose {
                    <path class="true-heading" d="M0-63l5-8H-5z" transform={turned(pose.heading_deg)} />
                }
                if let Some(heading) = heading {
                    <g transform={turned(heading.degrees().into())}>
                        <path class="needle-tail" d="M0 33l6-33H-6z" />
                        <path class="needle" d="M0-36l6 36H-6z" />
                    </g>
                }
                <circle class="pin" r="3.5" />
            </svg>
            <dl>
                <dt>{ "Heading" }</dt><dd class="big">{ heading_text }</dd>
                <dt>{ "Pitch" }</dt><dd>{ pitch }</dd>
                <dt>{ "Roll" }</dt><dd>{ roll }</dd>
            </dl>
        </div>
    }
}

/// There is one every 10°, and every third one is longer.
fn tick(step: i32) -> Html {
    let is_major = step % 3 == 0;
    let class = classes!("tick", is_major.then_some("major"));
    let path = if is_major { "M0-62v8" } else { "M0-62v4" };
    html! { <path {class} d={path} transform={turned(f64::from(step * 10))} /> }
}

fn turned(degrees: f64) -> String {
    format!("rotate({degrees:.1})")
}
