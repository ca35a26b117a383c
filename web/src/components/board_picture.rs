//! A micro:bit, seen from above with its USB edge forward.

use ringside_core::Source;
use ringside_core::observer::Leds;
use ringside_scenario::Pose;
use ringside_sim::Scene;
use yew::prelude::*;

use super::glyph;
use crate::text::words;

/// `press` makes the buttons work.
pub fn picture(scene: &Scene, leds: Leds, pose: Pose, press: Option<&Callback<Source>>) -> Html {
    let Pose {
        heading_deg,
        pitch_deg,
        roll_deg,
    } = pose;
    let style = format!(
        "transform: rotateZ({heading_deg:.1}deg) rotateX({:.1}deg) rotateY({roll_deg:.1}deg)",
        -pitch_deg
    );
    let lit = |row, column| leds.is_lit(row, column);
    let button = |source: Source, x: i32, letter: &'static str| {
        let down = scene
            .lanes
            .isrs
            .iter()
            .chain(&scene.lanes.handling)
            .any(|event| event.source == source);
        let onpointerdown = press.map(|press| {
            press.reform(move |event: PointerEvent| {
                // A press is not the start of a drag.
                event.stop_propagation();
                source
            })
        });
        let class = classes!("push", glyph::tint(source), down.then_some("down"));
        html! {
            <g {class} transform={format!("translate({x} -3)")} {onpointerdown}>
                <rect x="-11" y="-11" width="22" height="22" rx="3" />
                <circle r="6.5" />
                <text y="24">{ letter }</text>
            </g>
        }
    };
    html! {
        <svg class="microbit" viewBox="-80 -80 160 160" {style} role="img" aria-label={describe(leds)}>
            <rect class="usb" x="-11" y="-57" width="22" height="10" rx="2" />
            <rect class="pcb" x="-66" y="-52" width="132" height="104" rx="9" />
            <path class="forward" d="M0-47l5 7H-5z" />
            <path class="fingers" d="M-59 45.5H60" />
            for x in [-54, -28, 0, 28, 54] {
                <g transform={format!("translate({x} 0)")}>
                    <path class="pad" d="M-6 52V39a6 6 0 0 1 12 0V52z" />
                    <circle class="hole" cy="39" r="3.4" />
                </g>
            }
            for row in 0..5 {
                for column in 0..5 {
                    <rect
                        class={classes!("led", lit(row, column).then_some("lit"))}
                        x={(column as i32 * 12 - 27).to_string()}
                        y={(row as i32 * 12 - 31).to_string()}
                        width="6" height="8" rx="1.5"
                    />
                }
            }
            { button(Source::ButtonA, -49, "A") }
            { button(Source::ButtonB, 49, "B") }
        </svg>
    }
}

fn describe(leds: Leds) -> String {
    let row = |row: usize| {
        let columns = (0..5).filter(|&column| leds.is_lit(row, column));
        let columns: Vec<_> = columns.map(|column| (column + 1).to_string()).collect();
        (!columns.is_empty()).then(|| format!("row {}, column {}", row + 1, words::list(&columns)))
    };
    match (0..5).filter_map(row).collect::<Vec<_>>().join("; ") {
        lit if lit.is_empty() => "The board. Its LEDs are off".into(),
        lit => format!("The board. Its lit LEDs, from the top left: {lit}"),
    }
}
