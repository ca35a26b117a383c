//! The "Break it" tab: faults that start at the moment on show.

use ringside_core::node::{Adjustment, Listener};
use ringside_core::wiring::Wiring;
use ringside_core::{Fault, Sensor};
use ringside_scenario::Outage;
use ringside_sim::scene::ObserverState;
use yew::prelude::*;

use super::button;
use super::form::{check, on};
use crate::state::simulation::{NodeAction, Simulation};
use crate::text::words;

const COLUMNS: [&str; 5] = ["Observer", "Attach", "Slow", "Fail", "Order"];

pub fn controls(simulation: &Simulation, on_action: &Callback<NodeAction>) -> Html {
    html! { <>{ observers(simulation, on_action) }{ outages(simulation, on_action) }</> }
}

fn observers(simulation: &Simulation, on_action: &Callback<NodeAction>) -> Html {
    // Under a mediator the compass is not an observer.
    let has_compass = simulation
        .shown_choices()
        .any(|choice| !choice.wiring.is_mediated());
    let observers = || {
        simulation
            .controls
            .modules
            .observers
            .iter()
            .filter(|observer| has_compass || observer.listener != Listener::Compass)
    };
    let first = observers()
        .find(|observer| observer.attached)
        .map(|observer| observer.listener);

    let row = |&ObserverState {
                   listener,
                   attached,
                   slow,
                   failing,
                   ..
               }: &ObserverState| {
        let name = words::listener(listener);
        let tick = |label: String, checked, adjustment| {
            let onchange = on(on_action, NodeAction::Adjust(listener, adjustment));
            html! { <td><label><input type="checkbox" aria-label={label} {checked} {onchange} /></label></td> }
        };
        let flip_attached = if attached {
            Adjustment::Detach
        } else {
            Adjustment::Attach
        };
        let flip_failing = Adjustment::Failing((!failing).then_some(Fault::NoAnswer));
        html! {
            <tr key={name}>
                <th scope="row">{ words::capitalised(name) }</th>
                { tick(format!("Attach the {name}"), attached, flip_attached) }
                { tick(format!("Slow the {name} down"), slow, Adjustment::Slow(!slow)) }
                { tick(format!("Make the {name} fail"), failing, flip_failing) }
                <td>
                    <button
                        aria-label={format!("Notify the {name} earlier")}
                        aria-disabled={(!attached || first == Some(listener)).to_string()}
                        onclick={on(on_action, NodeAction::NotifyEarlier(listener))}
                    >{ "↑" }</button>
                </td>
            </tr>
        }
    };
    html! {
        <>
            <table class="observers">
                <thead><tr>for name in COLUMNS { <th scope="col">{ name }</th> }</tr></thead>
                <tbody>{ for observers().map(row) }</tbody>
            </table>
            if simulation.shown_choices().any(|choice| choice.wiring == Wiring::Direct) {
                <p class="caption">{ "Direct calls cannot be detached or reordered." }</p>
            }
        </>
    }
}

fn outages(simulation: &Simulation, on_action: &Callback<NodeAction>) -> Html {
    let outage = |name, outage| {
        check(
            name,
            simulation.controls.outages.contains(&outage),
            &on_action.reform(move |active| NodeAction::SetOutage(outage, active)),
        )
    };
    let storm = "Button A chatters at 10 kHz for 6 ms, while the sensors carry on";
    html! {
        <div class="group faults">
            { outage("Dead accelerometer", Outage::DeadSensor(Sensor::Accel)) }
            { outage("Dead magnetometer", Outage::DeadSensor(Sensor::Mag)) }
            { outage("Busy radio", Outage::BusyRadio) }
            { button::titled("Interrupt storm", storm, on(on_action, NodeAction::Storm)) }
        </div>
    }
}
