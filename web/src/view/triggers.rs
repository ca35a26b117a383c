//! A button, a key and a rate for each interrupt.

use ringside_core::Source;
use ringside_sim::Named;
use yew::prelude::*;

use super::inputs::{check, including, on, select};
use super::{Send, glyph};
use crate::app::Msg;
use crate::playground::{Act, Playground, Setting};
use crate::{keys, words};

const RATES_HZ: [u32; 8] = [0, 1, 10, 50, 100, 400, 1_000, 5_000];

fn rate(hz: u32) -> (u32, String) {
    let name = match hz {
        0 => "Off".into(),
        _ if hz.is_multiple_of(1_000) => format!("{} kHz", hz / 1_000),
        _ => format!("{hz} Hz"),
    };
    (hz, name)
}

pub fn panel(playground: &Playground, suggestion: Option<Act>, send: &Send) -> Html {
    let suggested = |act| (suggestion == Some(act)).then_some("suggested");
    let answering = playground.setup.sensors.answer;
    let row = |source: Source| {
        let name = words::source(source);
        let hz = playground.controls.rate_hz(source);
        let set_rate = send.reform(move |hz| Msg::Act(Act::SetRate(source, hz)));
        html! {
            <>
                { fire_button(source, suggestion == Some(Act::Fire(source)), send) }
                // On a phone the sensors' buttons leave for the bottom of the screen.
                if source.sensor().is_some() { <span class="stand-in" aria-hidden="true">{ glyph::icon(source) }{ words::capitalised(name) }</span> }
                { select(format!("{} rate", words::capitalised(name)), including(&RATES_HZ, hz).map(rate), hz, set_rate) }
            </>
        }
    };
    let extra = |name: &'static str, title: &'static str, key: &'static str, act| {
        html! {
            <button class={classes!("fire", suggested(act))} {title} aria-keyshortcuts={key} onclick={on(send, Msg::Act(act))}>
                <span>{ name }</span>
                <kbd aria-hidden="true">{ key }</kbd>
            </button>
        }
    };
    html! {
        <section class="panel triggers" aria-labelledby="triggers-title">
            <div class="trigger-grid">
                <h2 id="triggers-title">{ "Fire an interrupt" }</h2>
                <span class="caption" aria-hidden="true">{ "Rate" }</span>
                for source in Source::all() { { row(source) } }
            </div>
            <div class="extras">
                { extra("Burst", "More sensor interrupts than the ring holds, 20 µs apart", keys::BURST, Act::Burst) }
                { extra("Knock", "An acceleration that sets off the alarm", keys::KNOCK, Act::Knock) }
            </div>
            { check("Sensors answer when asked", answering, &send.reform(|answer| Msg::Act(Act::Set(Setting::Answering(answer))))) }
        </section>
    }
}

pub fn fire_button(source: Source, suggested: bool, send: &Send) -> Html {
    let (name, key) = (words::source(source), keys::for_source(source));
    html! {
        <button
            class={classes!("fire", glyph::tint(source), source.sensor().map(|_| "main"), suggested.then_some("suggested"))}
            aria-label={format!("Fire {name} interrupt")}
            aria-keyshortcuts={key.clone()}
            onclick={on(send, Msg::Act(Act::Fire(source)))}
        >
            { glyph::icon(source) }
            <span>{ words::capitalised(name) }</span>
            <kbd aria-hidden="true">{ key }</kbd>
        </button>
    }
}
