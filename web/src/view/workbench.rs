//! The tabs under the interrupt buttons: the board, the observers, and how the node is built.

use ringside_core::node::{Adjustment, Listener};
use ringside_core::ring::Overflow;
use ringside_core::wiring::{Policy, Wiring};
use ringside_core::{Fault, Sensor, Source};
use ringside_sim::scenario::{Outage, Priorities, Runtime};
use ringside_sim::scene::Standing;
use ringside_sim::{Named, Scenario};
use yew::prelude::*;

use super::inputs::{check, including, named, on, select};
use super::tabs::tabs;
use super::{Send, glyph, pose};
use crate::app::Msg;
use crate::playground::{Act, Playground, Setting};
use crate::words;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BenchTab {
    #[default]
    Board,
    Break,
    Tune,
}

const TABS: &[(BenchTab, &str)] = &[
    (BenchTab::Board, "Board"),
    (BenchTab::Break, "Break it"),
    (BenchTab::Tune, "Tune it"),
];
const CAPACITIES: [usize; 6] = [1, 2, 4, 8, 16, 32];

pub fn panel(playground: &Playground, chosen: BenchTab, send: &Send) -> Html {
    let content = match chosen {
        BenchTab::Board => pose::controls(playground, send),
        BenchTab::Break => {
            html! { <>{ observers(playground, send) }{ faults(playground, send) }</> }
        }
        BenchTab::Tune => tuning(playground, send),
    };
    html! {
        <section class="panel workbench" aria-label="The board, faults and settings">
            { tabs("workbench", TABS.to_vec(), chosen, &send.reform(Msg::ShowBench), html! {}, content) }
        </section>
    }
}

fn shown_wirings(playground: &Playground) -> impl Iterator<Item = Wiring> {
    playground
        .picks
        .into_iter()
        .take(playground.player.shown().len())
        .map(|pick| pick.wiring)
}

fn observers(playground: &Playground, send: &Send) -> Html {
    // Under a mediator the compass is not an observer.
    let has_compass = shown_wirings(playground).any(|wiring| !wiring.is_mediated());
    let standings = || {
        playground
            .controls
            .modules
            .observers
            .iter()
            .filter(|standing| has_compass || standing.listener != Listener::Compass)
    };
    let first = standings()
        .find(|standing| standing.attached)
        .map(|standing| standing.listener);

    let row = |&Standing {
                   listener,
                   attached,
                   slow,
                   failing,
                   ..
               }: &Standing| {
        let name = words::listener(listener);
        let tick = |label: String, checked, adjustment| {
            let onchange = on(send, Msg::Act(Act::Adjust(listener, adjustment)));
            html! { <td><label><input type="checkbox" aria-label={label} {checked} {onchange} /></label></td> }
        };
        html! {
            <tr key={name}>
                <th scope="row">{ words::capitalised(name) }</th>
                { tick(format!("Attach the {name}"), attached, if attached { Adjustment::Detach } else { Adjustment::Attach }) }
                { tick(format!("Slow the {name} down"), slow, Adjustment::Slow(!slow)) }
                { tick(format!("Make the {name} fail"), failing, Adjustment::Failing((!failing).then_some(Fault::NoAnswer))) }
                <td>
                    <button
                        aria-label={format!("Notify the {name} earlier")}
                        aria-disabled={(!attached || first == Some(listener)).to_string()}
                        onclick={on(send, Msg::Act(Act::NotifyEarlier(listener)))}
                    >{ "↑" }</button>
                </td>
            </tr>
        }
    };
    html! {
        <>
            <table class="observers">
                <thead><tr>for name in ["Observer", "Attach", "Slow", "Fail", "Order"] { <th scope="col">{ name }</th> }</tr></thead>
                <tbody>{ for standings().map(row) }</tbody>
            </table>
            if shown_wirings(playground).any(|wiring| wiring == Wiring::Direct) {
                <p class="caption">{ "Direct calls cannot be detached or reordered." }</p>
            }
        </>
    }
}

fn faults(playground: &Playground, send: &Send) -> Html {
    let outage = |name, outage| {
        check(
            name,
            playground.controls.outages.contains(&outage),
            &send.reform(move |active| Msg::Act(Act::SetOutage(outage, active))),
        )
    };
    html! {
        <div class="group">
            { outage("Dead accelerometer", Outage::DeadSensor(Sensor::Accel)) }
            { outage("Dead magnetometer", Outage::DeadSensor(Sensor::Mag)) }
            { outage("Busy radio", Outage::BusyRadio) }
            <button title="Button A chatters at 10 kHz for 6 ms, while the sensors carry on" onclick={on(send, Msg::Act(Act::Storm))}>
                { "Interrupt storm" }
            </button>
        </div>
    }
}

fn set<T: 'static>(send: &Send, setting: impl Fn(T) -> Setting + 'static) -> Callback<T> {
    send.reform(move |value| Msg::Act(Act::Set(setting(value))))
}

pub fn ring_settings(scenario: &Scenario, send: &Send) -> Html {
    let capacities = including(&CAPACITIES, scenario.capacity).map(|capacity| {
        (
            capacity,
            format!("{capacity} slot{}", if capacity == 1 { "" } else { "s" }),
        )
    });
    html! {
        <div class="field">
            <span aria-hidden="true">{ "Ring" }</span>
            { select("Ring capacity", capacities, scenario.capacity, set(send, Setting::Capacity)) }
            { select("When the ring is full", named::<Overflow>(), scenario.overflow, set(send, Setting::Overflow)) }
        </div>
    }
}

fn tuning(playground: &Playground, send: &Send) -> Html {
    let scenario = &playground.setup;
    let has_rtos = playground
        .picks
        .iter()
        .take(playground.player.shown().len())
        .any(|pick| pick.runtime == Runtime::Rtos);
    let priority = |source: Source| {
        let levels = (0..=Priorities::LOWEST).map(|level| (level, level.to_string()));
        let label = format!("{} priority", words::capitalised(words::source(source)));
        html! {
            <div class="field">
                { glyph::icon(source) }
                <span aria-hidden="true">{ words::short_source(source) }</span>
                { select(label, levels, scenario.priorities.get(source), set(send, move |level| Setting::Priority(source, level))) }
            </div>
        }
    };
    html! {
        <>
            <p class="caption">{ "Interrupt priority. A lower number preempts." }</p>
            <div class="priorities">{ for Source::all().map(priority) }</div>
            <div class="group">
                if playground.player.comparing { { ring_settings(scenario, send) } }
                if shown_wirings(playground).any(|wiring| wiring == Wiring::Policy) {
                    <div class="field">
                        <span aria-hidden="true">{ "Policy" }</span>
                        { select("Policy preset", named::<Policy>(), scenario.node.policy, set(send, Setting::Policy)) }
                    </div>
                }
                if has_rtos {
                    { check("ISRs yield to the task that they wake", scenario.rtos.yield_from_isr, &set(send, Setting::Yielding)) }
                    { check("Worker outranks the event task", scenario.rtos.worker_priority > scenario.rtos.event_priority, &set(send, Setting::WorkerFirst)) }
                } else {
                    <p class="caption">{ "Choose the RTOS above the diagram to tune its tasks." }</p>
                }
            </div>
        </>
    }
}
