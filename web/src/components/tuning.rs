//! The "Tune it" tab: how the node is built. After each change, the whole run is played again.

use ringside_core::Source;
use ringside_core::ring::Overflow;
use ringside_core::wiring::{Policy, Wiring};
use ringside_scenario::units::duration_us;
use ringside_scenario::{Named, Priorities, Runtime, Scenario};
use yew::prelude::*;

use super::form::{check, including, named, select};
use super::glyph;
use crate::state::simulation::{NodeAction, Setting, Simulation};
use crate::text::words;

const SKEW_LIMITS_US: [u32; 6] = [1_000, 5_000, 20_000, 100_000, 500_000, 2_000_000];
const RADIO_TIMEOUTS_US: [u32; 4] = [500, 2_000, 10_000, 50_000];
const CAPACITIES: [usize; 6] = [1, 2, 4, 8, 16, 32];

const ABOUT_SKEW_LIMIT: &str =
    "Two samples that are further apart than this do not make a useful packet";
const ABOUT_OBSERVER_LIMIT: &str =
    "Without one, the observer pairs samples however far apart they are";
const ABOUT_TIMEOUT: &str =
    "How long the node waits for the radio's interrupt before it sends again";

pub fn controls(simulation: &Simulation, on_action: &Callback<NodeAction>) -> Html {
    let scenario = simulation.setup();
    let has_rtos = simulation
        .shown_choices()
        .any(|choice| choice.runtime == Runtime::Rtos);
    let has_policy = simulation
        .shown_choices()
        .any(|choice| choice.wiring == Wiring::Policy);
    // Free play has them above the diagram, where there is room unless it shows two nodes.
    let has_ring_settings_elsewhere = !simulation.player.comparing && simulation.source().is_none();
    let priority = |source: Source| {
        let levels = (0..=Priorities::LOWEST).map(|level| (level, level.to_string()));
        let label = format!("{} priority", words::capitalised(words::source(source)));
        let set_level = set(on_action, move |level| Setting::Priority(source, level));
        html! {
            <div class="field">
                { glyph::icon(source) }
                <span aria-hidden="true">{ words::short_source(source) }</span>
                { select(label, levels, scenario.priorities.get(source), set_level) }
            </div>
        }
    };
    html! {
        <>
            { limits(simulation, on_action) }
            <p class="caption">{ "Priority: a lower number preempts." }</p>
            <div class="priorities">{ for Source::all().map(priority) }</div>
            <div class="group">
                if !has_ring_settings_elsewhere { { ring_settings(scenario, on_action) } }
                if has_policy { { policy(scenario.node.policy, on_action) } }
                if has_rtos { { rtos_settings(scenario, on_action) } }
            </div>
        </>
    }
}

fn policy(chosen: Policy, on_action: &Callback<NodeAction>) -> Html {
    html! {
        <div class="field">
            <span aria-hidden="true">{ "Policy" }</span>
            { select("Policy preset", named::<Policy>(), chosen, set(on_action, Setting::Policy)) }
        </div>
    }
}

fn rtos_settings(Scenario { rtos, .. }: &Scenario, on_action: &Callback<NodeAction>) -> Html {
    let is_worker_first = rtos.worker_priority > rtos.event_priority;
    html! {
        <>
            { check("ISRs yield to the task that they wake", rtos.yield_from_isr, &set(on_action, Setting::Yielding)) }
            { check("Worker outranks the event task", is_worker_first, &set(on_action, Setting::WorkerFirst)) }
        </>
    }
}

fn set<T: 'static>(
    on_action: &Callback<NodeAction>,
    setting: impl Fn(T) -> Setting + 'static,
) -> Callback<T> {
    on_action.reform(move |value| NodeAction::Set(setting(value)))
}

pub fn ring_settings(scenario: &Scenario, on_action: &Callback<NodeAction>) -> Html {
    let capacities = including(&CAPACITIES, scenario.capacity).map(|capacity| {
        (
            capacity,
            format!("{capacity} slot{}", if capacity == 1 { "" } else { "s" }),
        )
    });
    let set_overflow = set(on_action, Setting::Overflow);
    html! {
        <div class="field">
            <span aria-hidden="true">{ "Ring" }</span>
            { select("Ring capacity", capacities, scenario.capacity, set(on_action, Setting::Capacity)) }
            { select("When the ring is full", named::<Overflow>(), scenario.overflow, set_overflow) }
        </div>
    }
}

/// The time limits, and what the observer can be given to make a comparison fair.
fn limits(simulation: &Simulation, on_action: &Callback<NodeAction>) -> Html {
    let node = simulation.setup().node;
    let times = |usual, own| including(usual, own).map(|us| (us, duration_us(us)));
    let field = |name: &'static str, meaning: &'static str, list: Html| {
        html! { <div class="field" title={meaning}><span aria-hidden="true">{ name }</span>{ list }</div> }
    };

    let skew_us = node.mediator.skew_limit_us;
    let skew_limit = select(
        "Skew limit",
        times(&SKEW_LIMITS_US, skew_us),
        skew_us,
        set(on_action, Setting::SkewLimit),
    );
    let timeout_us = node.mediator.radio_timeout_us;
    let timeout = select(
        "Radio time-out",
        times(&RADIO_TIMEOUTS_US, timeout_us),
        timeout_us,
        set(on_action, Setting::RadioTimeout),
    );

    let observer_us = node.observer.skew_limit_us;
    let limits =
        times(&SKEW_LIMITS_US, observer_us.unwrap_or(skew_us)).map(|(us, text)| (Some(us), text));
    let observer_limit = select(
        "Observer's skew limit",
        std::iter::once((None, "None".into())).chain(limits),
        observer_us,
        set(on_action, Setting::ObserverSkewLimit),
    );
    // The Metrics tab shows both nodes even outside Compare, so the hidden one counts too.
    let has_observer = (simulation.choices().iter())
        .any(|choice| matches!(choice.wiring, Wiring::Observer | Wiring::ObserverDeferred));
    html! {
        <div class="limits">
            { field("Skew limit", ABOUT_SKEW_LIMIT, skew_limit) }
            if has_observer {
                { field("Observer's skew limit", ABOUT_OBSERVER_LIMIT, observer_limit) }
                { check("Observer has a worker", node.observer.worker, &set(on_action, Setting::ObserverWorker)) }
            }
            { field("Radio time-out", ABOUT_TIMEOUT, timeout) }
        </div>
    }
}
