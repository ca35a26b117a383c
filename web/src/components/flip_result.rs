//! What a switch of wiring did, in large figures and in bars that are drawn to true scale.

use ringside_core::node::Wiring;
use ringside_scenario::units::duration;
use yew::prelude::*;

use super::button;
use super::form::on;
use crate::state::simulation::{Figures, FlipResult, NodeAction};
use crate::text::words;

pub fn panel(result: FlipResult, on_action: &Callback<NodeAction>) -> Html {
    let FlipResult { before, after, .. } = result;
    let longest_ns = before.longest_isr_ns.max(after.longest_isr_ns).max(1);
    let bar = |figures: Figures, class: &'static str| {
        let percent = 100.0 * figures.longest_isr_ns as f64 / longest_ns as f64;
        let style = format!("width: {percent:.2}%");
        html! { <><span {class}>{ words::wiring(figures.wiring) }</span><i {class} {style} /></> }
    };
    let try_deferred = NodeAction::SetWiring {
        track: 0,
        wiring: Wiring::ObserverDeferred,
    };
    html! {
        <section class="panel flip" aria-label="What the switch changed">
            <p class="flip-figures" role="status">
                <span>{ outcome(result) }{ ". Longest ISR, modelled: " }</span>
                <b>{ duration(before.longest_isr_ns) }{ " → " }{ duration(after.longest_isr_ns) }</b>
            </p>
            <div class="flip-bars" role="img" aria-label="The two longest ISRs, drawn to the same scale">
                { bar(before, "before") }{ bar(after, "after") }
            </div>
            <p class="flip-why">{ explanation(before.wiring, after.wiring) }</p>
            if before.wiring != Wiring::ObserverDeferred && after.wiring != Wiring::ObserverDeferred {
                { button::primary("Try the deferred observer", on(on_action, try_deferred)) }
            }
            { close_button(on(on_action, NodeAction::DismissFlip)) }
        </section>
    }
}

fn close_button(onclick: Callback<MouseEvent>) -> Html {
    let name = "Hide this explanation";
    html! { <button class="small close" aria-label={name} title={name} {onclick}>{ "×" }</button> }
}

fn outcome(
    FlipResult {
        before,
        after,
        same_packets,
    }: FlipResult,
) -> String {
    let change = |before, after| {
        format!(
            "{}\u{a0}→\u{a0}{}",
            words::count(before),
            words::count(after)
        )
    };
    let mut text = match after.packets_sent {
        0 if same_packets => "No packet yet".into(),
        1 if same_packets => "Same packet".into(),
        count if same_packets => format!("Same {count} packets"),
        count => format!("Packets {}", change(before.packets_sent, count)),
    };
    if before.interrupts_dropped > 0 || after.interrupts_dropped > 0 {
        text += &format!(
            ", drops {}",
            change(before.interrupts_dropped, after.interrupts_dropped)
        );
    }
    text
}

fn explanation(before: Wiring, after: Wiring) -> &'static str {
    let pair = [before, after];
    if !pair.contains(&Wiring::ObserverDeferred) {
        "Two things changed: the pattern, and where the work runs. \
         The observers work inside the ISR, and the mediator works in the main loop."
    } else if pair.contains(&Wiring::Observer) {
        "The pattern is the same, and only the place where the work runs changed. \
         So it is the ring that keeps an ISR short, and not the mediator."
    } else {
        "Both work in the main loop, so only the pattern changed. \
         The mediator adds coordination: it asks a sensor for a missing sample."
    }
}
