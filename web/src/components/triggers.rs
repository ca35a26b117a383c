//! A button, a key and a rate for each interrupt.

use ringside_core::Source;
use ringside_scenario::Named;
use yew::prelude::*;

use super::form::{check, including, on, select};
use super::glyph;
use crate::browser::keyboard;
use crate::state::simulation::{NodeAction, Setting, Simulation};
use crate::text::words;

const RATES_HZ: [u32; 8] = [0, 1, 10, 50, 100, 400, 1_000, 5_000];

fn rate(hz: u32) -> (u32, String) {
    let name = match hz {
        0 => "Off".into(),
        _ if hz.is_multiple_of(1_000) => format!("{} kHz", hz / 1_000),
        _ => format!("{hz} Hz"),
    };
    (hz, name)
}

pub fn panel(
    simulation: &Simulation,
    suggestion: Option<NodeAction>,
    on_action: &Callback<NodeAction>,
) -> Html {
    let answering = simulation.setup().sensors.answer;
    let on_answering = on_action.reform(|answer| NodeAction::Set(Setting::Answering(answer)));
    html! {
        <section class="panel triggers" aria-labelledby="triggers-title">
            <div class="trigger-grid">
                <h2 id="triggers-title">{ "Fire an interrupt" }</h2>
                <span class="caption" aria-hidden="true">{ "Rate" }</span>
                for source in Source::all() { { row(source, simulation, suggestion, on_action) } }
            </div>
            <div class="extras">
                { burst(suggestion, on_action) }
                { knock(on_action) }
            </div>
            { check("Sensors answer when asked", answering, &on_answering) }
        </section>
    }
}

/// One source's button and its rate.
fn row(
    source: Source,
    simulation: &Simulation,
    suggestion: Option<NodeAction>,
    on_action: &Callback<NodeAction>,
) -> Html {
    let name = words::capitalised(words::source(source));
    let hz = simulation.controls.rate_hz(source);
    let set_rate = on_action.reform(move |hz| NodeAction::SetRate(source, hz));
    html! {
        <>
            { fire_button(source, suggestion == Some(NodeAction::Fire(source)), on_action) }
            // On a phone the sensors' buttons leave for the bottom of the screen.
            if source.sensor().is_some() {
                <span class="source-name" aria-hidden="true">{ glyph::icon(source) }{ &name }</span>
            }
            { select(format!("{name} rate"), including(&RATES_HZ, hz).map(rate), hz, set_rate) }
        </>
    }
}

/// The two sensors and Burst, which are all that a new visitor needs.
pub fn first_three(suggestion: Option<NodeAction>, on_action: &Callback<NodeAction>) -> Html {
    html! {
        <section class="panel triggers" aria-labelledby="triggers-title">
            <h2 id="triggers-title">{ "Fire an interrupt" }</h2>
            for source in [Source::Accel, Source::Mag] {
                { fire_button(source, suggestion == Some(NodeAction::Fire(source)), on_action) }
            }
            { burst(suggestion, on_action) }
        </section>
    }
}

fn burst(suggestion: Option<NodeAction>, on_action: &Callback<NodeAction>) -> Html {
    let class = classes!(
        "fire",
        "burst",
        (suggestion == Some(NodeAction::Burst)).then_some("suggested")
    );
    let title = "More sensor interrupts than the ring holds, 20 µs apart";
    let onclick = on(on_action, NodeAction::Burst);
    keyed_button("Burst", keyboard::BURST, class, title, onclick)
}

fn knock(on_action: &Callback<NodeAction>) -> Html {
    let title = "An acceleration that sets off the alarm";
    let onclick = on(on_action, NodeAction::Knock);
    keyed_button("Knock", keyboard::KNOCK, classes!("fire"), title, onclick)
}

/// A button that shows its shortcut key.
fn keyed_button(
    name: &'static str,
    key: &'static str,
    class: Classes,
    title: &'static str,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! {
        <button {class} {title} aria-keyshortcuts={key} {onclick}>
            <span>{ name }</span>{ key_hint(key.into()) }
        </button>
    }
}

/// The style sheet draws the key. As text it would be part of the button's visible label, which
/// then would not match the name that speech input knows the button by.
fn key_hint(key: String) -> Html {
    html! { <kbd aria-hidden="true" data-key={key} /> }
}

pub fn fire_button(source: Source, suggested: bool, on_action: &Callback<NodeAction>) -> Html {
    let name = words::source(source);
    let class = classes!(
        "fire",
        glyph::tint(source),
        source.sensor().map(|_| "main"),
        suggested.then_some("suggested")
    );
    let key = keyboard::for_source(source);
    html! {
        <button
            {class}
            aria-label={format!("Fire {name} interrupt")}
            aria-keyshortcuts={key.clone()}
            onclick={on(on_action, NodeAction::Fire(source))}
        >
            { glyph::icon(source) }
            <span>{ words::capitalised(name) }</span>
            { key_hint(key) }
        </button>
    }
}
